//! A stage of the algorithm as a labelled table, in CSV or LaTeX.

use super::{Export, latex, put};
use crate::explain::number::decimal;
use crate::explain::outline::Step;
use crate::explain::{Part, Quantity, Stage, table};
use crate::formats::decode::MAX_FILE_BYTES;
use crate::machine::Alphabet;
use crate::support::control::Control;
use crate::support::error::{Error, ROUND_THE_NUMBERS, Result};
use crate::support::text::{thousands, visible};

const MAX_CSV_COLUMNS: usize = 5_000;
/// More would outgrow TeX's memory, and any page.
const MAX_LATEX_COLUMNS: usize = 100;
const MAX_LATEX_BYTES: usize = 500_000;

/// One matrix or vector of a component.
#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a> {
    pub part: Part<'a>,
    pub stage: Stage,
    pub output: &'a Alphabet,
    /// Round to this many significant digits, in place of exact fractions.
    pub digits: Option<u32>,
}

/// The name of a stage, for math mode.
pub(super) fn symbol(stage: Stage, output: &Alphabet) -> String {
    match stage {
        Stage::Alpha => "\\alpha".into(),
        Stage::Pi => "\\pi".into(),
        Stage::Stationary => "\\pi\\alpha".into(),
        Stage::EStar => "E^{*}".into(),
        Stage::D(symbol) => format!("D_{{{}}}", latex::name(output.name(symbol))),
        Stage::Mu(symbol) => format!("\\mu({})", latex::name(output.name(symbol))),
        Stage::PHat => "\\hat{P}".into(),
        Stage::PiHat => "\\hat{\\pi}".into(),
        Stage::M | Stage::P | Stage::E => stage.name(output),
    }
}

impl Matrix<'_> {
    /// A header row of states, then a row for each state, or one for a vector.
    pub fn csv(self, control: &Control) -> Result<Export> {
        if !self.stage.is_vector() {
            self.check_columns(MAX_CSV_COLUMNS, "write a vector, or use a smaller machine")?;
        }
        let (rows, columns) = table::shape(self.part.component, self.stage);
        let name = field(&Step::from(self.stage).typed_name(self.output));
        let labels: Vec<String> = (0..columns)
            .map(|at| field(&table::label(self.part.component, at)))
            .collect();
        let mut text = format!("{name},{}\n", labels.join(","));
        control.begin("writing the matrix", rows as u64);
        for (index, label) in labels.iter().enumerate().take(rows) {
            control.reach(index as u64)?;
            text.push_str(if self.stage.is_vector() { &name } else { label });
            let (row, mut written) = (table::quantities(self.part, self.stage, index, control)?, 0);
            for column in row.support() {
                control.check()?;
                text.push_str(&",0".repeat(column - written));
                text.push(',');
                text.push_str(&csv_cell(&row.get(column), self.digits));
                written = column + 1;
            }
            put!(text, "{}", ",0".repeat(columns - written));
            // Rows are much alike, so the first ones tell early when the whole is too long.
            if text.len() / (index + 1).max(8) * rows.max(8) > MAX_FILE_BYTES as usize {
                return Err(too_long(MAX_FILE_BYTES as usize));
            }
        }
        Ok(text.into())
    }

    /// A display that needs no package.
    pub fn latex(self, control: &Control) -> Result<Export> {
        self.check_columns(MAX_LATEX_COLUMNS, "write it as CSV")?;
        let equation = self.equation(|value| latex::quantity(value, self.digits), control)?;
        Ok(latex::export(format!("\\[\n{equation}\\]\n")))
    }

    /// `name = array`, for math mode.
    pub(super) fn equation(
        self,
        number: impl Fn(&Quantity) -> String,
        control: &Control,
    ) -> Result<String> {
        let (rows, columns) = table::shape(self.part.component, self.stage);
        let labels: Vec<String> = (0..columns)
            .map(|at| latex::name(&table::label(self.part.component, at)))
            .collect();
        let (margin, rule) = if self.stage.is_vector() {
            ("", "")
        } else {
            (" & ", "r|")
        };
        let mut text = format!("{} =\n", symbol(self.stage, self.output));
        put!(text, "\\renewcommand{{\\arraystretch}}{{1.3}}");
        put!(text, "\\begin{{array}}{{{rule}{}}}", "c".repeat(columns));
        put!(text, "  {margin}{} \\\\ \\hline", labels.join(" & "));
        for (index, label) in labels.iter().enumerate().take(rows) {
            let row = table::quantities(self.part, self.stage, index, control)?;
            let cells: Vec<String> = (0..columns)
                .map(|column| number(&row.get(column)))
                .collect();
            let label = if self.stage.is_vector() { "" } else { label };
            put!(text, "  {label}{margin}{} \\\\", cells.join(" & "));
            if text.len() > MAX_LATEX_BYTES {
                return Err(too_long(MAX_LATEX_BYTES));
            }
        }
        Ok(text + "\\end{array}\n")
    }

    fn check_columns(self, limit: usize, way_out: &str) -> Result<()> {
        let (_, columns) = table::shape(self.part.component, self.stage);
        if columns > limit {
            return Err(Error::Limit(format!(
                "{} has {} columns, and the limit in this format is {}; {way_out}",
                visible(&self.stage.name(self.output)),
                thousands(columns),
                thousands(limit)
            )));
        }
        Ok(())
    }
}

fn too_long(limit: usize) -> Error {
    Error::Limit(format!(
        "the numbers would pass this format's limit of {} bytes; {ROUND_THE_NUMBERS}",
        thousands(limit)
    ))
}

/// A spreadsheet would compute a formula that begins with a minus, so that one gets brackets.
pub(crate) fn csv_cell(value: &Quantity, digits: Option<u32>) -> String {
    match (value, digits) {
        (Quantity::Number(number), Some(digits)) => decimal(number, digits),
        (Quantity::Number(number), None) => number.to_string(),
        (Quantity::Formula(formula), _) => match formula.to_string() {
            text if text.starts_with('-') => format!("({text})"),
            text => text,
        },
    }
}

/// A name in CSV. A spreadsheet must not take it for a formula.
pub(crate) fn field(name: &str) -> String {
    let is_formula =
        name.trim_start().starts_with(['=', '+', '-', '@']) && name.parse::<i64>().is_err();
    let name = format!("{}{}", if is_formula { "'" } else { "" }, visible(name));
    if name.is_empty() || name.contains([',', ';', '"', ' ']) {
        return format!("\"{}\"", name.replace('"', "\"\""));
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_in_a_spreadsheet() {
        let fields = ["=1+1", "-1", "a,\"b\"", "\n"].map(field);
        assert_eq!(fields, ["'=1+1", "-1", "\"a,\"\"b\"\"\"", "\\n"]);
    }
}
