//! What yosys is asked to do: elaborate the top, turn its processes into cells, and flatten it.
//! No pass optimises, since yosys would choose values for what is unknown, and hide it.

use std::fmt::Write;

use super::lexer::is_identifier;
use super::outline::Unit;
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::text::quoted;

/// A line that the script prints as each stage begins, and what the user is told.
pub(super) const STAGES: [(&str, &str); 3] = [
    ("borel-reads", "yosys reads the source"),
    ("borel-elaborates", "yosys elaborates the design"),
    ("borel-flattens", "yosys flattens the design"),
];

/// Buffers keep each named net apart from what drives it, so that a second driver shows and an
/// inner net can be cut.
const BUFFERS: &str = "insbuf w:* w:$* %d";

const SLANG_FLAGS: &str = "-j 1 --no-proc --unroll-limit 1000000 --ignore-timing \
    --ignore-assertions --allow-use-before-declare --relax-enum-conversions --empty-blackboxes \
    --timescale 1ns/1ps -D YOSYS";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Frontend {
    Verilog,
    SystemVerilog,
    /// `read_slang`, which knows all of SystemVerilog, and which only a recent yosys has.
    Slang,
}

/// A parameter of the top.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Parameter {
    name: String,
    /// A number or a string, as Verilog writes it.
    value: String,
}

impl Parameter {
    /// Reads `WIDTH=4`, `T=-1`, `SEED=8'h1f`, `MASK=0x1f`, `MODE="XOR"` or `MODE=XOR`.
    pub fn parse(setting: &str, top: &Unit) -> Read<Self> {
        let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
        let Some(value) = literal(value.trim()).filter(|_| is_identifier(name)) else {
            return Err(ReadError::new(format!(
                "--param: {} is not a name and a number or a string, as in WIDTH=4, SEED=8'h1f or MODE=XOR",
                quoted(setting)
            )));
        };
        if !top.may_have_parameter(name) {
            let (top, name) = (quoted(&top.name), quoted(name));
            let cause = format!("--param: module {top} has no parameter {name}");
            return Err(ReadError::new(cause));
        }
        let name = name.into();
        Ok(Self { name, value })
    }

    /// Its value as one word of a command. A string that would not be one becomes its bytes.
    fn word(&self) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_./-".contains(c);
        match self
            .value
            .strip_prefix('"')
            .and_then(|it| it.strip_suffix('"'))
        {
            Some(text) if !text.chars().all(is_plain) => {
                let digits: String = text.bytes().map(|byte| format!("{byte:02x}")).collect();
                format!("{}'h{digits}", 8 * text.len())
            }
            _ => self.value.clone(),
        }
    }
}

fn literal(value: &str) -> Option<String> {
    let string = value.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    if let Some(text) = string.or(Some(value).filter(|it| is_identifier(it))) {
        let is_plain = !text.contains(|c: char| c.is_control() || "\"\\`".contains(c));
        return is_plain.then(|| format!("\"{text}\""));
    }
    let (sign, number) = value.split_at(usize::from(value.starts_with('-')));
    let number = match number.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => format!("{}'h{digits}", 32.max(4 * digits.len())),
        Some(("0b" | "0B", digits)) => format!("{}'b{digits}", 32.max(digits.len())),
        _ => number.into(),
    };
    let (size, based) = number.split_once('\'').unwrap_or((&number, "d0"));
    let unsigned = based.trim_start_matches(['s', 'S']).to_ascii_lowercase();
    let radix = [('b', 2), ('o', 8), ('d', 10), ('h', 16)].into_iter();
    let (digits, radix) = { radix }.find_map(|it| Some((unsigned.strip_prefix(it.0)?, it.1)))?;
    let is_number = !digits.is_empty()
        && digits.chars().all(|c| c.is_digit(radix) || c == '_')
        && (size.parse::<f64>().is_ok() || size.chars().all(|c| c.is_ascii_digit() || c == '_'))
        && number.starts_with(|c: char| c.is_ascii_digit() || c == '\'');
    is_number.then(|| format!("{sign}{number}"))
}

