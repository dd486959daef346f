//! AIGER 1.9, as text (`aag`) and in binary (`aig`).

use foldhash::{HashMap, HashSet};

use crate::circuit::graph::{Node, Signal};
use crate::circuit::netlist::{BitName, MAX_GATES, Netlist, Port};
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::sort::Arrange;
use crate::support::text::{count, quoted, thousands};

/// Of inputs, of latches, and of outputs. A binary file has its inputs for free.
const MAX_PINS: usize = 200_000;

/// Whether the bytes start as a binary AIGER file does. It must not be decoded as text.
pub(crate) fn is_binary_aiger(bytes: &[u8]) -> bool {
    matches!(bytes, [b'a', b'i', b'g', b' ', b'0'..=b'9', ..])
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Where the last line starts.
    line: usize,
    /// Whether binary data has gone by, after which lines mean nothing.
    is_past_binary: bool,
}

impl<'a> Cursor<'a> {
    fn fault_at(&self, at: usize, cause: impl ToString) -> ReadError {
        match self.is_past_binary {
            true => ReadError::new(format!("at byte {at}: {}", cause.to_string())),
            false => ReadError::at(&String::from_utf8_lossy(self.bytes), at, cause),
        }
    }

    fn fault(&self, cause: impl ToString) -> ReadError {
        self.fault_at(self.line, cause)
    }

    fn next_line(&mut self) -> Option<&'a [u8]> {
        let mut lines = self.bytes[self.at..].split_inclusive(|&byte| byte == b'\n');
        let line = lines.next()?;
        (self.line, self.at) = (self.at, self.at + line.len());
        Some(line.trim_ascii())
    }

    fn parse(&self, line: &[u8], what: &str, fewest: usize, most: usize) -> Read<Vec<u32>> {
        let fields = line
            .split(u8::is_ascii_whitespace)
            .filter(|it| !it.is_empty());
        let number = |field| str::from_utf8(field).ok()?.parse().ok();
        let numbers: Option<Vec<u32>> = fields.take(most + 1).map(number).collect();
        let numbers = numbers.filter(|all| (fewest..=most).contains(&all.len()));
        numbers.ok_or_else(|| {
            let wanted = match fewest == most {
                true => count(most, "number"),
                false => format!("{fewest} to {most} numbers"),
            };
            self.fault(format!("expected {what}, which is {wanted}"))
        })
    }

    fn numbers(&mut self, what: &str, fewest: usize, most: usize) -> Read<Vec<u32>> {
        let line = std::iter::from_fn(|| self.next_line()).find(|line| !line.is_empty());
        self.parse(
            line.ok_or_else(|| self.cut_short(what))?,
            what,
            fewest,
            most,
        )
    }

    fn cut_short(&self, what: &str) -> ReadError {
        self.fault(format!(
            "the file ends too soon: the header promises {what}"
        ))
    }

    /// Seven bits a byte, from the least significant. It counts down from `from`.
    fn below(&mut self, from: u32) -> Read<u32> {
        (self.line, self.is_past_binary) = (self.at, true);
        let mut difference = 0_u64;
        for shift in [0, 7, 14, 21, 28] {
            let byte = *(self.bytes.get(self.at)).ok_or_else(|| self.cut_short("a gate"))?;
            self.at += 1;
            difference |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 && difference <= from.into() {
                return Ok(from - difference as u32);
            } else if byte < 0x80 {
                break;
            }
        }
        Err(self.fault("a gate is damaged; a binary file must not pass through a text editor"))
    }
}

/// A literal, and where the file has it.
type Use = (u32, usize);

#[derive(Default)]
struct File {
    inputs: Vec<Use>,
    /// Its own literal, the next, and the start.
    latches: Vec<(Use, u32, Option<bool>)>,
    /// With the letter and the number by which the symbol table knows each.
    outputs: Vec<(Use, u8, usize)>,
    gates: Vec<(Use, [u32; 2])>,
    /// Constraints and liveness properties.
    ignored: usize,
    symbols: HashMap<(u8, usize), String>,
}

