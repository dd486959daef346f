//! What a circuit does from its start, provided that nothing unknown shows in its output.

use super::explore::{Explored, MAX_STEPS, Table, explore};
use super::graph::Node;
use super::handshake::{Fault, MAX_CLOCKS};
use super::held::HeldWords;
use super::logic::Logic;
use super::naming::Namer;
use super::netlist::Netlist;
use super::program::Program;
use super::reset::Reset;
use super::ternary::{Simulator, Value};
use super::vectors::{Letters, Writer};
use super::wiring::Wiring;
use crate::exact::Lumping;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Symbol, Transducer, Transition, Word};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::text::{count, listing, quoted, thousands};

/// A circuit of up to this many steps is explored as it is, without forgetting any held word.
const FEW_STEPS: usize = 1 << 16;
/// How many vectors may turn out to be needed after their strobe, before no more are forgotten.
const MAX_KEPT: usize = 16;

/// A circuit that has been reset.
pub(super) struct Bench<'a> {
    pub netlist: &'a mut Netlist,
    pub wiring: &'a Wiring,
    pub reset: &'a Reset,
    pub start: &'a [Value],
    pub letters: &'a Letters,
    pub held: HeldWords,
    pub control: &'a Control,
}

pub(super) struct Behaviour {
    program: Program,
    table: Table,
    classes: Lumping,
}

impl Bench<'_> {
    pub fn behaviour(&mut self, logic: &Logic) -> Result<Behaviour> {
        let cause = match self.attempt(logic, &[self.start.to_vec()])? {
            Ok(behaviour) => return Ok(behaviour),
            Err(cause) => cause,
        };
        // Unknown values are pessimistic: they do not cancel. Trying each value is exact.
        let graph = &self.netlist.graph;
        let starts = (self.reset).candidates(graph, self.wiring, self.start, self.control);
        let Some(starts) = within_limits(starts)?.flatten() else {
            return Err(self.refusal(logic, cause));
        };
        match within_limits(self.attempt(logic, &starts))? {
            Some(Ok(behaviour)) if behaviour.has_one_start() => Ok(behaviour),
            Some(Err(other)) => Err(self.refusal(logic, other)),
            _ => Err(self.refusal(logic, cause)),
        }
    }

    /// The behaviour from some starts, or the node that makes an output unknown.
    fn attempt(
        &mut self,
        logic: &Logic,
        starts: &[Vec<Value>],
    ) -> Result<Result<Behaviour, usize>> {
        if !self.held.is_empty() {
            if let Some(outcome) = within_limits(self.explore(logic, starts, FEW_STEPS))? {
                return Ok(outcome);
            }
            let mut held = self.held.clone();
            for _ in 0..MAX_KEPT {
                let forgetful = held.forgotten(self.netlist, logic);
                match within_limits(self.explore(&forgetful, starts, MAX_STEPS))? {
                    Some(Ok(behaviour)) => return Ok(Ok(behaviour)),
                    Some(Err(cause)) if held.keep(self.netlist, cause) && !held.is_empty() => {}
                    _ => break,
                }
            }
        }
        self.explore(logic, starts, MAX_STEPS)
    }

    fn explore(
        &mut self,
        logic: &Logic,
        starts: &[Vec<Value>],
        most_steps: usize,
    ) -> Result<Result<Behaviour, usize>> {
        let graph = &mut self.netlist.graph;
        let mut program = Program::new(graph, logic, &self.wiring.data_in, starts);
        let packed: Vec<Vec<u64>> = starts.iter().map(|start| program.pack(start)).collect();
        match explore(
            &mut program,
            &packed,
            &self.letters.values,
            most_steps,
            self.control,
        )? {
            Explored::Whole(table) => Ok(Ok(Behaviour {
                classes: table.merge(self.control)?,
                program,
                table,
            })),
            Explored::Fault(Fault::Unknown, start, inputs) => {
                self.cause(logic, &starts[start], &inputs).map(Err)
            }
            Explored::Fault(fault, _, inputs) => Err(self.unready(fault, &inputs)),
        }
    }

    /// Replays `inputs` up to the first unknown output, and gives the node that it comes from.
    fn cause(&self, logic: &Logic, start: &[Value], inputs: &[u64]) -> Result<usize> {
        let (graph, observed) = (&self.netlist.graph, logic.observed());
        let mut simulator = Simulator::new(graph, &observed, &logic.next);
        let (registers, mut state) = (logic.registers(graph), start.to_vec());
        for &input in inputs {
            for _ in 0..MAX_CLOCKS {
                self.control.check()?;
                simulator.evaluate(&state, |node| self.wiring.data_bit(node, input));
                for &bit in &observed {
                    if let Value::Unknown(cause) = simulator.value(bit) {
                        return Ok(cause as usize);
                    }
                }
                simulator.clock(&mut state, &registers, &logic.next);
                if simulator.value(logic.ready) == Value::Known(true) {
                    break;
                }
            }
        }
        Err(Error::Unconfirmed("an unknown output"))
    }

    fn unready(&self, fault: Fault, inputs: &[u64]) -> Error {
        let width = self.wiring.data_in.len();
        let symbols = inputs.iter().map(|input| format!("{input:0width$b}"));
        let input = symbols.collect::<Vec<_>>().join(" ");
        match fault {
            Fault::Slow => Error::Limit(format!(
                "on the input {input} the circuit is still not ready after the limit of {}; shorten its counters, as --param may",
                count(MAX_CLOCKS, "clock")
            )),
            _ => Error::Invalid(format!(
                "--ready: on the input {input} the circuit stays unready for ever, and never takes the last symbol; check the level in --ready, and the values in --hold"
            )),
        }
    }

    fn refusal(&self, logic: &Logic, cause: usize) -> Error {
        unknown_output(self.netlist, (self.wiring, logic), self.start, cause)
    }
}

