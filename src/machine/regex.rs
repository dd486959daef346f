//! The minimal automaton of a regular expression over any alphabet.
//!
//! Symbol number `i` is rewritten as character number `i`, and `regex-automata` does the rest.

use foldhash::HashMap;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use super::alphabet::{Alphabet, EMPTY_WORD, Word};
use super::transducer::{MAX_TRANSITIONS, State, Transducer, Transition};
use crate::exact::{Int, Link, Lumping};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{nfc, thousands};

const OPERATORS: &str = "|*+?().[]{^$";
/// Past this, characters are surrogates.
const MAX_SYMBOLS: usize = 0xd800;
/// For each of the automata on the way. It keeps a refusal under a second.
const MAX_BYTES: usize = 16 << 20;

fn mistake(column: usize, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!(
        "column {column} of the regular expression: {cause}"
    ))
}

fn too_large() -> Error {
    Error::Limit(format!(
        "the automaton of the regular expression outgrows its limit of {} MiB; use a simpler expression, or give an automaton",
        MAX_BYTES >> 20
    ))
}

/// The pattern in the crate's syntax, and for each of its bytes the user's column.
fn rewrite(regex: &str, alphabet: &Alphabet) -> Result<(String, Vec<usize>)> {
    let regex = nfc(regex);
    let (mut pattern, mut columns) = (String::new(), Vec::new());
    let (mut rest, mut column, mut in_class) = (&*regex, 1, false);
    let longest_symbol = |text: &str| {
        alphabet
            .symbols()
            .filter(|&symbol| text.starts_with(alphabet.name(symbol)))
            .max_by_key(|&symbol| alphabet.name(symbol).len())
    };
    while let Some(first) = rest.chars().next() {
        let is_operator = if in_class {
            "]^-".contains(first)
        } else {
            OPERATORS.contains(first)
        };
        let plain = longest_symbol(rest)
            .filter(|&symbol| !is_operator && first != '\\' || alphabet.name(symbol).len() > 1)
            .map(|symbol| (0, symbol));
        let empty = EMPTY_WORD
            .iter()
            .find(|name| rest.starts_with(*name) && !in_class);
        let escaped = rest
            .strip_prefix('\\')
            .filter(|_| empty.is_none())
            .and_then(longest_symbol)
            .map(|symbol| (1, symbol));
        let (length, text) = if let Some((skipped, symbol)) = plain.or(escaped) {
            (
                skipped + alphabet.name(symbol).len(),
                format!("\\x{{{:x}}}", symbol.index()),
            )
        } else if let Some(name) = empty {
            (name.len(), "(?:)".into())
        } else if first.is_whitespace() {
            (first.len_utf8(), String::new())
        } else if is_operator && first == '{' {
            let end = rest
                .find('}')
                .ok_or_else(|| mistake(column, "this `{` is never closed"))?;
            (end + 1, rest[..=end].replace(' ', ""))
        } else if is_operator {
            in_class = first == '[' || in_class && first != ']';
            (1, first.into())
        } else {
            let ends_name = |c: char| {
                alphabet.is_one_character_each() || c.is_whitespace() || OPERATORS.contains(c)
            };
            let end = rest
                .char_indices()
                .skip(1)
                .find(|&(_, c)| ends_name(c))
                .map_or(rest.len(), |(end, _)| end);
            return Err(mistake(
                column,
                alphabet.lookup(&rest[..end]).map_or_else(
                    |error| error.to_string(),
                    |_| "write this symbol after a `\\`".into(),
                ),
            ));
        };
        pattern += &text;
        columns.resize(pattern.len(), column);
        column += rest[..length].chars().count();
        rest = &rest[length..];
    }
    columns.push(column);
    Ok((pattern, columns))
}

fn determinise(regex: &str, alphabet: &Alphabet) -> Result<dense::DFA<Vec<u32>>> {
    let (pattern, columns) = rewrite(regex, alphabet)?;
    let tree = regex_syntax::ParserBuilder::new()
        .dot_matches_new_line(true)
        .build()
        .parse(&pattern)
        .map_err(|error| match error {
            regex_syntax::Error::Parse(error) => {
                mistake(columns[error.span().start.offset], error.kind())
            }
            _ => mistake(1, "it is not a regular expression"),
        })?;
    let config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(MAX_BYTES));
    let automaton = thompson::Compiler::new()
        .configure(config)
        .build_from_hir(&tree)
        .map_err(|_| too_large())?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_BYTES))
        .determinize_size_limit(Some(MAX_BYTES));
    dense::Builder::new()
        .configure(config)
        .build_from_nfa(&automaton)
        .map_err(|_| too_large())
}

