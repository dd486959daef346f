//! A circuit's ports, clock by clock, in text and in JSON.

use std::borrow::Cow;
use std::io;

use unicode_width::UnicodeWidthStr;

use super::json::Json;
use crate::circuit::trace::Trace;
use crate::support::text::{is_bit_string, visible};

/// A wider string of bits is shown in hexadecimal.
pub(super) const WIDEST: usize = 16;

pub(super) fn hex_if_wide(name: &str) -> String {
    if name.len() <= WIDEST || !is_bit_string(name) {
        return name.into();
    }
    let digit = |bits: &[u8]| {
        let value = bits
            .iter()
            .fold(0, |value, &bit| value << 1 | u32::from(bit == b'1'));
        char::from_digit(value, 16)
    };
    let digits = name.as_bytes().rchunks(4).rev().filter_map(digit);
    format!("0x{}", String::from_iter(digits))
}

/// A line for the clocks and one for each port, with as many of the last clocks as fit the width.
/// Each is a name with its padding, and then the values. Both are safe to print.
pub(crate) fn lines(trace: &Trace, width: usize) -> Vec<[String; 2]> {
    let numbers = Vec::from_iter((1..=trace.clocks()).map(|clock| clock.to_string()));
    let mut rows = vec![("clock".into(), numbers)];
    for (name, values) in &trace.ports {
        rows.push((
            visible(name),
            values.iter().map(|it| hex_if_wide(it)).collect(),
        ));
    }
    let names = rows.iter().map(|row| row.0.width()).max().unwrap_or(0);
    let column = |clock: usize| rows.iter().map(|row| row.1[clock].len()).max().unwrap_or(0);
    let (mut first, mut used) = (trace.clocks(), names + 3);
    while first > 0 && (first == trace.clocks() || used + 1 + column(first - 1) <= width) {
        first -= 1;
        used += 1 + column(first);
    }
    let line = |(name, values): &(Cow<str>, Vec<String>)| {
        let cell = |clock: usize| format!("{:>1$}", values[clock], column(clock));
        [
            format!("  {name}{}  ", " ".repeat(names - name.width())),
            Vec::from_iter((first..trace.clocks()).map(cell)).join(" "),
        ]
    };
    rows.iter().map(line).collect()
}

/// By port, its bits on each clock.
pub(crate) fn json(json: &mut Json, trace: &Trace) -> io::Result<()> {
    json.object(|json| (trace.ports.iter()).try_for_each(|(name, bits)| json.list(name, bits)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_wide_strings_of_bits_are_compacted() {
        assert_eq!(hex_if_wide("10000000000011111"), "0x1001f");
        assert_eq!(hex_if_wide("1000000000001111"), "1000000000001111");
        assert_eq!(hex_if_wide("1000000000001111x"), "1000000000001111x");
    }

    #[test]
    fn a_long_trace_keeps_the_last_clocks_that_fit() {
        let trace = Trace {
            name: String::new(),
            ports: vec![("code".into(), vec!["0110001110".into(); 30])],
            totals: Vec::new(),
        };
        let shown = |width| Vec::from_iter(lines(&trace, width).iter().map(|it| it.concat()));
        assert_eq!(
            shown(30),
            [
                "  clock          29         30",
                "  code   0110001110 0110001110"
            ]
        );
        assert_eq!(shown(29), shown(0));
        assert_eq!(shown(0), ["  clock          30", "  code   0110001110"]);
    }
}
