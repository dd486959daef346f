//! What a chart shows. Its places are floats, and decide nothing.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::axis::Axis;

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub across: Axis,
    pub up: Axis,
    pub curve: Vec<(f64, f64)>,
    /// Each rises from the height 0. Beside a curve they are a spectrum's lines.
    pub stems: Vec<(f64, f64)>,
    pub guide: Option<Guide>,
}

/// A height to compare with.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    pub name: &'static str,
    pub height: f64,
    /// The places along it at which the machine preserves normality.
    pub marks: Vec<f64>,
}

impl Chart {
    pub fn new(across: Axis, up: Axis) -> Self {
        Self {
            across,
            up,
            curve: Vec::new(),
            stems: Vec::new(),
            guide: None,
        }
    }

    pub fn title(&self) -> String {
        format!("{}, by {}", self.up.name, self.across.name)
    }

    /// What the stems are, if the axis does not say.
    pub fn stems_name(&self) -> Option<&'static str> {
        (!self.curve.is_empty() && !self.stems.is_empty()).then_some("line (level²)")
    }
}

impl Guide {
    pub fn expected(frequency: &BigRational, is_uniform: bool) -> Self {
        Self {
            name: if is_uniform { "uniform" } else { "target" },
            height: frequency.to_f64().unwrap_or_default(),
            marks: Vec::new(),
        }
    }
}
