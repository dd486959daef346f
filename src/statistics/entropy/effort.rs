//! How narrow bounds should get, and how much work that may take.

/// In multiplications, or about nanoseconds.
const USUAL_WORK: usize = 80 * UNIT;
const MOST_WORK: usize = UNIT.saturating_mul(5_000);
/// The unit tests press random keys in an unoptimised build.
const UNIT: usize = if cfg!(test) { 4_000 } else { 1_000_000 };

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// In bits, where the user has asked for one.
    width: Option<f64>,
    pub work: usize,
}

impl Effort {
    /// The efforts to make in turn. The usual one always comes first, so that asking for digits
    /// can only add to what is known without them.
    pub fn rounds(digits: Option<u32>) -> impl Iterator<Item = Self> {
        let usual = Self {
            width: None,
            work: USUAL_WORK,
        };
        let further = digits.map(|digits| Self {
            width: Some(0.9 * 0.1f64.powi(digits.min(300) as i32)),
            work: MOST_WORK,
        });
        [usual].into_iter().chain(further)
    }

    /// Whether bounds on the shortfall from a symbol's capacity are narrow enough. A small
    /// shortfall is wanted to a part in a hundred, however small it is.
    pub(super) fn is_met(self, [least, most]: [f64; 2], usual_width: f64) -> bool {
        let width = most - least;
        width <= self.width.unwrap_or(usual_width) && width <= (least / 100.0).max(1e-28)
    }
}
