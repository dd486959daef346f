//! The current view, or the machine, as a file or on the clipboard.

use std::path::{Path, PathBuf};

use super::Done;
use super::csv::table_as_csv;
use super::save::{Purpose, Write};
use crate::formats::Target;
use crate::formats::export::matrix::Matrix;
use crate::formats::export::options::{ExportOptions, Figure};
use crate::formats::export::tikz::Diagram;
use crate::formats::export::{Export, report};
use crate::session::export::export_selected;
use crate::session::store::places::{is_same_file, stem_for};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};
use crate::workbench::inspect::sheet::DIGITS;
use crate::workbench::inspect::step::{Kind, Step};
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::prompt::Choice;
use crate::workbench::view::{Pane, Tab};
use crate::workbench::{Request, Workbench};

/// Terminals drop a longer text without a word.
const MOST_COPIED_BYTES: usize = 1 << 20;

/// What is written, in which format.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Machine(Target),
    Report,
    /// The table of a step.
    Table(Step, Target),
    Figure(Figure),
    Frequencies,
    Observations,
    /// The selected result, in words.
    Text,
}

struct Offer {
    content: Content,
    /// The name of the format, for copying.
    format: &'static str,
    /// How the name of its file ends.
    ending: String,
    about: String,
}

#[rustfmt::skip]
const WHOLE: [(Content, &str, &str, &str); 8] = [
    (Content::Machine(Target::Daut), "daut", ".daut", "the machine as the editor's lines"),
    (Content::Machine(Target::Tikz), "tikz", ".tikz", "the state diagram for TikZ"),
    (Content::Machine(Target::Dot), "dot", ".dot", "the machine for Graphviz"),
    (Content::Report, "report", "-report.tex", "a LaTeX report, from machine to verdict"),
    (Content::Machine(Target::Ron), "ron", "-copy.ron", "the session"),
    (Content::Machine(Target::Att), "att", ".att", "the machine for foma and HFST"),
    (Content::Machine(Target::Openfst), "openfst", ".fst.txt", "the machine for OpenFst, with its tables"),
    (Content::Machine(Target::Hoa), "hoa", ".hoa", "the input automaton for Spot"),
];

type Work = Box<dyn FnOnce(&Control) -> Result<Export> + Send>;

impl Workbench {
    /// What the inspector shows comes first, then the whole machine.
    fn offers(&self) -> Vec<Offer> {
        let mut offers = Vec::new();
        let mut offer = |content, format, ending: &str, about: &str| {
            let (ending, about) = (ending.into(), about.into());
            offers.push(Offer {
                content,
                format,
                ending,
                about,
            });
        };
        let ((_, step), output) = (self.course(), self.machine().output());
        let (name, stem) = (step.name(output), stem_for(&step.typed_name(output)));
        match self.tab {
            Tab::Steps => {
                let about = format!("{name} as CSV");
                offer(
                    Content::Table(step, Target::Csv),
                    "csv",
                    &format!("-{stem}.csv"),
                    &about,
                );
                if step.stage().is_some() {
                    let about = format!("{name} as LaTeX");
                    offer(
                        Content::Table(step, Target::Latex),
                        "latex",
                        &format!("-{stem}.tex"),
                        &about,
                    );
                }
                let figure = match step.kind {
                    Kind::Normalized => Some(Figure::Normalized),
                    Kind::Weighted => Some(Figure::Weighted),
                    Kind::Minimal => Some(Figure::Minimal),
                    _ => None,
                };
                if let Some(figure) = figure {
                    let about = format!("the {name} automaton for TikZ");
                    offer(
                        Content::Figure(figure),
                        "figure",
                        &format!("-{stem}.tikz"),
                        &about,
                    );
                }
            }
            Tab::Blocks => offer(
                Content::Frequencies,
                "csv",
                "-blocks.csv",
                "the frequencies as CSV",
            ),
            Tab::Run => offer(
                Content::Observations,
                "csv",
                "-run.csv",
                "the observed frequencies as CSV",
            ),
            Tab::Diagram | Tab::Notes => {}
        }
        for (content, format, ending, about) in WHOLE {
            offer(content, format, ending, about);
        }
        offer(
            Content::Text,
            "text",
            ".txt",
            "the selected result in words",
        );
        let first = match (self.focus, self.tab) {
            (Pane::Components | Pane::Verdict, _) | (_, Tab::Notes) => Some(Content::Text),
            (_, Tab::Diagram) => Some(Content::Machine(Target::Tikz)),
            _ => None,
        };
        offers.sort_by_key(|offer| Some(offer.content) != first);
        offers
    }

    pub(in crate::workbench) fn copy_choices(&self) -> Vec<Choice> {
        let offers = self.offers().into_iter();
        let whole = offers.filter(|offer| offer.content != Content::Machine(Target::Openfst));
        whole
            .map(|it| Choice::new(it.format, it.about, ""))
            .collect()
    }

    pub(in crate::workbench) fn export_names(&self) -> Vec<Choice> {
        let choice = |it: Offer| Choice::new(self.stem() + &it.ending, it.about, it.format);
        self.offers().into_iter().map(choice).collect()
    }

