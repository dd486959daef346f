//! A file for each pane, and the few things that they all draw alike.

mod blocks;
pub(super) mod components;
pub(super) mod editor;
mod grid;
pub(super) mod inspector;
mod run;
mod steps;
pub(super) mod verdict;

use super::canvas::{Canvas, Span, span};
use super::theme::Tone;
use crate::support::error::Error;
use crate::support::text::thousands;
use crate::workbench::Workbench;
use crate::workbench::cursor::Scroll;
use crate::workbench::inspect::Standing;
use crate::workbench::inspect::sheet::Value;
use crate::workbench::job::Activity;
use crate::workbench::notice::sentence;

/// `Computing: solving for π, 40%, 3 s`.
pub(super) fn progress(doing: &str, activity: Option<Activity>) -> String {
    let Some(activity) = activity else {
        return format!("{doing}…");
    };
    let (progress, seconds) = (activity.progress, activity.elapsed.as_secs());
    let mut facts = Vec::new();
    if !progress.stage.is_empty() {
        facts.push(progress.stage.to_owned());
    }
    match (progress.done, progress.total) {
        (0, 0) => {}
        (done, 0) => facts.push(thousands(done)),
        (done, total) => facts.push(format!("{}%", (done.saturating_mul(100) / total).min(100))),
    }
    if seconds > 0 {
        facts.push(format!("{seconds} s"));
    }
    match facts.is_empty() {
        true => format!("{doing}…"),
        false => format!("{doing}: {}", facts.join(", ")),
    }
}

/// Stands in for a result that has failed, or has not come yet.
fn waiting(
    canvas: &mut Canvas,
    workbench: &Workbench,
    failure: Option<&Error>,
    activity: Option<Activity>,
) {
    let message = match (workbench.results.standing(), failure) {
        (Standing::Failed(cause), _) => span(sentence(&cause) + ".", Tone::Warning),
        (Standing::Computing(..), _) => span("Waiting for the analysis…", Tone::Faint),
        (_, Some(error)) => span(sentence(&error.to_string()) + ".", Tone::Warning),
        (_, None) => span(progress("Computing", activity), Tone::Faint),
    };
    canvas.paragraph(usize::from(canvas.height() > 4), &[message], usize::MAX);
}

/// Fits a value in `width` cells. A fraction that is too long gives way to its decimal, marked `≈`
/// when it is rounded: that says more than the first digits above and below would.
fn shorten(canvas: &Canvas, value: &Value, in_decimals: bool, width: usize) -> String {
    let is_too_long = canvas.measure(value.spelled(in_decimals)) > width;
    canvas.elide(value.spelled(in_decimals || is_too_long), width)
}

/// `3 of 8`, for a place counted from 0.
fn place_among(place: usize, total: usize) -> String {
    format!("{} of {}", thousands(place + 1), thousands(total))
}

/// Fills a framed pane with lines, and says on its border when there are more.
pub(super) fn scrolled(pane: &mut Canvas, lines: &[Vec<Span>], scroll: &Scroll) {
    let window = scroll.window(lines.len(), pane.inside().height());
    pane.inside().padded().lines(&lines[window.clone()]);
    if window.len() < lines.len() {
        let more = if window.end < lines.len() {
            "↓"
        } else {
            "↑"
        };
        let place = format!("{more} {} of {} lines", window.end, lines.len());
        pane.footnote(true, &[span(place, Tone::Faint)]);
    }
}

/// Marks the selected row of a list: by an arrow always, and in reverse when it takes the keys.
pub(super) fn mark_selected(row: &mut Canvas, has_focus: bool) {
    row.put(0, 0, "›", Tone::Accent);
    if has_focus {
        row.invert();
    }
}
