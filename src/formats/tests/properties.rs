//! Round trips of random machines, and a mutation fuzzer. `PROPTEST_CASES` makes them run longer.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::circuits::{circuit, options};
use super::read;
use crate::formats::decode::decode;
use crate::formats::export::{att, daut, dot};
use crate::formats::import::{by_content, import};
use crate::formats::line::{Line, parse_line, print_transition};
use crate::formats::{Format, ImportOptions, companion_path};
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::{Control, Session};

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    let asked = std::env::var("PROPTEST_CASES")
        .ok()
        .and_then(|cases| cases.parse().ok());
    ProptestConfig {
        cases: asked.unwrap_or(cases),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Text that means something in some format.
const MARKS: [&str; 52] = [
    "0", "1", "2", "10", "a", "e", "n", "x", "_", "$", "%", "\\", "\"", "'", "<", ">", "&", "=",
    "|", ",", "/", "#", "-", "->", "(", ")", "[", "]", "{", "}", "^", "*", ";", ":", "+", "λ", "ε",
    "\\e", "\\N", "<eps>", "&amp;", "&#47;", "é", "\u{301}", "日", "\u{1b}", "\u{202e}",
    "\u{feff}", "0.5", "--", "context", "__start0",
];

fn name(spaces: &'static [&'static str]) -> impl Strategy<Value = String> {
    let marks = [&MARKS[..], spaces].concat();
    prop_oneof![
        select(marks.clone()).prop_map(String::from),
        prop::collection::vec(select(marks), 1..4).prop_map(|parts| parts.concat()),
        "[012]",
    ]
}

fn alphabet() -> impl Strategy<Value = Alphabet> {
    prop::collection::vec(name(&[]), 1..4).prop_map(|names| {
        let mut alphabet = Alphabet::default();
        for name in names {
            alphabet.add(&name).unwrap();
        }
        alphabet
    })
}

fn machine() -> impl Strategy<Value = Transducer> {
    let states = prop::collection::vec(
        (name(&["", " ", "\n", "\t", "\r", "\0"]), any::<[bool; 2]>()),
        1..5,
    );
    let word = prop::collection::vec(any::<Index>(), 0..4);
    let transitions = prop::collection::vec((any::<[Index; 3]>(), word), 0..7);
    (alphabet(), alphabet(), states, transitions).prop_map(|(input, output, states, rows)| {
        let mut machine = Transducer::new(input, output);
        for (name, [initial, accepting]) in states {
            machine.set_initial(&name, initial);
            machine.set_accepting(&name, accepting);
        }
        for ([from, read, to], word) in rows {
            let state = |index: Index| State(index.index(machine.states().len()) as u32);
            let symbol = |index: Index, side: &Alphabet| Symbol(index.index(side.len()) as u32);
            let transition = Transition {
                from: state(from),
                read: symbol(read, machine.input()),
                write: word
                    .into_iter()
                    .map(|index| symbol(index, machine.output()))
                    .collect(),
                to: state(to),
            };
            machine.transitions.push(transition);
        }
        machine
    })
}

/// What AT&T text keeps of a machine: all but the names and order of its states.
fn unnamed(machine: &Transducer, number: impl Fn(State) -> usize) -> String {
    let mut transitions: Vec<_> = (machine.transitions().iter())
        .map(|t| (number(t.from), t.read, t.write.clone(), number(t.to)))
        .collect();
    transitions.sort();
    let marked = machine
        .states()
        .map(|q| (number(q), machine.is_initial(q), machine.is_accepting(q)));
    let mut marked: Vec<_> = marked.filter(|state| state.1 || state.2).collect();
    marked.sort_unstable();
    let sides = [machine.input(), machine.output()].map(|side| side.names().collect::<Vec<_>>());
    format!("{sides:?} {transitions:?} {marked:?}")
}

/// A seed from the files that have answers.
macro_rules! answer {
    ($format:ident, $name:literal) => {
        (
            Format::$format,
            include_str!(concat!("../../../tests/formats/answers/", $name)),
        )
    };
}

