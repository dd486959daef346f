//! From yosys's single-bit cells to a netlist.

use foldhash::HashMap;

use super::json::{Bit, Cell, Module, Wire};
use super::yosys::SOURCE;
use crate::circuit::graph::{Node, Signal};
use crate::circuit::netlist::{BitName, Netlist, Port};
use crate::support::sort::Arrange;
use crate::support::text::quoted;

#[derive(Clone, Copy)]
enum Net<'a> {
    Built(Signal),
    Driven(&'a Cell),
    /// Its cell's inputs are being built.
    Open(&'a Cell),
}

struct Builder<'a> {
    netlist: Netlist,
    nets: HashMap<u32, Net<'a>>,
    names: HashMap<u32, (&'a str, &'a Wire, usize)>,
    /// The stored value of each flip-flop, by its output.
    stored: HashMap<u32, Signal>,
}

/// `$_DFF_PN0_` is `("DFF", "PN0")`. A cell that is not of one bit has no kind.
fn kind(cell: &Cell) -> (&str, &[u8]) {
    let name = cell.kind.strip_prefix("$_").unwrap_or_default();
    let (kind, senses) = name.split_once('_').unwrap_or_default();
    (kind, senses.trim_end_matches('_').as_bytes())
}

fn is_flip_flop(cell: &Cell) -> bool {
    matches!(kind(cell).0, "DFF" | "DFFSR" | "ALDFF" | "FF")
}

fn pin(cell: &Cell, name: &str) -> Bit {
    let bit = cell.connections.get(name).and_then(|bits| bits.first());
    bit.copied().unwrap_or(Bit::Constant('x'))
}

/// The pins that a cell's output follows at once.
fn instant_pins(cell: &Cell) -> &'static [&'static str] {
    match kind(cell) {
        ("NOT" | "BUF", _) => &["A"],
        ("AND" | "OR" | "XOR" | "XNOR", _) => &["A", "B"],
        ("MUX", _) => &["A", "B", "S"],
        ("DFF", [_, _, _]) => &["R"],
        ("DFFSR", _) => &["S", "R"],
        ("ALDFF", _) => &["L", "AD"],
        ("DLATCH", [_]) => &["E", "D"],
        ("DLATCH", _) => &["E", "D", "R"],
        ("DLATCHSR", _) => &["E", "D", "S", "R"],
        _ => &[],
    }
}

/// ` at line 7`, or nothing.
fn place(cell: &Cell) -> String {
    let spans = cell.attributes.src.iter().flat_map(|all| all.split('|'));
    let mut lines = spans.filter_map(|span| {
        let (file, rest) = span.rsplit_once(':')?;
        let line = rest.split('.').next().filter(|&line| line != "0")?;
        match file {
            SOURCE => Some(format!(" at line {line}")),
            _ if file.ends_with("techmap.v") => None,
            _ => Some(format!(" at {file}:{line}")),
        }
    });
    lines.next_back().unwrap_or_default()
}

impl<'a> Builder<'a> {
    fn name(&self, net: u32) -> Option<BitName> {
        let &(wire, found, place) = self.names.get(&net)?;
        Some(BitName {
            wire: wire.into(),
            // The order of a state's bits is that of significance.
            index: (found.bits.len() > 1).then_some(place as i64),
        })
    }

    fn wire(&self, net: u32) -> String {
        let name = self.names.get(&net).map(|it| quoted(it.0));
        name.unwrap_or("an inner wire".into())
    }

    fn drive(&mut self, net: u32, driver: Net<'a>) {
        if self.nets.insert(net, driver).is_some() {
            let what = format!("{}, which has several drivers,", self.wire(net));
            let unknown = (self.netlist).add_unknown(what, Some("drive it from one place"));
            self.nets.insert(net, Net::Built(unknown));
        }
    }

