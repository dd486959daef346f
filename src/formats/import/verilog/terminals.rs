//! The ports of a netlist: those of the top, and the inner nets that the roles name.

use foldhash::HashSet;

use super::rtlil::{Bit, Direction, Module, Wire};
use crate::circuit::roles::{Roles, Selection};
use crate::support::sort::Arrange;

/// A name, and its nets from the most significant with their indices.
pub(super) type Terminal<'a> = (&'a str, Vec<(i64, u32)>);

#[derive(Default)]
pub(super) struct Terminals<'a> {
    pub inputs: Vec<Terminal<'a>>,
    /// Inner nets that are cut from their drivers, and so become inputs.
    pub cuts: Vec<Terminal<'a>>,
    pub outputs: Vec<Terminal<'a>>,
}

impl<'a> Terminals<'a> {
    pub fn new(module: &'a Module<'a>, roles: &Roles) -> Self {
        let outputs = module
            .cells
            .iter()
            .filter(|it| !it.is_missing())
            .flat_map(|it| it.output());
        let mut driven: HashSet<Bit> = outputs.copied().collect();
        driven.extend(module.connections.iter().map(|it| Bit::Net(it.0)));
        let mut wires: Vec<(&str, &Wire)> = (module.wires.iter())
            .filter_map(|it| Some((it.name?, it)))
            .collect();
        wires.retain(|it| !it.1.nets.is_empty());
        wires.arrange_by_key(|it| it.1.port.map_or(i64::MAX, |port| port.0));

        let (written, read) = (roles.inputs(), roles.outputs());
        let mut terminals = Self::default();
        for (name, wire) in wires {
            let direction = wire.port.map(|port| port.1);
            let is_input = match direction {
                Some(Direction::Inout) => {
                    !wire.nets.clone().any(|net| driven.contains(&Bit::Net(net)))
                }
                direction => direction == Some(Direction::Input),
            };
            // A word of an array that became registers has a name such as `m[2]`.
            let whole = Selection::parse(name);
            let selects =
                |it: &Selection, index| it.name == name && it.contains(index) || *it == whole;
            let named = |list: &[Selection]| {
                Vec::from_iter(
                    wire.indexed()
                        .filter(|bit| list.iter().any(|it| selects(it, bit.0))),
                )
            };
            if is_input {
                terminals.inputs.push((name, wire.indexed().collect()));
            } else {
                terminals
                    .cuts
                    .extend(Some((name, named(&written))).filter(|it| !it.1.is_empty()));
            }
            if direction.is_some_and(|it| it != Direction::Input) || !named(&read).is_empty() {
                terminals.outputs.push((name, wire.indexed().collect()));
            }
        }
        terminals
    }
}
