//! From yosys's module to a netlist. It works back from the outputs, so that a cell which cannot
//! reach one is never built.

use foldhash::HashMap;

use super::assembly::Assembly;
use super::bounds::is_mark;
use super::cells;
use super::memory::{Store, belongs};
use super::nets::{Driver, Nets};
use super::rtlil::{Bit, Cell, Module};
use super::sketch::Sketch;
use super::storage::{self, Update, is_flip_flop, is_latch};
use super::terminals::{Terminal, Terminals};
use crate::circuit::graph::{Node, Signal};
use crate::circuit::netlist::{BitName, ClockMaker, MAX_GATES, Netlist, Port};
use crate::circuit::roles::Roles;
use crate::circuit::words::Word;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::sort::Arrange;
use crate::support::text::{quoted, thousands};

/// What a node of the sketch has become in the netlist.
#[derive(Clone, Copy)]
enum Image {
    Unseen,
    /// What it depends on is being built.
    Open,
    Built(Signal),
}

/// What holds a register: a flip-flop or a memory, by its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Cell(usize),
    Store(usize),
}

pub(super) struct Builder<'a> {
    sketch: Sketch<'a>,
    netlist: Netlist,
    outputs: Vec<Terminal<'a>>,
    pub stores: Vec<Store<'a>>,
    has_marks: bool,
    /// For each holder, the places of its registers in the netlist.
    registers: HashMap<Holder, Vec<usize>>,
    /// Each register's node and update in the sketch, once its holder is there.
    updates: HashMap<usize, (Signal, Update)>,
    /// The outputs of the cells that are in the sketch.
    lowered: HashMap<u32, Word>,
    /// For the nets that are in the sketch, what drives them.
    driven_by: Vec<Option<Signal>>,
    images: Vec<Image>,
    /// Registers that something needs, and whose next value is not built yet.
    waiting: Vec<usize>,
    /// The register whose next value is being built.
    sampler: Option<usize>,
}

impl<'a> Builder<'a> {
    pub fn new(module: &'a Module<'a>, assembly: &'a Assembly, roles: &Roles) -> Self {
        let (terminals, mut netlist) = (Terminals::new(module, roles), Netlist::default());
        let [inputs, cuts] = [terminals.inputs, terminals.cuts].map(|ports| {
            let ports = ports.into_iter();
            Vec::from_iter(ports.flat_map(|port| add_input(&mut netlist, port)))
        });
        let mut nets = Nets::new(module, &inputs);
        for (net, signal) in cuts {
            nets.drivers[net as usize] = Driver::Input(signal);
        }
        let names = module.wires.iter().filter(|wire| wire.port.is_none());
        netlist.inner_nets = names.filter_map(|wire| Some(wire.name?.into())).collect();
        let mut builder = Self {
            stores: module
                .memories
                .iter()
                .map(|it| Store::new(&nets, it))
                .collect(),
            sketch: Sketch::new(nets, assembly),
            netlist,
            outputs: terminals.outputs,
            has_marks: module.cells.iter().any(is_mark),
            registers: HashMap::default(),
            updates: HashMap::default(),
            lowered: HashMap::default(),
            driven_by: vec![None; module.net_count()],
            images: Vec::new(),
            waiting: Vec::new(),
            sampler: None,
        };
        builder.add_registers();
        builder
    }

    /// In the order of their names, which does not change with yosys's version or with an edit.
    fn add_registers(&mut self) {
        let (nets, mut bits) = (&self.sketch.nets, Vec::new());
        let mut starts = HashMap::default();
        for wire in &nets.module.wires {
            starts.extend(wire.nets.clone().zip(wire.attributes.bits("init")));
        }
        for (place, cell) in nets
            .module
            .cells
            .iter()
            .enumerate()
            .filter(|it| is_flip_flop(it.1))
        {
            bits.extend(cell.output().iter().enumerate().map(|(offset, &bit)| {
                let net = if let Bit::Net(net) = bit {
                    Some(net)
                } else {
                    None
                };
                let start = net
                    .and_then(|net| starts.get(&net))
                    .filter(|&&it| it != Bit::Unknown);
                let start = start.map(|&bit| bit == Bit::Known(true));
                (
                    net.and_then(|net| nets.name(net)),
                    start,
                    Holder::Cell(place),
                    offset,
                )
            }));
        }
        for (place, store) in self
            .stores
            .iter()
            .enumerate()
            .filter(|it| it.1.is_written())
        {
            let (width, first) = (store.memory.width, store.memory.addresses.start);
            bits.extend(store.contents.iter().enumerate().map(|(offset, &start)| {
                let name = BitName {
                    wire: format!("{}[{}]", store.name(), first + (offset / width) as i64),
                    index: (width > 1).then_some((offset % width) as i64),
                    is_ascending: false,
                };
                (Some(name), start, Holder::Store(place), offset)
            }));
        }
        bits.arrange_by(|one, other| one.0.cmp(&other.0));
        for (name, start, holder, offset) in bits {
            let places = self.registers.entry(holder).or_default();
            places.resize(places.len().max(offset + 1), 0);
            places[offset] = self.netlist.registers.len();
            self.netlist.add_register(name, start);
        }
    }

