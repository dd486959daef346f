//! The modules of a source, and what each of them uses.

use std::ops::Range;

use foldhash::HashSet;

use super::lexer::{Kind, Token, closing};
use crate::support::text::{listing, quoted};

/// Words that begin a statement with logic in it.
const LOGIC: [&str; 5] = [
    "assign",
    "always",
    "always_ff",
    "always_comb",
    "always_latch",
];

/// A module, an interface or a package.
#[derive(Debug)]
pub(super) struct Unit {
    pub name: String,
    pub span: Range<usize>,
    pub is_module: bool,
    pub has_ports: bool,
    /// False for a stub that only declares its ports.
    has_logic: bool,
    /// The words that stand where a module's name does in an instance, or a package's before `::`.
    pub uses: Vec<String>,
    /// The words in its declarations of parameters.
    parameters: HashSet<String>,
}

impl Unit {
    fn new(tokens: &[Token]) -> Option<Self> {
        let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
        let mut at = 1 + usize::from(matches!(text(1), "automatic" | "static"));
        let name = tokens.get(at)?.name()?;
        at += 1;
        while text(at) == "import" {
            at += tokens[at..].iter().position(|token| token.text == ";")? + 1;
        }
        if text(at) == "#" {
            at = closing(tokens, at + 1).map_or(at + 1, |close| close + 1);
        }
        let named = |at: usize| Some((at, tokens[at].name()?));
        let (mut uses, mut has_logic) = (Vec::new(), false);
        for (at, word) in (2..tokens.len()).filter_map(named) {
            let has_name = tokens.get(at + 1).is_some_and(|it| it.name().is_some());
            let is_instance = has_name && text(at + 2) == "(" || text(at + 1) == "#";
            let is_array = has_name && text(at + 2) == "[";
            if is_instance || is_array || [text(at + 1), text(at + 2)] == [":", ":"] {
                uses.push(word.to_owned());
            }
            has_logic |= is_instance || LOGIC.contains(&word) || text(at + 1) == "=";
        }
        uses.sort_unstable();
        uses.dedup();
        Some(Self {
            name: name.into(),
            span: tokens[0].start..tokens[tokens.len() - 1].span().end,
            is_module: text(0).ends_with("module"),
            has_ports: text(at) == "(" && text(at + 1) != ")" || text(at).starts_with('`'),
            has_logic: has_logic || tokens.iter().any(|it| it.kind == Kind::Directive),
            uses,
            parameters: parameters(tokens, at),
        })
    }

    pub fn may_have_parameter(&self, name: &str) -> bool {
        self.parameters.contains(name) || self.parameters.iter().any(|it| it.starts_with('`'))
    }
}

/// The words that are declared as parameters, with any macros that stand for such declarations.
/// The module's ports begin at `ports`.
fn parameters(tokens: &[Token], ports: usize) -> HashSet<String> {
    let (mut found, mut is_inside) = (HashSet::default(), true);
    for (at, pair) in tokens.windows(2).enumerate().skip(2) {
        let [word, next] = [pair[0].text, pair[1].text];
        is_inside =
            word == "parameter" || is_inside && at != ports && !matches!(word, ";" | "localparam");
        let is_declared = match pair[0].kind {
            Kind::Directive => matches!(tokens[at - 1].text, "(" | "," | "parameter"),
            _ => matches!(next, "=" | "[" | "," | ")"),
        };
        found.extend((is_inside && is_declared).then(|| word.to_owned()));
    }
    found
}

/// The units among tokens that no `ifdef` leaves out.
pub(super) fn units(tokens: &[Token]) -> Vec<Unit> {
    let (mut found, mut rest) = (Vec::new(), tokens);
    let end_of = |token: &Token| match token.text {
        "module" | "macromodule" => Some("endmodule"),
        "interface" => Some("endinterface"),
        "package" => Some("endpackage"),
        _ => None,
    };
    while let Some((start, end)) = (0..rest.len()).find_map(|at| Some((at, end_of(&rest[at])?))) {
        rest = &rest[start..];
        let last = rest.iter().position(|token| token.text == end);
        let length = last.map_or(rest.len(), |last| last + 1);
        // Past a keyword that begins nothing, so that yosys gets to say what is wrong there.
        let unit = Unit::new(&rest[..length]);
        rest = &rest[if unit.is_some() { length } else { 1 }..];
        found.extend(unit);
    }
    found
}

/// The one module among `own` that no other uses. A testbench has no ports, and does not count.
pub(super) fn only_top<'a>(own: &[&'a Unit]) -> Result<&'a Unit, String> {
    let mut modules = own.to_vec();
    modules.retain(|unit| unit.is_module);
    for is_likely in [|unit: &&Unit| unit.has_ports, |unit: &&Unit| unit.has_logic] {
        if modules.iter().any(is_likely) {
            modules.retain(is_likely);
        }
    }
    let uses = |user: &Unit, unit: &Unit| user.name != unit.name && user.uses.contains(&unit.name);
    let mut roots = modules.clone();
    roots.retain(|unit| !modules.iter().any(|other| uses(other, unit)));
    match roots[..] {
        [top] => Ok(top),
        [] => Err("the file has no module that could be the top".into()),
        _ => Err(format!(
            "several modules could be the top: {}; choose one with --top",
            listing(roots.iter().map(|unit| quoted(&unit.name)))
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::super::lexer::code;
    use super::*;

    #[test]
    fn the_top_is_neither_a_part_nor_a_stub_nor_a_testbench() {
        let text = "module bench; top t(); endmodule module PLL(input a); endmodule
            module part #(parameter N = 1) (input a, output b); assign b = a; endmodule
            module top import p::*; (input a, output b); part #(2) u[1:0] (a, b); endmodule";
        let units = units(&code(text));
        let top = only_top(&Vec::from_iter(&units)).unwrap();
        assert_eq!(
            (&*top.name, &top.uses[..]),
            ("top", &["p".into(), "part".into()][..])
        );
        assert!(units[2].may_have_parameter("N") && !top.may_have_parameter("N"));
    }
}
