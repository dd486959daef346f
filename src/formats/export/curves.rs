//! A block's frequency and the rate, against one parameter of the source.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::chart::{Axis, Chart, Guide, Spacing, picture};
use super::matrix::field;
use super::{Export, put};
use crate::analysis::uniform_frequency;
use crate::explain::{Part, Quantity, formulas};
use crate::formats::Target;
use crate::machine::Source;
use crate::parametric::SpecialValue;
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, GIVE_A_PARAMETER, Result};
use crate::support::text::shortened;

/// A curve is drawn through its exact values at the middles of so many equal parts of the range.
const SAMPLES: usize = 160;
const LONGEST_NAME: usize = 24;

/// What does not change as the parameter slides.
pub(crate) struct Sketch {
    pub block: String,
    parameter: String,
    /// The block's frequency, and the rate.
    pub formulas: [Quantity; 2],
    charts: [Chart; 2],
}

impl Sketch {
    /// The witness, once the verdict is in, or else the first symbol.
    pub fn usual_block(part: Part) -> Pattern {
        let witness = part.witness().filter(|_| part.has_parameters());
        let first = || part.component.output().symbols().take(1).collect();
        witness.map_or_else(first, |it| it.0.to_vec()).into()
    }

    /// The other parameters stay at the source's point.
    pub fn of(
        part: Part,
        source: &Source,
        block: &Pattern,
        parameter: usize,
        control: &Control,
    ) -> Result<Self> {
        let cause =
            || format!("the plot needs a source with a parameter; {GIVE_A_PARAMETER}, as in p,1-p");
        let family = source.family().ok_or_else(|| Error::Invalid(cause()))?;
        let formulas = [part.frequency(block, control)?, part.output_rate(control)?];
        let (range, mut point) = (
            family.range(parameter, source.point()),
            source.point().to_vec(),
        );
        let mut curves = [Vec::new(), Vec::new()];
        control.begin("drawing the curves", SAMPLES as u64);
        for sample in 0..SAMPLES {
            control.reach(sample as u64)?;
            let share = BigRational::new((2 * sample + 1).into(), (2 * SAMPLES).into());
            point[parameter] = &range[0] + (&range[1] - &range[0]) * share;
            for (curve, formula) in curves.iter_mut().zip(&formulas) {
                curve.extend(point[parameter].to_f64().zip(formula.at(&point).to_f64()));
            }
        }

        let output = part.component.output();
        let uniform = uniform_frequency(output.len(), block.places().iter().flatten().count());
        // A target that moves with the parameter has no one height.
        let guide = match part.expected(block, control)? {
            Quantity::Number(it) => {
                Some(Guide::expected(&it, part.component.target().is_uniform()))
            }
            Quantity::Formula(_) => None,
        };
        let block = block.show(output);
        let across = Axis::new(axis_name(source, parameter), range, Spacing::Decimal);
        let chart = |name: String, curve: Vec<(f64, f64)>, least_top: f64, spacing| {
            let heights = curve.iter().map(|it| it.1).chain([0.0, least_top]);
            let up = Axis::holding(name, heights, spacing)?;
            Ok(Chart {
                curve,
                ..Chart::new(across.clone(), up)
            })
        };
        let [frequencies, rates] = curves;
        let name = format!(
            "frequency of {} (per symbol written)",
            shortened(&block, LONGEST_NAME)
        );
        let frequency: Result<_> = chart(
            name,
            frequencies,
            guide.as_ref().map_or(0.0, |it| (2.0 * it.height).min(1.0)),
            Spacing::of_frequencies(uniform),
        );
        let rate = chart(
            "rate (symbols written for each one read)".into(),
            rates,
            0.0,
            Spacing::Decimal,
        );
        Ok(Self {
            block,
            parameter: source.parameters()[parameter].clone(),
            formulas,
            charts: [
                Chart {
                    guide,
                    ..frequency?
                },
                rate?,
            ],
        })
    }

    /// With marks at the values where the machine preserves normality.
    pub fn charts(&self, special: &[SpecialValue]) -> [Chart; 2] {
        let mut charts = self.charts.clone();
        if let Some(guide) = &mut charts[0].guide {
            guide.marks = special.iter().map(|it| it.bounds.middle()).collect();
        }
        charts
    }

    /// As CSV, SVG or TikZ.
    pub fn export(&self, special: &[SpecialValue], target: Target) -> Result<Export> {
        if target != Target::Csv {
            return picture(&self.charts(special), target);
        }
        let (mut text, name) = (
            String::new(),
            format!("rounded frequency of {}", self.block),
        );
        put!(
            text,
            "{},{},{}",
            field(&self.parameter),
            field(&name),
            field("rounded rate")
        );
        for ((value, frequency), (_, rate)) in
            self.charts[0].curve.iter().zip(&self.charts[1].curve)
        {
            put!(text, "{value},{frequency},{rate}");
        }
        Ok(text.into())
    }
}

/// `p`, or `p, at q = 1/3`.
fn axis_name(source: &Source, parameter: usize) -> String {
    let mut names = Vec::from_iter(
        source
            .parameters()
            .iter()
            .map(|it| shortened(it, LONGEST_NAME)),
    );
    let (own, mut point) = (names.remove(parameter), source.point().to_vec());
    point.remove(parameter);
    let others = (names.iter().zip(&point))
        .map(|(name, value)| format!("{name} = {}", formulas::signed(value)));
    match Vec::from_iter(others).join(", ") {
        others if others.is_empty() => own,
        others => format!("{own}, at {others}"),
    }
}