impl File {
    fn read(cursor: &mut Cursor) -> Read<Self> {
        let header = std::iter::from_fn(|| cursor.next_line()).find(|line| !line.is_empty());
        let (is_binary, counts) = match header.unwrap_or_default().split_at_checked(3) {
            Some((kind @ (b"aag" | b"aig"), counts)) => (kind == b"aig", counts),
            _ => return Err(cursor.fault("an AIGER file starts with `aag` or `aig`")),
        };
        let mut counts = cursor.parse(counts, "the header", 5, 9)?;
        counts.resize(9, 0);
        let [
            _,
            inputs,
            latches,
            outputs,
            gates,
            bad,
            constraints,
            justice,
            fairness,
        ] = std::array::from_fn(|place| counts[place] as usize);
        for (number, limit, what) in [
            (inputs, MAX_PINS, "inputs"),
            (latches, MAX_PINS, "latches"),
            (outputs + bad, MAX_PINS, "outputs"),
            (gates, MAX_GATES, "gates"),
        ] {
            if number > limit {
                let limit = thousands(limit);
                return Err(cursor.fault(format!("the circuit passes the limit of {limit} {what}")));
            }
        }
        let (mut file, mut implied) = (Self::default(), (2..).step_by(2));
        let mut implied = || implied.next().filter(|_| is_binary);
        for _ in 0..inputs {
            let literal = implied().map_or_else(|| Ok(cursor.numbers("an input", 1, 1)?[0]), Ok);
            file.inputs.push((literal?, cursor.line));
        }
        for _ in 0..latches {
            let mut fields = Vec::from_iter(implied());
            fields.extend(cursor.numbers("a latch", 2 - fields.len(), 3 - fields.len())?);
            let start = match fields.get(2) {
                None | Some(0) => Some(false),
                Some(1) => Some(true),
                Some(&own) if own == fields[0] => None,
                _ => {
                    return Err(
                        cursor.fault("a latch starts as 0, as 1, or unknown as its own literal")
                    );
                }
            };
            file.latches
                .push(((fields[0], cursor.line), fields[1], start));
        }
        for (kind, number) in [(b'o', outputs), (b'b', bad)] {
            for place in 0..number {
                let literal = cursor.numbers("an output", 1, 1)?[0];
                file.outputs.push(((literal, cursor.line), kind, place));
            }
        }
        file.ignored = constraints + justice + fairness;
        let mut skip = |lines: u64| {
            (0..lines).try_fold(0, |sum, _| {
                Ok(sum + u64::from(cursor.numbers("a property", 1, 1)?[0]))
            })
        };
        skip(constraints as u64)?;
        let literals: Read<u64> = skip(justice as u64);
        skip(literals?.saturating_add(fairness as u64))?;
        for _ in 0..gates {
            let fields = match implied() {
                Some(own) => {
                    let first = cursor.below(own)?;
                    vec![own, first, cursor.below(first)?]
                }
                None => cursor.numbers("a gate", 3, 3)?,
            };
            file.gates
                .push(((fields[0], cursor.line), [fields[1], fields[2]]));
        }
        file.read_symbols(cursor)?;
        Ok(file)
    }

    fn read_symbols(&mut self, cursor: &mut Cursor) -> Read {
        while let Some(line) = cursor.next_line() {
            let (kind, rest) = match line {
                [] => continue,
                [kind, rest @ ..] if rest.first().is_some_and(u8::is_ascii_digit) => (*kind, rest),
                // ABC goes on after the `c` with sections of its own, in binary.
                [b'c', ..] => break,
                _ => (0, line),
            };
            let text = String::from_utf8_lossy(rest);
            let entry = text
                .split_once([' ', '\t'])
                .filter(|_| b"ilobcjf".contains(&kind));
            let entry = entry.and_then(|(place, name)| Some((place.parse().ok()?, name.trim())));
            let Some((place, name)) = entry else {
                return Err(cursor.fault(
                    "expected a symbol such as `i0 name`, or `c` before comments; the header may count too few lines",
                ));
            };
            self.symbols.entry((kind, place)).or_insert(name.into());
        }
        Ok(())
    }

    fn name(&self, kind: u8, place: usize) -> String {
        let given = self.symbols.get(&(kind, place)).cloned();
        given.unwrap_or_else(|| format!("{}{place}", char::from(kind)))
    }
}

/// Gathers bits into ports, in order of arrival.
#[derive(Default)]
struct Vectors {
    ports: Vec<Port>,
    places: HashMap<String, usize>,
    seen: HashSet<(usize, i64)>,
}

impl Vectors {
    fn add(&mut self, name: &str, signal: impl FnOnce(usize) -> Signal) -> Read<Signal> {
        let BitName { wire, index, .. } = BitName::parse(name);
        let place = *self.places.entry(wire.clone()).or_insert_with(|| {
            let bits = Vec::new();
            self.ports.push(Port { name: wire, bits });
            self.ports.len() - 1
        });
        let bit = (index.unwrap_or(0), signal(place));
        if !self.seen.insert((place, bit.0)) {
            return Err(ReadError::new(format!(
                "two ports are named {}",
                quoted(name)
            )));
        }
        self.ports[place].bits.push(bit);
        Ok(bit.1)
    }

    fn finish(mut self) -> Vec<Port> {
        for port in &mut self.ports {
            port.bits.arrange_by_key(|bit| std::cmp::Reverse(bit.0));
        }
        self.ports
    }
}

#[derive(Clone, Copy)]
enum Variable {
    Built(Signal),
    Gate([u32; 2], usize),
    /// A gate whose operands are being built.
    Open([u32; 2]),
}