    pub(in crate::workbench) fn copy(&mut self, format: &str) -> Outcome {
        let offer = self
            .offers()
            .into_iter()
            .find(|it| it.format == format.trim());
        let cause = || Mistake::new(format!("this view has no format {}", quoted(format)));
        let work = self.work(offer.ok_or_else(cause)?.content)?;
        self.start_task("Copying", |control| Ok(Done::Copied(work(control)?.text)));
        Ok(())
    }

    pub(in crate::workbench) fn copy_text(&mut self, text: String) {
        if text.len() > MOST_COPIED_BYTES {
            return self.refuse(Mistake::new(
                "this is too long for a clipboard; x exports it",
            ));
        }
        let size = count(text.chars().count(), "character");
        self.inform(format!("sent {size} to the terminal's clipboard"));
        self.request(Request::Copy(text));
    }

    /// The name picks the offer that ends like it, or else the first with its extension.
    pub(in crate::workbench) fn export(&mut self, text: &str) -> Outcome {
        let (path, offers) = (self.files.places.resolve(text.trim()), self.offers());
        let name = format!("-{}", path.file_name().unwrap_or_default().display()).to_lowercase();
        let target = Target::by_extension(&path);
        let is_alike =
            |offer: &&Offer| Target::by_extension(format!("a{}", offer.ending).as_ref()) == target;
        let offer = (offers
            .iter()
            .find(|it| it.ending.starts_with('-') && name.ends_with(&it.ending)))
        .or_else(|| {
            offers
                .iter()
                .find(is_alike)
                .filter(|_| target.is_some() || name.ends_with(".txt"))
        });
        let offer = offer.ok_or_else(|| {
            Mistake::new("the name must end as one in the list does, such as .tikz or .dot")
        })?;
        self.export_to(path, offer.content, &offer.about)
    }

    /// Exports the whole machine if the name asks for another format than RON, and says so.
    pub(super) fn export_machine(&mut self, path: &Path) -> Result<bool, Mistake> {
        match Target::by_extension(path) {
            None | Some(Target::Ron) => return Ok(false),
            Some(Target::Csv) => return Err(Mistake::new("a session is no table; x exports one")),
            Some(Target::Latex) => self.export_to(path.into(), Content::Report, "the report")?,
            Some(target) => self.export_to(path.into(), Content::Machine(target), "the machine")?,
        }
        Ok(true)
    }

    fn export_to(&mut self, path: PathBuf, content: Content, about: &str) -> Outcome {
        if (self.document.home.as_ref()).is_some_and(|home| is_same_file(&home.path, &path)) {
            return Err(Mistake::new(
                "this is the session's own file; choose another name",
            ));
        }
        let (work, purpose) = (self.work(content)?, Purpose::Export(about.into()));
        self.start_task("Exporting", move |control| {
            let write = Write::new(path, work(control)?, None, purpose);
            control.check()?;
            write.attempt()
        });
        Ok(())
    }

    fn work(&self, content: Content) -> Result<Work, Mistake> {
        let (session, in_decimals) = (self.session_with_view(), self.in_decimals);
        let digits = in_decimals.then_some(DIGITS);
        let ready = |text: Option<String>| -> Result<Work, Mistake> {
            let text = text.ok_or_else(|| Mistake::new("there is no result to write yet"))?;
            Ok(Box::new(|_| Ok(text.into())))
        };
        let subject = match content {
            Content::Machine(target) => {
                return Ok(Box::new(move |control| {
                    let export =
                        export_selected(&session, target, &ExportOptions::default(), control);
                    export.map_err(|error| Error::Invalid(error.to_string()))
                }));
            }
            Content::Text => return ready(self.passages_as_text()),
            Content::Frequencies => return ready(self.frequencies_as_csv()),
            Content::Observations => return ready(self.observations_as_csv()),
            _ => self.require_subject()?,
        };
        Ok(Box::new(move |control| {
            let analysis = &subject.findings.analysis;
            let (machine, output) = (analysis.transducer(), analysis.transducer().output());
            match (content, subject.component()) {
                (Content::Figure(figure), Some(component)) => {
                    Diagram::of(figure, machine, component, digits, control)?.export()
                }
                (Content::Table(step, target), component) => match step.stage().zip(component) {
                    Some((stage, component)) => {
                        let matrix = Matrix {
                            component,
                            stage,
                            output,
                            digits,
                        };
                        if target == Target::Csv {
                            matrix.csv(control)
                        } else {
                            matrix.latex(control)
                        }
                    }
                    None => {
                        table_as_csv(&*subject.sheet(step, control)?.table, in_decimals, control)
                    }
                },
                _ => report::write(analysis, &session.name, &session.notes, control),
            }
        }))
    }

    fn passages_as_text(&self) -> Option<String> {
        let passages = self.passages();
        let texts = passages
            .iter()
            .map(|it| format!("{}: {}\n", it.heading, it.text));
        (!passages.is_empty()).then(|| texts.collect())
    }
}
