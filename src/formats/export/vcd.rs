//! A circuit's trace as a value change dump (IEEE 1364), for GTKWave and other viewers.

use std::fmt::Write;

use super::Export;
use crate::circuit::trace::Trace;

/// A clock lasts 10 ns and rises in its middle. The ports change at its start.
pub(crate) fn vcd(trace: &Trace) -> Export {
    let mut text = format!(
        "$timescale 1ns $end\n$scope module {} $end\n",
        identifier(&trace.name)
    );
    text += "$var wire 1 c borel_clock $end\n";
    for (place, (name, values)) in trace.ports.iter().enumerate() {
        let width = values.first().map_or(1, String::len);
        let _ = writeln!(text, "$var wire {width} p{place} {} $end", identifier(name));
    }
    text += "$upscope $end\n$enddefinitions $end\n";
    for clock in 0..trace.clocks() {
        let _ = writeln!(text, "#{}\n0c", 10 * clock);
        for (place, (_, values)) in trace.ports.iter().enumerate() {
            let _ = match &values[clock] {
                same if clock > 0 && *same == values[clock - 1] => Ok(()),
                bit if bit.len() == 1 => writeln!(text, "{bit}p{place}"),
                bits => writeln!(text, "b{bits} p{place}"),
            };
        }
        let _ = writeln!(text, "#{}\n1c", 10 * clock + 5);
    }
    let _ = writeln!(text, "#{}\n0c", 10 * trace.clocks());
    Export {
        text,
        companions: Vec::new(),
        notices: Vec::new(),
    }
}

/// The format has no quotes, so only letters and digits are kept.
fn identifier(name: &str) -> String {
    let parts = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let name = Vec::from_iter(parts.filter(|part| !part.is_empty())).join("_");
    if name.is_empty() {
        "circuit".into()
    } else {
        name
    }
}
