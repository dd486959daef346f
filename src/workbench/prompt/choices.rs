//! What a prompt offers.

use std::cmp::Reverse;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::{Choice, Choices, Prompt, Purpose};
use crate::formats::line::{print_state, print_word};
use crate::workbench::Workbench;
use crate::workbench::commands::{Command, Entry, entries};
use crate::workbench::document::edit::Side;

pub(super) const MOST_CHOICES: usize = 200;

impl Choice {
    pub fn new(text: impl Into<String>, detail: impl Into<String>, tag: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            detail: detail.into(),
            tag: tag.into(),
        }
    }
}

/// The choices that fit a pattern: the same text, then by their text, then by their detail.
pub(super) fn ranked(choices: impl IntoIterator<Item = Choice>, pattern: &str) -> Vec<Choice> {
    let (matcher, pattern) = (SkimMatcherV2::default().ignore_case(), pattern.trim());
    let words = pattern.to_lowercase();
    let rank = |choice: &Choice| {
        if choice.text == pattern || pattern.is_empty() {
            return Some((3, 0));
        }
        let head: String = choice.text.chars().take(256).collect();
        if let Some(score) = matcher.fuzzy_match(&head, &pattern.replace(' ', "")) {
            return Some((1 + i32::from(choice.text.starts_with(pattern)), score));
        }
        let about = format!("{} {}", choice.text, choice.detail).to_lowercase();
        (words.split(' ').all(|word| about.contains(word))).then_some((0, 0))
    };
    let mut ranks: Vec<_> = (choices.into_iter())
        .filter_map(|choice| Some((rank(&choice)?, choice)))
        .collect();
    ranks.sort_by_key(|(rank, _)| Reverse(*rank));
    let best = ranks.into_iter().take(MOST_CHOICES);
    best.map(|(_, choice)| choice).collect()
}

impl Choices {
    /// A menu for the whole text, with its best entry selected.
    pub(super) fn menu(list: Vec<Choice>, text: &str) -> Self {
        Self {
            selected: (!list.is_empty()).then_some(0),
            list,
            replaces: 0..text.len(),
            is_menu: true,
        }
    }
}

fn palette(text: &str) -> Choices {
    let choice = |entry: &Entry| {
        let key = entry.keys.first().map(ToString::to_string);
        Choice::new(entry.name(), entry.summary, key.unwrap_or_default())
    };
    let mut list = ranked(entries().map(choice), text);
    if let Some((command, "")) = Command::split(text.trim()) {
        list.retain(|choice| choice.text != command.entry().name());
        list.insert(0, choice(command.entry()));
    }
    let mut menu = Choices::menu(list, text);
    menu.selected.take_if(|_| text.is_empty());
    menu
}

/// Ways to finish the word that ends `typed`.
fn completions(typed: &str, word: &str, names: impl Iterator<Item = String>) -> Choices {
    let names = names.take(MOST_CHOICES);
    Choices {
        list: names.map(|name| Choice::new(name, "", "")).collect(),
        replaces: typed.len() - word.len()..typed.len(),
        ..Choices::default()
    }
}

impl Workbench {
    pub(super) fn choices(&self, prompt: &Prompt) -> Choices {
        let (text, typed) = (prompt.input.value(), prompt.typed());
        match prompt.purpose {
            Purpose::Argument(command) => self.choices_for(command, text, typed),
            Purpose::Paste { .. } => self.choices_for(Command::Add, text, typed),
            Purpose::Palette => {
                let argument = Command::split(text)
                    .filter(|(command, _)| command.entry().argument.is_some())
                    .and_then(|(command, rest)| Some((command, rest.strip_prefix(' ')?)));
                let Some((command, argument)) = argument else {
                    return palette(text);
                };
                let start = text.len() - argument.len();
                let Some(typed) = typed.get(start..) else {
                    return Choices::default();
                };
                let mut choices = self.choices_for(command, argument, typed);
                choices.replaces = choices.replaces.start + start..choices.replaces.end + start;
                // A typed command means just what it says.
                choices.selected = None;
                choices
            }
        }
    }

    fn choices_for(&self, command: Command, text: &str, typed: &str) -> Choices {
        let menu = |list| Choices::menu(ranked(list, text), text);
        match command {
            Command::Add | Command::Edit | Command::Duplicate => self.line_completions(typed),
            Command::SetInitial | Command::SetAccepting | Command::DeleteState => {
                self.state_completions(typed)
            }
            Command::Open | Command::Compose => self.openable(text),
            Command::Save | Command::SaveAs | Command::SaveAndQuit | Command::New => {
                self.path_completions(text)
            }
            Command::Export => self.export_choices(text),
            Command::Copy => menu(self.copy_choices()),
            Command::GoToStep => menu(self.step_choices()),
            Command::Operand => menu(self.operand_choices()),
            Command::RunOn => self.input_choices(text),
            _ => Choices::default(),
        }
    }

    fn input_choices(&self, text: &str) -> Choices {
        if let Some(path) = text.strip_prefix("file ") {
            let mut choices = self.path_completions(path);
            choices.replaces = text.len() - path.len()..text.len();
            return choices;
        }
        let kinds = [
            ("champernowne", "every word in order: a normal sequence"),
            ("random", "a sample of the source; add a number as its seed"),
            ("file ", "a file of symbols, such as digits of π"),
        ];
        let kinds = kinds.into_iter().filter(|(kind, _)| kind.starts_with(text));
        let list = kinds.map(|(kind, detail)| Choice::new(kind, detail, ""));
        let mut menu = Choices::menu(list.collect(), text);
        menu.selected.take_if(|_| !text.is_empty());
        menu
    }

    fn state_completions(&self, typed: &str) -> Choices {
        let word = typed.rsplit([' ', '>', ',']).next().unwrap_or_default();
        let names = self.machine().names.iter();
        let fitting = names.filter(|name| name.starts_with(word.trim_start_matches('"')));
        completions(typed, word, fitting.map(|name| print_state(name).into()))
    }

    fn line_completions(&self, typed: &str) -> Choices {
        // A quoted name is one word, whatever it holds.
        let unquoted: Vec<&str> = typed.split('"').step_by(2).collect();
        let states = unquoted.join("q").replace("->", " ");
        let ended = states.split_whitespace().count() + usize::from(states.ends_with(' '));
        if ended <= 2 && !states.contains('|') {
            return self.state_completions(typed);
        }
        let word = typed.rsplit([' ', '|', ',']).next().unwrap_or_default();
        let label = typed.rsplit(',').next().unwrap_or_default();
        let side = if label.contains('|') {
            Side::Output
        } else {
            Side::Input
        };
        let fitting = (side.of(self.machine()).names()).filter(|name| name.starts_with(word));
        completions(typed, word, fitting.map(print_word))
    }
}
