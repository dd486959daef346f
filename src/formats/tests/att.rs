use super::{assert_refusals, read, read_with, with_alphabets};
use crate::formats::Format::{Att, Openfst};
use crate::formats::{ImportOptions, Zero};

#[test]
fn label_zero_is_never_guessed() {
    let text = "0 0 1 0\n0";
    assert_refusals(Att, &[(text, 1, "--zero")]);
    let lines = |zero| {
        let options = ImportOptions {
            zero: Some(zero),
            ..ImportOptions::default()
        };
        read_with(Att, text, &options).unwrap().lines()
    };
    assert_eq!(lines(Zero::Digit), ["0 -> 0 1|0"]);
    assert_eq!(lines(Zero::Epsilon), ["0 -> 0 1|λ"]);
    assert_eq!(read(Openfst, text).lines(), ["0 -> 0 1|λ"]);
    assert_eq!(
        read(Att, "0 0 0 0\n0 0 1 @0@").lines(),
        ["0 -> 0 0|0", "0 -> 0 1|λ"]
    );
}

#[test]
fn each_tool_has_its_start_state() {
    assert_eq!(read(Att, "1 0 a b\n0 1 a b\n1").states(), "0 >1*");
    assert_eq!(read(Att, "1 0 a @0@\n0 1 a b\n1").states(), ">0 1*");
}

#[test]
fn weights_go_and_infinity_means_never() {
    let import = read(Att, "0 1 a b 0.5\n1 0 a b Infinity\n0 Infinity\n1 2,5");
    assert_eq!(
        (import.lines(), &*import.states()),
        (vec!["0 -> 1 a|b".into()], ">0 1*")
    );
    assert!(import.notes("weights dropped") && import.notes("1 arc of weight Infinity"));
}

#[test]
fn spaces_and_empty_words_have_many_spellings() {
    let import = read(
        Att,
        "0\t0\t \t@_SPACE_@\n0\t0\t<eps>\t@_EPSILON_SYMBOL_@\n--\n",
    );
    assert_eq!(import.lines(), ["0 -> 0 ␣|␣", "0 -> 0 \\<eps\\>|λ"]);
    assert_eq!(read(Att, "0 0 a <eps>").lines(), ["0 -> 0 a|λ"]);
}

#[test]
fn wildcards_are_the_symbols_that_the_file_does_not_name() {
    let text = "0 0 a b\n0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 @_UNKNOWN_SYMBOL_@ @_UNKNOWN_SYMBOL_@";
    let letters = ["a", "b", "c", "d"];
    let import = read_with(Att, text, &with_alphabets(&letters, &letters)).unwrap();
    assert_eq!(
        import.lines(),
        ["a|b", "c|c", "d|d", "c|d", "d|c"].map(|label| format!("0 -> 0 {label}"))
    );
    assert_refusals(Att, &[(text, 2, "--input-alphabet")]);
}

#[test]
fn an_acceptor_copies_its_input() {
    assert_eq!(read(Att, "0 0 a\n0").lines(), ["0 -> 0 a|a"]);
    let options = ImportOptions {
        acceptor: true,
        ..ImportOptions::default()
    };
    assert_eq!(
        read_with(Att, "0 0 a 0.5", &options).unwrap().lines(),
        ["0 -> 0 a|a"]
    );
}

#[test]
fn tabs_part_the_fields_unless_they_only_align_them() {
    for (arc, label) in [
        ("0\t0\tgo left\t x ", "go␣left|␣x␣"),
        ("0\t0\ta\t ", "a|␣"),
        ("0\t0\t0\t", "0|λ"),
        ("0\t0\ta\t\t1.5", "a|λ"),
        ("0\t0\t0\tε\t0.000000\t", "0|λ"),
        ("0\t0\tgo@_SPACE_@left\t0", "go␣left|0"),
        ("0\t0\t\ta\t\tb", "a|b"),
        ("0\t0\ta\t\tb", "a|b"),
        ("0\t 0\t a\t b", "a|b"),
        ("0 0\ta b", "a|b"),
        ("0\t0\ta b", "a|b"),
        ("0\t0\ta\tb \n0 ", "a|b"),
    ] {
        assert_eq!(
            read(Att, &format!("{arc}\n0")).lines(),
            [format!("0 -> 0 {label}")],
            "{arc:?}"
        );
    }
}

#[test]
fn a_later_final_line_replaces_an_earlier_one() {
    assert_eq!(
        read(Att, "0 1 a b\n0\n1 Infinity\n0 Infinity\n1").states(),
        ">0 1*"
    );
}

#[test]
fn final_states_that_were_joined_are_final_again() {
    let import = read(Att, "0 1 a x\n1 2 a x\n2 0 a x\n1 3 ε ε\n2 3 ε ε\n3");
    assert_eq!((&*import.states(), import.lines().len()), (">0 1* 2*", 3));
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    assert_refusals(
        Att,
        &[
            ("0 1 a b\n--\n0 1 a b", 2, "several machines"),
            ("0 1 a 0.5", 1, "--acceptor"),
            ("0 1 a b\n1 0 a", 2, "--acceptor"),
            ("0 1 a b 1/3", 1, "weight"),
            ("0 1 a b 1 2", 1, "too many columns"),
            ("0 1 @P.CASE.NOM@ a", 1, "flag diacritic"),
            ("0 1 a b\n1 1 @0@ b", 2, "cycle that reads nothing"),
            ("<eps> 0\na 1", 1, "symbol table"),
        ],
    );
}
