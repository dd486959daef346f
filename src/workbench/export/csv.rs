//! The tables that only the workbench has, as CSV.

use crate::formats::export::Export;
use crate::formats::export::matrix::field;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::workbench::inspect::sheet::Table;
use crate::workbench::inspect::{Chart, Inspector};

const MOST_CELLS: usize = 1_000_000;

fn csv<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let lines = [header.join(",")]
        .into_iter()
        .chain(rows.map(|row| row.join(",")));
    lines.map(|line| line + "\n").collect()
}

pub(super) fn table_as_csv(
    table: &dyn Table,
    in_decimals: bool,
    control: &Control,
) -> Result<Export> {
    let (rows, columns) = table.shape();
    if rows.saturating_mul(columns) > MOST_CELLS {
        let most = thousands(MOST_CELLS);
        return Err(Error::Limit(format!(
            "the table has more than {most} cells; browse it here"
        )));
    }
    let mut text: String = (0..columns)
        .map(|at| format!(",{}", field(&table.column_label(at))))
        .collect();
    for row in 0..rows {
        text += &format!("\n{}", field(&table.row_label(row)));
        for column in 0..columns {
            control.check()?;
            text += &format!(
                ",{}",
                table.exact_value(row, column, control)?.as_csv(in_decimals)
            );
        }
    }
    Ok((text + "\n").into())
}

pub(super) fn frequencies_as_csv(chart: &Chart, in_decimals: bool) -> String {
    let rows = chart.bars.iter().map(|bar| {
        let [frequency, expected] =
            [&bar.frequency, &bar.expected].map(|it| it.as_csv(in_decimals));
        [field(&bar.block), frequency, expected]
    });
    let is_uniform = chart.bars.iter().all(|it| it.is_against_uniform);
    csv(
        [
            "block",
            "frequency",
            if is_uniform { "uniform" } else { "target" },
        ],
        rows,
    )
}

pub(super) fn observations_as_csv(inspector: &Inspector) -> Option<Export> {
    let run = inspector.run.snapshot()?;
    let rows = run
        .blocks
        .iter()
        .zip(run.observed())
        .enumerate()
        .map(|(at, (block, observed))| {
            let exact = run
                .exact
                .as_ref()
                .map(|exact| exact[at].0.as_csv(inspector.in_decimals));
            [
                field(block),
                if run.has_block {
                    observed.to_string()
                } else {
                    String::new()
                },
                exact.unwrap_or_default(),
            ]
        });
    let mut export = Export::from(csv(["block", "observed", "frequency"], rows));
    if run
        .exact
        .iter()
        .flat_map(|it| it.iter())
        .any(|it| it.0.is_rounded())
    {
        export
            .notices
            .push("the frequencies are rounded; the blocks tab writes their fractions".into());
    }
    Some(export)
}
