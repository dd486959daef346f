//! From the labels of edges to arcs.

use super::graph::{Edge, Graph, Look};
use super::label::{lines, moore_state, shown, symbol};
use super::lexer::Token;
use crate::formats::import::daut::Labels;
use crate::formats::import::draft::{Draft, Read};
use crate::formats::line;
use crate::formats::scanner::Scanner;
use crate::machine::State;
use crate::support::text::quoted;

/// Where a file puts the output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// `in/out`, or in HTML `in1 | in2<br/>out`.
    Slash,
    /// fstdraw's `in:out/weight`.
    Colon,
    /// Vcsn's `in|out, in|out`.
    Bar,
    /// On the states.
    Moore,
    /// Nowhere.
    Acceptor,
}

pub(super) fn manner(graph: &Graph<'_>, is_marker: &[bool]) -> Manner {
    let is_transition =
        |edge: &&Edge<'_>| !is_marker[edge.from as usize] && !is_marker[edge.to as usize];
    let labels = || {
        graph
            .edges
            .iter()
            .filter(is_transition)
            .filter_map(|edge| edge.label)
    };
    let some_have = |mark| labels().any(|label| label.0.contains(mark));
    let is_fstdraw = |label: Token<'_>| {
        let text = label.value();
        let (pair, weight) = text.rsplit_once('/').unwrap_or((&text, "0"));
        pair.contains(':') && weight.parse::<f64>().is_ok()
    };
    let has_output = |look: &Look<'_>| look.label.is_some_and(|l| moore_state(&lines(l)).is_some());
    let is_named_fst = graph.name.is_some_and(|name| name.0 == "FST");
    if graph.vcsn_context.is_some() {
        Manner::Bar
    } else if labels().next().is_none()
        || labels().any(|label| label.is_html() && lines(label).contains('\n'))
    {
        Manner::Slash
    } else if labels().all(is_fstdraw)
        && (is_named_fst || !labels().all(|label| label.0.contains('/')))
    {
        Manner::Colon
    } else if some_have('/') {
        Manner::Slash
    } else if graph.nodes.iter().any(has_output) {
        Manner::Moore
    } else if some_have('|') {
        Manner::Bar
    } else {
        Manner::Acceptor
    }
}

pub(super) fn add_vcsn_arcs(
    draft: &mut Draft<'_>,
    edge: &Edge<'_>,
    ends: (State, State),
    labels: &mut Labels,
) -> Read {
    let text = edge
        .label
        .map(|label| label.value().replace("\\\\", "\\"))
        .unwrap_or_default();
    let mut scanner = Scanner::new(&text);
    labels.read(draft, edge.place, &mut scanner, ends)?;
    line::finish(&mut scanner).map_err(|error| draft.fault(edge.place, error))
}

/// Adds an arc for each line of an edge's label.
pub(super) fn add_arcs(
    draft: &mut Draft<'_>,
    edge: &Edge<'_>,
    ends: (State, State),
    manner: Manner,
    state_output: &str,
) -> Read {
    let text = edge.label.map(lines).unwrap_or_default();
    let Some(label) = edge.label.filter(|_| !text.trim().is_empty()) else {
        return Err(draft.fault(
            edge.place,
            "this edge has no label; give it one such as \"0/1\"",
        ));
    };
    if let Some((inputs, output)) = text.split_once('\n').filter(|_| label.is_html()) {
        let output = symbol(output);
        for input in inputs.split('|').map(symbol) {
            if input.contains('␣') || output.contains('␣') {
                draft
                    .note("each side of an HTML label is one symbol, whose spaces are written `␣`");
            }
            draft.arc(label.0, ends, &input, &output)?;
        }
        return Ok(());
    }
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        if manner == Manner::Slash
            && line.split(',').nth(1).is_some()
            && line.split(',').all(|part| part.contains('/'))
        {
            for part in line.split(',') {
                add_arc(
                    draft,
                    label.0,
                    ends,
                    part.split_once('/').unwrap_or_default(),
                )?;
            }
            continue;
        }
        let sides = match manner {
            Manner::Moore => {
                draft.arc(label.0, ends, &symbol(line), state_output)?;
                continue;
            }
            Manner::Acceptor | Manner::Bar => {
                for part in line.split(',') {
                    add_arc(draft, label.0, ends, (part, part))?;
                }
                continue;
            }
            Manner::Colon => {
                let weighted = line
                    .rsplit_once('/')
                    .inspect(|_| draft.note("weights dropped"));
                let sides = weighted.map_or(line, |(pair, _)| pair).split_once(':');
                let word = |side| if side == "<eps>" { "" } else { side };
                sides.map(|(read, write)| (word(read), word(write)))
            }
            Manner::Slash => line.split_once('/'),
        };
        let Some(sides) = sides else {
            let cause = format!(
                "the label {} has no output, though others do; write \"input/output\"",
                quoted(line)
            );
            return Err(draft.fault(label.0, cause));
        };
        add_arc(draft, label.0, ends, sides)?;
    }
    Ok(())
}

fn add_arc(
    draft: &mut Draft<'_>,
    place: &str,
    ends: (State, State),
    (read, write): (&str, &str),
) -> Read {
    draft.arc(place, ends, &shown(read), &shown(write))
}
