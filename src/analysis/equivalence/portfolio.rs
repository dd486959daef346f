//! The tests of equivalence, in the order in which they are tried.
//!
//! The unsolved Perron vector can cost far more than the verdict, so the tests that do without it
//! come first: [`LINEAR`] once, and then [`BUDGETED`] in rounds of growing work. [`GENERAL`] solves
//! for that vector, and settles every machine.

use super::bias::{Bias, Decision};
use super::dimension_one::has_dimension_one;
use super::first::Difference;
use super::short_blocks::{Patience, Scan};
use super::subtraction::Subtraction;
use super::{identity_test, rounded_basis, small_basis, sparse_words, two_sided};
use crate::analysis::direction::Direction;
use crate::analysis::frequency::exact_frequency;
use crate::analysis::measure::Measure;
use crate::analysis::steps::Steps;
use crate::exact::Bounds;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::portfolio::Attempt::{self, Found, GaveUp};
use crate::support::portfolio::{Portfolio, Solved, or_give_up};
use crate::support::tuning::equivalence::*;

type Outcome = Result<Attempt<Decision>>;
type Method = fn(&mut Search) -> Outcome;

/// A few passes over the transitions each. They settle nearly all machines.
const LINEAR: Portfolio<Method> = Portfolio {
    question: "equivalence",
    methods: &[
        ("dimension-one", |it| it.dimension_one(it.steps.known())),
        ("single-symbols", |it| {
            it.scan(it.singles(), Patience::UntilTie)
        }),
        ("dimension-one", |it| it.dimension_one(it.steps.unsolved())),
        ("short-blocks", |it| {
            it.unless_vector_is_free(Search::first_longer_blocks)
        }),
        ("small-basis", |it| {
            it.unless_vector_is_free(Search::small_basis)
        }),
    ],
};

/// Each may do about [`Search::work`] multiplications.
const BUDGETED: Portfolio<Method> = Portfolio {
    question: "equivalence",
    methods: &[
        ("short-blocks", |it| it.more_blocks()),
        ("small-basis", |it| it.small_basis()),
    ],
};

/// With both Perron vectors. The later ones rely on the first having passed every symbol.
const GENERAL: Portfolio<Method> = Portfolio {
    question: "equivalence",
    methods: &[
        ("single-symbols", |it| it.single_symbols_exactly()),
        ("sparse-words", |it| it.sparse_words(Direction::Forward)),
        ("sparse-words", |it| it.sparse_words(Direction::Backward)),
        ("two-sided-basis", |it| {
            it.unless_first_is_wanted(|it| it.two_sided(it.work))
        }),
        ("identity-test", |it| {
            it.unless_first_is_wanted(Search::identity_test)
        }),
        ("two-sided-basis", |it| it.two_sided(u64::MAX)),
    ],
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Effort {
    /// Any block that differs will do, when the first is slow to prove.
    Verdict,
    FirstWitness,
}

/// What the linear tests show.
#[derive(Clone, Debug)]
pub(in crate::analysis) enum Precheck {
    Decided(Solved<Decision>),
    /// With the blocks that need not be compared again.
    Open(Scan),
}

/// Tries the linear tests on the component, and then on each of its bisimulation quotients. It is
/// never refused.
pub(in crate::analysis) fn precheck(steps: Steps, control: &Control) -> Result<Precheck> {
    log::debug!("equivalence: a component of size {}", steps.graph.size());
    let mut search = Search::new(steps, Effort::Verdict, control);
    search.work = LINEAR_WORK_PER_STATE * steps.cache.normalized_size as u64;
    if let Some(solved) = LINEAR.attempt(&mut search)? {
        return Ok(Precheck::Decided(solved));
    }
    match within_limits(steps.quotient(control))?.flatten() {
        Some(quotient) => precheck(quotient, control),
        None => Ok(Precheck::Open(search.scan)),
    }
}

/// Goes on from where [`precheck`] stopped.
pub(in crate::analysis) fn decide(
    steps: Steps,
    precheck: &Precheck,
    effort: Effort,
    control: &Control,
) -> Result<Solved<Decision>> {
    let scan = match precheck {
        Precheck::Decided(solved) => return Ok(solved.clone()),
        Precheck::Open(scan) => scan.clone(),
    };
    let (steps, most) = (
        steps.smallest_quotient(control)?,
        control.tuning().quick_work,
    );
    let mut search = Search {
        scan,
        ..Search::new(steps, effort, control)
    };
    if !steps.is_unsolved_side_cheap(control)? {
        let more = |work: &u64| Some(4 * work).filter(|work| (1..=most).contains(work));
        for work in std::iter::successors(Some(most.min(FIRST_ROUND_WORK)), more) {
            log::debug!("equivalence: a round of {work} multiplications");
            search.work = work;
            if search.solves_vector_within(work)? {
                break;
            }
            if let Some(solved) = BUDGETED.attempt(&mut search)? {
                return Ok(solved);
            }
        }
    }
    steps.eigenvector(steps.unsolved(), control)?;
    search.work = if effort == Effort::Verdict {
        most
    } else {
        u64::MAX
    };
    GENERAL.solve(&mut search)
}

/// What the methods are given.
struct Search<'a> {
    steps: Steps<'a>,
    effort: Effort,
    /// What one method may spend, in multiplications.
    work: u64,
    scan: Scan,
    /// What bounds on frequencies had cost before this search.
    work_before: u64,
    control: &'a Control,
}