    pub fn finish(mut self, control: &Control) -> Result<Netlist> {
        control.begin("building the gates", 0);
        for (name, nets) in std::mem::take(&mut self.outputs) {
            control.check()?;
            let bits = nets.into_iter().map(|(index, net)| {
                let leaf = self.sketch.word(&[Bit::Net(net)], |_| String::new())[0];
                (index, self.build(leaf))
            });
            let (name, bits) = (name.into(), bits.collect());
            self.netlist.outputs.push(Port { name, bits });
        }
        while let Some(register) = self.waiting.pop() {
            control.check()?;
            let (_, Update { next, clock }) = self.updates[&register];
            self.sampler = Some(register);
            self.netlist.registers[register].next = self.build(next);
            self.sampler = None;
            self.netlist.registers[register].clock = clock.map(|clock| self.build(clock));
        }
        Ok(self.netlist)
    }

    /// Copies what a signal of the sketch depends on into the netlist, with each net replaced by
    /// what drives it.
    fn build(&mut self, root: Signal) -> Signal {
        // The nodes that are open form a path from the root, so meeting one again closes a loop.
        let mut path = vec![root.node()];
        while let Some(&node) = path.last() {
            let operands = match self.sketch.graph.node(node) {
                Node::And(a, b) => [Some(a), Some(b)],
                Node::Input(net) => [self.driver(net), None],
                _ => [None; 2],
            };
            self.images.resize(self.sketch.graph.len(), Image::Unseen);
            if matches!(self.images[node], Image::Built(_)) {
                path.pop();
                continue;
            }
            self.images[node] = Image::Open;
            let mut unseen = operands.into_iter().flatten().map(Signal::node);
            if let Some(operand) = unseen.find(|&it| matches!(self.images[it], Image::Unseen)) {
                path.push(operand);
                continue;
            }
            let operands = operands.map(|operand| Some(self.image(operand?, &path)));
            self.images[node] = Image::Built(self.copy(node, operands));
        }
        self.image(root, &path)
    }

    fn image(&mut self, signal: Signal, path: &[usize]) -> Signal {
        if let Image::Built(image) = self.images[signal.node()] {
            return image.inverted_if(signal.is_inverted());
        }
        let length = path.iter().rev().position(|&node| node == signal.node());
        let ring = &path[path.len() - 1 - length.unwrap_or(0)..];
        let nets = &self.sketch.nets;
        let mut ring = ring
            .iter()
            .filter_map(|&node| match self.sketch.graph.node(node) {
                Node::Input(net) => Some(net),
                _ => None,
            });
        let name = ring.find(|&net| nets.module.wire_of(net).name.is_some());
        let name = name.map_or("an inner wire".into(), |net| nets.label(net));
        self.noise(
            format!("a combinational loop through {name}"),
            "put a register in it",
        )
    }

    /// An unknown that may well be the design's source of noise.
    fn noise(&mut self, what: String, remedy: &str) -> Signal {
        let sampler = self
            .sampler
            .and_then(|it| self.netlist.registers[it].name.as_ref());
        let sampler = sampler.map(|name| format!(", here {}", quoted(&name.wire)));
        let remedy = format!(
            "{remedy}, or if it is the noise, give --data-in the net that samples it{}",
            sampler.unwrap_or_default()
        );
        let unknown = self.netlist.add_unknown(what, Some(remedy));
        self.netlist.noise.push(unknown);
        unknown
    }

    /// The netlist's signal for a node whose operands are built.
    fn copy(&mut self, node: usize, operands: [Option<Signal>; 2]) -> Signal {
        match (self.sketch.graph.node(node), operands) {
            (_, [Some(a), Some(b)]) => self.netlist.graph.and(a, b),
            (_, [Some(driver), None]) => driver,
            (Node::Input(net), _) => self.loose_end(net),
            (Node::Register(register), _) => {
                self.waiting.push(register as usize);
                self.netlist.registers[register as usize].value
            }
            (Node::Unknown(index), _) => {
                let unknown = &self.sketch.unknowns[index as usize];
                (self.netlist).add_unknown(unknown.what.clone(), unknown.remedy.clone())
            }
            (Node::False | Node::And(..), _) => Signal::FALSE,
        }
    }

