//! The library's methods that give something written out for people.
//!
//! They are the only methods of these types outside `analysis`, which may not import from here.

use num_rational::BigRational;

use super::stage::Stage;
use super::table::{self, Row};
use super::vacuity::Vacuity;
use super::{formulas, wording};
use crate::analysis::weighted::WeightedAutomaton;
use crate::analysis::{Analysis, Component};
use crate::parametric::{Formula, ParametricAnalysis, ParametricComponent};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// The most cells that are made at once.
const MAX_CELLS: usize = 25_000_000;

impl Analysis {
    /// The verdict and its reason in one line, such as
    /// `Does not preserve normality: block 0 has frequency 3/5, not 1/2`.
    pub fn summary(&self) -> String {
        format!("{}: {}", wording::headline(self), wording::reason(self))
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
}

/// Of a matrix that may be made whole.
fn whole_shape(component: Component<'_>, stage: Stage) -> Result<(usize, usize)> {
    let (rows, columns) = table::shape(component, stage);
    if rows.saturating_mul(columns) > MAX_CELLS {
        return Err(Error::Limit(format!(
            "the matrix has {} rows, and the limit is {} cells; browse it in the workbench",
            thousands(rows),
            thousands(MAX_CELLS)
        )));
    }
    Ok((rows, columns))
}
