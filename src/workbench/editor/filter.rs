//! The transitions that a search leaves.

use foldhash::HashMap;

use crate::machine::Transducer;
use crate::workbench::document::lines::label;

/// `1 -> 2 0|1` with any part left out, or else words that each match an end or the label.
pub(super) fn matching_transitions(machine: &Transducer, text: &str) -> Vec<usize> {
    let containing = |part: &str| -> Vec<bool> {
        (machine.states().map(|s| machine.name(s).contains(part))).collect()
    };
    let named = |name: &str| match machine.find_state(machine.names.completed(name).unwrap_or(name))
    {
        Some(state) if !name.is_empty() => machine.states().map(|s| s == state).collect(),
        _ => containing(name),
    };
    let transitions = machine.transitions();
    let mut places: Vec<usize> = (0..transitions.len()).collect();
    let mut words: Vec<&str> = text.split_whitespace().collect();
    if let Some((from, rest)) = text.split_once("->") {
        words = rest.split_whitespace().collect();
        let has_target = words.first().is_some_and(|word| !word.contains('|'));
        let to = named(if has_target { words.remove(0) } else { "" });
        let from = named(from.trim());
        places.retain(|&at| from[transitions[at].from.index()] && to[transitions[at].to.index()]);
    }
    for word in words {
        let ends = containing(word);
        let is_name = ends.contains(&true);
        let mut labels = HashMap::default();
        places.retain(|&at| {
            let t = &transitions[at];
            if is_name {
                return ends[t.from.index()] || ends[t.to.index()];
            }
            *labels.entry((t.read, t.write())).or_insert_with(|| {
                let (read, write) = label(machine, t);
                format!("{read}|{write}").contains(word)
            })
        });
    }
    places
}
