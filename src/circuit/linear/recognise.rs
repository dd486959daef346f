//! Splitting the registers into the control and the linear part, and listing the control.
//!
//! The control is a set of registers that the data never reaches, with all that they depend on. It
//! starts as what the strobes need. While some signal is not affine, a register at the gate at fault
//! joins it, if there is one that may. So a free-running LFSR stays in the linear part, while the
//! counter that reloads it does not. That choice is a heuristic; the result is a proof, since every
//! next value and output is shown to be affine in every state that the control reaches.

use foldhash::HashMap;

use super::affine::{Evaluator, Flaw, leaf_hashes};
use super::circuit::{Description, LinearCircuit};
use super::equations::Names;
use super::gates::{Gates, lanes};
use super::leaves::Leaves;
use super::schedule::{Map, Schedule, Terms};
use super::tuning::{Budget, MAX_CLOCKS, MAX_STATE_BITS, NARROW_BITS, NARROW_BUDGET, WIDE_BUDGET};
use crate::circuit::graph::Signal;
use crate::circuit::logic::Logic;
use crate::circuit::netlist::{BitName, Netlist};
use crate::circuit::roles::BitOrder;
use crate::circuit::ternary::Value;
use crate::circuit::wiring::Wiring;
use crate::exact::binary::Bits;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;
use crate::support::text::count;

/// Why a circuit is not taken for linear.
#[derive(Debug)]
pub(in crate::circuit) enum Obstacle {
    /// This node of the netlist is unknown, and can reach the output.
    Unknown(usize),
    /// As a clause about the circuit.
    Other(String),
}

/// Why one choice of the control failed.
enum Stop {
    /// With the place of the signal among the next values and then the outputs.
    NotAffine(usize, Flaw),
    Unknown(usize),
    TooLong,
    NeverReady,
}

struct Recogniser<'a> {
    netlist: &'a Netlist,
    wiring: &'a Wiring,
    gates: Gates,
    outputs: Vec<BitName>,
    /// For each of the gates' registers.
    start: Vec<Option<bool>>,
    /// Whether each node depends on the data, or on a register that starts unknown.
    is_reached: Vec<bool>,
    hashes: Vec<u64>,
    control: &'a Control,
}

pub(in crate::circuit) fn recognise(
    netlist: &Netlist,
    (wiring, logic): (&Wiring, &Logic),
    start: &[Value],
    serial: Option<BitOrder>,
    control: &Control,
) -> Result<Result<LinearCircuit, Obstacle>> {
    let (mut gates, mut outputs) = (
        Gates::new(&netlist.graph, logic, &wiring.data_in),
        wiring.output_names.clone(),
    );
    if gates.registers.len() > MAX_STATE_BITS {
        let limit = count(MAX_STATE_BITS, "state bit");
        return Ok(Err(Obstacle::Other(format!(
            "the limit for those is {limit}"
        ))));
    } else if serial == Some(BitOrder::Lsb) {
        gates.word.reverse();
        outputs.reverse();
    }
    control.begin("checking whether the circuit is linear", 0);
    let start = Vec::from_iter(gates.registers.iter().map(|&it| start[it].known()));
    let recogniser = Recogniser {
        is_reached: reached(&gates, &start, control)?,
        hashes: leaf_hashes(&gates),
        netlist,
        wiring,
        gates,
        outputs,
        start,
        control,
    };
    let found = recogniser.search().and_then(|found| match found {
        Ok((schedule, is_control)) => recogniser.finish(schedule, &is_control, serial.is_some()),
        Err(obstacle) => Ok(Err(obstacle)),
    });
    match found {
        Err(Error::Limit(cause)) => Ok(Err(Obstacle::Other(format!("for this one {cause}")))),
        found => found,
    }
}

fn reached(gates: &Gates, start: &[Option<bool>], control: &Control) -> Result<Vec<bool>> {
    let mut is_reached = vec![false; gates.len()];
    is_reached[gates.inputs.clone()].fill(true);
    (start.iter().enumerate()).for_each(|(place, bit)| is_reached[1 + place] = bit.is_none());
    loop {
        control.check()?;
        let mut has_grown = false;
        for node in gates.gate_nodes().chain(gates.register_nodes()) {
            if !is_reached[node] && gates.sources(node).iter().any(|it| is_reached[it.node()]) {
                (is_reached[node], has_grown) = (true, true);
            }
        }
        if !has_grown {
            return Ok(is_reached);
        }
    }
}

