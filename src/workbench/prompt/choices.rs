//! What a prompt offers, and in which order.

use std::cmp::Reverse;
use std::ops::Range;

use crate::support::sort::Arrange;

pub(crate) const MOST_CHOICES: usize = 200;

/// Something that the text could become.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    /// What takes the place of the word being typed.
    pub text: String,
    pub detail: String,
    /// Its key or its kind.
    pub tag: String,
}

impl Choice {
    pub fn new(text: impl Into<String>, detail: impl Into<String>, tag: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            detail: detail.into(),
            tag: tag.into(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Choices {
    pub list: Vec<Choice>,
    /// The bytes of the text that a choice replaces.
    pub replaces: Range<usize>,
    /// `Enter` takes this one.
    pub selected: Option<usize>,
    /// Whether they are a menu to pick from, rather than ways to finish a word.
    pub is_menu: bool,
    /// Whether the text must be one of them.
    pub is_closed: bool,
}

impl Choices {
    /// A menu for the whole text, with its best entry selected.
    pub fn menu(list: Vec<Choice>, text: &str) -> Self {
        Self {
            selected: (!list.is_empty()).then_some(0),
            list,
            replaces: 0..text.len(),
            is_menu: true,
            is_closed: false,
        }
    }

    /// A [`menu`](Self::menu) of all that the text may be.
    pub fn closed_menu(list: Vec<Choice>, text: &str) -> Self {
        Self {
            is_closed: true,
            ..Self::menu(list, text)
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_closed && self.list.is_empty()
    }

    /// Ways to finish the `word` that ends `typed`.
    pub fn completions(typed: &str, word: &str, names: impl Iterator<Item = String>) -> Self {
        let names = names.take(MOST_CHOICES);
        Self {
            list: names.map(|name| Choice::new(name, "", "")).collect(),
            replaces: typed.len() - word.len()..typed.len(),
            ..Self::default()
        }
    }

    /// The same choices, for a text that has `bytes` more before it.
    pub fn shifted(mut self, bytes: usize) -> Self {
        self.replaces = self.replaces.start + bytes..self.replaces.end + bytes;
        self
    }

    pub(super) fn select_next(&mut self, is_forwards: bool) {
        let length = self.list.len();
        self.selected = match (self.selected, is_forwards) {
            _ if length == 0 => None,
            (None, true) => Some(0),
            (Some(choice), true) => Some((choice + 1) % length),
            (choice, false) => Some((choice.unwrap_or(0) + length - 1) % length),
        };
    }
}

/// The choices that fit a pattern, best first.
pub(crate) fn ranked(choices: impl IntoIterator<Item = Choice>, pattern: &str) -> Vec<Choice> {
    let pattern = pattern.trim();
    let words = pattern.to_lowercase();
    let rank = |choice: &Choice| {
        let text = choice.text.to_lowercase();
        let has_words = |text: &str| words.split(' ').all(|word| text.contains(word));
        let (tier, spread) = match spread(&text, &words) {
            _ if choice.text == pattern || pattern.is_empty() => (6, 0),
            _ if choice.text.starts_with(pattern) => (5, 0),
            _ if text.starts_with(&words) => (4, 0),
            _ if has_words(&text) => (3, 0),
            Some(spread) => (2, spread),
            None if has_words(
                &format!("{text} {} {}", choice.detail, choice.tag).to_lowercase(),
            ) =>
            {
                (1, 0)
            }
            None => return None,
        };
        Some((Reverse(tier), spread))
    };
    let mut ranks: Vec<_> = (choices.into_iter())
        .filter_map(|choice| Some((rank(&choice)?, choice)))
        .collect();
    ranks.arrange_by_key(|(rank, _)| *rank);
    let best = ranks.into_iter().take(MOST_CHOICES);
    best.map(|(_, choice)| choice).collect()
}

/// How many characters of `text` are passed over to meet the letters of `pattern` in order.
/// Skipping to the start of a word counts as one.
fn spread(text: &str, pattern: &str) -> Option<usize> {
    let (mut rest, mut spread) = (text, 0);
    for letter in pattern.chars().filter(|&letter| letter != ' ') {
        let (passed, after) = rest.split_once(letter)?;
        let starts_word = passed.ends_with(|c: char| !c.is_alphanumeric());
        spread += if starts_word {
            1
        } else {
            passed.chars().count()
        };
        rest = after;
    }
    Some(spread)
}
