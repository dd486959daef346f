//! The running sum of the levels: its mean and variance for each input symbol, and its range.

use num_rational::BigRational;

use super::levels::Levels;
use super::output::Output;
use crate::analysis::graph::{ComponentGraph, LocalTransition};
use crate::exact::{Int, Matrix, Solver, Vector, dot, int, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) fn gain(levels: &[Int], local: LocalTransition) -> Int {
    local
        .transition
        .write()
        .iter()
        .map(|it| &levels[it.index()])
        .sum()
}

/// The mean of `value(transition) / α[target]` over the steps of the run, as a fraction. The run
/// takes a transition `p → q` of weight `w` with frequency `π[p] w α[q] / (d Σ π α)`.
fn average(
    output: &Output,
    value: impl Fn(LocalTransition) -> Int,
    control: &Control,
) -> Result<(Int, Int)> {
    let (graph, [pi, alpha]) = (output.component.graph, output.eigenvectors(control)?);
    let from = |state| graph.leaving(state).map(|it| value(it) * it.weight).sum();
    let sums: Vec<Int> = control.collect((0..graph.size()).map(from))?;
    Ok((
        dot(pi, &sums, control)?,
        dot(pi, alpha, control)? * &graph.chain.denominator,
    ))
}

pub(super) fn mean(output: &Output, levels: &Levels, control: &Control) -> Result<BigRational> {
    let ((levels, scale), [_, alpha]) = (levels.scaled(), output.eigenvectors(control)?);
    let (above, below) = average(
        output,
        |it| gain(&levels, it) * &alpha[it.to as usize],
        control,
    )?;
    Ok(ratio(&above, &(below * scale)))
}

/// With `g` a transition's gain less the mean, and `h` a solution of `(I − P) h = ḡ`, the sum is a
/// martingale with steps `g + h[q] − h[p]`, up to a bounded term. So the variance is the mean of
/// their squares, which is that of `g² + 2 g h[q]`. Nothing here needs the chain to be aperiodic.
pub(super) fn variance(output: &Output, levels: &Levels, control: &Control) -> Result<BigRational> {
    let (graph, [_, alpha]) = (output.component.graph, output.eigenvectors(control)?);
    let (mean, (levels, scale)) = (mean(output, levels, control)?, levels.scaled());
    let (offset, below) = (int(mean.numer()) * &scale, int(mean.denom()));
    // Times `scale · below`.
    let centred = |local: LocalTransition| gain(&levels, local) * &below - &offset;
    let drift = |state| {
        graph
            .leaving(state)
            .map(|it| centred(it) * it.weight * &alpha[it.to as usize])
            .sum()
    };
    control.begin("solving for the variance", 0);
    let potential = poisson(
        graph,
        control.collect((0..graph.size()).map(drift))?,
        control,
    )?;
    let square = |local: LocalTransition| {
        let (gain, to) = (centred(local), local.to as usize);
        (&gain * &alpha[to] * &potential.denominator + 2 * &potential.numerators[to]) * gain
    };
    let (above, total) = average(output, square, control)?;
    Ok(ratio(
        &above,
        &(total * &potential.denominator * Int::from((scale * &below).sqr())),
    ))
}

/// `h α`: the solution of `(d I − d M) u = drift` that is 0 at the first state. The other equations
/// have one solution, since `M` is irreducible, and the first follows because `π · drift = 0`.
fn poisson(graph: ComponentGraph, drift: Vec<Int>, control: &Control) -> Result<Vector> {
    if drift.iter().all(Int::is_zero) {
        return Ok(Vector::whole(drift));
    }
    let matrix = Matrix::from_rows(graph.size() - 1, control, |index, row| {
        let others = graph.leaving(index + 1).filter(|it| it.to > 0);
        row.extend(others.map(|it| (it.to - 1, -it.weight)));
        row.push((index as u32, graph.chain.denominator.clone()));
    })?;
    let mut solution = Solver::new(&matrix, control)?.solve(&drift[1..], control)?;
    solution.numerators.insert(0, Int::ZERO);
    Ok(solution)
}

/// The range of the sum, taken after each symbol. `None` where it has no bound: the sum is bounded
/// exactly when it is a function of the state.
pub(super) fn variation(
    graph: ComponentGraph,
    levels: &Levels,
    control: &Control,
) -> Result<Option<BigRational>> {
    let (levels, scale) = levels.scaled();
    let (mut sums, mut waiting) = (vec![None; graph.size()], vec![(0, Int::ZERO)]);
    let (mut least, mut most) = (Int::ZERO, Int::ZERO);
    sums[0] = Some(Int::ZERO);
    while let Some((state, start)) = waiting.pop() {
        for local in graph.leaving(state) {
            control.check()?;
            let mut sum = start.clone();
            for symbol in local.transition.write() {
                sum += &levels[symbol.index()];
                (least, most) = (least.min(sum.clone()), most.max(sum.clone()));
            }
            match &mut sums[local.to as usize] {
                Some(known) if *known == sum => {}
                Some(_) => return Ok(None),
                unknown => {
                    *unknown = Some(sum.clone());
                    waiting.push((local.to as usize, sum));
                }
            }
        }
    }
    Ok(Some(ratio(&(most - least), &scale)))
}