struct Builder<'a> {
    cursor: &'a Cursor<'a>,
    netlist: Netlist,
    variables: HashMap<u32, Variable>,
}

impl Builder<'_> {
    fn define(&mut self, (literal, at): Use, variable: Variable) -> Read {
        let cause = if literal < 2 || literal % 2 == 1 {
            "cannot be defined: it must be even, and not 0"
        } else if self.variables.insert(literal / 2, variable).is_some() {
            "is defined twice"
        } else {
            return Ok(());
        };
        Err(self
            .cursor
            .fault_at(at, format!("literal {literal} {cause}")))
    }

    fn built(&self, literal: u32) -> Option<Signal> {
        match self.variables.get(&(literal / 2))? {
            Variable::Built(signal) => Some(signal.inverted_if(literal % 2 == 1)),
            _ => None,
        }
    }

    /// Builds a literal and what it needs. A text file may list its gates in any order.
    fn signal(&mut self, root: Use) -> Read<Signal> {
        let mut waiting = vec![(root, false)];
        while let Some(((literal, at), is_return)) = waiting.pop() {
            let fault = |cause| {
                Err(self
                    .cursor
                    .fault_at(at, format!("literal {literal} {cause}")))
            };
            let next = match self.variables.get(&(literal / 2)).copied() {
                None => return fault("is not defined"),
                Some(Variable::Built(_)) => continue,
                Some(Variable::Open(..)) if !is_return => {
                    return fault("depends on itself, through gates alone");
                }
                Some(Variable::Open(operands)) => {
                    let [a, b] = operands.map(|it| self.built(it).unwrap_or(Signal::FALSE));
                    Variable::Built(self.netlist.graph.and(a, b))
                }
                Some(Variable::Gate(operands, at)) => {
                    waiting.push(((literal, at), true));
                    waiting.extend(operands.map(|operand| ((operand, at), false)));
                    Variable::Open(operands)
                }
            };
            self.variables.insert(literal / 2, next);
        }
        Ok(self.built(root.0).unwrap_or(Signal::FALSE))
    }
}

pub(super) fn read(bytes: &[u8]) -> Read<Netlist> {
    let mut cursor = Cursor {
        bytes,
        at: 0,
        line: 0,
        is_past_binary: false,
    };
    let file = File::read(&mut cursor)?;
    let mut builder = Builder {
        cursor: &cursor,
        netlist: Netlist::default(),
        variables: [(0, Variable::Built(Signal::FALSE))].into_iter().collect(),
    };
    let (mut inputs, mut outputs) = (Vectors::default(), Vectors::default());
    for (place, &input) in file.inputs.iter().enumerate() {
        let (name, netlist) = (file.name(b'i', place), &mut builder.netlist);
        // Yosys's `-zinit` makes an input of each start value that is unknown.
        let signal = match name.strip_prefix("init:") {
            Some(register) => {
                let register = quoted(register.split(' ').next().unwrap_or_default());
                netlist.add_unknown(format!("the unknown start of register {register}"), None)
            }
            None => inputs.add(&name, |port| netlist.graph.add(Node::Input(port as u32)))?,
        };
        builder.define(input, Variable::Built(signal))?;
    }
    let output_names = file.outputs.iter().map(|it| file.name(it.1, it.2));
    let output_names: HashSet<String> = output_names.collect();
    for (place, &(own, _, start)) in file.latches.iter().enumerate() {
        // Yosys lists every name of the wire, and marks a negated one with `!`.
        let names = file.symbols.get(&(b'l', place)).into_iter();
        let names = names
            .flat_map(|names| names.split(' '))
            .filter(|it| !it.starts_with('$'));
        let name = names.min_by_key(|name| output_names.contains(name.trim_start_matches('!')));
        let bit = name.map(|name| BitName::parse(name.trim_start_matches('!')));
        let value = builder.netlist.add_register(bit, start);
        builder.netlist.registers[place].is_inverted = name.is_some_and(|it| it.starts_with('!'));
        builder.define(own, Variable::Built(value))?;
    }
    for &(own, operands) in &file.gates {
        builder.define(own, Variable::Gate(operands, own.1))?;
    }
    for (place, &(own, next, _)) in file.latches.iter().enumerate() {
        builder.netlist.registers[place].next = builder.signal((next, own.1))?;
    }
    for &(output, kind, place) in &file.outputs {
        let signal = builder.signal(output)?;
        outputs.add(&file.name(kind, place), |_| signal)?;
    }
    let mut netlist = builder.netlist;
    (netlist.inputs, netlist.outputs) = (inputs.finish(), outputs.finish());
    if file.ignored > 0 {
        let notice = "the constraints and liveness properties are ignored";
        netlist.notices.push(notice.into());
    }
    Ok(netlist)
}