impl<'a> Search<'a> {
    fn new(steps: Steps<'a>, effort: Effort, control: &'a Control) -> Self {
        let (scan, work_before) = (Scan::default(), steps.enclosing_work());
        Self {
            steps,
            effort,
            work: 0,
            scan,
            work_before,
            control,
        }
    }

    /// The symbols to compare. The last has whatever frequency the others leave.
    fn singles(&self) -> usize {
        self.steps.symbols() - 1
    }

    fn unless_vector_is_free(&mut self, method: fn(&mut Self) -> Outcome) -> Outcome {
        match self.steps.is_unsolved_side_free(self.control) {
            true => Ok(GaveUp("solving for both Perron vectors costs less")),
            false => method(self),
        }
    }

    fn unless_first_is_wanted(&mut self, method: fn(&mut Self) -> Outcome) -> Outcome {
        match self.effort {
            Effort::FirstWitness => Ok(GaveUp("it may miss the first block")),
            Effort::Verdict => or_give_up(method(self)),
        }
    }

    fn solves_vector_within(&self, work: u64) -> Result<bool> {
        let work = work.min(self.control.tuning().eigenvector_work);
        self.steps.solve_if_quick(work, self.control)
    }

    fn dimension_one(&self, side: Direction) -> Outcome {
        if side != self.steps.known() && !self.steps.cache.eigenvectors.is_at_hand(side) {
            return Ok(GaveUp("the other Perron vector is not at hand"));
        }
        let holds = has_dimension_one(self.steps, side, self.control)?;
        Ok(Attempt::found_or(
            holds.then_some(Decision::Equal),
            "the symbols act differently",
        ))
    }

    /// Compares blocks until `end` of them have been passed.
    fn scan(&mut self, end: usize, patience: Patience) -> Outcome {
        let bias = self.scan.advance(self.steps, end, patience, self.control)?;
        Ok(Attempt::found_or(
            bias.map(Decision::from),
            "none is seen to differ",
        ))
    }

    fn first_longer_blocks(&mut self) -> Outcome {
        self.scan(self.singles() + LINEAR_BLOCKS, Patience::UntilTie)
    }

