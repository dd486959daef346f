//! The values of the source's parameters at which the numbers are shown. They are part of where the
//! user is looking, so moving them is no edit.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::exact::Bounds;
use crate::machine::Source;
use crate::machine::source::{Family, parse_values};
use crate::workbench::notice::{Mistake, Outcome};

/// A range has at least this many steps.
const STEPS: u32 = 20;
/// An irrational value is approached to this many decimal places.
const PLACES: u32 = 6;

#[derive(Default)]
pub(crate) struct Slider {
    /// By name, so that they outlast a change of the source.
    chosen: BTreeMap<String, BigRational>,
    turn: usize,
}

fn family(source: &Source) -> Result<&Family, Mistake> {
    let cause = || Mistake::new("the source has no parameter; S gives it one, as in p,1-p");
    source.family().map(|it| &**it).ok_or_else(cause)
}

/// The largest of 1, 2 and 5 times a power of 10 that leaves enough steps.
fn step(width: BigRational) -> BigRational {
    let whole = |number: u32| BigRational::from_integer(number.into());
    let (most, mut power) = (width / whole(STEPS), BigRational::one());
    while power <= most {
        power *= whole(10);
    }
    while power > most {
        power /= whole(10);
    }
    let mut multiples = [5, 2].map(|it| &power * whole(it)).into_iter();
    multiples.find(|it| *it <= most).unwrap_or(power)
}

impl Slider {
    /// The source at the chosen values, or at its own point if those are outside its region.
    pub(super) fn apply(&self, source: &Source) -> Source {
        let own = source.parameters().iter().zip(source.point());
        let point =
            Vec::from_iter(own.map(|(name, own)| self.chosen.get(name).unwrap_or(own).clone()));
        match source.family() {
            Some(family) if family.contains(&point) => source.moved_to(point),
            _ => source.clone(),
        }
    }

    /// The place of the parameter that the keys move.
    pub fn parameter(&self, source: &Source) -> usize {
        self.turn % source.parameters().len().max(1)
    }

    pub fn switch(&mut self, source: &Source) -> Outcome {
        if family(source)?.names.len() == 1 {
            return Err(Mistake::new("the source has no other parameter"));
        }
        self.turn = self.parameter(source) + 1;
        Ok(())
    }

    /// To the next round value.
    pub fn slide(&mut self, source: &Source, is_up: bool) -> Outcome {
        let (family, parameter) = (family(source)?, self.parameter(source));
        let [lower, upper] = family.range(parameter, source.point());
        let step =
            step(&upper - &lower) * BigRational::from_integer(if is_up { 1 } else { -1 }.into());
        let value = (&source.point()[parameter] / &step).floor() * &step + step;
        if value <= lower || value >= upper {
            let name = &family.names[parameter];
            return Err(Mistake::new(format!(
                "this is the last step; :at {name}=… goes closer to the edge"
            )));
        }
        self.keep(source, parameter, value);
        Ok(())
    }

    /// To the next of these values of the only parameter, or as close as a short decimal comes.
    pub fn leap<'a>(
        &mut self,
        source: &Source,
        values: impl Iterator<Item = &'a Bounds>,
        is_up: bool,
    ) -> Outcome {
        let (family, now) = (family(source)?, &source.point()[0]);
        let near = |value: &Bounds| {
            let short = Some(value.rounded(PLACES).lower)
                .filter(|it| family.contains(std::slice::from_ref(it)));
            (value.exact().cloned().or(short)).unwrap_or_else(|| value.lower.clone())
        };
        let ahead = values
            .map(near)
            .filter(|it| it != now && (it > now) == is_up);
        let side = if is_up { "above" } else { "below" };
        let cause = || Mistake::new(format!("no special value is known {side} this one"));
        self.keep(
            source,
            0,
            ahead.min_by_key(|it| (it - now).abs()).ok_or_else(cause)?,
        );
        Ok(())
    }

    /// From `p=1/3`, `a=0.9, b=1/2`, or the bare value of the parameter that the keys move.
    pub fn set(&mut self, source: &Source, text: &str) -> Outcome {
        let family = family(source)?;
        let text = match text.contains('=') {
            true => text.to_owned(),
            false => format!("{}={text}", family.names[self.parameter(source)]),
        };
        // The others stay where they are if they can, and else move to where there is room.
        let (rest, mut values) = (source.at(&text)?, parse_values(&text)?);
        let rest = self.apply(&rest);
        values.extend(
            rest.parameters()
                .iter()
                .map(String::as_str)
                .zip(rest.point().to_vec()),
        );
        self.chosen
            .extend(values.into_iter().map(|(name, value)| (name.into(), value)));
        Ok(())
    }

    fn keep(&mut self, source: &Source, parameter: usize, value: BigRational) {
        let mut point = source.point().to_vec();
        point[parameter] = value;
        self.chosen
            .extend(source.parameters().iter().cloned().zip(point));
    }

    /// As a session file has them: nothing unless the user has moved one.
    pub(super) fn saved(&self, source: &Source) -> String {
        let is_moved = source
            .parameters()
            .iter()
            .any(|it| self.chosen.contains_key(it));
        if is_moved {
            source.typed_point()
        } else {
            String::new()
        }
    }

    pub(super) fn restore(&mut self, saved: &str) -> Outcome {
        let values = parse_values(saved)?.into_iter();
        self.chosen = values.map(|(name, value)| (name.into(), value)).collect();
        Ok(())
    }
}
