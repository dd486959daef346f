//! Walnut's transducers: a header of tracks, then each state with its `input -> state / output`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::draft::{Draft, Read};
use super::limits::too_many;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{Alphabet, State};
use crate::support::text::{count, quoted};

/// The most tuples of digits that the tracks may give.
const MAX_INPUTS: usize = 1 << 16;

/// The digits of each track.
type Tracks = Vec<Vec<i64>>;

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let lines = draft.text.lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let header = lines.next().unwrap_or(draft.text);
    let tracks = tracks(draft, header)?;
    let inputs = Alphabet::new(tuples(tracks.iter().map(Vec::as_slice)));
    let inputs = inputs.map_err(|error| draft.fault(header, error))?;
    draft.input.declare(inputs);
    if tracks.len() > 1 {
        draft.note("an input symbol is the digits of the tracks, joined by `_`");
    }

    // A transition may lead to a state that is declared later.
    for line in lines.clone().filter(|line| !line.contains("->")) {
        let known = draft.machine().states().len();
        if draft.state(&state_name(draft, line)?)?.index() < known {
            return Err(draft.fault(
                line,
                "this state is declared twice; keep one machine in each file",
            ));
        }
    }
    let Some(first) = draft.machine().states().next() else {
        return Err(draft.fault(
            header,
            "no state follows the header; a state is a number alone on a line",
        ));
    };
    draft.set_initial(first);

    let mut reader = Rules {
        tracks,
        latest: BTreeMap::new(),
        expanded: 0,
        replaced: 0,
    };
    let mut state = None;
    for line in lines {
        if !line.contains("->") {
            reader.flush(draft, state)?;
            state = Some(draft.state(&state_name(draft, line)?)?);
        } else if state.is_some() {
            reader.add(draft, line)?;
        } else {
            return Err(draft.fault(line, "this transition comes before any state"));
        }
    }
    reader.flush(draft, state)?;
    if reader.replaced > 0 {
        let replaced = count(reader.replaced, "transition");
        draft.note(format!(
            "{replaced} replaced by a later line for the same input, as in Walnut"
        ));
    }
    draft.settle_acceptance(true);
    Ok(())
}

fn state_name(draft: &Draft<'_>, text: &str) -> Read<String> {
    let mut fields = text.split_whitespace();
    match (fields.next().map(str::parse::<u64>), fields.next()) {
        (Some(Ok(number)), None) => Ok(number.to_string()),
        (Some(Ok(_)), Some(output)) if integer(output).is_some() => Err(draft.fault(
            text,
            "a state with an output belongs to an automaton, not a transducer; leave the state alone on its line, and end each transition with `/ output`",
        )),
        _ if text.starts_with(['{', 'm', 'l']) && !text.contains("->") => Err(draft.fault(
            text,
            "a second header starts another machine; keep one in each file",
        )),
        _ => Err(draft.fault(text, "expected a state's number, or a transition such as `0 -> 1 / 0`")),
    }
}

/// Walnut allows a space after the sign.
fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    match text.strip_prefix(['-', '+']) {
        Some(digits) => format!("{}{}", &text[..1], digits.trim_start())
            .parse()
            .ok(),
        None => text.parse().ok(),
    }
}

fn tracks(draft: &mut Draft<'_>, header: &str) -> Read<Tracks> {
    let (mut tracks, mut rest, mut inputs) = (Tracks::new(), header, 1_usize);
    while !rest.is_empty() || tracks.is_empty() {
        let (digits, after) = match rest.strip_prefix('{') {
            Some(set) => {
                let digits = set.split_once('}').and_then(|(set, after)| {
                    let digits = set.split(',').take(MAX_INPUTS + 1).map(integer);
                    Some((digits.collect::<Option<_>>()?, after))
                });
                digits.ok_or_else(|| {
                    draft.fault(rest, "expected a set of integers, as in `{0, 1}`")
                })?
            }
            None => {
                let (name, after) =
                    rest.split_at(rest.find([' ', '\t', '{']).unwrap_or(rest.len()));
                (numeration(draft, name)?, after)
            }
        };
        inputs = inputs.saturating_mul(digits.len());
        if inputs > MAX_INPUTS || tracks.len() == 64 {
            return Err(draft.fault(rest, too_many("input symbols, or 64 tracks", MAX_INPUTS)));
        }
        tracks.push(digits);
        rest = after.trim_start();
    }
    Ok(tracks)
}

