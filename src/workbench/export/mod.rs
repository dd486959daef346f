//! The current view, or the machine, as a file or on the clipboard.

pub(crate) mod charts;
mod csv;

use std::path::Path;

use self::csv::{frequencies_as_csv, observations_as_csv, table_as_csv};
use super::inspect::sheet::DIGITS;
use super::inspect::{Inspector, passages, tables};
use super::notice::Mistake;
use super::view::{Pane, Tab};
use crate::explain::figures::Figures;
use crate::explain::linear::LinearStatistics;
use crate::explain::outline::{Kind, Step};
use crate::formats::Target;
use crate::formats::export::chart::picture;
use crate::formats::export::diagram::{self, Diagram};
use crate::formats::export::matrix::Matrix;
use crate::formats::export::options::{ExportOptions, Figure};
use crate::formats::export::plot::Plot;
use crate::formats::export::{Export, report, statistics};
use crate::session::Session;
use crate::session::export::export;
use crate::session::store::places::stem_for;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;
use crate::support::text::quoted;
use crate::support::text::sentence;

/// What is written, in which format.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Machine(Target),
    Report,
    /// The table of a step.
    Table(Step, Target),
    Figure(Figure, Target),
    Frequencies(Target),
    Observations(Target),
    Statistics,
    /// Against a parameter.
    Curves(Target),
    Plot(Plot, Target),
    /// The selected result, in words.
    Text,
}

pub(super) struct Offer {
    content: Content,
    /// The name of the format, for copying.
    pub format: String,
    /// How the name of its file ends.
    pub ending: String,
    pub about: String,
}

#[rustfmt::skip]
const WHOLE: [(Content, &str, &str, &str); 9] = [
    (Content::Machine(Target::Daut), "daut", ".daut", "the machine as the editor's lines"),
    (Content::Machine(Target::Tikz), "tikz", "-diagram.tikz", "the state diagram for TikZ"),
    (Content::Machine(Target::Svg), "svg", "-diagram.svg", "the state diagram as SVG"),
    (Content::Machine(Target::Dot), "dot", ".dot", "the machine for Graphviz"),
    (Content::Report, "report", "-report.tex", "a LaTeX report, from machine to verdict"),
    (Content::Machine(Target::Ron), "ron", "-copy.ron", "the session"),
    (Content::Machine(Target::Att), "att", ".att", "the machine for foma and HFST"),
    (Content::Machine(Target::Openfst), "openfst", ".fst.txt", "the machine for OpenFst, with its tables"),
    (Content::Machine(Target::Hoa), "hoa", ".hoa", "the input automaton for Spot"),
];

/// Each way to write a chart: its target, its format for copying, its extension, and its words.
const CHART_FORMATS: [(Target, &str, &str, &str); 3] = [
    (Target::Csv, "csv", "csv", "as CSV"),
    (Target::Svg, "image", "svg", "as SVG"),
    (Target::Tikz, "figure", "tikz", "for TikZ"),
];

pub(super) type Work = Box<dyn FnOnce(&Control) -> Result<Export> + Send>;

impl Offer {
    fn new(content: Content, format: &str, ending: &str, about: &str) -> Self {
        Self {
            content,
            format: format.into(),
            ending: ending.into(),
            about: about.into(),
        }
    }

    /// A chart in each of its formats, whose names for copying start with `prefix`.
    fn of_chart(
        content: impl Fn(Target) -> Content,
        prefix: &str,
        stem: &str,
        about: &str,
    ) -> [Self; 3] {
        CHART_FORMATS.map(|(target, format, extension, words)| Self {
            content: content(target),
            format: format!("{prefix}{format}"),
            ending: format!("-{stem}.{extension}"),
            about: format!("{about} {words}"),
        })
    }

    /// Whether it is one text, with no files beside it.
    pub fn can_be_copied(&self) -> bool {
        self.content != Content::Machine(Target::Openfst)
    }
}

/// What is on the screen.
pub(super) struct Scene<'a> {
    /// With its view.
    pub session: Session,
    pub inspector: &'a Inspector,
    pub focus: Pane,
}