    /// The signal of a bit that has been built, or else an unknown that says why it is not.
    fn built(&mut self, bit: Bit, place: impl Fn() -> String) -> Signal {
        let (what, remedy) = match bit {
            Bit::Constant(digit @ ('0' | '1')) => return Signal::constant(digit == '1'),
            Bit::Constant(other) => (format!("an unknown value `{other}`{}", place()), None),
            Bit::Net(net) => match self.nets.get(&net) {
                Some(&Net::Built(signal)) => return signal,
                Some(_) => (
                    format!("a combinational loop through {}{}", self.wire(net), place()),
                    Some(
                        "put a register in it, or if it is the noise source, check the logic after it with --top",
                    ),
                ),
                // Yosys cancels inverters in pairs, and leaves nothing of a ring of them.
                None => (
                    format!(
                        "{}, which nothing drives or only a ring of inverters does,",
                        self.wire(net)
                    ),
                    Some("drive it, or make it an input"),
                ),
            },
        };
        self.netlist.add_unknown(what, remedy)
    }

    fn signal(&mut self, root: Bit, place: impl Fn() -> String) -> Signal {
        let mut waiting = vec![(root, false)];
        while let Some((bit, is_return)) = waiting.pop() {
            let Bit::Net(net) = bit else { continue };
            let next = match self.nets.get(&net) {
                Some(&Net::Driven(cell)) => {
                    waiting.push((bit, true));
                    waiting.extend(instant_pins(cell).iter().map(|it| (pin(cell, it), false)));
                    Net::Open(cell)
                }
                Some(&Net::Open(cell)) if is_return => Net::Built(self.output(cell, net)),
                _ => continue,
            };
            self.nets.insert(net, next);
        }
        self.built(root, place)
    }

    /// The output of a cell whose instant pins are built.
    fn output(&mut self, cell: &Cell, net: u32) -> Signal {
        if let Some(&stored) = self.stored.get(&net) {
            return self.overridden(cell, stored);
        }
        let pins = instant_pins(cell).iter();
        let pins: Vec<Signal> = pins
            .map(|it| self.built(pin(cell, it), || place(cell)))
            .collect();
        let graph = &mut self.netlist.graph;
        match (kind(cell), &pins[..]) {
            (("BUF", _), &[a]) => a,
            (("NOT", _), &[a]) => !a,
            (("AND", _), &[a, b]) => graph.and(a, b),
            (("OR", _), &[a, b]) => graph.or(a, b),
            (("XOR", _), &[a, b]) => graph.xor(a, b),
            (("XNOR", _), &[a, b]) => !graph.xor(a, b),
            (("MUX", _), &[a, b, select]) => graph.choose(select, b, a),
            // A case that lacks a default makes a latch, which is harmless if it never closes.
            (("DLATCH" | "DLATCHSR", &[sense, ..]), &[enable, data, ..]) => {
                let what = format!(
                    "the level-sensitive latch {}{}",
                    self.wire(net),
                    place(cell)
                );
                let remedy = "assign it in every branch, or make it a register";
                let held = self.netlist.add_unknown(what, Some(remedy));
                let value =
                    (self.netlist.graph).choose(enable.inverted_if(sense == b'N'), data, held);
                self.overridden(cell, value)
            }
            _ => {
                let what = format!("the cell {}{}", quoted(&cell.kind), place(cell));
                let remedy = "its logic is not known, so give its source or replace it";
                self.netlist.add_unknown(what, Some(remedy))
            }
        }
    }

