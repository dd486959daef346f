//! AIGER files against a simulator that tries every start, one gate at a time.

use proptest::prelude::*;
use proptest::sample::Index;

use super::properties::seeded;
use crate::circuit::roles::BitOrder;
use crate::formats::ImportOptions;
use crate::formats::diagnostic::ReadError;
use crate::formats::import::{Imported, import_aiger};
use crate::{Control, Transducer};

/// Variables count from 1: the inputs, the latches, then the gates.
#[derive(Clone, Debug, Default)]
pub(super) struct Aig {
    inputs: Vec<String>,
    /// The next value, and the start.
    latches: Vec<(usize, Option<bool>)>,
    gates: Vec<[usize; 2]>,
    outputs: Vec<(String, usize)>,
}

impl Aig {
    fn new(inputs: &[&str], latches: usize) -> Self {
        Self {
            inputs: inputs.iter().map(|&name| name.into()).collect(),
            latches: vec![(0, Some(false)); latches],
            ..Self::default()
        }
    }

    fn latch(&self, place: usize) -> usize {
        2 * (1 + self.inputs.len() + place)
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        self.gates.push([a.max(b), a.min(b)]);
        self.latch(self.latches.len() + self.gates.len() - 1)
    }

    fn xor(&mut self, a: usize, b: usize) -> usize {
        let (both, neither) = (self.and(a, b), self.and(a ^ 1, b ^ 1));
        self.and(both ^ 1, neither ^ 1)
    }

    fn output(&mut self, name: &str, literal: usize) {
        self.outputs.push((name.into(), literal));
    }

    /// As text, the gates come last first.
    pub(super) fn write(&self, is_binary: bool) -> Vec<u8> {
        let [i, l, o, a] = [
            self.inputs.len(),
            self.latches.len(),
            self.outputs.len(),
            self.gates.len(),
        ];
        let kind = if is_binary { "aig" } else { "aag" };
        let mut text = format!("{kind} {} {i} {l} {o} {a}\n", i + l + a);
        text.extend(
            (1..=i)
                .filter(|_| !is_binary)
                .map(|it| format!("{}\n", 2 * it)),
        );
        for (place, (next, start)) in self.latches.iter().enumerate() {
            let own = self.latch(place);
            text.extend((!is_binary).then(|| format!("{own} ")));
            text += &format!("{next} {}\n", start.map_or(own, usize::from));
        }
        text.extend(self.outputs.iter().map(|it| format!("{}\n", it.1)));
        let mut bytes = text.into_bytes();
        for place in 0..a {
            let place = if is_binary { place } else { a - 1 - place };
            let (own, [x, y]) = (self.latch(l + place), self.gates[place]);
            if !is_binary {
                bytes.extend(format!("{own} {x} {y}\n").bytes());
                continue;
            }
            for mut difference in [own - x, x - y] {
                while difference > 0x7f {
                    bytes.push(difference as u8 | 0x80);
                    difference >>= 7;
                }
                bytes.push(difference as u8);
            }
        }
        let inputs = self
            .inputs
            .iter()
            .enumerate()
            .map(|(at, it)| format!("i{at} {it}\n"));
        let latches = (0..l).map(|at| format!("l{at} r[{at}]\n"));
        let outputs = self
            .outputs
            .iter()
            .enumerate()
            .map(|(at, it)| format!("o{at} {}\n", it.0));
        bytes.extend(
            inputs
                .chain(latches)
                .chain(outputs)
                .collect::<String>()
                .bytes(),
        );
        bytes
    }

    /// The outputs, and the next state.
    fn step(&self, state: &[bool], inputs: &[bool]) -> (Vec<bool>, Vec<bool>) {
        let mut values = [&[false], inputs, state].concat();
        let value = |values: &[bool], literal: usize| values[literal / 2] ^ (literal % 2 == 1);
        for &[a, b] in &self.gates {
            values.push(value(&values, a) && value(&values, b));
        }
        (
            self.outputs.iter().map(|it| value(&values, it.1)).collect(),
            self.latches.iter().map(|it| value(&values, it.0)).collect(),
        )
    }

    fn read(&self, flags: &str) -> Result<Imported, ReadError> {
        read(&self.write(false), flags)
    }
}

