//! Folding arcs that read nothing into the output of the transition before them.
//!
//! Each run of the file's machine becomes one run with the same input, output and acceptance.

use super::limits::{MAX_SYMBOLS, too_many, too_many_symbols};
use super::states::add_helper_state;
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Symbol, Transducer, Transition, Word};
use crate::support::control::Control;
use crate::support::graph::CompressedRows;
use crate::support::text::{count, quoted};

/// Chains that fork and rejoin have exponentially many paths.
const MAX_STEPS: usize = 50_000_000;

/// An arc that reads nothing.
#[derive(Debug)]
pub(super) struct Silent {
    pub from: State,
    pub write: Word,
    pub to: State,
    /// Where the file has it.
    pub at: u32,
}

/// Folds `arcs` into `machine`, and returns the states that still have a use.
///
/// With `finite_words`, a path may also end in any accepting state, since a word may end there.
pub(super) fn fold(
    text: &str,
    machine: &mut Transducer,
    arcs: &[Silent],
    finite_words: bool,
    notices: &mut Vec<String>,
) -> Read<Vec<State>> {
    if arcs.is_empty() {
        return Ok(machine.states().collect());
    }
    refuse_cycles(text, machine, arcs)?;
    let mut paths = Paths::new(machine, arcs, finite_words)?;
    let mut is_kept = paths.is_stop.clone();
    fold_initial(machine, &mut paths, &mut is_kept)?;
    let copies = fold_transitions(machine, &mut paths)?;

    let lost = paths.is_walked.iter().filter(|&&walked| !walked).count();
    if lost < arcs.len() {
        let folded = count(arcs.len() - lost, "arc");
        notices.push(format!("{folded} reading nothing folded into output words"));
    }
    if lost > 0 {
        let lost = count(lost, "arc");
        notices.push(format!("{lost} reading nothing dropped: no run gets there"));
    }
    if copies > 0 {
        let copies = count(copies, "state");
        notices.push(format!(
            "{copies} given an accepting copy, for the runs that pass a final state on such arcs"
        ));
    }
    let is_kept = |state: &State| is_kept.get(state.index()).is_none_or(|&kept| kept);
    Ok(machine.states().filter(is_kept).collect())
}

fn group(size: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Read<CompressedRows> {
    CompressedRows::new(size, pairs, &Control::new()).map_err(ReadError::new)
}

fn transitions_by_state(machine: &Transducer) -> Read<CompressedRows> {
    let sources = machine.transitions.iter().map(|t| t.from.0);
    group(machine.states().len(), sources.zip(0..))
}

fn refuse_cycles(text: &str, machine: &Transducer, arcs: &[Silent]) -> Read {
    let edges = arcs.iter().map(|arc| (arc.from.0, arc.to.0));
    let components = group(machine.states().len(), edges)?.components(&Control::new());
    let component = components.map_err(ReadError::new)?.of;
    let is_on_cycle = |arc: &&Silent| component[arc.from.index()] == component[arc.to.index()];
    match arcs.iter().find(is_on_cycle) {
        None => Ok(()),
        Some(arc) => Err(ReadError::at(
            text,
            arc.at as usize,
            format!(
                "state {} is on a cycle that reads nothing, which has no meaning on infinite input; make one of its arcs read a symbol, or remove it",
                quoted(machine.name(arc.from))
            ),
        )),
    }
}

/// Where a path of silent arcs may end.
struct End {
    state: State,
    write: Word,
    /// Whether the path has an accepting state, at either end or between them.
    accepts: bool,
}

/// The paths of silent arcs, which have no cycle.
struct Paths<'a> {
    arcs: &'a [Silent],
    leaving: CompressedRows,
    accepting: Vec<bool>,
    /// Whether a path may end in each state: it reads there, or can go no further.
    is_stop: Vec<bool>,
    is_walked: Vec<bool>,
    steps: usize,
    symbols: usize,
}

impl<'a> Paths<'a> {
    fn new(machine: &Transducer, arcs: &'a [Silent], finite_words: bool) -> Read<Self> {
        let size = machine.states().len();
        let leaving = group(size, arcs.iter().map(|arc| arc.from.0).zip(0..))?;
        let is_end = |state: State| {
            leaving.of(state.0).is_empty() || finite_words && machine.is_accepting(state)
        };
        let mut is_stop: Vec<bool> = machine.states().map(is_end).collect();
        for transition in &machine.transitions {
            is_stop[transition.from.index()] = true;
        }
        Ok(Self {
            arcs,
            leaving,
            accepting: machine.accepting.clone(),
            is_stop,
            is_walked: vec![false; arcs.len()],
            steps: 0,
            symbols: 0,
        })
    }