/// The complaint about the node `cause`, which is unknown and reaches the output.
pub(super) fn unknown_output(
    netlist: &Netlist,
    (wiring, logic): (&Wiring, &Logic),
    start: &[Value],
    cause: usize,
) -> Error {
    Error::Invalid(match netlist.graph.node(cause) {
        Node::Unknown(index) => netlist.unknowns[index as usize].complaint(),
        Node::Register(index) => {
            let name = netlist.register_name(index as usize);
            let mut others = logic.registers(&netlist.graph);
            others.retain(|&register| start[register].known().is_none());
            let mut others: Vec<String> =
                (others.into_iter().map(|it| netlist.register_name(it))).collect();
            others.sort_unstable();
            others.dedup();
            others.retain(|other| *other != name);
            let others = match others.is_empty() {
                true => String::new(),
                false => format!(" (also unknown: {})", listing(others.into_iter())),
            };
            let reset = match wiring.resets.is_empty() {
                true => "name a reset with --reset PORT=LEVEL",
                false => "check the level in --reset, reset it too",
            };
            format!(
                "register {name} starts unknown, and the output depends on it{others}; {reset}, give it an initial value, or choose one with --dont-care 0 or 1"
            )
        }
        Node::Input(port) => format!(
            "the clock {} is also used as data, which has no meaning in a transducer",
            quoted(&netlist.inputs[port as usize].name)
        ),
        Node::False | Node::And(..) => "the output is unknown".into(),
    })
}

impl Behaviour {
    fn has_one_start(&self) -> bool {
        let class = |&start: &u32| self.classes.class_of[start as usize];
        self.table.starts.iter().all(|start| class(start) == 0)
    }

    /// The machine, which writes `first` before anything else.
    pub fn machine(
        &self,
        netlist: &Netlist,
        (letters, mut writer): (&Letters, Writer),
        first: &[Option<u64>],
        notices: &mut Vec<String>,
        control: &Control,
    ) -> Result<Transducer> {
        let (table, kept) = (&self.table, &self.classes.first_nodes);
        let size = (kept.len() + usize::from(!first.is_empty())) * letters.values.len();
        if size > MAX_TRANSITIONS {
            return Err(Error::Limit(format!(
                "the circuit's {} give {} of {} transitions each, which passes the limit of {}; check a narrower version of it",
                count(self.program.registers.len(), "state bit"),
                count(kept.len(), "state"),
                thousands(letters.values.len()),
                thousands(MAX_TRANSITIONS)
            )));
        }
        let words = table.labels.iter().map(|label| writer.words(&label.1));
        let words = words.collect::<Result<Vec<Word>>>()?;
        let first = writer.words(&Vec::from_iter(first.iter().flatten().copied()))?;

        let mut machine = Transducer::new(letters.alphabet.clone(), writer.into_alphabet());
        let namer = Namer::new(
            netlist,
            &self.program,
            kept.iter().map(|&it| table.state(it)),
        );
        control.begin("naming the states", kept.len() as u64);
        machine.transitions.reserve_exact(size);
        for (number, &state) in kept.iter().enumerate() {
            control.reach(number as u64)?;
            let from = machine.add_new_state(namer.name(&self.program, table.state(state), number));
            let steps = table.leaving(state).iter().zip(0..);
            machine
                .transitions
                .extend(steps.map(|(step, letter)| Transition {
                    from,
                    read: Symbol(letter),
                    write: Word::from_slice(&words[step.label as usize]),
                    to: State(self.classes.class_of[step.to as usize]),
                }));
        }
        let start = match first.is_empty() {
            true => State(0),
            false => add_start(&mut machine, &first),
        };
        machine.initial[start.index()] = true;

        let bits = count(self.program.registers.len(), "state bit");
        let mut counts = format!("{bits} can affect the output");
        if table.len() > kept.len() {
            let (reached, kept) = (thousands(table.len()), thousands(kept.len()));
            counts += &format!("; the {reached} states that are reached merge into {kept}");
        }
        notices.push(counts);
        notices.extend(namer.notice);
        Ok(machine)
    }
}

/// Adds a state that does as state 0 does, after writing `first`.
fn add_start(machine: &mut Transducer, first: &[Symbol]) -> State {
    let start = machine.add_new_state("start".into());
    for place in 0..machine.input.len() {
        let mut transition = machine.transitions[place].clone();
        transition.from = start;
        transition.write.insert_from_slice(0, first);
        machine.transitions.push(transition);
    }
    start
}
