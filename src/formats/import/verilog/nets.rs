//! What drives each net of a module, and what the source calls it.

use foldhash::HashMap;

use super::rtlil::{Bit, Cell, Module, Wire};
use crate::circuit::graph::Signal;
use crate::circuit::netlist::BitName;
use crate::support::sort::Arrange;
use crate::support::text::quoted;

/// A chain of plain assignments that is longer than this is taken for a ring.
const LONGEST_CHAIN: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Driver {
    None,
    /// It is another net, or a constant.
    Copy(Bit),
    /// A bit of the output of the cell at a place.
    Cell(u32, u32),
    /// An input of the circuit.
    Input(Signal),
    /// Nothing else drives it, and it touches the missing module at this place among the cells.
    Missing(u32),
    Several,
}

pub(super) struct Nets<'a> {
    pub module: &'a Module<'a>,
    pub drivers: Vec<Driver>,
    /// For the nets at which a value arises, the net whose name it goes by.
    namesakes: HashMap<u32, u32>,
}

impl<'a> Nets<'a> {
    /// `inputs` are the nets that are driven from outside.
    pub fn new(module: &'a Module<'a>, inputs: &[(u32, Signal)]) -> Self {
        let mut claims: Vec<(u32, Driver)> = Vec::new();
        claims.extend(
            inputs
                .iter()
                .map(|&(net, signal)| (net, Driver::Input(signal))),
        );
        for (cell, place) in module.cells.iter().zip(0..).filter(|it| !it.0.is_missing()) {
            for (&bit, offset) in cell.output().iter().zip(0..) {
                let Bit::Net(net) = bit else { continue };
                claims.push(match (cell.kind, cell.pin("A").get(offset as usize)) {
                    ("$_BUF_" | "$buf", Some(&from)) => (net, Driver::Copy(from)),
                    _ => (net, Driver::Cell(place, offset)),
                });
            }
        }
        let mut counts = vec![0_u32; module.net_count()];
        let targets = claims
            .iter()
            .map(|it| it.0)
            .chain(module.connections.iter().map(|it| it.0));
        targets.for_each(|net| counts[net as usize] += 1);
        // A port joins two nets, and carries a value against its declared direction if it must.
        claims.extend(module.connections.iter().map(|&(net, other)| match other {
            Bit::Net(other) if counts[net as usize] > 1 && counts[other as usize] == 0 => {
                (other, Driver::Copy(Bit::Net(net)))
            }
            _ => (net, Driver::Copy(other)),
        }));

        let mut drivers = vec![Driver::None; module.net_count()];
        for (net, claim) in claims {
            let driver = &mut drivers[net as usize];
            *driver = if [Driver::None, claim].contains(driver) {
                claim
            } else {
                Driver::Several
            };
        }
        for (cell, place) in module.cells.iter().zip(0..).filter(|it| it.0.is_missing()) {
            for bit in cell.pins.0.iter().flat_map(|pin| &pin.1) {
                if let Bit::Net(net) = *bit
                    && drivers[net as usize] == Driver::None
                {
                    drivers[net as usize] = Driver::Missing(place);
                }
            }
        }
        let mut nets = Self {
            module,
            drivers,
            namesakes: HashMap::default(),
        };
        nets.namesakes = nets.namesakes();
        nets
    }

    /// Where a bit's value arises, past any plain assignments.
    pub fn origin(&self, bit: Bit) -> Bit {
        let copied = |&bit: &Bit| match bit {
            Bit::Net(net) if let Driver::Copy(from) = self.drivers[net as usize] => Some(from),
            _ => None,
        };
        (std::iter::successors(Some(bit), copied)
            .take(LONGEST_CHAIN)
            .last())
        .unwrap_or(bit)
    }

    /// The cell at which a bit's value arises, and which bit of its output that is.
    pub fn source(&self, bit: Bit) -> Option<(&'a Cell<'a>, usize)> {
        let Bit::Net(net) = self.origin(bit) else {
            return None;
        };
        match self.drivers[net as usize] {
            Driver::Cell(place, offset) => {
                Some((&self.module.cells[place as usize], offset as usize))
            }
            _ => None,
        }
    }

    /// The inputs that a missing module is fed, if it is fed no logic, as a PLL or a clock buffer is.
    pub fn plain_feeds(&self, place: u32) -> Option<Vec<Signal>> {
        let (mut cells, mut done, mut feeds) = (vec![place], 0, Vec::new());
        while let Some(&place) = cells.get(done) {
            done += 1;
            for &bit in self.module.cells[place as usize]
                .pins
                .0
                .iter()
                .flat_map(|pin| &pin.1)
            {
                let Bit::Net(net) = self.origin(bit) else {
                    continue;
                };
                match self.drivers[net as usize] {
                    Driver::Input(signal) => feeds.push(signal),
                    Driver::Missing(other) if !cells.contains(&other) => cells.push(other),
                    Driver::Missing(_) | Driver::None => {}
                    // A reset is often inverted on its way in.
                    _ => match self
                        .source(bit)
                        .filter(|it| matches!(it.0.kind, "$not" | "$logic_not"))?
                        .0
                        .pin("A")
                    {
                        &[bit]
                            if let Bit::Net(net) = self.origin(bit)
                                && let Driver::Input(signal) = self.drivers[net as usize] =>
                        {
                            feeds.push(signal)
                        }
                        _ => return None,
                    },
                }
            }
        }
        Some(feeds)
    }

    /// A value goes by the name of its own net, or else by the outermost that is assigned from it.
    fn namesakes(&self) -> HashMap<u32, u32> {
        let wires = self.module.wires.iter();
        let mut wires: Vec<(&str, &Wire)> = wires.filter_map(|it| Some((it.name?, it))).collect();
        wires.arrange_by_key(|&(name, _)| (is_made_up(name), name.matches('.').count(), name));
        let mut namesakes = HashMap::default();
        for (name, wire) in wires {
            for net in wire.nets.clone() {
                let Bit::Net(origin) = self.origin(Bit::Net(net)) else {
                    continue;
                };
                let namesake = namesakes.entry(origin).or_insert(net);
                if origin == net && !is_made_up(name) {
                    *namesake = net;
                }
            }
        }
        namesakes
    }

    pub fn name(&self, net: u32) -> Option<BitName> {
        let net = self.namesakes.get(&net).copied().unwrap_or(net);
        let wire = self.module.wire_of(net);
        Some(BitName {
            wire: wire.name?.into(),
            index: (wire.nets.len() > 1).then(|| wire.index(net)),
            is_ascending: wire.is_ascending,
        })
    }

    /// A net inside a message.
    pub fn label(&self, net: u32) -> String {
        self.name(net)
            .map_or("an inner wire".into(), |name| quoted(&name.wire))
    }
}

/// GHDL declares a register as `n29_q`, and gives it its VHDL name through a wire.
fn is_made_up(name: &str) -> bool {
    let name = name.rsplit('.').next().unwrap_or_default();
    let number = name
        .strip_prefix('n')
        .map(|it| it.trim_end_matches("_q").trim_end_matches("_o"));
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}
