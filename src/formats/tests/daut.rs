use super::{assert_refusals, read, read_with, with_alphabets};
use crate::formats::Format::Daut;

#[test]
fn the_editors_lines_are_a_machine() {
    let import = read(Daut, "p -> q 1|10\nq p 0|λ");
    assert_eq!(import.lines(), ["p -> q 1|10", "q -> p 0|λ"]);
    assert_eq!(
        (&*import.states(), &*import.alphabets()),
        (">p* q*", "0 1 / 0 1")
    );
    assert_eq!(import.notices[0], "read as daut: 2 states, 2 transitions");
    assert!(import.notes("all states are accepting") && import.notes("the first, `p`"));
}

#[test]
fn a_context_means_what_it_says() {
    let import = read(
        Daut,
        "ctx = \"lat<lal<char(ba)>, law<char(x-z)>>, q\"\n$ 0 <2>\n0 0 <1/2>a|xx, (b,\\e)",
    );
    assert_eq!(import.lines(), ["0 -> 0 a|xx", "0 -> 0 b|λ"]);
    assert_eq!(
        (&*import.states(), &*import.alphabets()),
        (">0", "b a / x y z")
    );
    assert!(import.notes("weights dropped") && import.notes("no state is final"));
}

#[test]
fn long_symbols_are_told_from_words() {
    for (labels, alphabets) in [
        ("coin|beep, push|tea", "coin push / beep tea"),
        ("0|-1, 1|+1", "0 1 / -1 +1"),
        ("0|10 2, 1|2", "0 1 / 2 10"),
        ("0|'ab'", "0 / ab"),
        ("a|xy, b|yx, ab|x", "a b / x y"),
        ("00|1, 01|0", "0 1 / 0 1"),
    ] {
        assert_eq!(
            read(Daut, &format!("1 -> 1 {labels}")).alphabets(),
            alphabets
        );
    }
}

#[test]
fn classes_range_over_the_alphabets() {
    let options = with_alphabets(&["a", "b"], &["x", "y"]);
    let lines = |text| read_with(Daut, text, &options).unwrap().lines();
    assert_eq!(lines("0 0 [a|y-b|x]"), ["0 -> 0 a|y", "0 -> 0 b|x"]);
    assert_eq!(lines("0 0 [^a|xa|yb|x]"), ["0 -> 0 b|y"]);
    assert_eq!(lines("0 0 [^]").len(), 4);
}

#[test]
fn an_acceptor_copies_its_input() {
    let import = read(
        Daut,
        "context = lal_char, b\n$ -> 0\n0 -> 0 [ab], \\,\n0 -> $",
    );
    assert_eq!(
        import.lines(),
        ["0 -> 0 a|a", "0 -> 0 b|b", "0 -> 0 \\,|\\,"]
    );
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    assert_refusals(
        Daut,
        &[
            ("0 0 a|x\n0 0 [^]", 2, "needs an alphabet"),
            ("0 0 a|x\n\u{1b}[32m$ -> 0", 2, "control code"),
            ("0 0 a|x\u{1b}[0m", 1, "control code"),
            ("0 0 a|x\n0 0 b", 2, "input|output"),
            ("0 0 a|x\ncontext = lal, b", 2, "several"),
            ("context = lat<lal, lal, lal>, b", 1, "one or two tapes"),
            (
                "context = lat<lal(a), law(x)>, b\n\n0 0 a|y",
                3,
                "unknown symbol `y`",
            ),
            ("0 1 a|x\n1 2\n2 1 \\e|x", 2, "cycle that reads nothing"),
        ],
    );
}
