use proptest::prelude::*;

use super::properties::seeded;
use super::{read, read_with};
use crate::formats::Format::Daut;
use crate::formats::ImportOptions;
use crate::machine::{State, Transducer};

#[test]
fn chains_become_words_and_their_states_go() {
    let import = read(Daut, "$ p\np c a|x\nc d |y\nd p |z, |\np $");
    assert_eq!(import.lines(), ["p -> p a|xyz", "p -> p a|xy"]);
    assert_eq!(import.states(), ">p*");
    assert!(import.notes("3 arcs reading nothing folded"));
}

#[test]
fn output_before_any_input_comes_first() {
    let import = read(Daut, "$ s\ns p |x\np p a|y\np $");
    assert_eq!(
        (import.lines(), &*import.states()),
        (vec!["p -> p a|y".into(), "s -> p a|xy".into()], ">s p*")
    );
}

#[test]
fn a_final_state_inside_a_chain_still_counts() {
    assert_eq!(read(Daut, "$ p\np f a|x\nf p |y\nf $").states(), ">p*");
    let import = read(Daut, "$ p\np f a|x\nf p |y\np p b|x\nf $");
    assert_eq!(import.states(), ">p p.2*");
    assert_eq!(
        import.lines(),
        [
            "p -> p.2 a|xy",
            "p -> p b|x",
            "p.2 -> p.2 a|xy",
            "p.2 -> p b|x"
        ]
    );
}

#[test]
fn long_labels_share_their_prefixes() {
    let import = read(Daut, "p p 00|x, 01|y, 1|\np $");
    assert_eq!(
        import.lines(),
        ["p -> p.1 0|λ", "p.1 -> p 0|x", "p.1 -> p 1|y", "p -> p 1|λ"]
    );
    assert_eq!(import.states(), ">p* p.1*");
    assert_eq!(read(Daut, "p q 00|x\nq $").states(), ">p q* p.2");
}

#[test]
fn an_arc_that_no_run_takes_is_not_lost_silently() {
    assert!(read(Daut, "p p a|x\nq p |y").notes("1 arc reading nothing dropped"));
}

#[test]
fn exponentially_many_paths_are_refused() {
    let forks: String = (0..60).map(|q| format!("{q} {} |x, |y\n", q + 1)).collect();
    let error = read_with(
        Daut,
        &format!("p 0 a|x\n{forks}60 p a|x"),
        &ImportOptions::default(),
    );
    assert!(error.unwrap_err().cause().contains("limit"));
}

/// From, what it reads, what it writes, to.
type Arc = (usize, String, String, usize);

/// What each run on `input` writes, and whether it enters a final state.
fn runs(
    arcs: &[Arc],
    finals: &[bool],
    at: usize,
    input: &str,
    run: (String, bool),
    found: &mut Vec<(String, bool)>,
) {
    if input.is_empty() {
        return found.push(run);
    }
    for (_, read, write, to) in arcs.iter().filter(|arc| arc.0 == at) {
        if let Some(rest) = input.strip_prefix(read.as_str()) {
            runs(
                arcs,
                finals,
                *to,
                rest,
                (format!("{}{write}", run.0), run.1 || finals[*to]),
                found,
            );
        }
    }
}

fn arcs_of(machine: &Transducer) -> Vec<Arc> {
    let arc = |t: &crate::Transition| {
        (
            t.from.index(),
            machine.input().name(t.read).into(),
            machine.output().spell(t.write()),
            t.to.index(),
        )
    };
    machine.transitions().iter().map(arc).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Runs are compared between two marks, `s` and `t`, so that both machines stop at one place.
    #[test]
    fn folding_and_splitting_keep_every_run(
        arcs in prop::collection::vec((0..4_usize, "[01]{0,2}", "[xy]{0,2}", 0..4_usize), 1..9),
        finals in any::<[bool; 4]>(),
        input in "[01]{0,4}",
    ) {
        let mut arcs: Vec<Arc> = arcs.into_iter().filter(|arc| !arc.1.is_empty() || arc.0 < arc.3).collect();
        arcs.push((4, "s".into(), String::new(), 0));
        arcs.extend((0..4).map(|state| (state, "t".into(), String::new(), 5)));
        let finals = [&finals[..], &[false; 2]].concat();
        let mut text = String::from("context = lat<law(01st), law(xy)>, b\n$ 4\n");
        text.extend(arcs.iter().map(|(from, read, write, to)| format!("{from} {to} {read}|{write}\n")));
        text.extend((0..4).filter(|&state| finals[state]).map(|state| format!("{state} $\n")));

        let machine = read(Daut, &text).transducer;
        let start = machine.initial_states().map(State::index).next().unwrap();
        let [before, after] = [(&arcs, &finals, 4), (&arcs_of(&machine), &machine.accepting, start)].map(|(arcs, finals, start)| {
            let mut found = Vec::new();
            runs(arcs, finals, start, &format!("s{input}t"), Default::default(), &mut found);
            found.sort();
            found
        });
        prop_assert_eq!(before, after);
    }
}
