use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::*;
use crate::machine::{Alphabet, Source, Transducer};
use crate::session::gallery::GALLERY;
use crate::{Verdict, analyse, analyse_parametric};

fn machine(lines: &[[&str; 4]]) -> Transducer {
    let bits = Alphabet::new(["0", "1"]).unwrap();
    let mut machine = Transducer::new(bits.clone(), bits);
    machine.set_initial(lines[0][0], true);
    for [from, read, write, to] in lines {
        machine.add_transition(from, read, write, to).unwrap();
    }
    machine
}

fn diagnose(machine: &Transducer, source: &str) -> Diagnosis {
    let (source, control) = (Source::with_parameters(source).unwrap(), Control::new());
    match source.parameters() {
        [] => analyse(machine.clone(), &source, &control)
            .unwrap()
            .diagnose(&control),
        _ => analyse_parametric(machine.clone(), &source, &control)
            .unwrap()
            .diagnose(&control),
    }
    .unwrap()
}

#[test]
fn figure_2_has_a_reason_and_no_mend() {
    let found = diagnose(&GALLERY[0].session().transducer, "1/2,1/2");
    assert_eq!(
        found.to_string(),
        "The next symbol is 0 with chance 3/5, not 1/2"
    );
    assert!(found.mends().is_empty() && found.has_every_mend());
}

#[test]
fn a_mend_holds_for_every_value_of_a_parameter() {
    let broken = machine(&[
        ["s", "0", "", "a"],
        ["s", "1", "", "b"],
        ["a", "0", "", "s"],
        ["a", "1", "0", "s"],
        ["b", "0", "1", "s"],
        ["b", "1", "1", "s"],
    ]);
    let lines = |source| {
        let mends = diagnose(&broken, source).mends.found;
        Vec::from_iter(mends.iter().map(|it| mend_line(&broken, it).join(": ")))
    };
    assert!(lines("1/2,1/2").contains(&"a -0|λ→ s: write 0".into()));
    assert_eq!(lines("p,1-p"), ["b -1|1→ s: write nothing"]);
    let third = [BigRational::new(1.into(), 3.into())];
    assert_eq!(
        diagnose(&broken, "p,1-p").next(&third),
        diagnose(&broken, "1/3,2/3").next(&[])
    );
}

#[test]
fn a_silent_component_is_reached_by_the_input() {
    let silent = machine(&[
        ["s", "0", "0", "s"],
        ["s", "1", "1", "t"],
        ["t", "0", "", "t"],
        ["t", "1", "", "t"],
    ]);
    let found = diagnose(&silent, "1/2,1/2");
    assert_eq!(
        (found.after(), found.input()),
        (None, Some(vec![Symbol(1), Symbol(0)]))
    );
}

/// The search leaves some changes out, and stops at a verdict. Here every change gets a whole analysis.
#[test]
fn the_mends_are_those_that_trying_every_change_finds() {
    let (mut random, mut mended) = (ChaCha8Rng::seed_from_u64(21), 0);
    let (names, words) = (["a", "b", "c"], ["", "0", "1", "00", "01", "10", "11"]);
    for round in 0..60 {
        let mut pick = |count: u32| (random.next_u32() % count) as usize;
        let mut lines = Vec::from_iter((0..6).map(|at| {
            [
                names[at / 2],
                words[1 + at % 2],
                words[1 + at % 2],
                names[pick(3)],
            ]
        }));
        for _ in 0..=pick(2) {
            lines[pick(6)][2] = words[pick(7)];
        }
        if round % 5 == 0 {
            lines[pick(6)][1] = "0";
        }
        let source = ["1/2,1/2", "1/2,1/2", "1/3,2/3", "1/2,1/2;1,0"][round % 4];
        let preserves = |lines: &[[&str; 4]]| {
            let analysis =
                analyse(machine(lines), &source.parse().unwrap(), &Control::new()).unwrap();
            (analysis.verdict() == Verdict::Preserves).then(|| !analysis.is_vacuous())
        };
        let (broken, mut wanted) = (machine(&lines), Vec::new());
        let states = Vec::from_iter(broken.states().map(|state| broken.name(state)));
        for place in (0..6).filter(|_| preserves(&lines).is_none()) {
            for (field, value) in words
                .map(|it| (2, it))
                .into_iter()
                .chain(states.iter().map(|&it| (3, it)))
            {
                let mut changed = lines.clone();
                changed[place][field] = value;
                wanted
                    .extend((preserves(&changed) == Some(true)).then(|| changed[place].join(" ")));
            }
        }
        let found = diagnose(&broken, source);
        let spelled = found.mends().iter().map(|mend| {
            let mut changed = broken.clone();
            mend.apply(&mut changed);
            let it = &changed.transitions()[mend.transition];
            let (read, word) = (
                broken.input().name(it.read),
                broken.output().spell(it.write()),
            );
            [broken.name(it.from), read, &word, broken.name(it.to)].join(" ")
        });
        assert_eq!(Vec::from_iter(spelled), wanted, "{lines:?} on {source}");
        mended += usize::from(!wanted.is_empty());

        if let Some((fault, skew)) = found
            .fault
            .as_ref()
            .and_then(|it| Some((it, it.skew.as_ref()?)))
        {
            let one = BigRational::from_integer(1.into());
            assert_eq!(found.next(&[]).unwrap().iter().sum::<BigRational>(), one);
            assert_eq!(
                skew.shares.iter().map(|it| &it.share).sum::<BigRational>(),
                one
            );
            assert!(
                fault
                    .output(&broken)
                    .windows(skew.block.len())
                    .any(|it| it == skew.block)
            );
        }
    }
    assert!(mended > 10);
}
