//! Several steps at once, each under a rule with its name.

use super::grid::{self, Look};
use crate::explain::outline::Step;
use crate::explain::{Stage, table};
use crate::support::text::sentence;
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::inspect::Inspector;
use crate::workbench::inspect::course::Course;

/// The fewest rows and columns that a tile shows, and the most rows that it grows to.
const LEAST_SHOWN: usize = 6;
const MOST_ROWS: usize = 24;
/// The mean width of a column that holds formulas.
const FORMULA_CELL: usize = 10;
/// Its rule, the row of column labels, and a row under it for a note.
const TRIM: usize = 3;
/// The strip of steps above the tiles, and the explanation under them.
const STRIP: usize = 1;
const CAPTION: usize = 5;
/// For a step that is no matrix and has no pin, which gets a whole row.
const BANNER: usize = 13;
/// Each row of a larger matrix is a long solve, so only the step itself is worked out.
const MOST_STATES: usize = 20_000;

/// Where the tiles go.
pub(super) struct Plan {
    /// How many tiles fit.
    pub room: usize,
    banner: Option<Step>,
    steps: Vec<Step>,
    columns: usize,
    tile_height: usize,
}

impl Plan {
    /// `None` where the step is better shown alone.
    pub fn new(
        canvas: &Canvas,
        [width, height]: [usize; 2],
        inspector: &Inspector,
    ) -> Option<Self> {
        // While an edit is analysed, the tiles of the machine before it stay where they are.
        let (subject, tiling) = (inspector.results.last_subject()?, &inspector.stepper.tiling);
        let (component, course) = (subject.component()?, Course::of(&subject));
        let (_, size) = table::shape(component, Stage::E);
        let current = course.nearest(inspector.course().1);
        if size > MOST_STATES {
            return None;
        }

        let names = component.states().take(64).map(|name| canvas.measure(name));
        let (name, shown) = (names.max().unwrap_or(1), size.min(LEAST_SHOWN));
        let has_formulas = subject.findings.answer.has_parameters() && !inspector.in_decimals;
        let cell = if has_formulas {
            FORMULA_CELL
        } else {
            name.clamp(3, 5)
        };
        let least_width = 7 + name.min(14) + shown * (2 + cell);
        let banner = Some(current).filter(|it| it.stage().is_none() && !tiling.is_pinned(it.kind));
        let height = height.checked_sub(STRIP + CAPTION + banner.map_or(0, |_| BANNER))?;
        let most_columns = (width / least_width.max(24)).max(1);
        let room = most_columns * (height / (shown + TRIM)) + banner.iter().len();
        let mut steps = tiling.steps(&course, current, room);
        if steps.len() < 2 {
            return None;
        }
        steps.retain(|&step| Some(step) != banner);
        let rows = steps.len().div_ceil(most_columns);
        let has_list = inspector.stepper.as_list || steps.iter().any(|it| it.stage().is_none());
        let wanted = if has_list {
            (2 * size).max(BANNER - TRIM)
        } else {
            size
        };
        Some(Self {
            room,
            banner,
            columns: steps.len().div_ceil(rows),
            steps,
            tile_height: (wanted.min(MOST_ROWS) + TRIM).min(height / rows),
        })
    }

    fn tiles_height(&self) -> usize {
        self.banner.map_or(0, |_| BANNER)
            + self.steps.len().div_ceil(self.columns) * self.tile_height
    }

    /// With what is above and under the tiles.
    pub fn height(&self) -> usize {
        STRIP + self.tiles_height() + CAPTION
    }

    /// Returns the row after the tiles.
    pub fn draw(&self, canvas: &mut Canvas, inspector: &Inspector, look: Look) -> usize {
        if let Some(step) = self.banner {
            draw_tile(&mut canvas.rows(0, BANNER), step, inspector, look);
        }
        let (top, width) = (self.banner.map_or(0, |_| BANNER), canvas.width());
        for (index, &step) in self.steps.iter().enumerate() {
            let (column, y) = (
                index % self.columns,
                top + index / self.columns * self.tile_height,
            );
            let [left, right] = [column, column + 1].map(|it| it * width / self.columns);
            draw_tile(
                &mut canvas.part(left, y, right - left, self.tile_height),
                step,
                inspector,
                look,
            );
        }
        self.tiles_height()
    }
}

fn draw_tile(canvas: &mut Canvas, step: Step, inspector: &Inspector, mut look: Look) {
    let (stepper, Some(subject)) = (&inspector.stepper, inspector.results.last_subject()) else {
        return;
    };
    let is_stepped = step == stepper.place().step;
    look.has_focus = look.has_focus.filter(|_| is_stepped);
    let tile = stepper.tile(step);
    let page = tile.and_then(|tile| tile.page());
    let name = canvas.elide(&step.name(subject.machine().output()), 20);
    let mut title = vec![span(
        name,
        if is_stepped {
            Tone::Accent
        } else {
            Tone::Strong
        },
    )];
    if page
        .as_ref()
        .is_some_and(|it| it.is_current && !it.changes.is_empty())
    {
        title.push(span(" changed", Tone::Changed));
    }
    let about = span(format!("  {}", step.kind.about()), Tone::Faint);
    if canvas.measure_line(&title) + canvas.measure(&about.0) + 7 <= canvas.width() {
        title.push(about);
    }
    let (stroke, tone) = if is_stepped {
        ("━", Tone::Label)
    } else {
        ("─", Tone::Faint)
    };
    let rule = stroke.repeat(canvas.width());
    canvas.padded().put(0, 0, &rule, tone);
    canvas.padded().caption(0, false, &title);

    if let Some(error) = tile.and_then(|tile| tile.failure()) {
        let cause = [span(sentence(&error.to_string()), Tone::Warning)];
        canvas.inside().padded().paragraph(0, &cause, usize::MAX);
    } else if let Some(page) = page {
        let place = grid::draw(&mut canvas.inside().padded(), &page, look);
        if !page.is_current {
            canvas.inside().fade();
            canvas.footnote(true, &[span("outdated", Tone::Changed)]);
        } else if is_stepped {
            canvas.footnote(true, &[span(place, Tone::Faint)]);
        }
    }
}