/// Options from `name=value` pairs, with `d` in and `q` out unless they say otherwise.
pub(super) fn options(flags: &str) -> ImportOptions {
    let mut options = ImportOptions::default();
    for flag in format!("in=d out=q {flags}").split_whitespace() {
        let (name, value) = flag.split_once('=').unwrap();
        let text = Some(value.to_string());
        match name {
            "in" => options.data_in = text,
            "out" => options.data_out = text,
            "valid" => options.valid = text,
            "reset" => options.reset.extend(text),
            "hold" => options.hold.extend(text),
            "open" => options.dont_care = Some(value == "1"),
            "timed" => options.keeps_timing = value == "1",
            "serial" if value == "msb" => options.serial = Some(BitOrder::Msb),
            "serial" => options.serial = Some(BitOrder::Lsb),
            _ => options.input_alphabet = Some(value.split(',').map(String::from).collect()),
        }
    }
    options
}

fn read(bytes: &[u8], flags: &str) -> Result<Imported, ReadError> {
    import_aiger(bytes, &options(flags), &Control::new())
}

/// What a deterministic machine writes on letters, given by their places.
pub(super) fn written(machine: &Transducer, letters: &[usize]) -> String {
    let mut state = machine.initial_states().next().unwrap();
    let word = letters.iter().flat_map(|&letter| {
        let mut all = machine.transitions().iter();
        let taken = all
            .find(|it| it.from == state && it.read.index() == letter)
            .unwrap();
        state = taken.to;
        taken.write()
    });
    word.map(|&symbol| machine.output().name(symbol)).collect()
}

