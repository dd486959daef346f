//! The input automaton in the Hanoi format, for Spot and its kin.

use super::{Export, put};
use crate::machine::{Alphabet, Symbol, Transducer, Transition};
use crate::support::text::visible;

/// Up to here each symbol has a proposition of its own. A label names every proposition.
const MAX_NAMED_SYMBOLS: usize = 16;

pub(crate) fn write(machine: &Transducer, name: &str) -> Export {
    let code = Code::new(machine.input());
    let mut text = String::from("HOA: v1\n");
    if !name.is_empty() {
        put!(text, "name: {}", string(name));
    }
    put!(text, "States: {}", machine.states().len());
    for state in machine.initial_states() {
        put!(text, "Start: {}", state.index());
    }
    put!(text, "{}", code.header(machine.input()));
    put!(text, "acc-name: Buchi\nAcceptance: 1 Inf(0)");
    put!(
        text,
        "properties: trans-labels explicit-labels state-acc\n--BODY--"
    );

    // A repeated transition counts once. Two that differ only in output stay two edges, two runs.
    let mut transitions: Vec<&Transition> = machine.transitions().iter().collect();
    transitions.sort_unstable();
    transitions.dedup();
    let mut transitions = transitions.into_iter().peekable();
    for state in machine.states() {
        let mark = if machine.is_accepting(state) {
            " {0}"
        } else {
            ""
        };
        put!(
            text,
            "State: {} {}{mark}",
            state.index(),
            string(machine.name(state))
        );
        while let Some(transition) = transitions.next_if(|t| t.from == state) {
            put!(
                text,
                "[{}] {}",
                code.label(transition.read),
                transition.to.index()
            );
        }
    }
    let meaning = match code {
        Code::Named(_) => "a symbol is the letter in which its proposition alone holds",
        Code::Binary(_) => {
            "a symbol is its place in the `symbols:` line, in binary, proposition 0 lowest"
        }
    };
    Export {
        notices: vec![format!(
            "HOA holds the input automaton, without outputs; {meaning}"
        )],
        ..(text + "--END--\n").into()
    }
}

/// How symbols are spelled in propositions, and the number of those.
#[derive(Clone, Copy)]
enum Code {
    Named(usize),
    Binary(usize),
}

impl Code {
    fn new(alphabet: &Alphabet) -> Self {
        match alphabet.len() {
            size @ ..=MAX_NAMED_SYMBOLS => Self::Named(size),
            size => Self::Binary(size.next_power_of_two().ilog2() as usize),
        }
    }

    fn header(self, alphabet: &Alphabet) -> String {
        let names: String = alphabet
            .names()
            .map(|name| format!(" {}", string(name)))
            .collect();
        match self {
            Self::Named(size) => format!("AP: {size}{names}"),
            Self::Binary(size) => {
                let bits: String = (0..size).map(|bit| format!(" \"bit{bit}\"")).collect();
                format!("AP: {size}{bits}\nsymbols:{names}")
            }
        }
    }

    fn label(self, symbol: Symbol) -> String {
        let (Self::Named(size) | Self::Binary(size)) = self;
        let literal = |proposition: usize| {
            let holds = match self {
                Self::Named(_) => symbol.index() == proposition,
                Self::Binary(_) => symbol.index() >> proposition & 1 == 1,
            };
            format!("{}{proposition}", if holds { "" } else { "!" })
        };
        (0..size).map(literal).collect::<Vec<_>>().join("&")
    }
}

fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        visible(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}
