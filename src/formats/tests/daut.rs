use super::{assert_refusals, read, read_with, with_alphabets};
use crate::formats::Format::Daut;
use crate::formats::export::daut;
use crate::machine::{Alphabet, Transducer};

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

/// The labels that one entry stands for, under a context.
fn labels(context: &str, entry: &str) -> String {
    let lines = read(Daut, &format!("context = {context}\n0 0 {entry}")).lines();
    lines.join(", ").replace("0 -> 0 ", "")
}

#[test]
fn the_zero_of_the_weights_is_no_transition() {
    for (weights, entry) in [
        ("q", "<0>a, <0/3>[a], <1/2>b"),
        ("b", "\\z, <0>a, b"),
        ("zmin", "<oo>a, <0>b"),
        ("log", "<oo>a, <0>b"),
        ("polynomialset<law, q>", "<\\z>a, <<2>0>b"),
    ] {
        assert_eq!(labels(&format!("lal_char(ab), {weights}"), entry), "b|b");
    }
    assert_eq!(
        read(Daut, "ctx = lal, z\n$ 0 <0>\n$ 1\n0 $\n1 $ <0>").states(),
        "0* >1"
    );
}

#[test]
fn labels_follow_the_grammar_of_vcsn() {
    let strings = "lat<lal<string('go'a)>, law<string(ab'ab''-1')>>, b";
    for (context, entry, expected) in [
        ("lat<lal(ab), law(xy)>, b", "(a|xy), (b|\\e)", "a|xy, b|λ"),
        ("lat<lal(\\(a), law(\\))>, b", "(|), a|))", "(|), a|))"),
        ("lat<lal(ab), lal(xy)>, b", "[(a,y)-(b,x)]", "a|y, b|x"),
        ("lat<lal(ab), lan(x)>, b", "[^a|x]", "a|λ, b|λ, b|x"),
        (
            "lat<lal(ab), nullableset<letterset<char_letters(x)>>>, b",
            "[a|x-b|x]",
            "a|x, b|λ, b|x",
        ),
        (
            "lat<lal(\"), law(\\x23\")>, b",
            "\"|\"\\x23",
            "\\\"|\\\"\\#",
        ),
        ("letterset<char_letters( a)>, b", "\\ , a", "␣|␣, a|a"),
        (strings, "'go'|a'ab'b'-1', a|ab", "go|a ab b -1, a|a b"),
        (strings, "go|ab -1, a|ba", "go|ab -1, a|b a"),
    ] {
        assert_eq!(labels(context, entry), expected, "{entry}");
    }
}

#[test]
fn what_is_written_is_what_vcsn_takes() {
    let text = |input: [&str; 2], output: [&str; 3], state| {
        let sides = [&input[..], &output].map(|names| Alphabet::new(names).unwrap());
        let mut machine = Transducer::new(sides[0].clone(), sides[1].clone());
        machine
            .add_transition(state, input[0], &output.join(" "), "q")
            .unwrap();
        daut::write(&machine)
    };
    let long = text(["go", "é"], ["up", "-1", "(#)"], "é\n").text;
    assert!(
        long.contains(r"letterset<string_letters('go''é')>"),
        "{long}"
    );
    assert!(
        long.contains(r#""é\x0a" -> q 'go'|'up''-1''\(\x23\)'"#),
        "{long}"
    );
    let short = text(["(", "-"], ["+", "/", "#"], "$");
    assert!(short.text.contains(r"char_letters(\(\-)"), "{short:?}");
    assert!(short.text.contains(r#""$" -> q \(|\+\/\x23"#), "{short:?}");
    assert!(short.notices[0].contains("a state `$`"));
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