    /// The end of every path from `start`, with `prefix` before what it writes.
    fn ends(&mut self, start: State, prefix: &[Symbol]) -> Read<Vec<End>> {
        let (mut ends, mut word) = (Vec::new(), prefix.to_vec());
        // A state to enter, how much of `word` leads to its arc, and what that arc writes.
        let mut pending = vec![(start, word.len(), &[][..], false)];
        while let Some((state, kept, written, accepts)) = pending.pop() {
            word.truncate(kept);
            word.extend(written);
            let accepts = accepts || self.accepting[state.index()];
            if self.is_stop[state.index()] {
                self.spend(word.len(), ends.len())?;
                let write = word[..].into();
                ends.push(End {
                    state,
                    write,
                    accepts,
                });
            }
            for &place in self.leaving.of(state.0).iter().rev() {
                let arc = &self.arcs[place as usize];
                self.is_walked[place as usize] = true;
                pending.push((arc.to, word.len(), &arc.write, accepts));
            }
            self.steps += 1;
            if self.steps > MAX_STEPS {
                return Err(too_many_paths("steps", MAX_STEPS));
            }
        }
        Ok(ends)
    }

    /// Accounts for a word that is about to be stored beside `transitions` others.
    fn spend(&mut self, symbols: usize, transitions: usize) -> Read {
        self.symbols += symbols;
        if self.symbols > MAX_SYMBOLS {
            return Err(ReadError::new(too_many_symbols()));
        }
        check_room(transitions)
    }
}

fn check_room(transitions: usize) -> Read {
    match transitions {
        MAX_TRANSITIONS.. => Err(too_many_paths("transitions", MAX_TRANSITIONS)),
        _ => Ok(()),
    }
}

fn too_many_paths(things: &str, limit: usize) -> ReadError {
    let cause = too_many(things, limit);
    ReadError::new(format!("folding the arcs that read nothing, {cause}"))
}

/// What is written before anything is read goes before the output of the first transition.
fn fold_initial(machine: &mut Transducer, paths: &mut Paths<'_>, is_kept: &mut [bool]) -> Read {
    let leaving = transitions_by_state(machine)?;
    let starts: Vec<State> = machine.initial_states().collect();
    machine.initial.fill(false);
    for start in starts {
        // A state that no path ends in is free to be the way in.
        let mut entry = Some(start).filter(|_| !paths.is_stop[start.index()]);
        for end in paths.ends(start, &[])? {
            if end.write.is_empty() {
                machine.initial[end.state.index()] = true;
                continue;
            }
            let from = *entry.get_or_insert_with(|| add_helper_state(machine, start));
            is_kept[start.index()] = true;
            machine.initial[from.index()] = true;
            for &place in leaving.of(end.state.0) {
                let mut transition = machine.transitions[place as usize].clone();
                transition.from = from;
                transition.write.insert_from_slice(0, &end.write);
                paths.spend(transition.write.len(), machine.transitions.len())?;
                machine.transitions.push(transition);
            }
        }
    }
    Ok(())
}

/// Lengthens each transition by every path after it. Returns how many states were copied.
fn fold_transitions(machine: &mut Transducer, paths: &mut Paths<'_>) -> Read<usize> {
    // The transitions that hide an accepting state, and the states entered without one.
    let mut hiding = Vec::new();
    let mut has_plain_entry = vec![false; machine.states().len()];
    for Transition {
        from,
        read,
        write,
        to,
    } in std::mem::take(&mut machine.transitions)
    {
        for End {
            state: to,
            write,
            accepts,
        } in paths.ends(to, &write)?
        {
            check_room(machine.transitions.len())?;
            match (
                machine.is_accepting(from) || machine.is_accepting(to),
                accepts,
            ) {
                (true, _) => {}
                (false, true) => hiding.push(machine.transitions.len()),
                (false, false) => has_plain_entry[to.index()] = true,
            }
            machine.transitions.push(Transition {
                from,
                read,
                write,
                to,
            });
        }
    }

    let mut copy_of = vec![None; machine.states().len()];
    for place in hiding {
        let mut target = machine.transitions[place].to;
        if has_plain_entry[target.index()] {
            let copy = &mut copy_of[target.index()];
            target = *copy.get_or_insert_with(|| add_helper_state(machine, target));
        }
        machine.accepting[target.index()] = true;
        machine.transitions[place].to = target;
    }
    for place in 0..machine.transitions.len() {
        if let Some(from) = copy_of[machine.transitions[place].from.index()] {
            let copy = Transition {
                from,
                ..machine.transitions[place].clone()
            };
            paths.spend(copy.write.len(), machine.transitions.len())?;
            machine.transitions.push(copy);
        }
    }
    Ok(copy_of.iter().flatten().count())
}
