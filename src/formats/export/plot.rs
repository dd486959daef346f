//! The spectrum and the autocorrelation, as CSV and as TikZ.

use num_traits::ToPrimitive;

use super::put;
use crate::statistics::Statistics;
use crate::support::error::{Error, Result};

/// The steps from frequency 0 to 1/2.
const STEPS: usize = 200;
/// In centimetres.
const SIZE: (f64, f64) = (10.0, 4.0);
/// TeX holds a whole picture in its memory.
const MOST_STEMS: usize = 500;

/// A plot of some [`Statistics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plot {
    /// The density of the spectrum, and its lines.
    Spectrum,
    /// The mean product of two levels, by their distance.
    Autocorrelation,
}

/// What is drawn: a curve, and stems from the axis.
#[derive(Default)]
pub(crate) struct Points {
    pub curve: Vec<(f64, f64)>,
    pub stems: Vec<(f64, f64)>,
    /// The greatest abscissa, and the least and the greatest ordinate.
    pub width: f64,
    pub range: [f64; 2],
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

    pub(crate) fn points(self, found: &Statistics) -> Result<Points> {
        let float = |it: &num_rational::BigRational| it.to_f64().unwrap_or(0.0);
        let mut points = match (self, &found.spectrum, &found.autocorrelation) {
            (Self::Spectrum, Some(spectrum), _) => Points {
                curve: spectrum.curve(STEPS),
                stems: spectrum
                    .lines
                    .iter()
                    .map(|it| (float(&it.frequency), it.power))
                    .collect(),
                width: 0.5,
                ..Points::default()
            },
            (Self::Autocorrelation, _, Some(products)) => Points {
                stems: (0..)
                    .map(f64::from)
                    .zip(products.iter().map(float))
                    .collect(),
                width: (products.len() - 1).max(1) as f64,
                ..Points::default()
            },
            _ => return Err(self.missing(found)),
        };
        let heights = points.curve.iter().chain(&points.stems).map(|it| it.1);
        let (least, most) = heights.fold((0.0, 0.0), |(least, most), it| {
            (it.min(least), it.max(most))
        });
        if !(most - least).is_finite() {
            return Err(Error::Limit(
                "the levels are too large to plot; scale them down".into(),
            ));
        }
        points.range = [least, if most > least { most } else { 1.0 }];
        Ok(points)
    }

    /// A table. The spectrum has a row for each of 201 frequencies, and then one for each line.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the statistics lack this figure.
    pub fn csv(self, found: &Statistics) -> Result<String> {
        let (points, mut text) = (self.points(found)?, String::new());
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
        let Points {
            curve,
            stems,
            width,
            range: [least, most],
        } = self.points(found)?;
        if stems.len() > MOST_STEMS {
            return Err(Error::Limit(format!(
                "a figure has {MOST_STEMS} lags or lines at most; write it as CSV"
            )));
        }
        let at = |(x, y): (f64, f64)| {
            format!(
                "({:.3},{:.3})",
                SIZE.0 * x / width,
                SIZE.1 * y / (most - least)
            )
        };
        let (across, up) = if self == Self::Spectrum {
            ("$f$", "$S(f)$")
        } else {
            ("$k$", "$R(k)$")
        };
        let mut text = String::from("\\begin{tikzpicture}\n");
        put!(
            text,
            "  \\draw[->] (0,0) -- {} -- +(0.4,0) node[right] {{{across}}};",
            at((width, 0.0))
        );
        put!(
            text,
            "  \\draw[->] {} -- {} -- +(0,0.4) node[above] {{{up}}};",
            at((0.0, least)),
            at((0.0, most))
        );
        let ticks: Vec<f64> = match self {
            Self::Spectrum => (1..=5).map(|tenth| f64::from(tenth) / 10.0).collect(),
            Self::Autocorrelation => (1..=width as u32)
                .filter(|it| it % (width as u32).div_ceil(10) == 0)
                .map(f64::from)
                .collect(),
        };
        for x in ticks {
            put!(
                text,
                "  \\draw {} -- +(0,-0.1) node[below] {{\\small ${x}$}};",
                at((x, 0.0))
            );
        }
        for y in [0.0, most]
            .into_iter()
            .chain((least < -most / 8.0).then_some(least))
        {
            put!(
                text,
                "  \\draw {} -- +(-0.1,0) node[left] {{\\small {}}};",
                at((0.0, y)),
                label(y).replace('-', "$-$")
            );
        }
        if !curve.is_empty() {
            let rows: Vec<String> = curve
                .chunks(6)
                .map(|row| row.iter().map(|&it| at(it)).collect())
                .collect();
            put!(
                text,
                "  \\draw[thick] plot coordinates {{\n    {}}};",
                rows.join("\n    ")
            );
        }
        for (x, y) in stems {
            put!(
                text,
                "  \\filldraw[thick] {} -- {} circle (1.2pt);",
                at((x, 0.0)),
                at((x, y))
            );
        }
        Ok(text + "\\end{tikzpicture}\n")
    }
}

/// A height, for an axis.
pub(crate) fn label(height: f64) -> String {
    crate::explain::number::decimal(
        &num_rational::BigRational::from_float(height).unwrap_or_default(),
        3,
    )
}