#[track_caller]
fn assert_refused(outcome: Result<Imported, ReadError>, cause: &str) {
    let error = outcome.unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

/// Inputs `d` of two bits, `rst` and `en`; outputs `q` of four bits and `ok`.
pub(super) fn circuit() -> impl Strategy<Value = Aig> {
    let latches = prop::collection::vec((any::<Index>(), any::<Option<bool>>(), 0..4), 0..8);
    let gates = prop::collection::vec(any::<([Index; 2], bool)>(), 0..30);
    (latches, gates, any::<([Index; 5], bool)>()).prop_map(
        |(latches, gates, (outputs, is_registered))| {
            let mut aig = Aig::new(&["d[0]", "d[1]", "rst", "en"], latches.len());
            let pick = |aig: &Aig, index: Index| {
                index.index(aig.latch(aig.latches.len() + aig.gates.len()))
            };
            for ([a, b], is_xor) in gates {
                let (a, b) = (pick(&aig, a), pick(&aig, b));
                let _ = if is_xor { aig.xor(a, b) } else { aig.and(a, b) };
            }
            for (place, &(next, start, reset)) in latches.iter().enumerate() {
                let next = pick(&aig, next);
                let next = if reset == 0 {
                    next
                } else {
                    aig.and(next, 7) ^ (reset % 2) as usize
                };
                aig.latches[place] = (next, start);
            }
            for (place, name) in ["q[3]", "q[2]", "q[1]", "q[0]", "ok"]
                .into_iter()
                .enumerate()
            {
                let from_latch = is_registered && !latches.is_empty();
                let literal = if from_latch {
                    aig.latch(place % latches.len())
                } else {
                    pick(&aig, outputs[place])
                };
                aig.output(name, literal);
            }
            aig
        },
    )
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn a_circuit_that_is_read_writes_as_it_does_from_every_start(
        aig in circuit(),
        letters in prop::collection::vec(0..4_usize, 40),
        (has_reset, has_valid) in any::<(bool, bool)>(),
    ) {
        let reset = if has_reset { "reset=rst=1" } else { "hold=rst=0" };
        let flags = format!("hold=en=1 {reset} {}", if has_valid { "valid=ok" } else { "" });
        let timed = aig.read(&format!("{flags} timed=1"));
        let binary = read(&aig.write(true), &format!("{flags} timed=1"));
        prop_assert_eq!(timed.as_ref().ok().map(|it| &it.transducer), binary.as_ref().ok().map(|it| &it.transducer));
        let machine = match timed {
            Ok(found) => found.transducer,
            Err(error) => {
                let is_unknown = aig.latches.iter().any(|it| it.1.is_none()) && error.cause().contains("starts unknown");
                prop_assert!(is_unknown || has_reset && error.cause().contains("never settles"), "{}", error);
                return Ok(());
            }
        };
        prop_assert_eq!(&machine.merge_equivalent_states(&Control::new()).unwrap(), &machine);
        let early = written(&aig.read(&flags).unwrap().transducer, &letters);
        for open in 0..1 << aig.latches.len() {
            let start = aig.latches.iter().enumerate().map(|(at, it)| it.1.unwrap_or(open >> at & 1 == 1));
            let (mut state, mut bits) = (start.collect::<Vec<_>>(), String::new());
            if (0..state.len()).any(|at| state[at] != (open >> at & 1 == 1)) {
                continue;
            }
            for _ in 0..300 * usize::from(has_reset) {
                state = aig.step(&state, &[false, false, true, true]).1;
            }
            for (clock, letter) in letters.iter().chain(&[0; 8]).enumerate() {
                if clock == letters.len() {
                    prop_assert_eq!(&written(&machine, &letters), &bits);
                    prop_assert!(early.starts_with(&bits));
                }
                let outputs;
                (outputs, state) = aig.step(&state, &[letter % 2 == 1, letter / 2 == 1, false, true]);
                let shown = if outputs[4] || !has_valid { 4 } else { 0 };
                bits.extend(outputs[..shown].iter().map(|&bit| if bit { '1' } else { '0' }));
            }
            prop_assert!(bits.starts_with(&early));
        }
    }
}

/// `q` is `d` mixed with the last of a chain of registers, which `q` feeds.
fn scrambler(bits: usize) -> Aig {
    let mut aig = Aig::new(&["d"], bits);
    let out = aig.xor(2, aig.latch(bits - 1));
    for place in 0..bits {
        aig.latches[place].0 = if place == 0 {
            out
        } else {
            aig.latch(place - 1)
        };
    }
    aig.output("q", out);
    aig
}

#[test]
fn states_are_named_by_their_registers() {
    let found = scrambler(2).read("").unwrap();
    assert_eq!(found.states(), ">r=00* r=01* r=10* r=11*");
}

#[test]
fn a_state_may_take_several_words() {
    let mut aig = Aig::new(&["d"], 150);
    for place in 0..150 {
        aig.latches[place] = (aig.latch((place + 149) % 150), Some(place == 0));
    }
    let out = aig.xor(2, aig.latch(149));
    aig.output("q", out);
    let machine = aig.read("").unwrap().transducer;
    assert_eq!(machine.states().len(), 150);
    assert_eq!(
        written(&machine, &[0; 300]),
        format!("{}1", "0".repeat(149)).repeat(2)
    );
}

#[test]
fn an_output_register_does_not_multiply_the_states() {
    let names: Vec<String> = (0..6).map(|bit| format!("d[{bit}]")).collect();
    let mut aig = Aig::new(&names.iter().map(|it| &**it).collect::<Vec<_>>(), 7);
    let sign = aig.latch(6);
    aig.latches[6].0 = aig.xor(sign, 2);
    for bit in 0..6 {
        aig.latches[bit].0 = aig.xor(sign, 2 + 2 * bit);
        aig.output(&format!("q[{bit}]"), aig.latch(bit));
    }
    let (early, timed) = (aig.read("").unwrap(), aig.read("timed=1").unwrap());
    assert_eq!(early.states(), "r=0* r=1* >start*");
    assert!(early.notes("1 clock early"));
    assert_eq!(timed.transducer.states().len(), 64);
    assert_eq!(
        written(&early.transducer, &[3, 5]),
        written(&timed.transducer, &[3, 5, 0])
    );
}

#[test]
fn logic_that_is_switched_off_is_dropped() {
    let mut off = Aig::new(&["d", "mode"], 59);
    for place in 0..58 {
        off.latches[place] = (if place == 0 { 2 } else { off.latch(place - 1) }, None);
    }
    off.latches[58].0 = 4;
    let mixed = off.and(off.latch(58), off.latch(57));
    let out = off.xor(2, mixed);
    off.output("q", out);
    assert_eq!(
        off.read("hold=mode=0").unwrap().transducer.states().len(),
        1
    );
    assert_refused(off.read("hold=mode=1"), "register `r` starts unknown");
    assert_refused(
        off.read(""),
        "input `mode` affects the output but has no role",
    );
}

#[test]
fn an_unknown_start_is_refused_only_where_it_matters() {
    let mut aig = scrambler(2);
    aig.latches[1].1 = None;
    assert_refused(aig.read(""), "register `r` starts unknown");
    assert_eq!(
        written(&aig.read("open=1").unwrap().transducer, &[0; 4]),
        "1010"
    );

    // Two copies of one unknown bit cancel, which only trying its values shows.
    let mut aig = Aig::new(&["d", "rst"], 3);
    aig.latches = vec![(aig.latch(0), None); 3];
    let zero = aig.xor(aig.latch(1), aig.latch(2));
    let out = aig.xor(2, zero);
    aig.output("q", out);
    assert_eq!(aig.read("reset=rst=1").unwrap().lines().len(), 2);
    assert_refused(aig.read(""), "starts unknown");
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let mut toggle = Aig::new(&["d", "rst", "clk_a", "clk_b"], 2);
    toggle.latches = vec![
        (toggle.latch(0) ^ 1, Some(false)),
        (toggle.latch(0), Some(false)),
    ];
    toggle.output("q", toggle.latch(1));
    assert_refused(toggle.read(""), "several clocks, `clk_a` and `clk_b`");
    assert_refused(
        toggle.read("hold=clk_b=0 reset=rst=1"),
        "the reset never settles: register `r`",
    );
    assert_refused(
        toggle.read("in=e"),
        "there is no input `e`. Inputs: d, rst, clk_a, clk_b. Outputs: q",
    );
    assert_refused(toggle.read("hold=d=1"), "`d` is in --data-in too");
    assert_refused(toggle.read("reset=rst"), "has no value");
}

#[test]
fn ports_may_be_cut_joined_and_turned() {
    let mut aig = Aig::new(&["d[1]", "d[0]", "e"], 0);
    for (name, literal) in [("q[0]", 4), ("q[1]", 2), ("busy", 6)] {
        aig.output(name, literal);
    }
    let run = |flags, letters: &[usize]| written(&aig.read(flags).unwrap().transducer, letters);
    assert_eq!(run("", &[1, 2]), "0110");
    assert_eq!(run("serial=lsb", &[1, 2]), "1001");
    assert_eq!(run("in=d[0:1]", &[1, 2]), "1001");
    assert_eq!(
        run("in=e,d[0] hold=d[1]=1 valid=busy=0", &[0, 2, 3, 1]),
        "1011"
    );
    assert_eq!(run("alphabet=11,01", &[0, 1]), "1101");
}

#[test]
fn other_writers_habits_are_read() {
    // No symbols; properties; an input for an unknown start; and ABC's sections after the `c`.
    let bare = b"aag 1 1 0 0 0 1 1 1 1\n2\n3\n2\n2\n2\n3\n2\nc0 rule\ncn\0\0\x03\xff";
    let found = read(bare, "in=i0 out=b0").unwrap();
    assert_eq!(written(&found.transducer, &[0, 1]), "10");
    assert!(found.notes("ignored"));
    let zinit = b"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\ni0 d\ni1 init:r\no0 q\n";
    assert_refused(read(zinit, ""), "the unknown start of register `r`");
}

#[test]
fn a_damaged_file_is_refused_at_its_fault() {
    for (text, cause) in [
        ("aag 1 1 0", "line 1, column 1: expected the header"),
        (
            "aag 2 1 0 1 0\n2\n4",
            "line 3, column 1: literal 4 is not defined",
        ),
        (
            "aag 2 2 0 0 0\n2\n2",
            "line 3, column 1: literal 2 is defined twice",
        ),
        ("aag 2 0 0 1 2\n2\n2 4 1\n4 2 1", "depends on itself"),
        (
            "aag 1 0 1 0 0\n2 3 5",
            "line 2, column 1: a latch starts as",
        ),
        ("aag 1 1 0 1 0\n2", "ends too soon"),
        (
            "aig 2 1 0 1 1\n4\n\x05\x01",
            "at byte 16: a gate is damaged",
        ),
        ("aig 4000000000 4000000000 0 0 0", "limit"),
    ] {
        assert_refused(read(text.as_bytes(), ""), cause);
    }
}
