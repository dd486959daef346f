//! The charts that only the workbench has.

use num_rational::BigRational;

use crate::formats::export::chart::{Axis, Chart, Guide, Spacing};
use crate::support::error::Result;
use crate::support::text::shortened;
use crate::workbench::inspect;
use crate::workbench::inspect::Snapshot;

const LONGEST_NAME: usize = 12;

/// A bar for each block of one length, in the alphabet's order.
pub(super) fn frequencies(blocks: &inspect::Chart) -> Result<Chart> {
    let bars = &blocks.bars[blocks.asked..];
    let count = bars.len().max(1) as i64;
    let uniform = BigRational::new(1.into(), count.into());
    let heights = bars.iter().map(|it| it.height);
    let names = bars.iter().map(|it| shortened(&it.block, 2 * LONGEST_NAME));
    let range = [-1, 2 * count - 1].map(|it| BigRational::new(it.into(), 2.into()));
    let across = Axis::new("block", range, Spacing::Named(names.collect()));
    let guide = Guide::expected(&uniform, true);
    let held = heights.clone().chain([0.0, (1.25 * guide.height).min(1.0)]);
    let up = Axis::holding(
        "frequency (per symbol written)",
        held,
        Spacing::of_frequencies(uniform),
    )?;
    Ok(Chart {
        stems: (0..).map(f64::from).zip(heights).collect(),
        // A target has no one height.
        guide: bars.iter().all(|it| it.is_against_uniform).then_some(guide),
        ..Chart::new(across, up)
    })
}

/// One block's observed frequency as the output grows. `None` while it has too few points.
pub(crate) fn convergence(run: &Snapshot, block: usize) -> Option<Chart> {
    let point = |(written, observed): &(u64, std::sync::Arc<[f32]>)| {
        (
            ((*written).max(1) as f64).log10(),
            f64::from(observed[block]),
        )
    };
    let mut curve: Vec<(f64, f64)> = run.history.iter().map(point).collect();
    let &[(first, _), _, .., (last, latest)] = &curve[..] else {
        return None;
    };
    let exact = run.exact.as_ref().map(|exact| exact[block].1);
    // The first few symbols swing too widely to set the scale.
    let (centre, settled) = (exact.unwrap_or(latest), &curve[curve.len() / 8..]);
    let reach = settled
        .iter()
        .map(|it| (it.1 - centre).abs())
        .fold(0.005, f64::max);
    let is_far = |it: &(f64, f64)| (it.1 - centre).abs() > reach;
    curve.drain(..curve.iter().rposition(is_far).map_or(0, |it| it + 1));

    let range = [first.floor(), last.ceil().max(first.floor() + 1.0)];
    let range = range.map(|it| BigRational::from_integer((it as u64).into()));
    let across = Axis::new("symbols written", range, Spacing::Powers);
    let name = format!(
        "observed frequency of {}",
        shortened(&run.blocks[block], LONGEST_NAME)
    );
    let heights = curve
        .iter()
        .map(|it| it.1)
        .chain([centre - 0.005, centre + 0.005]);
    let up = Axis::holding(name, heights.map(|it| it.clamp(0.0, 1.0)), Spacing::Decimal).ok()?;
    let guide = exact.map(|height| Guide {
        name: "exact",
        height,
        marks: Vec::new(),
    });
    Some(Chart {
        curve,
        guide,
        ..Chart::new(across, up)
    })
}
