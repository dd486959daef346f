//! Which steps are in view together.

use std::cell::Cell;

use super::course::Course;
use crate::explain::outline::{Kind, Step};
use crate::support::sort::Arrange;

const USUAL: [Kind; 4] = [Kind::E, Kind::EStar, Kind::D, Kind::PHat];
/// The most tiles for the symbols of one stage.
const MOST_SYMBOLS: usize = 8;

pub(crate) struct Tiling {
    /// In order.
    pins: Vec<Kind>,
    /// Whether the step is shown alone, whatever the room.
    pub is_single: bool,
    /// The last matrix without a pin that was stepped to, or had an operand. It keeps its tile, so
    /// that the others stay where they are when the step moves on to them.
    visitor: Step,
    /// Only drawing knows how many tiles fit, so it leaves the number here.
    pub room: Cell<usize>,
}

impl Default for Tiling {
    fn default() -> Self {
        Self {
            pins: USUAL.into(),
            is_single: false,
            visitor: Step::default(),
            room: Cell::new(1),
        }
    }
}

impl Tiling {
    pub fn is_pinned(&self, kind: Kind) -> bool {
        self.pins.contains(&kind)
    }

    /// Says whether it is pinned now.
    pub(super) fn toggle_pin(&mut self, step: Step) -> bool {
        match self.pins.binary_search(&step.kind) {
            Ok(at) => drop(self.pins.remove(at)),
            Err(at) => self.pins.insert(at, step.kind),
        }
        self.visit(step);
        self.is_pinned(step.kind)
    }

    pub(super) fn visit(&mut self, step: Step) {
        if step.stage().is_some() && !self.is_pinned(step.kind) {
            self.visitor = step;
        }
    }

    /// `None` for the usual ones.
    pub(super) fn saved_pins(&self) -> Option<Vec<String>> {
        let names = self.pins.iter().map(|&kind| Step::from(kind).saved_name());
        (self.pins != USUAL).then(|| names.collect())
    }

    pub(super) fn restore_pins(&mut self, names: Option<&[String]>) {
        let is_named = |kind: &Kind| match names {
            Some(names) => names.contains(&Step::from(*kind).saved_name()),
            None => USUAL.contains(kind),
        };
        self.pins = Kind::all().filter(is_named).collect();
    }

    /// At most `room` steps, `current` among them: the one with no pin first, then the pinned.
    pub fn steps(&self, course: &Course, current: Step, room: usize) -> Vec<Step> {
        let guest = (!self.is_pinned(current.kind)).then_some(current);
        let room = if self.is_single { 1 } else { room.max(1) };
        let mut spare = room - usize::from(guest.is_some());

        // Each stage gets a tile before any gets a second, those nearest the step first.
        let has_steps = |kind: &Kind| course.has(*kind) && course.repeats(*kind) > 0;
        let mut shares: Vec<(Kind, usize)> = self
            .pins
            .iter()
            .copied()
            .filter(has_steps)
            .map(|it| (it, 1))
            .collect();
        shares.arrange_by_key(|&(kind, _)| (kind as usize).abs_diff(current.kind as usize));
        shares.truncate(spare);
        shares.sort_unstable();
        spare -= shares.len();
        let mut widen = |spare: &mut usize, most: usize| {
            for (kind, share) in &mut shares {
                let more = course
                    .repeats(*kind)
                    .min(most)
                    .saturating_sub(*share)
                    .min(*spare);
                (*share, *spare) = (*share + more, *spare - more);
            }
        };
        widen(&mut spare, 2);
        let stays = guest.is_none()
            && spare > 0
            && !self.is_pinned(self.visitor.kind)
            && course.nearest(self.visitor) == self.visitor;
        spare -= usize::from(stays);
        widen(&mut spare, MOST_SYMBOLS);

        let mut steps = Vec::from_iter(guest.or(stays.then_some(self.visitor)));
        for (kind, share) in shares {
            let first = match kind.is_by_symbol() {
                true if current.kind.is_by_symbol() => {
                    (current.index / share * share).min(course.repeats(kind) - share)
                }
                true => 0,
                false if kind == current.kind => current.index,
                false => course.last_of(kind).index,
            };
            steps.extend((0..share).map(|more| Step {
                kind,
                index: first + more,
            }));
        }
        if steps.contains(&current) {
            steps
        } else {
            vec![current]
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Alphabet;

    fn shown(symbols: usize, current: &str, room: usize) -> String {
        let output = Alphabet::new((0..symbols).map(|it| it.to_string())).unwrap();
        let current = Step::from_saved_name(current).unwrap();
        let steps = Tiling::default().steps(&Course::whole(&output), current, room);
        let names: Vec<String> = steps.iter().map(|step| step.name(&output)).collect();
        names.join(" ")
    }

    #[test]
    fn tiles_follow_the_room_and_stay_put_while_the_step_moves_among_them() {
        for step in ["M", "E", "D:1", "P_hat"] {
            assert_eq!(shown(2, step, 9), "M E E* D_0 D_1 P̂");
        }
        assert_eq!(shown(2, "mu:1", 6), "μ(1) E E* D_0 D_1 P̂");
        assert_eq!(shown(2, "E", 5), "E E* D_0 D_1 P̂");
        assert_eq!(shown(2, "P_hat", 2), "D_0 P̂");
        assert_eq!(shown(2, "D:1", 1), "D_1");
    }

    #[test]
    fn many_symbols_come_a_page_at_a_time() {
        assert_eq!(shown(256, "E", 7), "M E E* D_0 D_1 D_2 P̂");
        assert_eq!(shown(256, "D:100", 7), "M E E* D_99 D_100 D_101 P̂");
        assert_eq!(shown(256, "D:255", 7), "M E E* D_253 D_254 D_255 P̂");
    }
}
