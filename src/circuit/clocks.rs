//! A transducer takes one step on each edge of one clock.

use super::graph::{Node, Signal};
use super::logic::fix_inputs;
use super::netlist::Netlist;
use super::ports::is_named_like_a_clock;
use super::wiring::Wiring;
use crate::support::text::quoted;

/// Refuses `registers` unless they share one edge of one clock, which is an input or comes from a
/// PLL. Gives that clock's node.
pub(super) fn the_clock(
    netlist: &mut Netlist,
    wiring: &Wiring,
    registers: &[usize],
) -> Result<Option<usize>, String> {
    let clocked = registers.iter().copied();
    let clocked = clocked.filter_map(|index| Some((index, netlist.registers[index].clock?)));
    let (clocked, clocks): (Vec<usize>, Vec<Signal>) = clocked.unzip();
    let clocks = fix_inputs(netlist, &clocks, wiring, false, None);
    let Some(&first) = clocks.first() else {
        return refuse_lost_clocks(netlist, wiring, registers).map(|()| None);
    };
    let maker = |clock: Signal| {
        let mut makers = netlist.clock_makers.iter();
        let maker = makers.find(|it| it.output.node() == clock.node())?;
        let is_fed_data = maker
            .feeds
            .iter()
            .any(|it| wiring.data_in.contains(&it.node()));
        (!is_fed_data).then_some(&maker.name)
    };
    let input = |clock: Signal| match netlist.graph.node(clock.node()) {
        Node::Input(port) => quoted(&netlist.inputs[port as usize].name),
        _ => maker(clock).cloned().unwrap_or_default(),
    };
    for (&register, &clock) in clocked.iter().zip(&clocks) {
        let name = || netlist.register_name(register);
        match netlist.graph.node(clock.node()) {
            Node::Input(_) if wiring.data_in.contains(&clock.node()) => {
                let (clock, name) = (input(clock), name());
                return Err(format!(
                    "--data-in: {clock} is the clock of register {name}, and a clock takes no role"
                ));
            }
            Node::Input(_) => {}
            _ if maker(clock).is_some() => {}
            Node::False => {
                return Err(format!(
                    "the clock of register {} never ticks; a clock takes no role, so do not hold it",
                    name()
                ));
            }
            _ => {
                return Err(format!(
                    "several clocks: register {} has a gated or derived clock, and a transducer has one clock; make the gate an enable, or open it with --hold",
                    name()
                ));
            }
        }
    }
    let Some(place) = clocks.iter().position(|&clock| clock != first) else {
        let notice = maker(first).map(|name| {
            format!("the clock comes from the missing module {name}, and is taken to tick steadily")
        });
        netlist.notices.extend(notice);
        return Ok(Some(first.node()));
    };
    let [one, other] = [clocked[0], clocked[place]].map(|it| netlist.register_name(it));
    Err(match clocks[place] == !first {
        true => format!(
            "several clocks: registers {one} and {other} take opposite edges of {}, and a transducer steps on one edge",
            input(first)
        ),
        false => format!(
            "several clocks: register {one} is on {} and register {other} on {}, and a transducer has one clock; check each domain by itself",
            input(first),
            input(clocks[place])
        ),
    })
}

/// AIGER keeps the clocks as idle inputs, and forgets which registers each of them drove.
fn refuse_lost_clocks(
    netlist: &Netlist,
    wiring: &Wiring,
    registers: &[usize],
) -> Result<(), String> {
    let ports = netlist.inputs.iter().zip(netlist.used_inputs());
    let idle = ports.filter(|(port, is_used)| {
        !is_used
            && is_named_like_a_clock(&port.name)
            && !wiring.held.contains_key(&port.bits[0].1.node())
    });
    match &idle.map(|it| quoted(&it.0.name)).collect::<Vec<_>>()[..] {
        [one, other, ..] if registers.len() > 1 => Err(format!(
            "several clocks, {one} and {other}, and AIGER does not say which register is on which; give the Verilog source, or if one is idle, hold it with --hold"
        )),
        _ => Ok(()),
    }
}
