//! What the user says about a circuit, by the names of its ports.

/// The end from which a vector's bits are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum BitOrder {
    /// The most significant bit first
    Msb,
    /// The least significant bit first
    Lsb,
}

/// Each field is the flag of that name, as it was typed: `reset` may hold `rst_n=0`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Roles {
    pub data_in: Option<String>,
    pub data_out: Option<String>,
    pub valid: Option<String>,
    pub ready: Option<String>,
    pub reset: Vec<String>,
    pub hold: Vec<String>,
    pub dont_care: Option<bool>,
    pub serial: Option<BitOrder>,
    pub input_alphabet: Option<Vec<String>>,
    pub output_alphabet: Option<Vec<String>>,
    /// Whether each output is written on the circuit's own clock, even at the cost of states.
    pub keeps_timing: bool,
}

impl Roles {
    /// The nets that get their values from outside.
    pub fn inputs(&self) -> Vec<Selection<'_>> {
        let flags = self.data_in.iter().chain(&self.reset).chain(&self.hold);
        flags.flat_map(|value| selections(value)).collect()
    }

    /// The nets that are looked at.
    pub fn outputs(&self) -> Vec<Selection<'_>> {
        let flags = self.data_out.iter().chain(&self.valid).chain(&self.ready);
        flags.flat_map(|value| selections(value)).collect()
    }
}

/// A net, or the part of one from the index `first` to the index `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Selection<'a> {
    pub name: &'a str,
    pub range: Option<(i64, i64)>,
}

impl<'a> Selection<'a> {
    /// Reads `a`, `a[3]` or `a[7:4]`.
    pub fn parse(text: &'a str) -> Self {
        let text = text.trim();
        let part = || {
            let (name, range) = text.strip_suffix(']')?.rsplit_once('[')?;
            let (first, last) = range.split_once(':').unwrap_or((range, range));
            let range = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            Some((name.trim(), Some(range)))
        };
        let (name, range) = part().unwrap_or((text, None));
        Self { name, range }
    }

    pub fn contains(&self, index: i64) -> bool {
        (self.range)
            .is_none_or(|(first, last)| (first.min(last)..=first.max(last)).contains(&index))
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let has_an_end_of = |one: &Self, other: &Self| {
            (other.range).is_none_or(|(first, last)| one.contains(first) || one.contains(last))
        };
        self.name == other.name && (has_an_end_of(self, other) || has_an_end_of(other, self))
    }
}

/// The nets that a flag's value names, as in `a,b[1]=0`.
pub(crate) fn selections(value: &str) -> Vec<Selection<'_>> {
    names(value).map(Selection::parse).collect()
}

/// The port of `--valid` or `--ready`, and whether it is active low, as in `busy=0`.
pub(super) fn port_and_is_low(value: &str) -> (&str, bool) {
    match value.rsplit_once('=') {
        Some((name, level @ ("0" | "1"))) => (name, level == "0"),
        _ => (value, false),
    }
}

/// The parts between the commas of a flag's value, before any `=`.
fn names(value: &str) -> impl Iterator<Item = &str> {
    let names = value.rsplit_once('=').map_or(value, |parts| parts.0);
    names.split(',').map(str::trim)
}
