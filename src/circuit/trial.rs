//! Trying roles before they are suggested, in a short simulation of 64 random inputs.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::graph::Node;
use super::handshake::lanes_of;
use super::logic::Logic;
use super::netlist::Netlist;
use super::ports::{Ports, Role, Trial};
use super::program::{Batch, LANES, Program};
use super::reset::Reset;
use super::roles::Roles;
use super::vectors::MAX_OUTPUT_WIDTH;
use super::wiring::Wiring;
use crate::support::control::Control;

const CLOCKS: usize = 2048;
const RESET_CLOCKS: usize = 64;
/// In gates times clocks, for all trials together: a few tenths of a second.
const BUDGET: usize = 300_000_000;
/// What a clock costs besides its gates.
const OVERHEAD: usize = 500;

/// The ports with roles under which the output is known and depends on the input, if a few changes
/// to what their names suggest give such roles. Roles that are `given` stay.
pub(super) fn suggest(netlist: &Netlist, given: &Roles) -> Ports {
    let named = Ports::new(netlist, given);
    let changes = named.changes();
    let single = changes.iter().map(|one| vec![one]);
    let pairs = (0..changes.len()).flat_map(|one| (0..one).map(move |other| [other, one]));
    let pairs = pairs.filter(|pair| changes[pair[0]].0 != changes[pair[1]].0);
    let pairs = pairs.map(|pair| vec![&changes[pair[0]], &changes[pair[1]]]);
    let enables = changes.iter().filter(|it| it.1 == Role::Hold("1".into()));
    let candidates = [vec![]]
        .into_iter()
        .chain(single)
        .chain([enables.collect()])
        .chain(pairs);

    let trials = BUDGET / (CLOCKS * (netlist.graph.len() + OVERHEAD));
    let mut fallback = None;
    for changes in candidates.take(trials) {
        let mut ports = named.clone();
        changes
            .into_iter()
            .for_each(|(place, role)| ports.assign(*place, role.clone()));
        let roles = ports.roles(given);
        let is_wide = |width: usize| width > MAX_OUTPUT_WIDTH && given.serial.is_none();
        let outputs = ports
            .all
            .iter()
            .filter(|it| !it.is_input && it.role == Role::Data);
        let is_serial = is_wide(outputs.map(|port| port.width).sum());
        let passed = |needs_dont_care| Ports {
            trial: Some(Trial::Passed {
                needs_dont_care,
                is_serial,
            }),
            ..ports.clone()
        };
        match follows_input(netlist, &roles) {
            Some(true) => return passed(false),
            // Choosing the unknown values is a last resort, since a reset may make them known.
            None if fallback.is_none() && given.dont_care.is_none() => {
                let roles = Roles {
                    dont_care: Some(false),
                    ..roles
                };
                fallback = (follows_input(netlist, &roles) == Some(true)).then(|| passed(true));
            }
            _ => {}
        }
    }
    fallback.unwrap_or_else(|| Ports {
        trial: Some(Trial::Failed(obstacle(netlist, &named))),
        ..named
    })
}

/// Why no roles may have passed.
fn obstacle(netlist: &Netlist, ports: &Ports) -> String {
    let outputs = ports.all[netlist.inputs.len()..]
        .iter()
        .zip(&netlist.outputs);
    let data = outputs
        .filter(|it| it.0.role == Role::Data)
        .flat_map(|it| &it.1.bits);
    let next = netlist.next_values();
    let cone = (netlist.graph).cone(&Vec::from_iter(data.map(|bit| bit.1)), Some(&next));
    let noise = netlist
        .noise
        .iter()
        .find(|it| cone.binary_search(&it.node()).is_ok());
    match noise.map(|it| netlist.graph.node(it.node())) {
        Some(Node::Unknown(index)) => netlist.unknowns[index as usize].complaint(),
        _ => "a short simulation did not show the output following the input".into(),
    }
}

/// Whether two inputs gave different outputs, or the same at different times; `None` if an output was unknown.
fn follows_input(netlist: &Netlist, roles: &Roles) -> Option<bool> {
    let Ok(wiring) = Wiring::new(netlist, roles) else {
        return Some(false);
    };
    let netlist = &mut netlist.clone();
    let logic = Logic::new(netlist, &wiring, roles.dont_care);
    let needed = logic.registers(&netlist.graph);
    let reset = Reset::new(netlist, &wiring, &needed, roles.dont_care);
    let Ok(start) = reset.settle(
        netlist,
        &wiring,
        roles.dont_care,
        RESET_CLOCKS,
        &Control::new(),
    ) else {
        return Some(false);
    };
    let starts = [start];
    let mut program = Program::new(&mut netlist.graph, &logic, &wiring.data_in, &starts);
    let mut batch = Batch::new(program.state_words());
    batch.states = program
        .pack(&starts[0])
        .into_iter()
        .map(|word| [word; LANES])
        .collect();

    let mut random = ChaCha8Rng::seed_from_u64(0);
    let (mut inputs, mut counts, mut longest) = ([0; LANES], [0; LANES], Vec::new());
    let (mut ready, mut differs, mut has_been_ready) = (u64::MAX, false, false);
    for clock in 0..CLOCKS {
        lanes_of(ready).for_each(|lane| inputs[lane] = random.next_u64());
        batch.symbols = inputs;
        program.run(&mut batch);
        if batch.unknown != 0 {
            return None;
        }
        for lane in lanes_of(batch.valid) {
            match longest.get(counts[lane]) {
                Some(&symbol) => differs |= symbol != batch.symbols[lane],
                None => longest.push(batch.symbols[lane]),
            }
            counts[lane] += 1;
        }
        differs |= batch.valid != 0 && batch.valid != u64::MAX;
        ready = batch.ready;
        has_been_ready |= ready != 0;
        // A few more clocks let an unknown come through a pipeline.
        if differs && has_been_ready && clock >= RESET_CLOCKS {
            return Some(true);
        }
    }
    Some(false)
}