/// Complete and deterministic, with the final states as accepting ones and no output.
pub(super) fn minimal_dfa(
    regex: &str,
    alphabet: &Alphabet,
    control: &Control,
) -> Result<Transducer> {
    if alphabet.is_empty() || alphabet.len() > MAX_SYMBOLS {
        return Err(Error::Invalid(format!(
            "a regular expression needs an alphabet of 1 to {} symbols",
            thousands(MAX_SYMBOLS)
        )));
    }
    let automaton = determinise(regex, alphabet)?;
    let start = automaton
        .start_state(&start::Config::new().anchored(Anchored::Yes))
        .map_err(|_| too_large())?;
    let (mut states, mut targets) = (vec![start], Vec::new());
    let mut numbers: HashMap<_, u32> = [(start, 0)].into_iter().collect();
    while let Some(&state) = states.get(targets.len() / alphabet.len()) {
        control.check()?;
        for letter in (0..alphabet.len() as u32).filter_map(char::from_u32) {
            let next = letter
                .encode_utf8(&mut [0; 4])
                .bytes()
                .fold(state, |state, byte| automaton.next_state(state, byte));
            targets.push(*numbers.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() as u32 - 1
            }));
        }
        if targets.len() > MAX_TRANSITIONS {
            return Err(too_large());
        }
    }
    let is_final =
        |state: u32| automaton.is_match_state(automaton.next_eoi_state(states[state as usize]));

    // Lumping a deterministic automaton minimises it, once a loop of its own marks each final state.
    let (letters, weight) = (alphabet.len() as u32, &Int::ONE);
    let steps = targets.iter().zip(0..).map(|(&to, place)| Link {
        from: place / letters,
        label: place % letters,
        weight,
        to,
    });
    let marks = (0..states.len() as u32)
        .filter(|&state| is_final(state))
        .map(|from| Link {
            from,
            label: letters,
            weight,
            to: from,
        });
    let lumping = Lumping::new(states.len(), steps.chain(marks), control)?;

    let mut minimal = Transducer::new(alphabet.clone(), alphabet.clone());
    for (class, &state) in lumping.first_nodes.iter().enumerate() {
        let from = minimal.add_state(&format!("q{class}"));
        (minimal.initial[class], minimal.accepting[class]) = (class == 0, is_final(state));
        let row = alphabet
            .symbols()
            .zip(&targets[(state * letters) as usize..]);
        minimal
            .transitions
            .extend(row.map(|(read, &to)| Transition {
                from,
                read,
                write: Word::new(),
                to: State(lumping.class_of[to as usize]),
            }));
    }
    Ok(minimal)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn automaton(regex: &str, symbols: &[&str]) -> Result<Transducer> {
        minimal_dfa(regex, &Alphabet::new(symbols)?, &Control::new())
    }

    fn matches(regex: &str, symbols: &[&str], word: &str) -> bool {
        let automaton = automaton(regex, symbols).unwrap();
        let step = |state: State, letter: crate::Symbol| {
            automaton.transitions[state.index() * symbols.len() + letter.index()].to
        };
        automaton.is_accepting(
            automaton
                .input
                .parse_word(word)
                .unwrap()
                .into_iter()
                .fold(State(0), step),
        )
    }

    #[test]
    fn the_whole_word_must_match() {
        for (regex, yes, no) in [
            ("(0|1)*1", "001", "10"),
            ("0|00", "00", "000"),
            ("λ|1{2, 3}", "", "1"),
            (".[^0]+", "011", "0"),
            ("", "", "0"),
        ] {
            assert!(
                matches(regex, &["0", "1"], yes) && !matches(regex, &["0", "1"], no),
                "{regex}"
            );
        }
    }

    #[test]
    fn a_long_symbol_is_one_letter() {
        let symbols = ["on", "one", "+", "-1"];
        assert!(matches("one* \\+ -1", &symbols, "one one + -1"));
        assert!(!matches("one* \\+ -1", &symbols, "on + -1"));
    }

    #[test]
    fn the_automaton_is_minimal() {
        assert_eq!(automaton("(0|1)*1", &["0", "1"]).unwrap().states().len(), 2);
        assert_eq!(
            automaton(".*1.{3}", &["0", "1"]).unwrap().states().len(),
            16
        );
    }

    #[test]
    fn mistakes_name_their_column() {
        let message = |regex| automaton(regex, &["0", "1"]).unwrap_err().to_string();
        assert_eq!(
            message("01 (2)"),
            "column 5 of the regular expression: unknown symbol `2`; the nearest is `0`"
        );
        assert_eq!(
            message("00(1"),
            "column 3 of the regular expression: unclosed group"
        );
        assert!(matches!(
            automaton("((0{999}){999}){999}", &["0"]),
            Err(Error::Limit(_))
        ));
    }
}
