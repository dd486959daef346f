//! Telling a file's format from its first lines.

use crate::formats::Format;
use crate::formats::diagnostic::ReadError;

/// The format that a text seems to be in. Kinds of file that are not read are refused by name.
pub(crate) fn by_content(text: &str) -> Result<Format, ReadError> {
    let mut lines = code_lines(text).peekable();
    let Some(&first) = lines.peek() else {
        return Err(ReadError::new("the file is empty, or has only comments"));
    };
    let refuse = |cause: &str| Err(ReadError::on(text, first, cause));
    let word = first.split(|c: char| !c.is_alphanumeric() && c != '_');
    let word = word.into_iter().next().unwrap_or_default().to_lowercase();
    let has_arrow = first.split_whitespace().nth(1) == Some("->");
    if !has_arrow {
        if first.starts_with('(') && !first.starts_with("(*") || word == "session" {
            return Ok(Format::Ron);
        } else if first.starts_with('<') {
            return Ok(Format::Jflap);
        } else if matches!(&*word, "digraph" | "strict" | "graph") {
            return Ok(Format::Dot);
        } else if let Some(format) = engineers_format(text, first) {
            return format;
        } else if word.starts_with("msd_")
            || word.starts_with("lsd_")
            || is_number_set(first)
            || super::walnut::is_walnut(text)
        {
            return Ok(Format::Walnut);
        } else if first.starts_with("HOA:") {
            return refuse(
                "HOA has no output words, so it is written but not read; write the transducer as daut or RON",
            );
        } else if first.starts_with(['{', '[']) {
            return refuse("JSON is not read; a session is RON, as `borel examples NAME` shows");
        }
    }
    // A lone name is a line of both daut and AT&T text, so the first longer line decides.
    let is_telling = |line: &&str| line.contains(|c: char| c.is_whitespace() || "=>".contains(c));
    let line = lines.find(is_telling).unwrap_or(first);
    let fields: Vec<&str> = line.split_whitespace().take(6).collect();
    let is_number = |field: &&str| field.bytes().all(|digit| digit.is_ascii_digit());
    let is_daut_head = |field: &&str| field.contains("->") || ["→", "$"].contains(field);
    if super::daut::context_value(line).is_some()
        || fields.iter().take(2).any(is_daut_head)
        || fields
            .get(2)
            .is_some_and(|f| f.len() > 1 && f.contains('|'))
            && line.split('\t').count() < 4
        || line.starts_with('"')
    {
        Ok(Format::Daut)
    } else if is_number(&fields[0]) || line.contains('\t') {
        Ok(Format::Att)
    } else {
        refuse(
            "this does not look like RON or any other format that is read; name the format with --from",
        )
    }
}

/// A circuit or a table, by its `first` line of code.
fn engineers_format(text: &str, first: &str) -> Option<Result<Format, ReadError>> {
    let refuse = |cause: &str| Some(Err(ReadError::on(text, first, cause)));
    let has_line = |starts: &[&str]| {
        let mut lines = code_lines(text).take(200);
        lines.any(|line| {
            let word = line.split_whitespace().next().unwrap_or_default();
            starts.iter().any(|start| word.eq_ignore_ascii_case(start))
        })
    };
    let mut fields = first.split_whitespace();
    let is_count = |field: &str| field.parse::<u32>().is_ok();
    let format = match fields.next()? {
        "aag" | "aig" if fields.clone().count() >= 5 && fields.all(is_count) => Format::Aiger,
        ".model" if !has_line(&[".start_kiss"]) => {
            return refuse("BLIF is not read; have yosys or ABC write it as AIGER");
        }
        ".i" | ".o" | ".s" | ".p" | ".model" | ".start_kiss" => Format::Kiss2,
        _ if has_line(&["module"]) && text.contains("endmodule") => Format::Verilog,
        _ if has_line(&["entity"]) && has_line(&["library", "architecture"]) => {
            return refuse(
                "VHDL is not read; GHDL writes it as Verilog: ghdl --synth --std=08 --out=verilog FILE.vhd -e ENTITY > FILE.v",
            );
        }
        _ if super::code_table::has_header(text) => Format::Table,
        _ => return None,
    };
    Some(Ok(format))
}

fn is_number_set(line: &str) -> bool {
    let inside = line.strip_prefix('{').unwrap_or_default().trim_start();
    inside.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
}

/// The trimmed lines, without those that any of the formats takes for comments.
fn code_lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start();
            if text.starts_with("/*") {
                text = text.split_once("*/")?.1;
                continue;
            }
            let line;
            (line, text) = text.split_once('\n').unwrap_or((text, ""));
            if !line.starts_with("//") && !line.starts_with('#') {
                return Some(line.trim_end()).filter(|line| !line.is_empty());
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_is_told_by_its_first_lines() {
        for (text, format) in [
            ("// a -> b\n#![enable(implicit_some)]\n(", Format::Ron),
            ("/* x\ny */ Session(version: 1", Format::Ron),
            ("<?xml version='1.0'?>", Format::Jflap),
            ("\nDiGraph{a->b}", Format::Dot),
            ("# sum\n{0, 1}\n0\n0 -> 0 / 0", Format::Walnut),
            ("lsd_3", Format::Walnut),
            ("context=lal_char,b", Format::Daut),
            ("1\n2\n1 2 0|1", Format::Daut),
            ("(p) -> graph 0|1", Format::Daut),
            ("$->0", Format::Daut),
            ("aag 1 1 0 1 0", Format::Aiger),
            ("`timescale 1ns/1ps\nmodule m;\nendmodule", Format::Verilog),
            ("# by hand\n.i 2", Format::Kiss2),
            ("A title\n\nRead\tWrite", Format::Table),
            ("0\n0 1 | |", Format::Att),
            ("p\tq\ta\tb", Format::Att),
        ] {
            assert_eq!(by_content(text), Ok(format), "{text}");
        }
    }

    #[test]
    fn what_is_not_read_is_named() {
        for (text, cause) in [
            (" \n// nothing", "empty"),
            ("HOA: v1", "HOA"),
            ("-- x\nlibrary ieee;\nentity e is", "ghdl"),
            (".model top\n.inputs a", "BLIF"),
            ("{\"states\": []}", "JSON"),
            ("these are four words", "--from"),
        ] {
            assert!(by_content(text).unwrap_err().cause().contains(cause));
        }
    }
}
