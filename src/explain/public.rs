//! The library's methods that give something written out for people.
//!
//! They are the only methods of these types outside `analysis`, which may not import from here.

use num_rational::BigRational;
use serde::ser::{Error as _, Serialize, Serializer};

use super::answer::Answer;
use super::digits::Digits;
use super::evidence::Evidence;
use super::figures::Figures;
use super::frequencies::frequencies;
use super::json::{self, Interrupted, Json};
use super::quantity::Quantity;
use super::stage::Stage;
use super::table::{self, Row};
use super::vacuity::Vacuity;
use super::why::Diagnosis;
use super::{formulas, wording};
use crate::analysis::weighted::WeightedAutomaton;
use crate::analysis::{Analysis, Component, Precision, Verdict};
use crate::parametric::{Formula, ParametricAnalysis, ParametricComponent};
use crate::statistics::{Pattern, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// Which command's JSON [`Analysis::to_json`] gives. [`Precision::Readable`] is six digits there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Report<'a> {
    /// `borel check`: the verdict, and each witness to this precision.
    Check(Precision),
    /// `borel why`: the same with exact witnesses, and the fault and its mends.
    Why,
    /// `borel show`: the same, and every matrix.
    Show,
    /// `borel freq`: the frequencies of these blocks.
    Frequencies(&'a [Pattern], Precision),
    /// `borel stats`.
    Statistics(&'a StatisticsOptions),
}

impl Report<'_> {
    fn write(self, json: &mut Json, answer: &Answer, control: &Control) -> Result<(), Interrupted> {
        let digits = match self {
            Self::Check(precision) | Self::Frequencies(_, precision) => {
                precision.check().map(|()| precision.into())?
            }
            _ => Digits::default(),
        };
        digits.check_fits(answer.analysis.source())?;
        let evidence = || Evidence::gather(answer, digits, true, control);
        match self {
            Self::Check(_) => json::check(json, answer, &evidence()?),
            Self::Why => {
                json::check(json, answer, &evidence()?)?;
                Ok(json::why(json, &Diagnosis::new(answer, control)?)?)
            }
            Self::Show => {
                table::check_all_cells(&answer.analysis)?;
                json::show(json, answer, &evidence()?, control)
            }
            _ if answer.verdict() == Verdict::Ambiguous => {
                Err(Error::Invalid("the transducer is ambiguous".into()).into())
            }
            Self::Frequencies(blocks, _) => {
                let found = frequencies(answer, blocks, digits.precision(true), control)?;
                Ok(json::frequencies(json, answer, blocks, &found, digits)?)
            }
            Self::Statistics(options) => {
                let found = Figures::of_each(answer, options, None, control)?;
                Ok(json::statistics(json, answer, &found)?)
            }
        }
    }

    fn text(self, answer: &Answer, control: &Control) -> Result<String> {
        let mut bytes = Vec::new();
        match Json::line(&mut bytes, |json| self.write(json, answer, control)) {
            Ok(()) => Ok(String::from_utf8_lossy(&bytes).trim_end().into()),
            Err(Interrupted::Analysis(error)) => Err(error),
            Err(Interrupted::Output(error)) => Err(Error::Limit(error.to_string())),
        }
    }
}

fn serialize_check<S: Serializer>(answer: Answer, serializer: S) -> Result<S::Ok, S::Error> {
    let text = Report::Check(Precision::Exact).text(&answer, &Control::new());
    let value = serde_json::from_str::<serde_json::Value>(&text.map_err(S::Error::custom)?);
    value.map_err(S::Error::custom)?.serialize(serializer)
}

/// As [`Report::Check`], exactly. What is still undecided is decided first, and cannot be cancelled.
impl Serialize for Analysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_check(self.into(), serializer)
    }
}

/// As [`Report::Check`].
impl Serialize for ParametricAnalysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_check(self.into(), serializer)
    }
}

impl Analysis {
    /// The verdict and its reason in one line, such as
    /// `Does not preserve normality: block 0 has frequency 3/5, not 1/2`.
    pub fn summary(&self) -> String {
        format!("{}: {}", wording::headline(self), wording::reason(self))
    }

    /// The object that a command prints with `--json`, without the key `file`. It computes what
    /// the report needs.
    ///
    /// ```
    /// use borel::{Control, Precision, Report, Session, decompose};
    /// # let text = include_str!("../../assets/gallery/paper-figure-2.ron");
    ///
    /// let (session, control) = (Session::from_ron(text)?, Control::new());
    /// let analysis = decompose(session.transducer, &session.source, &control)?;
    /// let json = analysis.to_json(Report::Check(Precision::Exact), &control)?;
    /// assert!(json.contains(r#""witness":{"block":["0"],"frequency":"3/5","expected":"1/2"}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of the results that it holds. An ambiguous machine has no frequencies or statistics.
    pub fn to_json(&self, report: Report, control: &Control) -> Result<String> {
        report.text(&self.into(), control)
    }