    /// The signal of a net that no one cell or assignment drives.
    fn loose_end(&mut self, net: u32) -> Signal {
        let nets = &self.sketch.nets;
        let (what, remedy) = match nets.drivers[net as usize] {
            Driver::Input(signal) => return signal,
            Driver::Missing(missing) => {
                let cell = &nets.module.cells[missing as usize];
                let name = cell.kind.split('\\').nth(1).unwrap_or(cell.kind);
                let (name, place) = (quoted(name), self.sketch.place(cell));
                let what = format!(
                    "{}, from the missing module {name}{place},",
                    nets.label(net)
                );
                let feeds = nets.plain_feeds(missing);
                let output = self.noise(what, "give its source with --with");
                let maker = feeds.map(|feeds| ClockMaker {
                    name,
                    output,
                    feeds,
                });
                self.netlist.clock_makers.extend(maker);
                return output;
            }
            Driver::Several => ("has several drivers", "drive it from one place"),
            _ => {
                let wire = nets.module.wire_of(net);
                // A variable that only an initial block assigns is a constant.
                if let Some(&Bit::Known(value)) = wire
                    .attributes
                    .bits("init")
                    .get((net - wire.nets.start) as usize)
                {
                    return Signal::constant(value);
                } else if wire.name.is_some_and(|name| name.ends_with(']')) {
                    let what = format!("the `x` of {}, which is given no value,", nets.label(net));
                    return self.netlist.add_unknown(what, None);
                }
                ("nothing drives", "drive it, or give it a value with --hold")
            }
        };
        let what = format!("{}, which {what},", nets.label(net));
        self.netlist.add_unknown(what, Some(remedy.into()))
    }

    /// What drives a net, in the sketch.
    fn driver(&mut self, net: u32) -> Option<Signal> {
        if let Some(signal) = self.driven_by[net as usize] {
            return Some(signal);
        }
        let signal = match self.sketch.nets.drivers[net as usize] {
            Driver::Copy(bit) => {
                (self.sketch).word(&[bit], |it| format!(" in {}", it.nets.label(net)))[0]
            }
            Driver::Cell(place, offset) => {
                if !self.lowered.contains_key(&place) {
                    let output = self.lower(place as usize);
                    self.lowered.insert(place, output);
                }
                *self.lowered[&place].get(offset as usize)?
            }
            _ => return None,
        };
        self.driven_by[net as usize] = Some(signal);
        Some(signal)
    }

    /// Puts a cell in the sketch, and gives its output.
    fn lower(&mut self, place: usize) -> Word {
        let cell: &Cell = &self.sketch.nets.module.cells[place];
        // In `^(word & mask)`, the bits that the mask clears would take most of the gates.
        for &bit in cell.pin("A").iter().filter(|_| cell.kind == "$reduce_xor") {
            if let Bit::Net(net) = bit
                && let Driver::Cell(feeder, _) = self.sketch.nets.drivers[net as usize]
                && self.sketch.nets.module.cells[feeder as usize].kind == "$and"
                && self.driver(net) == Some(Signal::FALSE)
            {
                self.sketch.clear(net);
            }
        }
        let store = self.stores.iter().position(|it| belongs(cell, it.memory));
        let cost = store.map_or(cells::cost(cell), |store| self.stores[store].cost());
        if self.sketch.graph.len().saturating_add(cost) > MAX_GATES {
            let (place, limit) = (self.sketch.place(cell), thousands(MAX_GATES));
            let what = format!("logic{place} that passes the limit of {limit} gates");
            let remedy = "check a narrower version, or a part with --top";
            self.sketch.unknown(cell.output().len(), what, Some(remedy))
        } else if let Some(store) = store {
            let held = self.held(Holder::Store(store), |builder, stored| {
                builder.stores[store].updates(&mut builder.sketch, stored)
            });
            self.stores[store].read(&mut self.sketch, cell, &held)
        } else if is_flip_flop(cell) {
            let mut output = Word::new();
            self.held(Holder::Cell(place), |builder, stored| {
                let updates;
                (output, updates) = storage::flip_flop(&mut builder.sketch, cell, stored);
                updates
            });
            output
        } else if is_latch(cell) {
            storage::latch(&mut self.sketch, cell)
        } else {
            cells::combinational(&mut self.sketch, cell, self.has_marks)
        }
    }

    /// A holder's registers in the sketch. The first time, `update` says what they become.
    fn held(
        &mut self,
        holder: Holder,
        update: impl FnOnce(&mut Self, &[Signal]) -> Vec<Update>,
    ) -> Word {
        let places = self.registers.get(&holder).cloned().unwrap_or_default();
        if places
            .first()
            .is_some_and(|first| !self.updates.contains_key(first))
        {
            let add = |&place: &usize| self.sketch.graph.add(Node::Register(place as u32));
            let stored: Word = places.iter().map(add).collect();
            let updates = update(self, &stored);
            (self.updates).extend(places.iter().copied().zip(stored.into_iter().zip(updates)));
        }
        (places
            .iter()
            .filter_map(|place| Some(self.updates.get(place)?.0)))
        .collect()
    }
}

/// Adds an input port, and gives the signal of each of its nets.
fn add_input(netlist: &mut Netlist, (name, nets): Terminal) -> Vec<(u32, Signal)> {
    let node = Node::Input(netlist.inputs.len() as u32);
    let bits = Vec::from_iter(nets.iter().map(|bit| (bit.0, netlist.graph.add(node))));
    let signals = nets
        .iter()
        .zip(&bits)
        .map(|(net, bit)| (net.1, bit.1))
        .collect();
    let name = name.into();
    netlist.inputs.push(Port { name, bits });
    signals
}
