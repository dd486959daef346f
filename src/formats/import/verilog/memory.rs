//! Arrays that yosys keeps as memories. Outside one, a read gives `x` and a write does nothing.

use super::bounds::{in_bounds, is_between};
use super::nets::Nets;
use super::respell::LOAD_MARK;
use super::rtlil::{Bit, Cell, Memory};
use super::sketch::Sketch;
use super::storage::Update;
use crate::circuit::graph::{Graph, Signal};
use crate::circuit::words::{self, Word};
use crate::support::sort::Arrange;
use crate::support::text::quoted;

/// A larger memory is not built, and is unknown where it is read.
const MAX_BITS: usize = 1 << 20;

pub(super) struct Store<'a> {
    pub memory: &'a Memory<'a>,
    /// In the order in which they write.
    writers: Vec<&'a Cell<'a>>,
    /// By address, then by bit. It is empty when the memory is too large.
    pub contents: Vec<Option<bool>>,
    /// False where yosys leaves a word as logic, as when it is made from another, or where the
    /// turn of a table among the assignments is not known.
    pub has_sure_contents: bool,
    /// Whether two initial values for one bit differ.
    is_filled_twice: bool,
}

/// Whether a cell is a port of this memory.
pub(super) fn belongs(cell: &Cell, memory: &Memory) -> bool {
    let id = cell
        .parameters
        .get("MEMID")
        .and_then(|it| it.strip_prefix('"')?.strip_suffix('"'));
    id.is_some_and(|id| id.replace("\\\\", "\\").replace("\\\"", "\"") == memory.id)
}

/// Moves the cells of `$readmemh`, which come first, to their mark among the assignments. Says
/// whether the order is then certain.
fn put_tables_in_turn(nets: &Nets, fills: &mut [&Cell]) -> bool {
    // An assignment's enable is a wire, since it could stand under an `if`.
    let is_table = |cell: &&&Cell| !matches!(cell.pin("EN"), [Bit::Net(_), ..]);
    let tables = fills.iter().take_while(is_table).count();
    let is_mark = |&at: &usize| {
        let address = fills[at].pin("ADDR").iter().map(|&bit| nets.origin(bit));
        address
            .take(32)
            .eq((0..32).map(|place| Bit::Known(LOAD_MARK >> place & 1 == 1)))
    };
    let marks = Vec::from_iter((tables..fills.len()).filter(is_mark));
    let (Some(&first), Some(&last)) = (marks.first(), marks.last()) else {
        return tables == 0 || tables == fills.len();
    };
    fills[..first].rotate_left(tables);
    last - first + 1 == marks.len()
}

impl<'a> Store<'a> {
    pub fn new(nets: &Nets<'a>, memory: &'a Memory<'a>) -> Self {
        let ports = |kind: &str, order: &str| {
            let cells = nets.module.cells.iter();
            let mut cells =
                Vec::from_iter(cells.filter(|it| it.kind.starts_with(kind) && belongs(it, memory)));
            cells.arrange_by_key(|cell| cell.parameters.number(order));
            cells
        };
        let bits = memory
            .width
            .saturating_mul(memory.addresses.clone().count());
        let mut store = Self {
            memory,
            writers: ports("$memwr", "PORTID"),
            contents: vec![None; if bits > MAX_BITS { 0 } else { bits }],
            has_sure_contents: true,
            is_filled_twice: false,
        };
        let mut fills = ports("$meminit", "PRIORITY");
        let is_ordered = put_tables_in_turn(nets, &mut fills);
        for cell in fills {
            store.has_sure_contents &= store.fill(nets, cell).is_some();
        }
        store.has_sure_contents &= is_ordered || !store.is_filled_twice;
        store
    }

    /// Takes the initial values of one cell, unless they are not constants.
    fn fill(&mut self, nets: &Nets, cell: &Cell) -> Option<()> {
        let value = |&bit: &Bit| match nets.origin(bit) {
            Bit::Known(value) => Some(Some(value)),
            Bit::Unknown => Some(None),
            Bit::Net(_) => None,
        };
        let [address, enable, data] = ["ADDR", "EN", "DATA"]
            .map(|pin| cell.pin(pin).iter().map(value).collect::<Option<Vec<_>>>());
        let (enable, width) = (enable?, self.memory.width);
        let address =
            (address?.iter().rev()).try_fold(0_i64, |sum, &bit| Some(sum << 1 | i64::from(bit?)));
        let address = address.map(|it| {
            if self.memory.addresses.start < 0 {
                (it as i32).into()
            } else {
                it
            }
        });
        let first = address.map(|it| {
            it.saturating_sub(self.memory.addresses.start)
                .saturating_mul(width as i64)
        });
        for (place, new) in data?.into_iter().enumerate() {
            let at = first.and_then(|it| usize::try_from(it.saturating_add(place as i64)).ok());
            let is_enabled = enable
                .get(place % width)
                .is_none_or(|&bit| bit == Some(true));
            if let Some(old) = at
                .and_then(|at| self.contents.get_mut(at))
                .filter(|_| is_enabled)
            {
                self.is_filled_twice |= old.is_some() && *old != new;
                *old = new;
            }
        }
        Some(())
    }