    /// Why it does not preserve normality, and each change to one transition that would mend it.
    ///
    /// ```
    /// use borel::{Alphabet, Change, Control, Source, Transducer, analyse};
    ///
    /// let bits = Alphabet::new(["0", "1"])?;
    /// let mut machine = Transducer::new(bits.clone(), bits.clone());
    /// machine.set_initial("p", true);
    /// machine.add_transition("p", "0", "0", "p")?;
    /// machine.add_transition("p", "1", "10", "p")?;
    ///
    /// let control = Control::new();
    /// let found = analyse(machine, &Source::default(), &control)?.diagnose(&control)?;
    /// assert_eq!(found.to_string(), "The next symbol is 0 with chance 2/3, not 1/2");
    /// assert_eq!(found.mends()[0].change, Change::Write(bits.parse_word("1")?));
    /// # Ok::<(), borel::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`analyse`](crate::analyse).
    pub fn diagnose(&self, control: &Control) -> Result<Diagnosis> {
        Diagnosis::new(&self.into(), control)
    }

    /// Why it [is vacuous](Self::is_vacuous), if it is.
    ///
    /// ```
    /// use borel::{Alphabet, Control, Source, Transducer, Vacuity, analyse};
    ///
    /// let bits = Alphabet::new(["0", "1"])?;
    /// let mut machine = Transducer::new(bits.clone(), bits);
    /// machine.set_initial("p", true);
    /// machine.add_transition("p", "0", "0", "p")?;
    /// machine.add_transition("p", "1", "1", "q")?;
    /// machine.add_transition("q", "0", "0", "p")?;
    ///
    /// let analysis = analyse(machine.clone(), &Source::default(), &Control::new())?;
    /// let vacuity = analysis.vacuity().unwrap();
    /// assert!(matches!(vacuity, Vacuity::MissingLetter { .. }));
    /// assert_eq!(vacuity.cause(&machine), "state q has no transition that reads 1");
    /// # Ok::<(), borel::Error>(())
    /// ```
    pub fn vacuity(&self) -> Option<Vacuity> {
        Vacuity::of(self)
    }
}

impl Component<'_> {
    /// A whole matrix, by rows.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component has no such stage: an irrelevant one has only `M`, and
    /// one that writes nothing stops at `P`. [`Error::Limit`] past 25,000,000 cells.
    pub fn matrix(self, stage: Stage, control: &Control) -> Result<Vec<Vec<BigRational>>> {
        let (rows, columns) = whole_shape(self, stage)?;
        let dense = |row: Row| control.collect((0..columns).map(|column| row.get(column)));
        (0..rows)
            .map(|index| dense(table::row(self, stage, index, control)?))
            .collect()
    }

    /// `(π̂, μ, 1)` without its useless states, as on the right of the paper's Figure 4.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing, and [`Error::Limit`]
    /// past 1,000 states.
    pub fn trimmed_automaton(self, control: &Control) -> Result<WeightedAutomaton> {
        table::trimmed_automaton(self.into(), |weight| weight.at(&[]), control)
    }
}

impl ParametricAnalysis {
    /// The verdict and its reason in one line, such as
    /// `Preserves normality for every 0 < p < 1, at rate p(1 − p)`.
    pub fn summary(&self) -> String {
        formulas::summary(self).concat()
    }

    /// As [`Analysis::to_json`].
    ///
    /// # Errors
    /// The same, and [`Error::Invalid`] for a precision other than [`Precision::Exact`].
    pub fn to_json(&self, report: Report, control: &Control) -> Result<String> {
        report.text(&self.into(), control)
    }

    /// As [`Analysis::diagnose`]. Each mend holds for every value of the parameters.
    ///
    /// # Errors
    /// As for [`analyse_parametric`](crate::analyse_parametric).
    pub fn diagnose(&self, control: &Control) -> Result<Diagnosis> {
        Diagnosis::new(&self.into(), control)
    }

    /// As [`Analysis::vacuity`].
    pub fn vacuity(&self) -> Option<Vacuity> {
        self.shape().vacuity()
    }
}

impl ParametricComponent<'_> {
    /// A whole matrix, by rows.
    ///
    /// # Errors
    /// As for [`Component::matrix`], and [`Error::Limit`] when the formulas grow too large.
    pub fn matrix(self, stage: Stage, control: &Control) -> Result<Vec<Vec<Formula>>> {
        let (rows, columns) = whole_shape(self.shape, stage)?;
        let dense = |index| {
            let row = table::formula_row(self, stage, index, control)?;
            control.collect((0..columns).map(|column| row.get(column)))
        };
        (0..rows).map(dense).collect()
    }

    /// As [`Component::trimmed_automaton`].
    ///
    /// # Errors
    /// The same, and [`Error::Limit`] when the formulas grow too large.
    pub fn trimmed_automaton(self, control: &Control) -> Result<WeightedAutomaton<Formula>> {
        let formula = |weight| match weight {
            Quantity::Number(number) => self.constant(&number),
            Quantity::Formula(formula) => formula,
        };
        table::trimmed_automaton(self.into(), formula, control)
    }
}

/// Of a matrix that may be made whole.
fn whole_shape(component: Component<'_>, stage: Stage) -> Result<(usize, usize)> {
    let (rows, columns) = table::shape(component, stage);
    table::check_cells(rows.saturating_mul(columns)).map(|()| (rows, columns))
}
