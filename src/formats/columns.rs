//! The columns of a code table and their roles, as `--columns` spells them and as people see them.

use crate::support::text::{nearest, quoted, visible};

/// What a column of a code table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Input,
    Output,
    State,
    Next,
}

impl Part {
    pub const ALL: [Self; 4] = [Self::Input, Self::Output, Self::State, Self::Next];

    /// The headings that need no flag. They also name the part in `--columns`.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Input => ["input", "read"],
            Self::Output => ["output", "write"],
            Self::State => ["state", "from"],
            Self::Next => ["next", "to"],
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let has_name = |part: &Self| part.names().iter().any(|it| it.eq_ignore_ascii_case(name));
        Self::ALL.into_iter().find(has_name)
    }
}

/// For each of [`Part::ALL`], the heading or number that `--columns` gives it. An empty one says
/// that the table has no such column.
pub(crate) type Chosen<'a> = [Option<&'a str>; 4];

/// Reads `state=RD,input=Data`. A heading may hold commas, so one ends only before another `part=`.
pub(crate) fn parse(flag: &str) -> Result<Chosen<'_>, String> {
    let is_key = |text: &str| {
        let key = text.split_once('=').map(|it| it.0.trim());
        key.is_some_and(|key| !key.is_empty() && key.chars().all(|c| c.is_ascii_alphabetic()))
    };
    let (mut chosen, mut rest) = (Chosen::default(), flag.trim());
    while !rest.is_empty() {
        let mut commas = rest.match_indices(',').map(|it| it.0);
        let end = commas.find(|&at| is_key(&rest[at + 1..]));
        let entry = &rest[..end.unwrap_or(rest.len())];
        rest = end.map_or("", |at| &rest[at + 1..]);
        let Some((key, heading)) = entry.split_once('=') else {
            return Err(format!(
                "--columns: {} is not PART=HEADING; write it like input=Data,output=Code",
                quoted(entry)
            ));
        };
        let part = Part::named(key.trim()).ok_or_else(|| {
            let known = nearest(key, Part::ALL.map(|it| it.names()[0])).unwrap_or_default();
            format!(
                "--columns: {} is none of input, output, state and next; the nearest is `{known}`",
                quoted(key.trim())
            )
        })?;
        if chosen[part as usize].replace(heading.trim()).is_some() {
            return Err(format!(
                "--columns: two columns are given as `{}`; choose one",
                part.names()[0]
            ));
        }
    }
    Ok(chosen)
}

/// A heading as it is compared: letter case, and the width of its spaces, do not count.
pub(crate) fn folded(heading: &str) -> String {
    let words: Vec<&str> = heading.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub heading: String,
    /// Its first few cells.
    pub sample: Vec<String>,
    pub part: Option<Part>,
    /// Whether that part is only suggested.
    pub is_guess: bool,
}

/// Every column of a table, from the left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Columns(pub Vec<Column>);

impl Columns {
    fn place_of(&self, part: Part) -> Option<usize> {
        self.0.iter().position(|it| it.part == Some(part))
    }

    /// Gives the parts that no column has to those whose headings hint at them. A suggestion is
    /// only ever shown, never acted on.
    pub fn suggest(mut self) -> Self {
        let words = |column: &Column| {
            let heading = column.heading.to_lowercase();
            let words = heading.split(|c: char| !c.is_alphanumeric());
            (words.filter(|it| !it.is_empty()).map(String::from)).collect::<Vec<_>>()
        };
        let hints: [(Part, &[&str]); 4] = [
            (Part::Next, &["next", "new", "ns", "after", "ending"]),
            (Part::State, &["state", "ps", "current", "present"]),
            (Part::Output, &["output", "out", "code", "codeword"]),
            (Part::Input, &["input", "in", "data", "source", "symbol"]),
        ];
        for (part, hints) in hints {
            // `RD` is the state beside `Next RD`.
            let next = self.place_of(Part::Next).filter(|_| part == Part::State);
            let stem = next.map(|it| words(&self.0[it])).unwrap_or_default();
            let fits = |it: &String| hints.contains(&it.as_str()) || stem.contains(it);
            if self.place_of(part).is_none() {
                let mut free = self.0.iter_mut().filter(|it| it.part.is_none());
                if let Some(column) = free.find(|it| words(it).iter().any(fits)) {
                    (column.part, column.is_guess) = (Some(part), true);
                }
            }
        }
        for part in [Part::Input, Part::Output] {
            if self.place_of(part).is_none() {
                let is_free = |it: &&mut Column| it.part.is_none() && !it.sample.is_empty();
                if let Some(column) = self.0.iter_mut().find(is_free) {
                    (column.part, column.is_guess) = (Some(part), true);
                }
            }
        }
        self
    }

    /// A line with the flag that gives these parts, as a shell takes it, if some were guessed
    /// and they are enough.
    pub fn suggestion(&self) -> Option<String> {
        let [input, output, state, next] = Part::ALL.map(|it| self.place_of(it).is_some());
        let value = visible(&self.spelled()).replace('\'', r"'\''");
        (self.0.iter().any(|it| it.is_guess)
            && input
            && output
            && state == next
            && value.len() < 400)
            .then(|| format!("  for example: --columns '{value}'"))
    }

    /// The value of `--columns` that gives these parts, and no others.
    pub fn spelled(&self) -> String {
        let name = |place: usize| {
            let heading = folded(&self.0[place].heading);
            let namesakes = self.0.iter().filter(|it| folded(&it.heading) == heading);
            match namesakes.count() > 1 || heading.is_empty() || heading.contains('=') {
                true => format!("#{}", place + 1),
                false => Vec::from_iter(self.0[place].heading.split_whitespace()).join(" "),
            }
        };
        let would_be_found = |part: Part| {
            let mut headings = self.0.iter().map(|it| it.heading.to_lowercase());
            headings.any(|heading| part.names().iter().any(|name| heading.contains(name)))
        };
        let parts = [Part::State, Part::Input, Part::Output, Part::Next];
        let entries = parts.into_iter().flat_map(|part| {
            let places = (0..self.0.len()).filter(|&it| self.0[it].part == Some(part));
            let mut headings: Vec<String> = places.map(name).collect();
            if headings.is_empty() && would_be_found(part) {
                headings.push(String::new());
            }
            (headings.into_iter()).map(move |heading| format!("{}={heading}", part.names()[0]))
        });
        entries.collect::<Vec<_>>().join(",")
    }
}
