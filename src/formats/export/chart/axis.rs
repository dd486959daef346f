//! The choice of ticks. They are exact, so that a label is never `0.30000000000000004`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use crate::explain::number::{decimal, is_decimal};
use crate::support::error::{Error, Result};
use crate::support::text::superscript;

/// Heights are floats, so one may pass a tick by this share of their range, and get no further tick.
const ROUNDING: f64 = 1e-9;
/// Rounding a height up to a tick must not leave the range of floats.
const LARGEST: f64 = 1e300;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    /// With its unit.
    pub name: String,
    pub range: [BigRational; 2],
    pub spacing: Spacing,
}

/// Which steps there may be between ticks.
#[derive(Clone, Debug)]
pub(crate) enum Spacing {
    /// 1, 2, 2.5 or 5 times a power of ten.
    Decimal,
    /// Those of them that are whole.
    Whole,
    /// The same, where values are logarithms to base ten.
    Powers,
    /// A fraction times a power of two, so that the fraction has a tick wherever there is room.
    Around(BigRational),
    /// The values 0, 1, … have these names.
    Named(Vec<String>),
}

/// An axis as it is drawn.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scale {
    pub ends: [f64; 2],
    /// In increasing order, each with its label.
    pub ticks: Vec<(f64, String)>,
}

impl Spacing {
    /// For frequencies: multiples of the uniform one, unless its fraction is too long for a label.
    pub fn of_frequencies(uniform: BigRational) -> Self {
        match uniform.denom() < &BigInt::from(100_000) {
            true => Self::Around(uniform),
            false => Self::Decimal,
        }
    }
}

fn float(number: &BigRational) -> f64 {
    number.to_f64().unwrap_or_default()
}

impl Axis {
    pub fn new(name: impl Into<String>, range: [BigRational; 2], spacing: Spacing) -> Self {
        Self {
            name: name.into(),
            range,
            spacing,
        }
    }

    /// An axis that holds all these values.
    pub fn holding(
        name: impl Into<String>,
        values: impl IntoIterator<Item = f64>,
        spacing: Spacing,
    ) -> Result<Self> {
        let widen = |[least, most]: [f64; 2], it: f64| [least.min(it), most.max(it)];
        let [least, most] = values.into_iter().fold([LARGEST, -LARGEST], widen);
        if least < -LARGEST || most > LARGEST {
            return Err(Error::Limit(
                "the levels are too large to plot; scale them down".into(),
            ));
        }
        let range = match most - least {
            span if span > 1.0 / LARGEST => [least + span * ROUNDING, most - span * ROUNDING],
            _ if least > most => [0.0, 1.0],
            _ => [least, least + 1.0],
        };
        let range = range.map(|it| BigRational::from_float(it).unwrap_or_default());
        Ok(Self::new(name, range, spacing))
    }

    /// From a tick to a tick, in as many steps as there may be. There are two if need be.
    pub fn rounded(&self, most_steps: usize) -> Scale {
        let places = |step: &BigRational| {
            [
                (&self.range[0] / step).floor(),
                (&self.range[1] / step).ceil(),
            ]
        };
        let (step, [first, last]) = self.finest(most_steps.max(2), places);
        let ends = [&first, &last].map(|it| float(&(it * &step)));
        Scale {
            ends,
            ticks: self.ticks(&step, first, &last),
        }
    }

    /// Over just its range, which is at most so many steps long.
    pub fn within(&self, most_steps: usize) -> Scale {
        let places = |step: &BigRational| self.range.each_ref().map(|it| it / step);
        let (step, [first, last]) = self.finest(most_steps.max(2), places);
        Scale {
            ends: self.range.each_ref().map(float),
            ticks: self.ticks(&step, first.ceil(), &last),
        }
    }

    /// The least step at which the ends are at most `most` steps apart, and their places in steps.
    fn finest(
        &self,
        most: usize,
        places: impl Fn(&BigRational) -> [BigRational; 2],
    ) -> (BigRational, [BigRational; 2]) {
        let whole = |it: usize| BigRational::from(BigInt::from(it));
        // A first step that is too small, from the lengths in bits. Steps rise from it without end.
        let least = (&self.range[1] - &self.range[0]) / whole(most);
        let bits = |it: &BigRational| it.numer().bits() as i32 - it.denom().bits() as i32 - 1;
        let (mut start, factors, base) = match &self.spacing {
            Spacing::Around(unit) => (unit * whole(2).pow(bits(&(least / unit))), &[10][..], 2),
            _ => {
                let exponent = (f64::from(bits(&least)) * 2f64.log10()).floor();
                (whole(10).pow(exponent as i32), &[10, 20, 25, 50][..], 10)
            }
        };
        let may_be_fractional = matches!(self.spacing, Spacing::Decimal | Spacing::Around(_));
        loop {
            for &tenths in factors {
                let step = &start * whole(tenths) / whole(10);
                let ends = places(&step);
                if &ends[1] - &ends[0] <= whole(most) && (may_be_fractional || step.is_integer()) {
                    return (step, ends);
                }
            }
            start *= whole(base);
        }
    }