const SEEDS: [(Format, &str); 22] = [
    answer!(Dot, "aalpy-comma.dot"),
    answer!(Dot, "foma.dot"),
    answer!(Dot, "fstdraw-zero.dot"),
    answer!(Dot, "hfst.dot"),
    answer!(Dot, "mdp.dot"),
    answer!(Dot, "sage-vn.dot"),
    answer!(Dot, "spot-style.dot"),
    answer!(Dot, "subgraph.dot"),
    answer!(Dot, "walnut-dfao.gv"),
    answer!(Att, "lt-space.att"),
    answer!(Daut, "zero-weight.daut"),
    answer!(Jflap, "dfa.jff"),
    (Format::Walnut, "2 {-1,1}\n0 1\n* -1 -> 1\n1 0\n0 * -> 0"),
    (
        Format::Ron,
        include_str!("../../../tests/formats/files/odd-names.ron"),
    ),
    (
        Format::Daut,
        include_str!("../../../tests/formats/files/extractor.daut"),
    ),
    (
        Format::Daut,
        "ctx=lat<lal<string('a''b')>,law(x-z)>,q\n$ 0 <1>\n0 1 [^a|x-b|y], (a,x), ab|\n1 0 \\e|z",
    ),
    (
        Format::Att,
        include_str!("../../../tests/formats/files/extractor.att"),
    ),
    (
        Format::Att,
        "0\t1\t \tb\t1\n1 0 @0@ @_SPACE_@\n1 Infinity\n2 3 @0@ @0@\n2 3 ␣ @0@\n2 3 @0@ b",
    ),
    (
        Format::Dot,
        include_str!("../../../tests/formats/files/extractor.dot"),
    ),
    (
        Format::Dot,
        "digraph{a[label=\"{A|x}\"]b[label=<B/y>]{a b}->a:n[label=\"\\u{41}&#x41;\"+\"é\"]a->b[label=<c|d<br/>e>]}",
    ),
    (
        Format::Walnut,
        include_str!("../../../tests/formats/files/delay.txt"),
    ),
    (
        Format::Jflap,
        include_str!("../../../tests/formats/files/extractor.jff"),
    ),
];