    fn more_blocks(&mut self) -> Outcome {
        let patience = match self.effort {
            Effort::Verdict => Patience::PastTies,
            Effort::FirstWitness => Patience::Exact,
        };
        let affordable = self.work / (BLOCK_WORK_PER_STATE * self.steps.graph.size() as u64);
        let end = self.steps.symbols() + LINEAR_BLOCKS + affordable as usize;
        while self.scan.passed() < end
            && self.steps.enclosing_work() - self.work_before <= self.work
        {
            if let found @ Found(_) = self.scan(self.scan.passed() + 1, patience)? {
                return Ok(found);
            }
        }
        Ok(GaveUp("none is seen to differ"))
    }

    fn single_symbols_exactly(&mut self) -> Outcome {
        self.scan = Scan::default();
        self.scan(self.singles(), Patience::Exact)
    }

    fn small_basis(&mut self) -> Outcome {
        let Self {
            steps,
            work,
            control,
            ..
        } = *self;
        if steps.target().with_memory().is_some() {
            return Ok(GaveUp("the target has memory"));
        }
        let automaton = match steps.new_states() > NEW_STATES_FOR_MERGING * steps.graph.size() {
            true => steps.merged(control)?,
            false => steps.automaton(control)?,
        };
        let (side, vector) = (steps.known(), steps.eigenvector(steps.known(), control)?);
        let relations = if small_basis::suits_primes(automaton, side, control)? {
            small_basis::relations(automaton, side, vector, work, control)?
        } else if self.solves_vector_within(FIRST_ROUND_WORK)? {
            GaveUp("solving for both Perron vectors cost less")
        } else {
            let affordable = work / (BLOCK_WORK_PER_STATE * steps.cache.normalized_size as u64);
            rounded_basis::relations(steps, LEAST_DIMENSION + affordable as usize, control)?
        };
        match relations {
            Found(relations) => relations.decide(steps.target(), control).map(Found),
            GaveUp(reason) => Ok(GaveUp(reason)),
        }
    }

    fn sparse_words(&self, direction: Direction) -> Outcome {
        let Self {
            steps,
            work,
            control,
            ..
        } = *self;
        if !steps.target().is_uniform() {
            return Ok(GaveUp("the target is not uniform"));
        }
        let cheap = control.tuning().cheap_eigenvector;
        let measure = match steps.cache.normalized_size <= MERGE_FIRST_FACTOR * cheap {
            true => steps.merged_measure(control)?,
            false => steps.measure(control)?,
        };
        if measure.automaton.size <= cheap {
            return Ok(GaveUp("a basis costs less"));
        }
        let found = or_give_up(sparse_words::first_difference(
            measure, direction, work, control,
        ))?;
        self.conclude(found.map(Some))
    }

    /// Runs a test on the merged automaton, less the target's unless that is uniform.
    fn compare<T>(&self, test: impl FnOnce(Measure) -> Result<T>) -> Result<T> {
        let measure = self.steps.merged_measure(self.control)?;
        match &self.steps.target().law {
            None => test(measure),
            Some(law) => {
                test(Subtraction::new(measure, law, self.steps.unsolved(), self.control)?.measure())
            }
        }
    }

    fn two_sided(&self, work: u64) -> Outcome {
        self.conclude(self.compare(|it| two_sided::first_difference(it, work, self.control))?)
    }

    fn identity_test(&mut self) -> Outcome {
        let block = self.compare(|it| identity_test::some_difference(it, self.control))?;
        let difference = block.map(|block| {
            Some(Difference {
                block,
                is_first: false,
            })
        });
        self.conclude(Attempt::found_or(difference, "no sum of blocks differs"))
    }

    /// Adds the exact frequency to a block that differs modulo a prime. `None` is that none does.
    fn conclude(&self, attempt: Attempt<Option<Difference>>) -> Outcome {
        let Found(Some(Difference { block, is_first })) = attempt else {
            return Ok(attempt.map(|_| Decision::Equal));
        };
        let frequency = Bounds::exactly(exact_frequency(self.steps, &block, self.control)?);
        Ok(Found(
            Bias::new(block, frequency, self.steps.target(), is_first).into(),
        ))
    }
}
