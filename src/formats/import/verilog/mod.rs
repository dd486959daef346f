//! Verilog and SystemVerilog, which yosys turns into single gates and flip-flops.

mod cells;
mod json;
mod yosys;

use std::path::Path;

use self::json::Design;
use self::yosys::Yosys;
use crate::circuit::netlist::Netlist;
use crate::formats::ImportOptions;
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::control::Control;
use crate::support::text::{listing, quoted};

/// No pass here optimises: yosys would choose values for what is unknown, and hide it.
const TO_GATES: &str = "proc; setattr -set borel_register 1 t:$*dff* t:$*dlatch* %u %x:+[Q] w:* %i; \
    setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; flatten -wb; \
    memory_collect; memory_map; techmap; dffunmap; opt_clean";

pub(super) fn read(
    text: &str,
    file: Option<&Path>,
    options: &ImportOptions,
    control: &Control,
) -> Read<Netlist> {
    let folder = file.and_then(Path::parent);
    let yosys = Yosys {
        text,
        folder: folder.filter(|folder| !folder.as_os_str().is_empty()),
        control,
    };
    let mut parameters = String::new();
    for setting in &options.param {
        let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
        let is_number = value.starts_with(|c: char| c.is_ascii_digit())
            && (value.chars()).all(|c| c.is_ascii_alphanumeric() || "'_".contains(c));
        if !is_identifier(name) || !is_number {
            let setting = quoted(setting);
            return Err(ReadError::new(format!(
                "--param: {setting} is not a name and a number, as in WIDTH=4 or SEED=8'h1f"
            )));
        }
        parameters += &format!(" -chparam {name} {value}");
    }
    if let Some(top) = options.top.as_ref().filter(|top| !is_identifier(top)) {
        let top = quoted(top);
        return Err(ReadError::new(format!(
            "--top: {top} is not a plain name of letters, digits and `_`"
        )));
    }

    // Each language has files that the other refuses, and `.v` is used for both.
    let extension = file.and_then(Path::extension);
    let (first, second) = match extension.is_some_and(|it| it.eq_ignore_ascii_case("sv")) {
        true => ("verilog -sv", "verilog"),
        false => ("verilog", "verilog -sv"),
    };
    let attempt = |frontend| elaborate(&yosys, frontend, options.top.as_deref(), &parameters);
    attempt(first).or_else(|error| {
        if !error.cause().starts_with("yosys: ") {
            return Err(error);
        }
        // The reading that got further is the one that was meant.
        attempt(second).map_err(|other| match (error.position(), other.position()) {
            (Some(here), there) if there.is_none_or(|there| there > here) => other,
            _ => error,
        })
    })
}

fn elaborate(yosys: &Yosys, frontend: &str, top: Option<&str>, parameters: &str) -> Read<Netlist> {
    let top = match top {
        Some(top) => top.into(),
        None => only_top(&yosys.run(frontend, "proc").map_err(blame_testbench)?.design)?,
    };
    let (defer, choice) = match is_identifier(&top) {
        true => (" -defer", format!("-top {top}")),
        false => ("", "-auto-top".into()),
    };
    let script = format!("hierarchy -check -libdir . {choice}{parameters}; {TO_GATES}");
    let answer = yosys.run(&format!("{frontend}{defer}"), &script)?;
    let mut modules = answer.design.modules.0.iter();
    let (_, module) = (modules.find(|it| it.1.attributes.top.is_some()))
        .ok_or_else(|| ReadError::new(format!("module {} has no logic", quoted(&top))))?;
    Ok(Netlist {
        name: top,
        notices: answer.warnings,
        ..cells::netlist(module)
    })
}

/// Finding the top takes every module, even one that is only for a simulator.
fn blame_testbench(error: ReadError) -> ReadError {
    match error.cause().contains("System task") {
        true => ReadError::new(format!(
            "{error} If that is in a testbench, name the design with --top"
        )),
        false => error,
    }
}

/// The one module that no other uses.
fn only_top(design: &Design) -> Read<String> {
    let modules = &design.modules.0;
    let is_used = |name: &String| {
        let others = modules.iter().filter(|other| other.0 != *name);
        others
            .flat_map(|it| &it.1.cells.0)
            .any(|it| it.1.kind == *name)
    };
    let roots = modules
        .iter()
        .filter(|it| it.1.attributes.blackbox.is_none());
    let roots: Vec<&String> = roots.map(|it| &it.0).filter(|it| !is_used(it)).collect();
    match roots[..] {
        [top] => Ok(top.clone()),
        [] => Err(ReadError::new("the file has no module with logic in it")),
        _ => Err(ReadError::new(format!(
            "several modules could be the top: {}; choose one with --top",
            listing(roots.iter().map(|name| quoted(name)))
        ))),
    }
}

/// Only such a name goes into a script, where it can be nothing but a name.
fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && (name.chars()).all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
}