impl Scene<'_> {
    /// What the inspector shows comes first, then the whole machine.
    pub fn offers(&self) -> Vec<Offer> {
        let mut offers = Vec::new();
        let ((_, step), output) = (self.inspector.course(), self.session.transducer.output());
        let (name, stem) = (step.name(output), stem_for(&step.typed_name(output)));
        match self.inspector.tab {
            Tab::Steps => {
                let about = format!("{name} as CSV");
                offers.push(Offer::new(
                    Content::Table(step, Target::Csv),
                    "csv",
                    &format!("-{stem}.csv"),
                    &about,
                ));
                if step.stage().is_some() {
                    let about = format!("{name} as LaTeX");
                    offers.push(Offer::new(
                        Content::Table(step, Target::Latex),
                        "latex",
                        &format!("-{stem}.tex"),
                        &about,
                    ));
                }
                let figure = match step.kind {
                    Kind::Normalized => Some(Figure::Normalized),
                    Kind::Weighted => Some(Figure::Weighted),
                    Kind::Minimal => Some(Figure::Minimal),
                    _ => None,
                };
                if let Some(figure) = figure {
                    let (content, about) = (
                        |it| Content::Figure(figure, it),
                        format!("the {name} automaton"),
                    );
                    let [_, drawings @ ..] = Offer::of_chart(content, "", &stem, &about);
                    offers.extend(drawings);
                }
            }
            Tab::Blocks => offers.extend(Offer::of_chart(
                Content::Frequencies,
                "",
                "blocks",
                "the frequencies",
            )),
            Tab::Run => offers.extend(Offer::of_chart(
                Content::Observations,
                "",
                "run",
                "the observed frequencies",
            )),
            Tab::Stats => {
                offers.push(Offer::new(
                    Content::Statistics,
                    "table",
                    "-statistics.csv",
                    "all the figures as CSV",
                ));
                for (plot, prefix, stem) in [
                    (Plot::Spectrum, "", "spectrum"),
                    (Plot::Autocorrelation, "lags-", "autocorrelation"),
                ] {
                    offers.extend(Offer::of_chart(
                        |it| Content::Plot(plot, it),
                        prefix,
                        stem,
                        &format!("the {stem}"),
                    ));
                }
            }
            Tab::Plot => offers.extend(Offer::of_chart(Content::Curves, "", "plot", "the plot")),
            Tab::Diagram | Tab::Notes => {}
        }
        offers
            .extend(WHOLE.map(|(content, format, ending, about)| {
                Offer::new(content, format, ending, about)
            }));
        offers.push(Offer::new(
            Content::Text,
            "text",
            ".txt",
            "the selected result in words",
        ));
        let first = match (self.focus, self.inspector.tab) {
            (Pane::Components | Pane::Verdict, _) | (_, Tab::Notes | Tab::Stats | Tab::Plot) => {
                Some(Content::Text)
            }
            (_, Tab::Diagram) => Some(Content::Machine(Target::Tikz)),
            _ => None,
        };
        offers.arrange_by_key(|offer| Some(offer.content) != first);
        offers
    }

    pub fn in_format(&self, format: &str) -> Result<Work, Mistake> {
        let offer = self
            .offers()
            .into_iter()
            .find(|it| it.format == format.trim());
        let cause = || Mistake::new(format!("this view has no format {}", quoted(format)));
        self.work(offer.ok_or_else(cause)?.content)
    }

    /// The name picks the offer that ends like it, or else the first with its extension.
    pub fn for_file(&self, path: &Path) -> Result<(String, Work), Mistake> {
        let offers = self.offers();
        let name = format!("-{}", path.file_name().unwrap_or_default().display()).to_lowercase();
        let target = Target::by_extension(path);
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
            Mistake::new("the name must end as one in the list does, such as .svg or .dot")
        })?;
        let mut session = self.session.clone();
        session.move_to(path);
        Ok((
            offer.about.clone(),
            Scene { session, ..*self }.work(offer.content)?,
        ))
    }

    /// The whole machine, if the name asks for another format than a session's.
    pub fn instead_of_saving(&self, path: &Path) -> Result<Option<(String, Work)>, Mistake> {
        let (about, content) = match Target::by_extension(path) {
            None | Some(Target::Ron) => return Ok(None),
            Some(Target::Csv) => return Err(Mistake::new("a session is no table; x exports one")),
            Some(Target::Latex) => ("the report", Content::Report),
            Some(target) => ("the machine", Content::Machine(target)),
        };
        Ok(Some((about.into(), self.work(content)?)))
    }

    fn work(&self, content: Content) -> Result<Work, Mistake> {
        let (session, in_decimals) = (self.session.clone(), self.inspector.in_decimals);
        let digits = in_decimals.then_some(DIGITS);
        let not_yet = || Mistake::new("there is no result to write yet");
        let ready = |export: Option<Export>| -> Result<Work, Mistake> {
            let export = export.ok_or_else(not_yet)?;
            Ok(Box::new(|_| Ok(export)))
        };
        let subject = match content {
            Content::Machine(target) => {
                return Ok(Box::new(move |control| {
                    let export = export(&session, target, &ExportOptions::default(), control);
                    export.map_err(|error| Error::Invalid(error.to_string()))
                }));
            }
            Content::Text => return ready(self.passages_as_text().map(Export::from)),
            Content::Curves(target) => {
                let (curves, special) = (
                    &self.inspector.curves,
                    self.inspector.results.special_values(),
                );
                let missing = || {
                    curves
                        .failure()
                        .map_or_else(not_yet, |it| it.clone().into())
                };
                return ready(Some(
                    curves
                        .sketch()
                        .ok_or_else(missing)?
                        .export(special, target)?,
                ));
            }
            Content::Frequencies(Target::Csv) => {
                let chart =
                    (self.inspector.blocks).exact_chart(self.inspector.results.require_subject()?);
                return Ok(Box::new(move |control| {
                    Ok(frequencies_as_csv(&chart(control)?, in_decimals).into())
                }));
            }
            Content::Plot(plot, target) => {
                let found = &self.inspector.figures.report().ok_or_else(not_yet)?.found;
                return ready(Some(plot.write(found, target)?.into()));
            }
            Content::Frequencies(target) => {
                let blocks = self.inspector.blocks.chart().ok_or_else(not_yet)?;
                let chart = charts::frequencies(blocks.as_ref().map_err(Clone::clone)?)?;
                return ready(Some(picture(&[chart], target)?));
            }
            Content::Observations(Target::Csv) => {
                return ready(observations_as_csv(self.inspector));
            }
            Content::Observations(target) => {
                let run = &self.inspector.run;
                let chart = run
                    .snapshot()
                    .zip(run.selected_block())
                    .and_then(|(run, block)| charts::convergence(run, block));
                return ready(chart.map(|it| picture(&[it], target)).transpose()?);
            }
            _ => self.inspector.results.require_subject()?,
        };
        let options = self
            .inspector
            .figures
            .options_for(subject.machine().output());
        let circuit = self.inspector.figures.linear.clone();
        // The analysis has the states as the screen does, and a file has no heading above them.
        let heading = self.inspector.results.machine.names.heading();
        let legend = heading.map(|it| format!("a state is named by the values of {it}"));
        let notes = [
            Some(session.notes.clone()),
            legend.as_ref().map(|it| sentence(it) + "."),
        ];
        let notes =
            Vec::from_iter(notes.into_iter().flatten().filter(|it| !it.is_empty())).join("\n\n");
        Ok(Box::new(move |control| {
            let analysis = &subject.findings.answer.analysis;
            let (machine, output) = (analysis.transducer(), analysis.transducer().output());
            // In decimals the screen has the numbers at the slider, and so has the file.
            let part = if in_decimals {
                subject.component().map(Into::into)
            } else {
                subject.part()
            };
            match (content, part) {
                (Content::Figure(figure, target), Some(part)) => diagram::export(&Diagram::of(
                    figure,
                    machine,
                    part,
                    digits,
                    target.into(),
                    control,
                )?),
                (Content::Statistics, part) => {
                    let part =
                        part.ok_or_else(|| Error::Invalid("the machine has no component".into()))?;
                    let (circuit, source) = (circuit.as_ref(), analysis.source());
                    let linear =
                        LinearStatistics::beside_listing(circuit, source, &options, None, control)?;
                    let figures = Figures::of(part, &options, linear.as_ref(), control)?;
                    Ok(statistics::csv(&[figures], machine).into())
                }
                (Content::Table(step, target), part) => match step.stage().zip(part) {
                    Some((stage, part)) => {
                        let matrix = Matrix {
                            part,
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
                    None => table_as_csv(
                        &*tables::sheet(&subject, step, control)?.table,
                        in_decimals,
                        control,
                    ),
                },
                _ => {
                    subject.findings.answer.decide(control)?;
                    report::write(
                        &subject.findings.answer,
                        &session.name,
                        &notes,
                        session.levels(),
                        circuit.as_ref(),
                        control,
                    )
                }
            }
            .map(|mut export| {
                export.notices.extend(legend);
                export
            })
        }))
    }

    fn passages_as_text(&self) -> Option<String> {
        let passages = passages(self.inspector, self.focus, &self.session);
        let texts = passages
            .iter()
            .map(|it| format!("{}: {}\n", it.heading, it.text));
        (!passages.is_empty()).then(|| texts.collect())
    }
}
