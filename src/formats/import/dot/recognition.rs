//! Which dialect a whole drawing is in, and what another that fits would make of it.

use foldhash::HashSet;

use super::dialects::{
    self, aalpy, borel, foma, fstdraw, hfst, learnlib, plain, sage, vcsn, walnut,
};
use super::drawing::Drawing;
use super::label::Label;
use super::reading::{Pair, Reading, StateLabels};
use super::{brackets, foreign};
use crate::formats::Dialect;
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::machine::alphabet::EMPTY_WORD;
use crate::support::text::{count, quoted};

type Test = fn(&Drawing<'_>) -> bool;

/// The tools whose frame round the labels is unmistakable.
const FRAMES: [(Dialect, Test); 7] = [
    (Dialect::Borel, borel::drew),
    (Dialect::Vcsn, vcsn::drew),
    (Dialect::Sage, sage::drew),
    (Dialect::Fstdraw, fstdraw::drew),
    (Dialect::Hfst, hfst::drew),
    (Dialect::Foma, foma::drew),
    (Dialect::Walnut, walnut::drew),
];

/// The tool's frame decides. Where there is none, or people copy it, the labels do, all together.
pub(super) fn recognise(drawing: &Drawing<'_>, draft: &Draft<'_>) -> Read<Dialect> {
    if let Some(&(dialect, _)) = FRAMES.iter().find(|(_, drew)| drew(drawing)) {
        return Ok(dialect);
    }
    foreign::refuse(drawing, draft)?;
    let separator = plain::separator(drawing);
    let has_bars = separator.is_none()
        && !drawing.is_moore()
        && drawing.labels.iter().any(|label| label.text.contains('|'));
    Ok(if aalpy::drew(drawing) {
        Dialect::Aalpy
    } else if has_bars && sage::has_words(drawing) {
        Dialect::Sage
    } else if has_bars {
        Dialect::Vcsn
    } else if (separator != Some(':') || drawing.is_moore()) && has_one_input_each(drawing) {
        Dialect::Learnlib
    } else {
        Dialect::Plain
    })
}

/// Whether each label is one transition whose input is one symbol, commas and spaces and all.
fn has_one_input_each(drawing: &Drawing<'_>) -> bool {
    let is_moore = learnlib::is_moore(drawing);
    let labels = || drawing.labels.iter();
    let has_pairs = |label: &Label<'_>| {
        label.lines().nth(1).is_some()
            || !is_moore
                && plain::pairs(&label.text, '/').len() > 1
                && label.text.matches(" / ").count() != 1
    };
    if labels().any(|label| label.stacked().is_none() && has_pairs(label)) {
        return false;
    }
    let inputs = labels().map(|label| match learnlib::sides(label) {
        _ if label.stacked().is_some() => "",
        Some((input, _)) if !is_moore => input.trim(),
        _ => label.text.trim(),
    });
    let inputs: Vec<&str> = inputs.collect();
    let is_framed = drawing.entry_from("__start0").is_some();
    let members: Vec<Vec<&str>> = inputs.iter().map(|input| plain::members(input)).collect();
    let mut lists = members
        .iter()
        .filter(|members| members.len() > 1)
        .peekable();
    if lists.peek().is_none() {
        let has_spaces = inputs.iter().any(|input| brackets::tokens(input).len() > 1);
        return is_framed && (is_moore || !has_spaces || !learnlib::are_words(&inputs));
    }

    // A member that also stands alone shows a list. One that a state would read twice, as with
    // `0,0` and `0,1`, shows a tuple.
    let alone: HashSet<&str> = inputs.iter().copied().collect();
    let wholes: Vec<Vec<&str>> = inputs.iter().map(|&input| vec![input]).collect();
    !lists.flatten().any(|member| alone.contains(member.trim()))
        && (is_framed && learnlib::is_spaced(drawing)
            || drawing.reads_twice(&members) && !drawing.reads_twice(&wholes))
}

/// The dialects that the same drawing might be in.
fn rivals(dialect: Dialect, drawing: &Drawing<'_>) -> Vec<Dialect> {
    let has = |mark| drawing.labels.iter().any(|label| label.text.contains(mark));
    let aalpy = (Dialect::Aalpy, aalpy::could_draw(drawing));
    let rivals = match dialect {
        Dialect::Aalpy => vec![(Dialect::Plain, true)],
        Dialect::Learnlib => vec![(Dialect::Plain, true), aalpy],
        Dialect::Plain => vec![
            aalpy,
            (
                Dialect::Hfst,
                has(':') && plain::separator(drawing).is_none(),
            ),
        ],
        Dialect::Fstdraw => vec![(Dialect::Plain, !has(':'))],
        Dialect::Vcsn => vec![(Dialect::Sage, !vcsn::drew(drawing))],
        _ => Vec::new(),
    };
    rivals
        .into_iter()
        .filter(|rival| rival.1)
        .map(|rival| rival.0)
        .collect()
}

/// Names each rival that reads some label otherwise. `blank` has the alphabets that were declared.
pub(super) fn note_rivals(
    draft: &mut Draft<'_>,
    blank: &Draft<'_>,
    drawing: &Drawing<'_>,
    (dialect, reading): (Dialect, &Reading),
) -> Read {
    let mut told: Vec<Reading> = Vec::new();
    for rival in rivals(dialect, drawing) {
        let Ok(other) = dialects::read(rival, drawing, &mut blank.scratch()?) else {
            continue;
        };
        let difference = |known: &Reading| {
            let mut pairs = known.arcs.iter().zip(&other.arcs);
            pairs
                .position(|(ours, theirs)| !ours.iter().map(symbols).eq(theirs.iter().map(symbols)))
        };
        let Some(at) =
            difference(reading).filter(|_| told.iter().all(|known| difference(known).is_some()))
        else {
            continue;
        };
        let (flag, name) = rival.names();
        draft.note(format!(
            "the label {} {}; by the rules of {name} it {} (--dialect {flag})",
            quoted(drawing.labels[at].text.trim()),
            describe(reading, at),
            describe(&other, at),
        ));
        told.push(other);
    }
    Ok(())
}

/// The symbols that an arc reads and writes, whatever its spelling of the empty word.
fn symbols(pair: &Pair) -> [Vec<&str>; 2] {
    pair.each_ref().map(|side| {
        let tokens = side.word().unwrap_or("?").split_whitespace();
        tokens.filter(|token| !EMPTY_WORD.contains(token)).collect()
    })
}

/// What a reading makes of one label, as the end of a sentence.
fn describe(reading: &Reading, label: usize) -> String {
    let arcs = &reading.arcs[label][..];
    let [arc] = arcs else {
        return format!("is {}", count(arcs.len(), "transition"));
    };
    let [read, write] = symbols(arc).map(|word| match word[..] {
        [] => "nothing".into(),
        [symbol] => format!("the symbol {}", quoted(symbol)),
        _ => count(word.len(), "symbol"),
    });
    match reading.states {
        StateLabels::Moore | StateLabels::Outputs => {
            format!("reads {read} and writes the output of a state")
        }
        _ => format!("reads {read} and writes {write}"),
    }
}