#[derive(Clone, Copy)]
pub(super) struct Script<'a> {
    pub top: &'a str,
    pub parameters: &'a [Parameter],
    pub frontend: Frontend,
    /// Whether every memory becomes registers, whose initial values yosys computes in full.
    pub avoids_memories: bool,
    /// Whether a register may take its initial value from a wire, which buffers would hide.
    pub starts_from_wires: bool,
}

impl Script<'_> {
    /// The commands, with `source` inside them as a here-document. Nothing in it can end that.
    pub fn text(&self, source: &str) -> String {
        let mut end = String::from("BOREL_SOURCE");
        while source.contains(&end) {
            end = format!("{end}_{}", end.len());
        }
        let [reads, elaborates, flattens] = STAGES.map(|stage| format!("log -stderr {}", stage.0));
        let (top, mut text) = (self.top, format!("{reads}\n"));
        let parameters = self.parameters.iter();
        if self.frontend == Frontend::Slang {
            let values = parameters.map(|it| format!(" -G {}={}", it.name, it.word()));
            let values: String = values.collect();
            let _ = writeln!(
                text,
                "{elaborates}\nread_slang {SLANG_FLAGS} --top {top}{values} <<{end}\n{source}\n{end}"
            );
        } else {
            let flags = [
                (self.frontend == Frontend::SystemVerilog).then_some(" -sv"),
                self.avoids_memories.then_some(" -mem2reg"),
            ];
            let flags: String = flags.into_iter().flatten().collect();
            // An instance gives a parameter its sign and its type as the language does, which
            // `chparam` does not. With `-defer` nothing is first built at its defaults.
            let values = parameters.map(|it| format!(".{}({})", it.name, it.value));
            let values = match values.collect::<Vec<_>>().join(", ") {
                none if none.is_empty() => none,
                values => format!("#({values})"),
            };
            let _ = writeln!(text, "read_verilog{flags} -defer <<{end}\n{source}\n{end}");
            let wrapper = format!("module borel_top; \\{top} {values} top(); endmodule");
            let _ = writeln!(
                text,
                "read_verilog -defer <<BOREL_TOP\n{wrapper}\nBOREL_TOP"
            );
            let _ = writeln!(text, "{elaborates}\nhierarchy -top borel_top -libdir .");
            text += "setattr -mod -unset top; setattr -mod -set top 1 borel_top/top %M; delete borel_top\n";
        }
        // The steps of `proc`, without those that optimise or drop a `default`.
        let early = if self.starts_from_wires { "" } else { BUFFERS };
        text + &format!(
            "{flattens}\n{early}\nproc_clean; proc_prune; proc_init; {BUFFERS}; proc_arst; proc_mux; \
            proc_dlatch; {BUFFERS}; proc_dff; proc_memwr; proc_clean; setattr -mod -unset keep_hierarchy; \
            setattr -unset keep_hierarchy; flatten -wb; write_rtlil\n"
        )
    }
}

/// The line of the source in a place such as `<<BOREL_SOURCE:7.3-7.9` or `<inlined>:7:3`, and the
/// part of `text` that the place takes.
pub(super) fn source_line(text: &str) -> Option<(usize, std::ops::Range<usize>)> {
    let start = text.find("<<BOREL_SOURCE").or(text.find("<inlined>"))?;
    let numbers = start + text[start..].find(':')? + 1;
    let rest = &text[numbers..];
    let length = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    let line = rest[..length(|c| c.is_ascii_digit())].parse().ok()?;
    let place = &rest[..length(|c| c.is_ascii_digit() || ".-:".contains(c))];
    Some((
        line,
        start..numbers + place.trim_end_matches(['.', ':']).len(),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_a_number_or_a_string_and_nothing_else() {
        for same in [
            "4",
            "-1",
            "8'h1f",
            "-4'sb10_1",
            "'d3",
            "1.5e6",
            "\"a b; c\"",
        ] {
            assert_eq!(literal(same).as_deref(), Some(same));
        }
        assert_eq!(literal("0x1F").unwrap(), "32'h1F");
        assert_eq!(literal("XOR").unwrap(), "\"XOR\"");
        for bad in [
            "",
            "1; write_json x",
            "1)",
            "0xg",
            "4'b2",
            "\"a\"b\"",
            "\"a\nb\"",
            "-",
        ] {
            assert_eq!(literal(bad), None, "{bad}");
        }
    }
}
