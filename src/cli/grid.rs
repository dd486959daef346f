//! Tables in plain text.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use crate::support::text::visible;

/// The columns that a report keeps to, where it can.
pub(super) const SCREEN: usize = 80;

/// Rows of cells as aligned columns, the first `left` of them flush left and the others right.
pub(super) fn write_grid(
    out: &mut dyn Write,
    rows: &[Vec<String>],
    left: usize,
) -> std::io::Result<()> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = visible(cell).width().max(widths[column]);
    }
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().map(|cell| visible(cell)).enumerate() {
            let gap = " ".repeat(widths[column] - cell.width());
            line += &if column < left {
                format!("  {cell}{gap}")
            } else {
                format!("  {gap}{cell}")
            };
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