fn numeration(draft: &mut Draft<'_>, name: &str) -> Read<Vec<i64>> {
    let system = name.strip_prefix("msd_").or(name.strip_prefix("lsd_"));
    let system = system.map(|system| system.trim_start_matches("neg_"));
    let base = match system.map(|system| (system, system.parse::<i64>())) {
        Some((_, Ok(base @ 2..))) => return Ok((0..base).take(MAX_INPUTS + 1).collect()),
        Some(("fib" | "trib", _)) => 2,
        Some(("pell", _)) => 3,
        _ => {
            let cause = format!(
                "the digits of {} are not known; list them, as in `{{0, 1}}`",
                quoted(name)
            );
            return Err(draft.fault(name, cause));
        }
    };
    draft.note(format!(
        "{} gives only its digits: every sequence of them is an input, valid in that system or not",
        quoted(name)
    ));
    Ok((0..base).collect())
}

/// The name of every way to pick one digit from each track.
fn tuples<'a>(tracks: impl Iterator<Item = &'a [i64]>) -> Vec<String> {
    tracks.fold(vec![String::new()], |heads, digits| {
        let join = |head: &String, digit| match head.is_empty() {
            true => format!("{digit}"),
            false => format!("{head}_{digit}"),
        };
        let longer = heads
            .iter()
            .flat_map(|head| digits.iter().map(move |d| join(head, d)));
        longer.collect()
    })
}

/// The transitions of one state, held back because a later line replaces an earlier one.
struct Rules<'a> {
    tracks: Tracks,
    /// By input: the line, its targets and its output.
    latest: BTreeMap<String, (&'a str, Rc<[State]>, i64)>,
    expanded: usize,
    replaced: usize,
}

impl<'a> Rules<'a> {
    fn add(&mut self, draft: &Draft<'_>, line: &'a str) -> Read {
        let (inputs, rest) = line.split_once("->").unwrap_or_default();
        let Some((targets, output)) = rest.split_once('/') else {
            return Err(draft.fault(line, "this transition has no `/ output`"));
        };
        let output =
            integer(output).ok_or_else(|| draft.fault(output, "expected one integer to write"))?;
        if targets.trim().is_empty() {
            return Err(draft.fault(targets, "expected the state that this transition enters"));
        }
        let declared = |target| {
            let state = draft.machine().find_state(&state_name(draft, target)?);
            state.ok_or_else(|| {
                draft.fault(
                    target,
                    format!("state {} is never declared", quoted(target)),
                )
            })
        };
        let targets = targets
            .split_whitespace()
            .take(MAX_TRANSITIONS + 1)
            .map(declared)
            .collect::<Read<Rc<[State]>>>()?;
        let inputs = inputs.replace("- ", "-").replace("+ ", "+");
        if inputs.split_whitespace().count() != self.tracks.len() {
            let tracks = count(self.tracks.len(), "track");
            return Err(draft.fault(
                line,
                format!("expected a digit or `*` for each of {tracks}"),
            ));
        }
        let mut choices = Vec::new();
        for (input, digits) in inputs.split_whitespace().zip(&self.tracks) {
            let digit = integer(input);
            choices.push(
                match digits.iter().position(|&known| Some(known) == digit) {
                    Some(place) => &digits[place..=place],
                    None if input == "*" => &digits[..],
                    None => {
                        let cause = format!("{} is not a digit of its track", quoted(input));
                        return Err(draft.fault(line, cause));
                    }
                },
            );
        }
        for input in tuples(choices.into_iter()) {
            self.expanded += targets.len();
            self.replaced += self
                .latest
                .insert(input, (line, targets.clone(), output))
                .iter()
                .count();
        }
        if self.expanded > MAX_TRANSITIONS {
            return Err(draft.fault(line, too_many("transitions", MAX_TRANSITIONS)));
        }
        Ok(())
    }

    fn flush(&mut self, draft: &mut Draft<'_>, state: Option<State>) -> Read {
        let Some(from) = state else { return Ok(()) };
        let mut rules: Vec<_> = std::mem::take(&mut self.latest).into_iter().collect();
        rules.sort_by_key(|(_, (line, ..))| line.as_ptr());
        for (input, (line, targets, output)) in rules {
            for &to in targets.iter() {
                draft.arc(line, (from, to), &input, &output.to_string())?;
            }
        }
        Ok(())
    }
}
