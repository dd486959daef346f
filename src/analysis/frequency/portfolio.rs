//! The methods for the frequencies of blocks, in the order in which they are tried.

use num_rational::BigRational;

use super::precision::Precision;
use super::{bounded, exact};
use crate::analysis::steps::Steps;
use crate::exact::Bounds;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::portfolio::Attempt::{self, Found, GaveUp};
use crate::support::portfolio::Portfolio;
use crate::support::tuning::frequency::MAX_SUMS;

/// The frequencies of the blocks that were open.
type Outcome = Result<Attempt<Vec<BigRational>>>;

const METHODS: Portfolio<fn(&mut Request) -> Outcome> = Portfolio {
    question: "frequencies",
    methods: &[
        ("enclosure", enclosure),
        ("meet-in-the-middle", meet_in_the_middle),
        ("perron-vector", perron_vector),
        ("perron-sums", |it| {
            exact::by_sums(it.steps, &it.open, it.control).map(Found)
        }),
    ],
};

struct Request<'a> {
    steps: Steps<'a>,
    precision: Precision,
    /// For each block, its bounds if they have been found.
    enclosed: Vec<Option<Bounds>>,
    /// The blocks that have none.
    open: Vec<Vec<Symbol>>,
    control: &'a Control,
}

impl Request<'_> {
    /// The length of the open blocks, if they are many and are all those of that length, in order.
    fn whole_list(&self) -> Option<usize> {
        let (blocks, length) = (&self.open, self.open.first()?.len());
        let is_whole = self.steps.symbols().checked_pow(length.try_into().ok()?)
            == Some(blocks.len())
            && blocks.is_sorted_by(|left, right| left < right && right.len() == length);
        (length > 1 && blocks.len() > MAX_SUMS && is_whole).then_some(length)
    }
}

fn enclosure(request: &mut Request) -> Outcome {
    let Request {
        steps,
        precision,
        control,
        ..
    } = *request;
    if precision.needs_exact() {
        return Ok(GaveUp("fractions are wanted"));
    }
    if steps.graph.size() <= control.tuning().cheap_eigenvector && request.whole_list().is_some() {
        return Ok(GaveUp("the exact list costs less"));
    }
    request.enclosed = bounded::enclose(steps, &request.open, precision, control)?;
    let mut enclosed = request.enclosed.iter();
    request.open.retain(|_| enclosed.next() == Some(&None));
    let is_done = request.open.is_empty();
    Ok(Attempt::found_or(
        is_done.then(Vec::new),
        "floats do not reach the precision",
    ))
}

fn meet_in_the_middle(request: &mut Request) -> Outcome {
    let Some(length) = request.whole_list() else {
        return Ok(GaveUp(
            "this is not a long list of all blocks of one length",
        ));
    };
    let measure = request.steps.merged_measure(request.control)?;
    measure
        .frequencies(length, request.open.len(), request.control)
        .map(Found)
}

fn perron_vector(request: &mut Request) -> Outcome {
    let long_blocks = request.open.iter().filter(|block| block.len() > 1).count();
    if long_blocks <= MAX_SUMS && !request.steps.is_unsolved_side_free(request.control) {
        return Ok(GaveUp("a few sums cost less than the whole vector"));
    }
    exact::by_vector(request.steps, &request.open, request.control).map(Found)
}

pub(in crate::analysis) fn frequencies(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    precision: Precision,
    control: &Control,
) -> Result<Vec<Bounds>> {
    let (enclosed, open) = (vec![None; blocks.len()], blocks.to_vec());
    let mut request = Request {
        steps,
        precision,
        enclosed,
        open,
        control,
    };
    let mut exact = METHODS.solve(&mut request)?.answer.into_iter();
    let or_exact = |found: Option<Bounds>| found.or_else(|| exact.next().map(Bounds::exactly));
    Ok(request.enclosed.into_iter().filter_map(or_exact).collect())
}

pub(in crate::analysis) fn exact_frequency(
    steps: Steps,
    block: &[Symbol],
    control: &Control,
) -> Result<BigRational> {
    let mut found = frequencies(steps, &[block.to_vec()], Precision::Exact, control)?;
    Ok(found.remove(0).lower)
}

/// The same, but where it would be slow, it looks for a bisimulation quotient first.
pub(in crate::analysis) fn witness_frequency(
    steps: Steps,
    block: &[Symbol],
    control: &Control,
) -> Result<BigRational> {
    let mut smaller = Some(steps);
    while let Some(slow) = smaller.filter(|it| exact::is_slow_to_lift(*it, control)) {
        smaller = within_limits(slow.quotient(control))?.flatten();
    }
    exact_frequency(steps.smallest_quotient(control)?, block, control)
}
