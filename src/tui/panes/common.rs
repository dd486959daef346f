//! The few things that all panes draw alike.

use crate::support::error::Error;
use crate::support::text::sentence;
use crate::support::text::thousands;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::cursor::Scroll;
use crate::workbench::inspect::Standing;
use crate::workbench::inspect::sheet::Value;
use crate::workbench::job::Activity;
use crate::workbench::listing::Listing;

pub(in crate::tui) fn progress(doing: &str, activity: Option<Activity>) -> String {
    activity.map_or(format!("{doing}…"), |it| it.spelled(doing))
}

/// Stands in for a result that has failed, or has not come yet.
pub(super) fn waiting(
    canvas: &mut Canvas,
    workbench: &Workbench,
    failure: Option<&Error>,
    activity: Option<Activity>,
) {
    let message = match (workbench.inspector.results.standing(), failure) {
        (Standing::Failed(cause), _) => span(sentence(&cause) + ".", Tone::Warning),
        (Standing::Computing(..), _) => span("Waiting for the analysis…", Tone::Faint),
        (_, Some(error)) => span(sentence(&error.to_string()) + ".", Tone::Warning),
        (_, None) => span(progress("Computing", activity), Tone::Faint),
    };
    canvas.paragraph(usize::from(canvas.height() > 4), &[message], usize::MAX);
}

/// Fits a value in `width` cells. A fraction that is too long gives way to its decimal, marked `≈`
/// when it is rounded: that says more than the first digits above and below would.
pub(super) fn shorten(canvas: &Canvas, value: &Value, in_decimals: bool, width: usize) -> String {
    if let Value::Formula { brief, number, .. } = value {
        return match in_decimals {
            true => shorten(canvas, number, true, width),
            false => canvas.elide(brief, width),
        };
    }
    let Value::Number { decimal, short, .. } = value else {
        return canvas.elide(value.spelled(false), width);
    };
    let forms = [value.spelled(in_decimals), decimal];
    let fitting = forms.into_iter().find(|form| canvas.measure(form) <= width);
    canvas.elide(fitting.unwrap_or(short), width)
}

/// Says on a pane's bottom border what its list is narrowed by.
pub(super) fn note_search(pane: &mut Canvas, listing: &Listing) {
    if !listing.pattern().is_empty() {
        let pattern = pane.elide(&format!("/{}", listing.pattern()), pane.width() / 2);
        pane.footnote(false, &[span(pattern, Tone::Changed)]);
    }
}

pub(super) const NO_MATCH: &str = "Nothing matches. Esc clears the search.";

/// `3 of 8`, for a place counted from 0.
pub(super) fn place_among(place: usize, total: usize) -> String {
    format!("{} of {}", thousands(place + 1), thousands(total))
}

/// Fills a framed pane with lines, and says on its border when there are more.
pub(in crate::tui) fn scrolled(pane: &mut Canvas, lines: &[Vec<Span>], scroll: &Scroll) {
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
pub(in crate::tui) fn mark_selected(row: &mut Canvas, has_focus: bool) {
    row.put(0, 0, "›", Tone::Accent);
    if has_focus {
        row.invert();
    }
}
