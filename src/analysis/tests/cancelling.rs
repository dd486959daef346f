//! Work that has begun stops when it is cancelled, and leaves nothing wrong behind.

use super::paths::{case, tunings};
use super::writing;
use crate::analysis::{Analysis, Witness, decompose};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

fn answers(analysis: &Analysis, control: &Control) -> Result<Vec<(Option<Witness>, usize)>> {
    analysis.decide(control)?;
    let answer = |it: crate::Component| {
        Ok((
            it.find_witness(control)?.cloned(),
            it.minimal_dimension(control)?,
        ))
    };
    writing(analysis).map(answer).collect()
}

#[test]
fn every_stage_can_be_cancelled_and_taken_up_again() {
    let mut cancelled = 0;
    for (seed, tuning) in (0..48).zip(tunings().into_iter().cycle()) {
        let (machine, source) = case(seed);
        let fresh = || decompose(machine.clone(), &source, &Control::tuned(tuning, None)).unwrap();
        let whole = Control::tuned(tuning, None);
        let expected = answers(&fresh(), &whole);
        for (place, stage) in whole.history().into_iter().enumerate() {
            let (analysis, control) = (fresh(), Control::tuned(tuning, Some(place)));
            let found = answers(&analysis, &control);
            // Two threads may both begin a stage that they share, so a run can have one fewer.
            if control.history().len() <= place {
                continue;
            }
            assert_eq!(found, Err(Error::Cancelled), "seed {seed}, while {stage}");
            assert_eq!(
                answers(&analysis, &Control::new()),
                expected,
                "seed {seed}, after {stage}"
            );
            cancelled += 1;
        }
    }
    assert!(cancelled > 150, "{cancelled}");
}
