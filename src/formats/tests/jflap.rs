use super::{assert_refusals, read, read_with, with_alphabets};
use crate::formats::Format::Jflap;
use crate::formats::ImportOptions;
use crate::machine::Selection;

fn file(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>\n<automaton>{body}</automaton></structure>")
}

#[test]
fn every_character_is_a_symbol() {
    let body = "<transition><from>0</from><to>0</to><read>a,</read><transout>&lt; <![CDATA[&]]></transout></transition>
        <state id='0' name='a&amp;b'><initial/></state>";
    let import = read(Jflap, &file("mealy", body));
    assert_eq!(import.alphabets(), ", a / & < ␣");
    assert_eq!(import.states(), ">a&b* a&b.1*");
    assert!(import.lines()[1].ends_with("\\,|\\<␣&"));
}

#[test]
fn a_moore_machine_writes_its_first_output_first() {
    let body = "<state id='0'><initial/><output>x</output></state><state id='1' name='q0'><output>yy</output></state>
        <transition><from>0</from><to>1</to><read>a</read></transition>
        <transition><from>1</from><to>0</to><read>a</read></transition>";
    let import = read(Jflap, &file("moore", body));
    assert_eq!(
        import.lines(),
        ["q0 -> q0.1 a|yy", "q0.1 -> q0 a|x", "q0.2 -> q0.1 a|xyy"]
    );
    assert_eq!(import.states(), "q0* q0.1* >q0.2*");
}

/// A machine of three states, whose transitions also write what they read.
fn three_states(kind: &str, finals: &[u8], transitions: &[(u8, &str, u8)]) -> String {
    let state = |id| {
        let initial = if id == 0 { "<initial/>" } else { "" };
        let ring = if finals.contains(&id) { "<final/>" } else { "" };
        format!("<state id='{id}'>{initial}{ring}</state>")
    };
    let transition = |(from, read, to): &(u8, &str, u8)| {
        format!(
            "<transition><from>{from}</from><to>{to}</to><read>{read}</read><transout>{read}</transout></transition>"
        )
    };
    file(
        kind,
        &(0..3)
            .map(state)
            .chain(transitions.iter().map(transition))
            .collect::<String>(),
    )
}

#[test]
fn a_finite_automaton_copies_and_has_ranges() {
    let import = read(Jflap, &three_states("fa", &[1], &[(0, "[a-c]", 1)]));
    assert_eq!(
        import.lines(),
        ["q0 -> q1 a|a", "q0 -> q1 b|b", "q0 -> q1 c|c"]
    );
    assert_eq!(import.states(), ">q0 q1* q2");
    assert_eq!(
        read(Jflap, &three_states("fa", &[], &[])).states(),
        ">q0 q1 q2"
    );
    assert!(read(Jflap, &three_states("fa", &[], &[(0, "0,1", 0)])).notes("not a list"));
}

#[test]
fn a_language_of_finite_words_is_kept_or_refused() {
    let options = ImportOptions {
        finite_words: true,
        ..ImportOptions::default()
    };
    let language = |finals, transitions| {
        read_with(Jflap, &three_states("fa", finals, transitions), &options).unwrap()
    };
    assert_eq!(
        language(&[0, 1, 2], &[(0, "ab", 0)]).states(),
        ">q0* q1* q2* q0.3"
    );
    // `a` is a word of it, though the one state that reads after it is not final.
    let passing = language(&[0, 1], &[(0, "a", 1), (1, "", 2), (2, "a", 2)]);
    assert!(passing.transducer.selector(Selection::Oblivious).is_err());
}

#[test]
fn a_typed_lambda_is_reported_unless_it_is_declared() {
    let text = three_states("mealy", &[], &[(0, "a", 1), (1, "λ", 0)]);
    let import = read(Jflap, &text);
    assert_eq!(import.lines(), ["q0 -> q0 a|a"]);
    assert!(import.notes("`λ` in an input taken as") && import.notes("`λ` in an output"));
    let import = read_with(Jflap, &text, &with_alphabets(&["a", "λ"], &["a", "λ"])).unwrap();
    assert!(import.lines().len() == 2 && !import.notes("empty word"));
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let entities = "<!DOCTYPE a [<!ENTITY b 'c'>]><structure>&b;</structure>";
    assert_refusals(
        Jflap,
        &[
            (&file("pda", ""), 1, "Mealy or Moore"),
            (
                &file("mealy", "<transition><from>3</from></transition>"),
                2,
                "no state has the id `3`",
            ),
            (
                &file("mealy", "<state id='1'/><state id='1'/>"),
                2,
                "two states",
            ),
            (&file("mealy", "").repeat(2), 2, "several machines"),
            (&file("mealy", &"<a>".repeat(100_000)), 2, "nests deeper"),
            ("<structure><type>mealy</type>", 1, "ends too soon"),
            ("<structure type='editor_panel'/>", 1, "JFLAP 8"),
            (
                &three_states("fa", &[], &[(0, "x[0-9]", 0)]),
                2,
                "only the range",
            ),
            ("<svg/>", 1, "not a JFLAP"),
            (entities, 1, "unknown entity"),
        ],
    );
}