    /// Whether its bits are registers, and not constants.
    pub fn is_written(&self) -> bool {
        !self.writers.is_empty()
    }

    pub fn name(&self) -> &'a str {
        self.memory.id.trim_start_matches('\\')
    }

    /// The place of the word that a port addresses, and whether there is such a word.
    fn locate(&self, sketch: &mut Sketch, port: &Cell) -> (Word, Signal) {
        let (address, range) = (sketch.pin(port, "ADDR"), &self.memory.addresses);
        let is_within_rows = in_bounds(sketch, port.pin("ADDR"));
        let graph = &mut sketch.graph;
        let is_inside = is_between(
            graph,
            (&address, range.start < 0),
            [range.start, range.end - 1],
        );
        let width = range.clone().count().next_power_of_two().ilog2() as usize;
        let address = words::resized(&address, width, range.start < 0);
        let place = words::subtract(graph, &address, &words::constant(range.start, width)).0;
        (place, graph.and(is_inside, is_within_rows))
    }

    /// What a read port gives, where the memory's `registers` are those of [`Self::updates`].
    pub fn read(&self, sketch: &mut Sketch, port: &Cell, registers: &[Signal]) -> Word {
        let (width, name, place) = (self.memory.width, quoted(self.name()), sketch.place(port));
        if self.contents.is_empty()
            || !self.has_sure_contents
            || port.parameters.is_set("CLK_ENABLE")
        {
            let (what, remedy) = match self.contents.is_empty() {
                true => ("which is too large", "make it smaller, as --param may"),
                false => (
                    "whose contents yosys leaves open",
                    "give it constants to start with",
                ),
            };
            return sketch.unknown(
                width,
                format!("the array {name}{place}, {what},"),
                Some(remedy),
            );
        }
        let mut bits = registers.to_vec();
        if !self.is_written() {
            let what = format!("the `x` of a word of {name} that is given no value{place}");
            let unknown = sketch.unknown(width, what, None);
            let bits_of = self.contents.iter().zip(unknown.iter().cycle());
            bits.extend(bits_of.map(|(bit, &unknown)| bit.map_or(unknown, Signal::constant)));
        }
        let outside = sketch.unknown(
            width,
            format!("the `x` of a read outside {name}{place}"),
            None,
        );
        let (index, is_inside) = self.locate(sketch, port);
        let rows = bits.chunks(width).map(Vec::from).collect();
        let word = words::select(&mut sketch.graph, rows, &index, &outside);
        words::choose(&mut sketch.graph, is_inside, &word, &outside)
    }

    /// What each of its `registers` becomes.
    pub fn updates(&self, sketch: &mut Sketch, registers: &[Signal]) -> Vec<Update> {
        let (width, name) = (self.memory.width, quoted(self.name()));
        let edge = |port: &Cell| {
            let clock = port
                .pin("CLK")
                .first()
                .filter(|_| port.parameters.is_set("CLK_ENABLE"))?;
            Some((
                sketch.nets.origin(*clock),
                port.parameters.is_set("CLK_POLARITY"),
            ))
        };
        let first = self.writers.first().and_then(|port| edge(port));
        if first.is_none() || self.writers.iter().any(|port| edge(port) != first) {
            let what = format!("the array {name}, which is not written on one clock,");
            let next = sketch.unknown(registers.len(), what, Some("a transducer has one clock"));
            return next
                .into_iter()
                .map(|next| Update { next, clock: None })
                .collect();
        }
        let what = format!("a word of {name} that two processes write at once");
        let race = sketch.unknown(width, what, Some("write it from one process"));
        let (mut next, mut strobes) = (registers.to_vec(), Vec::<(usize, Word)>::new());
        for port in &self.writers {
            let (index, is_inside) = self.locate(sketch, port);
            let [enable, data] = ["EN", "DATA"].map(|pin| sketch.pin(port, pin));
            let (graph, mut strobe) = (&mut sketch.graph, Word::new());
            for row in 0..registers.len() / width {
                let is_it = words::equal(graph, &index, &words::constant(row as i64, index.len()));
                let is_it = graph.and(is_it, is_inside);
                strobe.extend(words::bitwise(
                    graph,
                    Graph::and,
                    &enable,
                    &vec![is_it; width],
                ));
            }
            let overrides = port.parameters.bits("PRIORITY_MASK");
            let rivals = Vec::from_iter(
                strobes
                    .iter()
                    .filter(|it| overrides.get(it.0) != Some(&Bit::Known(true))),
            );
            for (place, (bit, &is_written)) in next.iter_mut().zip(&strobe).enumerate() {
                let is_raced =
                    words::any(graph, &Vec::from_iter(rivals.iter().map(|it| it.1[place])));
                let value = graph.choose(is_raced, race[place % width], data[place % width]);
                *bit = graph.choose(is_written, value, *bit);
            }
            strobes.push((port.parameters.number("PORTID") as usize, strobe));
        }
        let clock = sketch.active(self.writers[0], "CLK").pop();
        next.into_iter()
            .map(|next| Update { next, clock })
            .collect()
    }

    /// About how many gates its ports take.
    pub fn cost(&self) -> usize {
        4 * self.contents.len() * (1 + self.writers.len())
    }
}
