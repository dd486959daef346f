//! The statistics of the selected component, shown as they come.

use std::sync::{Arc, Mutex};

use super::blocks::writer;
use super::subject::{Subject, SubjectKey};
use crate::circuit::linear::LinearCircuit;
use crate::explain::linear::LinearStatistics;
use crate::explain::statistics::{Row, formula_rows, levels_row, rows};
use crate::formats::export::chart::Chart;
use crate::formats::export::plot::Plot;
use crate::machine::Alphabet;
use crate::statistics::{Levels, ParametricStatistics, Statistics, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::lock::lock;
use crate::workbench::cursor::Motion;
use crate::workbench::job::{Activity, Memo, Waker};
use crate::workbench::listing::Listing;
use crate::workbench::notice::{Mistake, Outcome};

/// What is known so far, already spelled: long fractions are too slow for a frame.
pub(crate) struct Report {
    pub found: Statistics,
    pub rows: Vec<Row>,
    /// The spectrum's and the autocorrelation's, once they are known.
    pub plots: [Option<Arc<Chart>>; 2],
}

type Key = (SubjectKey, StatisticsOptions);
/// Where a job leaves its latest report.
type Post = Arc<Mutex<Option<Report>>>;

#[derive(Default)]
pub(crate) struct Figures {
    pub options: StatisticsOptions,
    pub listing: Listing,
    /// The linear form of the machine, which gives some figures more closely.
    pub linear: Option<LinearCircuit>,
    work: Memo<Key, ()>,
    post: Post,
    report: Option<(Key, Report)>,
    /// What the work is about. `None` leaves nothing current.
    key: Option<Key>,
}

impl Figures {
    pub fn report(&self) -> Option<&Report> {
        let (key, report) = self.report.as_ref()?;
        (self.key.as_ref() == Some(key) && self.failure().is_none()).then_some(report)
    }

    pub fn selected(&self) -> Option<&Row> {
        let rows = &self.report()?.rows;
        rows.get(self.listing.selected(rows.len())?)
    }

    pub fn failure(&self) -> Option<&Error> {
        self.work.failure()
    }

    pub fn activity(&self) -> Option<Activity> {
        self.work.activity()
    }

    pub fn go(&mut self, motion: Motion) {
        let count = self.report().map_or(usize::MAX, |it| it.rows.len());
        self.listing.go(motion, count);
    }

    pub fn search(&mut self, text: &str) {
        self.listing.set_pattern(text);
        self.refilter();
    }

    fn refilter(&mut self) {
        let rows = self.report.as_ref().map_or(&[][..], |it| &it.1.rows);
        (self.listing).filter(rows.len(), |at, text| {
            rows[at].name.contains(text) || rows[at].meaning.contains(text)
        });
    }

    pub fn set_levels(&mut self, text: &str, output: &Alphabet) -> Outcome {
        let levels: Option<Levels> = Some(text.trim())
            .filter(|it| !it.is_empty())
            .map(str::parse)
            .transpose()?;
        levels.iter().try_for_each(|it| it.check_fits(output))?;
        self.options.levels = levels.filter(|it| Some(it) != Levels::of(output).as_ref());
        Ok(())
    }

    pub fn set_lags(&mut self, text: &str) -> Outcome {
        whole_number(text).map(|lags| self.options.lags = lags)
    }

    pub fn set_digits(&mut self, text: &str) -> Outcome {
        whole_number(text).map(|digits| self.options.digits = digits)
    }

    pub fn change_length(&mut self, is_longer: bool, output: &Alphabet) -> Outcome {
        let length = self
            .options
            .length(output.len())
            .checked_add_signed(if is_longer { 1 } else { -1 });
        self.options.length = Some(
            length
                .filter(|&it| it > 0)
                .ok_or_else(|| Mistake::new("these are the shortest blocks"))?,
        );
        let usual = StatisticsOptions::default().length(output.len());
        self.options.length.take_if(|it| *it == usual);
        Ok(())
    }

    /// The levels that were set, while the alphabet still fits them.
    pub fn levels(&self, output: &Alphabet) -> Option<&Levels> {
        self.options
            .levels
            .as_ref()
            .filter(|it| it.check_fits(output).is_ok())
    }

    /// What is worked out for a machine with this alphabet.
    pub fn options_for(&self, output: &Alphabet) -> StatisticsOptions {
        StatisticsOptions {
            levels: self.levels(output).cloned(),
            ..self.options.clone()
        }
    }

    /// Cancels the work, and leaves nothing current.
    pub(super) fn rest(&mut self) {
        self.work.rest();
        self.key = None;
    }

    pub(super) fn update(&mut self, subject: Option<&Subject>, waker: &Waker) -> bool {
        let Some(subject) = subject else {
            self.rest();
            return false;
        };
        let options = self.options_for(subject.machine().output());
        let key = (subject.key(), options.clone());
        if self.key.as_ref() != Some(&key) {
            self.post = Post::default();
            // Finished work is of use only while its report is the one that is kept.
            if self.report.as_ref().is_none_or(|it| it.0 != key) {
                self.work = Memo::default();
            }
        }
        self.work.want(key.clone(), waker, || {
            let (subject, post, waker) = (subject.clone(), self.post.clone(), waker.clone());
            let circuit = self.linear.clone();
            move |control: &Control| {
                let (component, mut plots) = (writer(&subject)?, [None, None]);
                let formulas = subject
                    .present_part()
                    .parametric_statistics(&options, control)?;
                let formulas = formulas.unwrap_or_default();
                let (circuit, source) =
                    (circuit.as_ref(), subject.findings.answer.analysis.source());
                let linear =
                    LinearStatistics::beside_listing(circuit, source, &options, None, control)?;
                let mut show = |found: &Statistics| {
                    let found = &mut found.clone();
                    linear.iter().for_each(|it| it.sharpen(found));
                    for (points, plot) in plots
                        .iter_mut()
                        .zip([Plot::Spectrum, Plot::Autocorrelation])
                    {
                        *points = points
                            .take()
                            .or_else(|| plot.chart(found).ok().map(Arc::new));
                    }
                    let mut rows =
                        with_formulas(rows(found, subject.machine(), &options), &formulas);
                    let first_use = rows.iter().position(|it| it.figure.needs_levels());
                    if let Some((place, levels)) = first_use.zip(found.levels.as_ref()) {
                        rows.insert(place, levels_row(levels, component.output()));
                    }
                    *lock(&post) = Some(Report {
                        found: found.clone(),
                        rows,
                        plots: plots.clone(),
                    });
                    waker.wake();
                };
                Statistics::gather(component, &options, control, &mut show).map(drop)
            }
        });
        let has_ended = self.work.poll();
        let report = lock(&self.post).take();
        let has_news = has_ended || report.is_some();
        if let Some(report) = report {
            self.report = Some((key.clone(), report));
            self.refilter();
        }
        self.key = Some(key);
        has_news
    }
}

/// A figure that has a formula shows it first, and then its value at the slider.
fn with_formulas(mut rows: Vec<Row>, formulas: &ParametricStatistics) -> Vec<Row> {
    for formula in formula_rows(formulas)
        .into_iter()
        .filter(|it| !it.meaning.is_empty())
    {
        let is_constant = formulas
            .formulas_of(formula.figure)
            .iter()
            .all(|it| it.constant().is_some());
        if let Some(row) = rows
            .iter_mut()
            .find(|it| it.figure == formula.figure && !is_constant)
        {
            row.value = format!("{}; here {}", formula.value, row.value);
            row.whole = format!("{}; at the slider, {}", formula.whole, row.whole);
        }
    }
    rows
}

fn whole_number<T: std::str::FromStr>(text: &str) -> Result<Option<T>, Mistake> {
    let number = Some(text.trim())
        .filter(|it| !it.is_empty())
        .map(str::parse)
        .transpose();
    number.map_err(|_| Mistake::new("type a whole number, or nothing for the default"))
}