impl Recogniser<'_> {
    /// The schedule, and whether each node belongs to the control.
    fn search(&self) -> Result<Result<(Schedule, Vec<bool>), Obstacle>> {
        let gates = &self.gates;
        for (strobe, flag) in [(gates.valid, "--valid"), (gates.ready, "--ready")] {
            if self.is_reached[strobe.node()] {
                return Ok(Err(self.unsteady(strobe, flag)));
            }
        }
        let mut budget = match gates.inputs.end - 1 <= NARROW_BITS {
            true => NARROW_BUDGET,
            false => WIDE_BUDGET,
        };
        let (mut seeds, mut last_fault) = (vec![gates.valid.node(), gates.ready.node()], None);
        loop {
            let is_control = gates.cone(seeds.iter().copied());
            let cause = match self.list(&is_control, &mut budget)? {
                Ok(schedule) => return Ok(Ok((schedule, is_control))),
                Err(Stop::Unknown(node)) => return Ok(Err(Obstacle::Unknown(node))),
                Err(Stop::NeverReady) => {
                    "it stays unready for ever; check the level in --ready".into()
                }
                Err(Stop::NotAffine(root, flaw)) => {
                    let (before, fault) = (seeds.len(), self.leaves().fault(root, &flaw));
                    seeds.extend(self.recruits(&flaw.leaves));
                    if seeds.len() > before {
                        last_fault = Some(fault);
                        continue;
                    }
                    fault
                }
                Err(Stop::TooLong) => {
                    let registers = gates.register_nodes().filter(|&it| is_control[it]);
                    let (names, limit) =
                        (self.leaves().wires(registers), count(MAX_CLOCKS, "clock"));
                    let cause = format!(
                        "{names} cannot be its control, which must be small and repeat within {limit}"
                    );
                    last_fault.map_or(cause.clone(), |fault| format!("{fault}, and {cause}"))
                }
            };
            return Ok(Err(Obstacle::Other(cause)));
        }
    }

    fn may_be_control(&self, leaf: usize) -> bool {
        self.gates.register_nodes().contains(&leaf) && !self.is_reached[leaf]
    }

    /// Of the leaves that the data never reaches, the one that depends on the fewest registers, and the
    /// others of its vector.
    fn recruits(&self, leaves: &[usize]) -> Vec<usize> {
        let mut free = leaves.to_vec();
        free.retain(|&leaf| self.may_be_control(leaf));
        let wire = |leaf: usize| self.leaves().name(leaf).wire;
        let mut vectors = free.clone();
        vectors.dedup_by_key(|leaf| wire(*leaf));
        let needs = |&leaf: &usize| {
            let cone = self.gates.cone([leaf]);
            self.gates.register_nodes().filter(|&it| cone[it]).count()
        };
        let best = vectors.into_iter().min_by_key(needs).map(wire);
        free.retain(|&leaf| Some(wire(leaf)) == best);
        free
    }

    /// Follows the control until it repeats.
    fn list(&self, is_control: &[bool], budget: &mut Budget) -> Result<Result<Schedule, Stop>> {
        let gates = &self.gates;
        let (counters, mut linear): (Vec<usize>, Vec<usize>) =
            gates.register_nodes().partition(|&it| is_control[it]);
        let mut is_fixed = is_control.to_vec();
        is_fixed[0] = true;
        // The maps depend on the control only through these nodes.
        let mut frontier = Vec::new();
        for node in gates.gate_nodes() {
            let operands = gates.sources(node).iter().map(|it| it.node());
            is_fixed[node] = operands.clone().all(|it| is_fixed[it]);
            frontier.extend(operands.filter(|&it| is_fixed[it] && !is_fixed[node]));
        }
        let roots = linear
            .iter()
            .map(|&it| &gates.next[it - 1])
            .chain(&gates.word);
        frontier.extend(
            roots
                .chain([&gates.valid, &gates.ready])
                .map(|it| it.node())
                .filter(|&it| is_fixed[it]),
        );
        frontier.sort_unstable();
        frontier.dedup();
        let fixed_gates = Vec::from_iter(gates.gate_nodes().filter(|&it| is_fixed[it]));
        linear.insert(0, 0);
        // The control may have an `x`, such as the default of a `case`, where it never goes.
        let unknown = gates.unknown_nodes().find(|&it| is_fixed[it]);
        let used = Vec::from_iter(
            counters
                .iter()
                .map(|it| gates.next[it - 1].node())
                .chain(frontier.clone()),
        );

        let mut values = vec![0; gates.len()];
        for &node in &counters {
            values[node] = u64::from(self.start[node - 1] == Some(true)).wrapping_neg();
        }
        let key = |values: &[u64], nodes: &[usize]| {
            Bits::from_iter((0..nodes.len()).filter(|&it| values[nodes[it]] != 0))
        };
        let (mut seen, mut by_frontier) = (HashMap::default(), HashMap::default());
        let (mut numbers, mut clocks, mut word_start) =
            (HashMap::<Map, u32>::default(), Vec::new(), 0);
        let mut bytes = 0;
        let loop_start = loop {
            self.control.check()?;
            let is_new_word = clocks.len() == word_start;
            if let Some(before) = seen.insert((key(&values, &counters), is_new_word), clocks.len())
            {
                if is_new_word {
                    break before;
                } else if before >= word_start {
                    return Ok(Err(Stop::NeverReady));
                }
            }
            gates.evaluate(&mut values, fixed_gates.iter().copied());
            if let Some(node) = unknown
                && gates.is_in_doubt(&values, &fixed_gates, &used)
            {
                return Ok(Err(Stop::Unknown(gates.unknowns[node - gates.inputs.end])));
            }
            let situation = key(&values, &frontier);
            let known = by_frontier.get(&situation).copied();
            let work = fixed_gates.len() / 8 + if known.is_none() { gates.len() } else { 0 };
            match budget
                .gates
                .checked_sub(work)
                .filter(|_| clocks.len() < MAX_CLOCKS)
            {
                Some(left) => budget.gates = left,
                None => return Ok(Err(Stop::TooLong)),
            }
            clocks.push(match known {
                Some(number) => number,
                None => {
                    let map = match self.map(&linear, (&is_fixed, &values), budget)? {
                        Ok(map) => map,
                        Err(stop) => return Ok(Err(stop)),
                    };
                    bytes += (map.next.iter().chain(&map.written))
                        .map(|it| 48 + 4 * it.len() as u64)
                        .sum::<u64>();
                    self.control
                        .allow(bytes, || "the maps of its clocks".into())?;
                    let fresh = numbers.len() as u32;
                    *by_frontier
                        .entry(situation)
                        .or_insert(*numbers.entry(map).or_insert(fresh))
                }
            });
            if lanes(&values, gates.ready) != 0 {
                word_start = clocks.len();
            }
            let next = Vec::from_iter(
                counters
                    .iter()
                    .map(|&it| lanes(&values, gates.next[it - 1])),
            );
            (counters.iter().zip(next)).for_each(|(&node, value)| values[node] = value);
        };
        let mut maps = Vec::from_iter(numbers);
        maps.arrange_by_key(|it| it.1);
        let starts_set = |&place: &usize| place == 0 || self.start[linear[place] - 1] == Some(true);
        let mut schedule = Schedule {
            maps: maps.into_iter().map(|it| it.0).collect(),
            start: (0..linear.len()).filter(starts_set).collect(),
            width: gates.inputs.len(),
            clocks,
            loop_start,
        };
        schedule.shorten();
        Ok(Ok(schedule))
    }

    /// The map of one clock. `linear` has the node of each bit of the state.
    fn map(
        &self,
        linear: &[usize],
        fixed: (&[bool], &[u64]),
        budget: &mut Budget,
    ) -> Result<Result<Map, Stop>> {
        let (gates, registers) = (&self.gates, self.gates.registers.len());
        let mut places = vec![0; gates.inputs.end];
        for (place, node) in linear
            .iter()
            .copied()
            .chain(gates.inputs.clone())
            .enumerate()
        {
            places[node] = place as u32;
        }
        let written = gates.word.len() * usize::from(lanes(fixed.1, gates.valid) != 0);
        // What the data never reaches comes first: it is small, and most likely to be control.
        let next = |is_reached| {
            linear[1..]
                .iter()
                .filter(move |&&it| self.is_reached[it] == is_reached)
        };
        let roots = next(false).chain(next(true)).map(|node| node - 1);
        let mut map = Map {
            next: vec![vec![0]; linear.len()],
            written: Vec::new(),
            is_ready: lanes(fixed.1, gates.ready) != 0,
        };
        let mut evaluator = Evaluator::new(gates, fixed, &self.hashes, budget.diagram);
        for root in roots.chain(registers..registers + written) {
            let signal = gates
                .next
                .get(root)
                .unwrap_or_else(|| &gates.word[root - registers]);
            let found = evaluator.form(*signal, self.control)?;
            budget.diagram = evaluator.diagrams.budget;
            let last = found
                .as_ref()
                .map_or_else(|flaw| flaw.leaves.last().copied(), Bits::last);
            let unknown = last.and_then(|leaf| leaf.checked_sub(gates.inputs.end));
            let terms: Terms = match (found, unknown) {
                (Err(flaw), _) if flaw.leaves.iter().any(|&it| self.may_be_control(it)) => {
                    return Ok(Err(Stop::NotAffine(root, flaw)));
                }
                (_, Some(index)) => return Ok(Err(Stop::Unknown(gates.unknowns[index]))),
                (Err(flaw), _) => return Ok(Err(Stop::NotAffine(root, flaw))),
                (Ok(form), _) => form.ones().map(|node| places[node]).collect(),
            };
            match root < registers {
                true => map.next[places[root + 1] as usize] = terms,
                false => map.written.push(terms),
            }
        }
        Ok(Ok(map))
    }

    /// The circuit, unless a register that starts unknown shows in its output.
    fn finish(
        self,
        schedule: Schedule,
        is_control: &[bool],
        is_serial: bool,
    ) -> Result<Result<LinearCircuit, Obstacle>> {
        let (gates, registers) = (&self.gates, &self.netlist.registers);
        let (counters, linear): (Vec<usize>, Vec<usize>) =
            gates.register_nodes().partition(|&it| is_control[it]);
        let register = |node: usize| &registers[gates.registers[node - 1]];
        let state = linear
            .iter()
            .map(|&it| (self.leaves().name(it), register(it).is_inverted));
        let inputs = self.wiring.input_names.iter().map(|it| (it.clone(), false));
        let mut control = Vec::from_iter(counters.iter().map(|&it| self.leaves().name(it).wire));
        control.sort_unstable();
        control.dedup();
        let terms = [(BitName::parse("1"), false)]
            .into_iter()
            .chain(state)
            .chain(inputs)
            .collect();
        let unknown = Vec::from_iter(
            (1..=linear.len()).filter(|&it| self.start[linear[it - 1] - 1].is_none()),
        );
        let nodes = Vec::from_iter(linear.iter().map(|&it| register(it).value.node()));
        let circuit = LinearCircuit::new(Description {
            start: self.start.iter().map(|&it| it == Some(true)).collect(),
            names: Names {
                terms,
                outputs: self.outputs,
                control,
            },
            gates: self.gates,
            schedule,
            is_serial,
        });
        if !unknown.is_empty() {
            let system = circuit.system(self.control)?;
            if let Some(bit) =
                system.first_that_shows(circuit.schedule(), &unknown, self.control)?
            {
                return Ok(Err(Obstacle::Unknown(nodes[bit - 1])));
            }
        }
        Ok(Ok(circuit))
    }

    fn leaves(&self) -> Leaves<'_> {
        Leaves {
            netlist: self.netlist,
            wiring: self.wiring,
            gates: &self.gates,
            outputs: &self.outputs,
        }
    }

    /// A strobe that the control does not decide.
    fn unsteady(&self, strobe: Signal, flag: &str) -> Obstacle {
        let (gates, cone) = (&self.gates, self.gates.cone([strobe.node()]));
        let mut unset = gates
            .register_nodes()
            .filter(|&it| cone[it] && self.start[it - 1].is_none());
        let register = |node: usize| {
            self.netlist.registers[gates.registers[node - 1]]
                .value
                .node()
        };
        match unset.next().map(register) {
            Some(node) if !gates.inputs.clone().any(|it| cone[it]) => Obstacle::Unknown(node),
            _ => {
                let inputs = self
                    .leaves()
                    .wires(gates.inputs.clone().filter(|&it| cone[it]));
                Obstacle::Other(format!(
                    "it is not linear over GF(2): the strobe of {flag} is wired to the data {inputs}"
                ))
            }
        }
    }
}
