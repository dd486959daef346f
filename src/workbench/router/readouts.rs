//! `:fit` and `:within`, whose results open as a page.

use std::fs::File;

use super::Workbench;
use crate::analysis::Precision;
use crate::explain::{fit, formulas, occurrence};
use crate::formats::diagnostic::io_cause;
use crate::session::load::file_label;
use crate::statistics::{FirstOccurrence, Fit, NOT_TEXT, Pattern};
use crate::support::error::Error;
use crate::support::text::quoted;
use crate::support::text::sentence;
use crate::workbench::cursor::Scroll;
use crate::workbench::document::edit::Side;
use crate::workbench::files::Effect;
use crate::workbench::inspect::{Readout, passage};
use crate::workbench::mode::Mode;
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::stream::split_encoding;

impl Workbench {
    /// `PATH`, then perhaps an encoding and `--order K`, in either order.
    pub(super) fn fit(&mut self, text: &str) -> Outcome {
        let (mut text, mut order) = (text.trim().to_owned(), None);
        if let Some((before, after)) = text.split_once("--order") {
            let after = after.trim_start_matches([' ', '=']);
            let (number, rest) = after.split_once(' ').unwrap_or((after, ""));
            order = Some(
                number
                    .parse()
                    .map_err(|_| Mistake::new("an order is a whole number"))?,
            );
            text = format!("{before}{rest}");
        }
        let (name, encoding) = split_encoding(&text);
        let path = self.files.places.resolve(name);
        if !path.is_file() {
            return Err(Mistake::new(format!("there is no file {}", quoted(name))));
        }
        let (input, label) = (self.machine().input().clone(), file_label(name.as_ref()));
        self.files.make("Fitting", move |control| {
            let in_file = |cause: String| {
                let hint = if cause.ends_with(NOT_TEXT) {
                    "; add --binary or --bytes"
                } else {
                    ""
                };
                Error::Invalid(format!("{label}: {cause}{hint}"))
            };
            let capture = File::open(path).map_err(|error| in_file(io_cause(&error)))?;
            let found =
                Fit::of(capture, encoding, order, control).map_err(|error| match error {
                    Error::Invalid(cause) => in_file(cause),
                    other => other,
                })?;
            found.source.check_fits(&input)?;
            Ok(Effect::Fitted(Box::new(found)))
        });
        Ok(())
    }

    pub(super) fn take_fit(&mut self, found: Fit) -> Outcome {
        let lines =
            |rows: &[Vec<String>]| Vec::from_iter(rows.iter().map(|it| it.join("  "))).join("\n");
        let losses = fit::losses(&found).into_iter();
        let losses =
            losses.map(|[order, loss, remark]| vec![format!("order {order}:"), loss, remark]);
        let mut passages = vec![passage("The source is now", fit::headline(&found))];
        passages.extend(
            found
                .warnings
                .iter()
                .map(|it| passage("Warning", sentence(&it.1))),
        );
        let entropies = fit::entropies(&found).map(|[name, value]| vec![name + ":", value]);
        passages.push(passage(
            "The model",
            format!("{}\n{}", lines(&entropies), fit::NO_ASSESSMENT),
        ));
        passages.push(passage(fit::LOSS_HEADING, lines(&Vec::from_iter(losses))));
        self.edit(|it| it.set_law(Side::Input, found.source))?;
        self.open_readout(Readout {
            title: "Fit",
            passages,
            is_about_machine: false,
        });
        Ok(())
    }

    /// `N WORD`.
    pub(super) fn find_first_occurrence(&mut self, text: &str) -> Outcome {
        let (length, word) = (text.trim().split_once(' ')).ok_or_else(|| {
            Mistake::new("give a number of symbols and then a block, as in 1e6 1")
        })?;
        let within = occurrence::parse_length(length).map_err(Mistake::new)?;
        let block = Pattern::parse(self.machine().output(), word.trim())?;
        let findings = self.inspector.results.require_subject()?.findings;
        self.files.make("Taking steps", move |control| {
            let (analysis, blocks) = (&findings.answer.analysis, [block]);
            let found =
                FirstOccurrence::of(analysis, &blocks, within, Precision::Readable, control)?;
            let block = blocks[0].show(analysis.transducer().output());
            let mut passages = vec![
                passage(
                    format!("Block {block}. {}", occurrence::heading(within)),
                    occurrence::chance(&found[0]),
                ),
                passage(
                    "Mean number of symbols read until it is",
                    occurrence::mean_wait(&found[0]),
                ),
            ];
            let point = findings
                .answer
                .has_parameters()
                .then(|| formulas::point(analysis.source()));
            passages.extend(point.map(|it| passage("At the slider", it)));
            passages.extend(occurrence::caveat(&found).map(|it| passage("Note", sentence(&it))));
            Ok(Effect::Show(Readout {
                title: "First occurrence",
                passages,
                is_about_machine: true,
            }))
        });
        Ok(())
    }

    pub(super) fn open_readout(&mut self, page: Readout) {
        (self.mode, self.readout, self.shelved) =
            (Mode::Reading(Scroll::default()), Some(page), None);
    }

    /// A page goes when it is closed, or when the machine changes under it.
    pub(super) fn mind_readout(&mut self, is_edited: bool) {
        let is_open = matches!(self.mode, Mode::Reading(_));
        if self
            .readout
            .take_if(|it| !is_open || is_edited && it.is_about_machine)
            .is_some()
            && is_open
        {
            self.mode = Mode::Normal;
        }
    }
}
