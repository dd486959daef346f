//! The points at which some affine forms are all positive.
//!
//! Fourier and Motzkin's elimination gives its shadow on one parameter: a parameter can be chosen
//! exactly when each of its lower bounds is below each of its upper bounds.

use std::collections::BTreeSet;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::affine::Affine;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;

/// Each elimination can square their number.
const MAX_CONDITIONS: usize = 5_000;

/// Each form is positive. It is scaled so that equal conditions are equal forms, and a condition
/// that always holds is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Region(BTreeSet<Affine>);

/// An open interval. `None` is an infinite end.
pub(super) type Interval = [Option<BigRational>; 2];

impl FromIterator<Affine> for Region {
    fn from_iter<T: IntoIterator<Item = Affine>>(forms: T) -> Self {
        let scaled = |form: Affine| match form.slopes.values().next() {
            Some(slope) => Some(form.times(&slope.abs().recip())),
            None => (!form.constant.is_positive()).then(Affine::default),
        };
        Self(forms.into_iter().filter_map(scaled).collect())
    }
}

impl Region {
    /// The part where a parameter has this value.
    pub fn with(&self, name: &str, value: &BigRational) -> Self {
        (self.0.iter().cloned())
            .map(|form| form.with(name, value))
            .collect()
    }

    /// The part where this form is positive too.
    pub fn and(&self, form: Affine) -> Self {
        self.0.iter().cloned().chain([form]).collect()
    }

    pub fn is_everything(&self) -> bool {
        self.0.is_empty()
    }

    /// The values that a parameter takes. `None` when the region is empty.
    pub fn shadow(&self, name: &str) -> Result<Option<Interval>> {
        let mut region = self.clone();
        for other in BTreeSet::from_iter(self.names().filter(|&other| other != name)) {
            region = region.without(other)?;
        }
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for form in &region.0 {
            match form.slopes.get(name) {
                None => return Ok(None),
                Some(slope) if slope.is_positive() => lower.push(-&form.constant),
                Some(_) => upper.push(form.constant.clone()),
            }
        }
        Ok(match [lower.into_iter().max(), upper.into_iter().min()] {
            [Some(lower), Some(upper)] if lower >= upper => None,
            interval => Some(interval),
        })
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        (self.0.iter()).flat_map(|form| form.slopes.keys().map(String::as_str))
    }

    fn without(&self, name: &str) -> Result<Self> {
        let slope = |form: &Affine| form.slopes.get(name).cloned().unwrap_or_default();
        let [rising, falling, flat] = [Signed::is_positive, Signed::is_negative, Zero::is_zero]
            .map(|test| Vec::from_iter(self.0.iter().filter(|form| test(&slope(form)))));
        if rising.len() * falling.len() + flat.len() > MAX_CONDITIONS {
            return Err(Error::Limit(
                "the source puts too many conditions on its parameters; write some as numbers"
                    .into(),
            ));
        }
        let pairs = rising.iter().flat_map(|&lower| {
            let joined =
                move |upper: &&Affine| lower.clone().plus(&-(slope(lower) / slope(upper)), upper);
            falling.iter().map(joined)
        });
        Ok(pairs.chain(flat.into_iter().cloned()).collect())
    }

    /// Its conditions, each as short as can be: `0 < p < 1`, or `p > 0`, `q > 0` and `p + q < 1`.
    pub fn conditions(&self) -> Vec<String> {
        // The forms that bound one sum of parameters, whose first slope is 1, from each side.
        let mut bounds = std::collections::BTreeMap::<Affine, Interval>::new();
        for form in &self.0 {
            let is_lower = form.slopes.values().next().is_some_and(One::is_one);
            let mut sum = form.times(&BigRational::from_integer(
                if is_lower { 1 } else { -1 }.into(),
            ));
            let bound = Some(-std::mem::take(&mut sum.constant));
            let [lower, upper] = bounds.entry(sum).or_default();
            match is_lower {
                true => *lower = bound.max(lower.take()),
                false => *upper = bound.into_iter().chain(upper.take()).min(),
            }
        }
        let mut bounds = Vec::from_iter(bounds);
        bounds.arrange_by_key(|(sum, _)| sum.slopes.len());
        let condition = |(sum, interval): (Affine, Interval)| {
            let sum = sum.to_string().replace('+', " + ").replace('-', " − ");
            inequality(&sum, &interval)
        };
        bounds.into_iter().map(condition).collect()
    }
}

/// `0 < p < 1`, `p > 0`.
pub(super) fn inequality(name: &str, interval: &Interval) -> String {
    let spelled = |end: &BigRational| end.to_string().replace('-', "−");
    match interval.each_ref().map(|end| end.as_ref().map(spelled)) {
        [Some(lower), Some(upper)] => format!("{lower} < {name} < {upper}"),
        [Some(lower), None] => format!("{name} > {lower}"),
        [None, Some(upper)] => format!("{name} < {upper}"),
        [None, None] => name.into(),
    }
}

/// A simple number in an interval. The `turn`-th differs from the earlier ones, and none is the
/// middle, since a source often has more symmetry there than elsewhere.
pub(super) fn typical(interval: Interval, turn: usize) -> BigRational {
    let share = BigRational::new((turn + 2).into(), (turn + 3).into());
    match interval {
        [Some(lower), Some(upper)] => &lower + (upper - &lower) * share,
        [Some(lower), None] => lower + share,
        [None, Some(upper)] => upper - share,
        [None, None] => share,
    }
}