    /// `value`, unless an asynchronous pin of the flip-flop or latch is active.
    fn overridden(&mut self, cell: &Cell, value: Signal) -> Signal {
        let pins = instant_pins(cell).iter();
        let pins: Vec<Signal> = pins
            .map(|it| self.built(pin(cell, it), || place(cell)))
            .collect();
        let active = |pin: Signal, sense: u8| pin.inverted_if(sense == b'N');
        let graph = &mut self.netlist.graph;
        match (kind(cell), &pins[..]) {
            (("DFF" | "DLATCH", &[_, sense, to]), &[.., reset]) => {
                graph.choose(active(reset, sense), Signal::constant(to == b'1'), value)
            }
            (("DFFSR" | "DLATCHSR", &[_, set_sense, sense]), &[.., set, reset]) => {
                let set = graph.or(active(set, set_sense), value);
                graph.and(!active(reset, sense), set)
            }
            (("ALDFF", &[_, sense]), &[load, data]) => {
                graph.choose(active(load, sense), data, value)
            }
            _ => value,
        }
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

/// For each net, the best of its names: a declared register's, then the outermost.
fn names(module: &Module) -> HashMap<u32, (&str, &Wire, usize)> {
    let mut wires: Vec<_> = module
        .netnames
        .0
        .iter()
        .filter(|it| it.1.hide_name == 0)
        .collect();
    wires.arrange_by_key(|(name, wire)| {
        let is_register = wire.attributes.borel_register.is_some();
        (is_made_up(name), !is_register, name.matches('.').count())
    });
    let mut names = HashMap::default();
    for (name, wire) in wires {
        for (place, bit) in wire.bits.iter().enumerate() {
            if let Bit::Net(net) = *bit {
                names.entry(net).or_insert((&**name, wire, place));
            }
        }
    }
    names
}

fn start_values(module: &Module) -> HashMap<u32, bool> {
    let mut starts = HashMap::default();
    for (_, wire) in &module.netnames.0 {
        let digits = wire
            .attributes
            .init
            .iter()
            .flat_map(|init| init.chars().rev());
        for (&bit, digit) in wire.bits.iter().zip(digits) {
            if let (Bit::Net(net), '0' | '1') = (bit, digit) {
                starts.insert(net, digit == '1');
            }
        }
    }
    starts
}

pub(super) fn netlist(module: &Module) -> Netlist {
    let mut builder = Builder {
        netlist: Netlist::default(),
        nets: HashMap::default(),
        names: names(module),
        stored: HashMap::default(),
    };
    let mut drivers = Vec::new();
    for (_, cell) in &module.cells.0 {
        let is_output = |pin| {
            cell.port_directions
                .get(pin)
                .is_some_and(|it| it != "input")
        };
        let outputs = cell.connections.0.iter().filter(|it| is_output(&it.0));
        for bit in outputs.flat_map(|it| &it.1) {
            if let Bit::Net(net) = *bit {
                builder.drive(net, Net::Driven(cell));
                drivers.push((net, cell));
            }
        }
    }
    for (name, wire) in &module.ports.0 {
        let is_driven = |bit: &Bit| matches!(bit, Bit::Net(net) if builder.nets.contains_key(net));
        if wire.direction == "output"
            || wire.direction == "inout" && wire.bits.iter().any(is_driven)
        {
            continue;
        }
        let (port, mut bits) = (builder.netlist.inputs.len() as u32, Vec::new());
        for (place, &bit) in wire.bits.iter().enumerate().rev() {
            let signal = builder.netlist.graph.add(Node::Input(port));
            if let Bit::Net(net) = bit {
                builder.drive(net, Net::Built(signal));
            }
            bits.push((wire.index(place), signal));
        }
        let name = name.clone();
        builder
            .netlist
            .inputs
            .extend((!bits.is_empty()).then_some(Port { name, bits }));
    }

    // In the order of their names, which does not change with yosys's version or with an edit.
    drivers.retain(|(_, cell)| is_flip_flop(cell));
    drivers.arrange_by_key(|(net, _)| builder.names.get(net).map(|it| (it.0, it.2)));
    let starts = start_values(module);
    for &(net, _) in &drivers {
        let name = builder.name(net);
        let value = (builder.netlist).add_register(name, starts.get(&net).copied());
        builder.stored.insert(net, value);
    }
    for (index, &(net, cell)) in drivers.iter().enumerate() {
        let [_, data] =
            [Bit::Net(net), pin(cell, "D")].map(|it| builder.signal(it, || place(cell)));
        builder.netlist.registers[index].next = builder.overridden(cell, data);
        if let Some(&edge) = kind(cell).1.first() {
            let clock = builder.signal(pin(cell, "C"), || place(cell));
            builder.netlist.registers[index].clock = Some(clock.inverted_if(edge == b'N'));
        }
    }
    for (name, wire) in module.ports.0.iter().filter(|it| it.1.direction != "input") {
        let bits = wire.bits.iter().enumerate().rev().map(|(place, &bit)| {
            let signal = builder.signal(bit, || format!(" of {}", quoted(name)));
            (wire.index(place), signal)
        });
        let (name, bits): (_, Vec<_>) = (name.clone(), bits.collect());
        builder
            .netlist
            .outputs
            .extend((!bits.is_empty()).then_some(Port { name, bits }));
    }
    builder.netlist
}
