use super::{assert_refusals, read};
use crate::formats::Format::Jflap;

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
            ("<svg/>", 1, "not a JFLAP"),
            (entities, 1, "unknown entity"),
        ],
    );
}