/// At a place: how many bytes go, and what comes instead, from the marks or from the file itself.
fn mutate(
    bytes: &mut Vec<u8>,
    (place, length, mark, source): (Index, usize, String, Option<Index>),
) {
    let span = |start: Index, length: usize| {
        let start = start.index(bytes.len() + 1);
        start..bytes.len().min(start + length)
    };
    let new = source.map_or(mark.into_bytes(), |start| bytes[span(start, 24)].to_vec());
    let old = span(
        place,
        if length == 8 {
            usize::MAX / 2
        } else {
            length / 2
        },
    );
    bytes.splice(old, new);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn ron_daut_and_dot_hold_the_whole_machine(machine in machine(), title in name(&[" ", "\n"])) {
        let mut session = Session::new(machine.clone());
        session.notes = title.clone();
        prop_assert_eq!(Session::from_ron(&session.to_ron()), Ok(session));
        for (format, text) in [(Format::Daut, daut::write(&machine).text), (Format::Dot, dot::write(&machine, &title))] {
            prop_assert_eq!(by_content(&text), Ok(format));
            prop_assert_eq!(crate::support::text::visible(&text.replace('\n', "")).len(), text.replace('\n', "").len());
            prop_assert_eq!(&read(format, &text).transducer, &machine, "{}", text);
        }
    }

    #[test]
    fn a_printed_transition_is_typed_back(machine in machine()) {
        let mut typed = machine.clone();
        typed.transitions.clear();
        for transition in machine.transitions() {
            let Ok(Line::Transitions { from, to, labels }) = parse_line(&print_transition(&machine, transition)) else {
                panic!("{}", print_transition(&machine, transition));
            };
            typed.add_transition(&from.text, &labels[0].read.text, &labels[0].write.text, &to.text).unwrap();
        }
        prop_assert_eq!(typed, machine);
    }

    #[test]
    fn att_text_holds_all_but_the_names_of_states(mut machine in machine(), with_tables in any::<bool>()) {
        machine.initial[0] |= !machine.initial.contains(&true);
        let export = if with_tables { att::write_openfst(&machine) } else { att::write(&machine) }.unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("m.att");
        for (extension, table) in &export.companions {
            std::fs::write(companion_path(&path, extension), table).unwrap();
        }
        let text = decode(export.text.into_bytes()).unwrap().text;
        prop_assert_eq!(by_content(&text), Ok(Format::Att));
        let back = import(&text, Format::Att, Some(&path), &ImportOptions::default(), &Control::new()).unwrap().transducer;

        let initial: Vec<State> = machine.initial_states().collect();
        let start = Some(initial[0]).filter(|&q| initial.len() == 1 && machine.transitions().iter().any(|t| t.from == q));
        let order: Vec<Option<State>> = [start].into_iter().chain(machine.states().map(Some).filter(|&q| q != start)).collect();
        let original = |state| order[back.name(state).parse::<usize>().unwrap()].unwrap().index();
        prop_assert_eq!(unnamed(&back, original), unnamed(&machine, State::index), "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(6_000))]

    #[test]
    fn a_damaged_file_is_refused_in_plain_text_or_read_as_a_sound_machine(
        (format, seed) in select(&SEEDS[..]),
        edits in prop::collection::vec((any::<Index>(), 0..9_usize, name(&["", " ", "\n", "\t"]), any::<Option<Index>>()), 1..4),
    ) {
        let mut bytes = seed.as_bytes().to_vec();
        edits.into_iter().for_each(|edit| mutate(&mut bytes, edit));
        let outcome = decode(bytes).and_then(|decoded| {
            let _ = by_content(&decoded.text);
            for line in decoded.text.lines() {
                assert!(parse_line(line).err().is_none_or(|error| line.get(error.span).is_some()), "{line}");
            }
            match format {
                Format::Ron => Session::from_ron(&decoded.text).map(|session| (session, Vec::new())),
                _ => import(&decoded.text, format, None, &ImportOptions::default(), &Control::new())
                    .map(|import| (Session::new(import.transducer), import.notices)),
            }
        });
        let messages = match outcome {
            Ok((session, notices)) => {
                prop_assert_eq!(Session::from_ron(&session.to_ron()), Ok(session));
                notices
            }
            Err(error) => vec![error.to_string()],
        };
        prop_assert!(!messages.concat().contains(char::is_control), "{:?}", messages);
    }
}

const TABLE_SEEDS: [(Format, &str); 5] = [
    answer!(Kiss2, "handshake.kiss2"),
    (Format::Kiss2, ".i 2\n.o 2\n1- * a 0-\n0- a b 11\n-0 b * --"),
    answer!(Table, "ami-from-a-spreadsheet.csv"),
    answer!(Table, "rll.csv"),
    (
        Format::Table,
        "\"t\"\nread\twrite\nab\t+1 -1\n'b\t=\"3\"\naa\t",
    ),
];

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn so_is_a_damaged_circuit_or_table(
        (format, mut bytes) in prop_oneof![
            select(&TABLE_SEEDS[..]).prop_map(|(format, seed)| (format, seed.as_bytes().to_vec())),
            (circuit(), any::<bool>()).prop_map(|(aig, is_binary)| (Format::Aiger, aig.write(is_binary))),
        ],
        edits in prop::collection::vec((any::<Index>(), 0..9_usize, name(&["", " ", "\n", "\t", "\0", "999999"]), any::<Option<Index>>()), 1..3),
        flags in select(vec!["hold=en=1 reset=rst=1 valid=ok open=0", "in=d,en,rst serial=msb", "in=i0,i1,i2,i3 out=o0 open=1"]),
    ) {
        edits.into_iter().for_each(|edit| mutate(&mut bytes, edit));
        let options = ImportOptions { from: Some(format), ..options(flags) };
        let messages = match crate::import(bytes, &options) {
            Ok(found) => {
                prop_assert_eq!(Session::from_ron(&found.session.to_ron()), Ok(found.session));
                found.notices
            }
            Err(error) => vec![error.to_string()],
        };
        prop_assert!(!messages.concat().contains(char::is_control), "{:?}", messages);
    }
}
