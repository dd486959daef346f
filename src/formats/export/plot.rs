//! The spectrum and the autocorrelation, as CSV, TikZ and SVG.

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::chart::{Axis, Chart, Spacing, picture};
use super::put;
use crate::formats::Target;
use crate::statistics::Statistics;
use crate::support::error::{Error, Result};

/// The steps from frequency 0 to 1/2.
const STEPS: usize = 200;

/// A plot of some [`Statistics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plot {
    /// The density of the spectrum, and its lines.
    Spectrum,
    /// The mean product of two levels, by their distance.
    Autocorrelation,
}

impl Plot {
    fn missing(self, found: &Statistics) -> Error {
        let name = if self == Self::Spectrum {
            "spectrum"
        } else {
            "autocorrelation"
        };
        let cause = match found.skipped.iter().find(|it| it.0.name() == name) {
            Some((_, cause)) => cause,
            None if found.levels.is_none() => "the symbols have no levels",
            None => "it has not been worked out",
        };
        Error::Invalid(format!("there is no {name}: {cause}"))
    }

    pub(crate) fn chart(self, found: &Statistics) -> Result<Chart> {
        let float = |it: &BigRational| it.to_f64().unwrap_or(0.0);
        let axis = |name, end: BigRational, spacing| Axis::new(name, [Zero::zero(), end], spacing);
        let (across, up, curve, stems): (_, _, _, Vec<_>) =
            match (self, &found.spectrum, &found.autocorrelation) {
                (Self::Spectrum, Some(spectrum), _) => (
                    axis(
                        "frequency f (cycles per symbol)",
                        BigRational::new(1.into(), 2.into()),
                        Spacing::Decimal,
                    ),
                    "spectrum S(f) (level² per unit f)",
                    spectrum.curve(STEPS),
                    (spectrum
                        .lines
                        .iter()
                        .map(|it| (float(&it.frequency), it.power)))
                    .collect(),
                ),
                (Self::Autocorrelation, _, Some(products)) => (
                    axis(
                        "lag k (symbols)",
                        BigRational::from_integer((products.len().max(2) - 1).into()),
                        Spacing::Whole,
                    ),
                    "correlation R(k) (level²)",
                    Vec::new(),
                    (0..)
                        .map(f64::from)
                        .zip(products.iter().map(float))
                        .collect(),
                ),
                _ => return Err(self.missing(found)),
            };
        let heights = curve.iter().chain(&stems).map(|it| it.1).chain([0.0]);
        let up = Axis::holding(up, heights, Spacing::Decimal)?;
        Ok(Chart {
            curve,
            stems,
            ..Chart::new(across, up)
        })
    }

    /// As CSV, SVG or TikZ.
    pub(crate) fn write(self, found: &Statistics, target: Target) -> Result<String> {
        match target {
            Target::Csv => self.csv(found),
            _ => Ok(picture(&[self.chart(found)?], target)?.text),
        }
    }

    /// A table. The spectrum has a row for each of 201 frequencies, and then one for each line.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the statistics lack this figure.
    pub fn csv(self, found: &Statistics) -> Result<String> {
        let (points, mut text) = (self.chart(found)?, String::new());
        if self == Self::Spectrum {
            put!(text, "frequency,density,line_power");
            (points.curve.iter())
                .for_each(|(frequency, density)| put!(text, "{frequency},{density},"));
            (points.stems.iter()).for_each(|(frequency, power)| put!(text, "{frequency},,{power}"));
        } else {
            put!(text, "lag,autocorrelation,rounded");
            for (exact, (lag, rounded)) in found.autocorrelation.iter().flatten().zip(points.stems)
            {
                put!(text, "{lag},{exact},{rounded}");
            }
        }
        Ok(text)
    }

    /// A `tikzpicture` that needs no other package.
    ///
    /// # Errors
    /// As for [`csv`](Self::csv).
    pub fn tikz(self, found: &Statistics) -> Result<String> {
        self.write(found, Target::Tikz)
    }

    /// A whole SVG file.
    ///
    /// # Errors
    /// As for [`csv`](Self::csv).
    pub fn svg(self, found: &Statistics) -> Result<String> {
        self.write(found, Target::Svg)
    }
}
