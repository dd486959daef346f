//! Vacuous passes and unused symbols are explained, in `check` and in the library.

use borel::{Control, Source, Transducer, Vacuity, analyse};
use serde_json::{Value, json};

use crate::machines::digits;
use crate::program::borel;

/// A machine over bits, in daut, whose state `p` is initial.
fn machine(lines: &str) -> String {
    format!(
        "context = lat<lal_char(01), law_char(01)>, b\n$ -> p\n{}",
        lines.replace("; ", "\n")
    )
}

fn vacuity(lines: &str, source: &str) -> Value {
    let command = ["check", "-", "--json", "--source", source];
    let mut found = borel(&command, &machine(lines)).json()["vacuity"].take();
    if let Some(found) = found.as_object_mut() {
        assert!(found.remove("cause").is_some() && found.remove("remedy").is_some());
    }
    found
}

fn missing(state: &str, letter: &str, dead_end: Option<&str>) -> Value {
    json!({"kind": "missing-letter", "state": state, "letter": letter, "dead_end": dead_end})
}

#[test]
fn each_kind_of_vacuous_pass_has_its_reason() {
    for (lines, reason) in [
        ("p p 0|0, 1|1; p $", Value::Null),
        ("p $", json!({"kind": "no-transition"})),
        ("p p 0|0, 1|1", json!({"kind": "no-accepting-state"})),
        (
            "p q 0|0, 1|1; q q 0|0, 1|1; p $",
            json!({"kind": "no-accepting-cycle"}),
        ),
        (
            "p p 0|0; p $",
            json!({"kind": "never-read", "symbols": ["1"]}),
        ),
        // That `p` lacks a letter too is harmless: runs leave it.
        ("p q 1|1; q q 0|0; p $; q $", missing("q", "1", None)),
        (
            "p p 0|0; p q 1|1; q q 0|0, 1|1; p $",
            missing("p", "1", Some("q")),
        ),
    ] {
        assert_eq!(vacuity(lines, "uniform"), reason, "{lines}");
    }
}

#[test]
fn a_letter_that_the_source_never_gives_is_not_blamed() {
    assert_eq!(vacuity("p p 0|0; p $", "1,0"), Value::Null);
    let no_two_ones = "p p 0|0; p q 1|1; q p 0|0; p $";
    assert_eq!(vacuity(no_two_ones, "1/2,1/2;1,0"), Value::Null);
    assert_eq!(
        vacuity(no_two_ones, "1/3,2/3;1/2,1/2"),
        missing("q", "1", None)
    );
    assert_eq!(
        vacuity("p p 0|0; p q 1|1; q q 0|0, 1|1; q $", "1,0"),
        json!({"kind": "avoided-by-source"})
    );
}

#[test]
fn every_small_vacuous_machine_lacks_what_it_is_said_to_lack() {
    let mut explained = 0;
    // Three states and two letters; the target 3 stands for no transition.
    for code in 0..4_usize.pow(6) {
        let target = |state: usize, letter: usize| code >> (4 * state + 2 * letter) & 3;
        let mut machine = Transducer::new(digits(2), digits(2));
        for (state, letter) in (0..6).map(|pair| (pair / 2, pair % 2)) {
            let [from, read, to] = [state, letter, target(state, letter)].map(|n| n.to_string());
            if to != "3" {
                machine.add_transition(&from, &read, &read, &to).unwrap();
            }
        }
        machine.set_initial("0", true);
        let analysis = analyse(machine, &Source::default(), &Control::new()).unwrap();
        assert_eq!(analysis.vacuity().is_some(), analysis.is_vacuous());
        assert_ne!(analysis.vacuity(), Some(Vacuity::AvoidedBySource));
        if let Some(Vacuity::MissingLetter {
            state,
            letter,
            dead_end,
            ..
        }) = analysis.vacuity()
        {
            let number = |state| analysis.transducer().name(state).parse().unwrap();
            assert_eq!(
                target(number(state), letter.index()),
                dead_end.map_or(3, number)
            );
            assert!(dead_end.is_none_or(|end| analysis.useless_states().any(|q| q == end)));
            explained += 1;
        }
    }
    assert!(explained > 1_000);
}

#[test]
fn strict_fails_a_vacuous_pass_and_nothing_else() {
    for (lines, codes) in [
        ("p p 0|0; p $", [0, 1]),
        ("p p 0|0, 1|1; p $", [0, 0]),
        ("p p 0|0, 0|1; p $", [3, 3]),
    ] {
        let commands = [&["check", "-"][..], &["check", "-", "--strict"]];
        assert_eq!(
            commands.map(|command| borel(command, &machine(lines)).code),
            codes
        );
    }
    assert!(borel(&["check", "-"], &machine("p p 0|01; p $")).out.starts_with(
        "Preserves normality vacuously: input symbol 1 is never read, so no normal input is accepted\n  \
         add transitions that read it, or take it out of the input alphabet\n"
    ));
}

#[test]
fn a_symbol_that_is_never_written_is_named() {
    for (written, unwritten, is_witness) in [("1", "0", true), ("0", "1", false)] {
        let machine = machine(&format!("p p 0|{written}, 1|{written}; p $"));
        let text = borel(&["check", "-"], &machine).out;
        assert!(text.contains(&format!("output symbol {unwritten} is never written")));
        assert_eq!(text.contains("the witness never occurs"), is_witness);
        let found = borel(&["check", "-", "--json"], &machine).json();
        assert_eq!(found["never_written"], json!([unwritten]));
        assert_eq!(found["components"][0]["witness_never_written"], is_witness);
    }
}

#[test]
fn a_slip_is_named_as_the_likely_cause() {
    let figure_2 = "p p 0|0; p 2 1|10; p 3 0|1; 2 p 0|0; 3 4 1|\\e; 4 3 0|0, 1|\\e; 4 p 1|1";
    for (lines, said) in [
        (
            format!("{figure_2}; p $; 2 $; 3 $; 4 $"),
            "every state accepts, as new states do by default; run 2 would be rejected if 3 and 4 did not accept",
        ),
        (
            format!("{figure_2}; p $; 4 $"),
            "and neither choice is rejected; run 2 would be rejected if 4 did not accept",
        ),
        (
            "p p 0|0, 0|1, 1|1; p $".into(),
            "state p has two transitions that read 0, and the runs meet again in p",
        ),
        (
            "$ q; p p 0|0; q q 0|1; p $; q $".into(),
            "p and q are both initial",
        ),
    ] {
        let text = borel(&["check", "-"], &machine(&lines)).out;
        assert!(text.contains(said), "{text}");
    }
    for (alphabets, lines, said) in [
        (
            ["01O", "01"],
            "p p O|0, 1|1",
            "if O is a slip for 0, correct the transition from p to p that reads it; otherwise add",
        ),
        (
            ["019", "01"],
            "p q 0|0, 1|1; q p 9|0, 1|1",
            "if 9 is a slip for 0, correct the transition from q to p that reads it",
        ),
        (
            ["01", "01l"],
            "p p 0|0, 1|l",
            "if l is a slip for 1, correct the transition from p to p that writes it",
        ),
        (
            ["012", "01"],
            "p q 0|0, 1|1, 2|1; q p 0|0, 1|1",
            "\n  add a transition from q that reads 2",
        ),
    ] {
        let file = machine(&format!("{lines}; p $"))
            .replace("lal_char(01)", &format!("lal_char({})", alphabets[0]));
        let text = borel(
            &["check", "-"],
            &file.replace("law_char(01)", &format!("law_char({})", alphabets[1])),
        )
        .out;
        assert!(text.contains(said), "{text}");
    }
}
