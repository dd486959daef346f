use super::{assert_refusals, read, read_with};
use crate::formats::Format::Walnut;
use crate::formats::ImportOptions;
use crate::formats::import::by_content;

#[test]
fn a_later_line_replaces_an_earlier_one_with_a_notice() {
    let import = read(
        Walnut,
        "{- 1, 1}\n5\n* -> 5 / 10\n-1 -> 2 5 / - 1\n# last\n2",
    );
    assert_eq!(import.lines(), ["5 -> 5 1|10", "5 -> 2 -1|-1"]);
    assert_eq!(import.states(), ">5* 2*");
    assert!(import.notes("1 transition replaced") && import.notes("only the first"));
}

#[test]
fn tracks_are_joined() {
    let import = read(Walnut, "lsd_fib {0,2}\n0\n* 2 -> 0 / 1");
    assert_eq!(import.alphabets(), "0_0 0_2 1_0 1_2 / 1");
    assert_eq!(import.lines(), ["0 -> 0 0_2|1", "0 -> 0 1_2|1"]);
}

#[test]
fn every_header_of_walnut_is_known() {
    for (header, digits) in [
        ("2", "0 1"),
        ("msd3", "0 1 2"),
        ("lsd", "0 1"),
        ("fib", "0 1"),
        ("msd_tib", "0 1 2 3"),
        ("lsd_neg_3", "0 1 2"),
        ("{1, 0, 1}", "1 0"),
    ] {
        for (body, output) in [("0\n* -> 0 / 7", "7"), ("0 -7\n*->0", "-7")] {
            let text = format!("{header}\n{body}");
            assert_eq!(by_content(&text), Ok(Walnut), "{text}");
            assert_eq!(
                read(Walnut, &text).alphabets(),
                format!("{digits} / {output}")
            );
        }
    }
    assert_eq!(read(Walnut, "2 {-1}2\n0\n*-1* -> 0/0").lines().len(), 4);
}

#[test]
fn a_word_automaton_is_a_moore_machine_or_a_language() {
    let text = "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 5\n* -> 0";
    let moore = read(Walnut, text);
    assert_eq!(moore.states(), "0* 1* >0.2*");
    assert_eq!(moore.lines()[..2], ["0 -> 0 0|0", "0 -> 1 1|5"]);
    assert_eq!(moore.lines()[5], "0.2 -> 1 1|05");
    let options = ImportOptions {
        acceptor: true,
        ..ImportOptions::default()
    };
    let language = read_with(Walnut, &format!("{text}\n1 -> 1"), &options).unwrap();
    assert_eq!(
        (&*language.states(), &*language.lines()[4]),
        (">0 1*", "1 -> 1 1|1")
    );
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    assert_refusals(
        Walnut,
        &[
            ("msd_2\n0 1\n0 -> 0 / 1", 3, "a transition has none"),
            ("msd_2\n0 1\n1\n0 -> 0", 3, "some have none"),
            ("msd_2\n0 1\n0 -> 0\n0 -> 1\n1 0", 4, "--acceptor"),
            ("true", 1, "truth value"),
            ("msd_2\n0\n0 -> 1 / 0", 3, "never declared"),
            ("msd_2\n0\n2 -> 0 / 0", 3, "not a digit"),
            ("msd_2\n0\n0 -> 0 /", 3, "one integer"),
            ("msd_2\n0\n0 0 -> 0 / 0", 3, "1 track"),
            ("msd_2\n0\nmsd_2\n0", 3, "another machine"),
            ("msd_custom\n0", 1, "list them"),
            ("msd_999999999999\n0", 1, "limit"),
        ],
    );
}