    fn ticks(
        &self,
        step: &BigRational,
        first: BigRational,
        last: &BigRational,
    ) -> Vec<(f64, String)> {
        let places = std::iter::successors(Some(first), |it| Some(it + BigRational::one()));
        let values = places.take_while(|it| it <= last).map(|it| it * step);
        values.map(|it| (float(&it), self.label(&it))).collect()
    }

    /// Exact, or marked `≈`.
    fn label(&self, value: &BigRational) -> String {
        let (size, index) = (value.abs(), value.to_integer().to_usize());
        let sign = if value.is_negative() { "−" } else { "" };
        match (&self.spacing, index) {
            (Spacing::Named(names), Some(index)) => names.get(index).cloned().unwrap_or_default(),
            (Spacing::Powers, Some(zeros @ ..=3)) => format!("1{}", "0".repeat(zeros)),
            (Spacing::Powers, _) => format!("10{}", superscript(size)),
            (Spacing::Around(_), _) => format!("{sign}{size}"),
            _ => match (5..=20).find(|&digits| is_decimal(&size, digits)) {
                Some(digits) => format!("{sign}{}", decimal(&size, digits)),
                None => format!("≈{sign}{}", decimal(&size, 3)),
            },
        }
    }
}

impl Scale {
    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let share = (value - self.ends[0]) / (self.ends[1] - self.ends[0]);
        if share > 0.0 { share.min(1.0) } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale) -> String {
        Vec::from_iter(scale.ticks.into_iter().map(|it| it.1)).join(" ")
    }

    #[test]
    fn ticks_are_round_and_exact() {
        let holding = |values: [f64; 2], spacing| Axis::holding("", values, spacing).unwrap();
        let heights = |values, steps| labels(holding(values, Spacing::Decimal).rounded(steps));
        assert_eq!(heights([0.0, 0.1 + 0.2], 3), "0 0.1 0.2 0.3");
        assert_eq!(heights([-0.175, 1.0], 5), "−0.25 0 0.25 0.5 0.75 1");
        assert_eq!(heights([0.0, 0.0], 2), "0 0.5 1");
        assert_eq!(heights([0.0, 3e-40], 3), "0 1e-40 2e-40 3e-40");
        let thirds = holding([0.0, 0.9], Spacing::Around("1/3".parse().unwrap()));
        assert_eq!(labels(thirds.rounded(5)), "0 1/3 2/3 1");
        let across = |range: [&str; 2], spacing| {
            labels(Axis::new("", range.map(|it| it.parse().unwrap()), spacing).within(6))
        };
        assert_eq!(across(["0", "1/3"], Spacing::Decimal), "0 0.1 0.2 0.3");
        assert_eq!(across(["0", "2"], Spacing::Whole), "0 1 2");
        assert_eq!(across(["1/2", "9/2"], Spacing::Powers), "10 100 1000 10⁴");
    }

    #[test]
    fn a_rounded_scale_holds_its_values_in_few_steps_at_every_size() {
        for exponent in (-320..300).step_by(31) {
            for (low, high, steps) in [(0.0, 1.0, 2), (-0.3, 7.1, 2), (-9.0, 0.0, 5), (4.9, 5.2, 9)]
            {
                let values = [low, high].map(|it| it * 10f64.powi(exponent));
                let scale = Axis::holding("", values, Spacing::Decimal)
                    .unwrap()
                    .rounded(steps);
                let slack = 2.0 * ROUNDING * (scale.ends[1] - scale.ends[0]);
                assert!(scale.ends[0] - slack <= values[0] && values[1] <= scale.ends[1] + slack);
                assert!((2..=steps + 1).contains(&scale.ticks.len()), "{scale:?}");
            }
        }
        assert!(Axis::holding("", [0.0, f64::INFINITY], Spacing::Decimal).is_err());
    }
}
