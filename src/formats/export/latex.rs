//! Users' text and exact numbers as LaTeX that plain pdflatex sets, with no package.

use num_rational::BigRational;
use num_traits::Signed;
use unicode_normalization::UnicodeNormalization;

use super::Export;
use crate::explain::Quantity;
use crate::explain::number::decimal;
use crate::machine::{Alphabet, Symbol};
use crate::support::text::visible;

/// A longer name or word would pass the widest box that TeX can measure.
pub(super) const MAX_NAME_CHARACTERS: usize = 80;
/// TeX reads a line at a time, into a buffer of fixed size.
const LINE_BYTES: usize = 2_000;

/// These begin what stands in for a character or a tail that cannot be set.
const CODE_POINT: &str = "\\fbox{\\tiny U+";
const CUT: &str = "\\dots{}(";

/// From α, and from Α. Capitals that look Latin have no command.
const GREEK: &str = "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda \\mu \\nu \\xi o \\pi \\rho \\varsigma \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega";
const GREEK_CAPITALS: &str = "A B \\Gamma \\Delta E Z H \\Theta I K \\Lambda M N \\Xi O \\Pi P \\Sigma \\Sigma T \\Upsilon \\Phi X \\Psi \\Omega";

/// Text for text mode, in which nothing is a command, a ligature or an optional argument.
pub(super) fn text(raw: &str) -> String {
    let (mut set, mut line_start) = (String::new(), 0);
    let raw = visible(raw);
    let mut characters = raw.chars().peekable();
    while let Some(c) = characters.next() {
        // Some accented letters, such as the paper's P̂ and π̂, have no single code point.
        match characters.peek().and_then(|&mark| with_accent(c, mark)) {
            Some(letter) => {
                set.push_str(&letter);
                characters.next();
            }
            None => set.push_str(&character(c)),
        }
        if set.len() - line_start > LINE_BYTES {
            set.push_str("{}%\n");
            line_start = set.len();
        }
    }
    set
}

fn character(c: char) -> String {
    let command = |name| format!("\\{name}{{}}");
    let math = |body: &str| format!("\\ensuremath{{{body}}}");
    let nth = |list: &'static str, first: char| list.split(' ').nth(c as usize - first as usize);
    match c {
        '_' | '$' | '%' | '&' | '#' | '{' | '}' => format!("\\{c}"),
        '\\' => command("textbackslash"),
        '~' => command("textasciitilde"),
        '^' => command("textasciicircum"),
        '<' => command("textless"),
        '>' => command("textgreater"),
        '|' => command("textbar"),
        '"' => "\\texttt{\\symbol{34}}".into(),
        '-' | '`' | '\'' => format!("{c}{{}}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        ' '..='~' => c.into(),
        '\u{a0}' => "~".into(),
        'α'..='ω' => math(nth(GREEK, 'α').unwrap_or_default()),
        'Α'..='Ω' => math(nth(GREEK_CAPITALS, 'Α').unwrap_or_default()),
        '₀'..='₉' => math(&format!("_{}", c as u32 - '₀' as u32)),
        '⁻' => math("{}^-"),
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' => math(&format!(
            "{{}}^{}",
            std::iter::once(c).nfkd().collect::<String>()
        )),
        '␣' => command("textvisiblespace"),
        '…' => command("dots"),
        '–' => command("textendash"),
        '—' => command("textemdash"),
        '’' => command("textquoteright"),
        'ß' => command("ss"),
        'æ' => command("ae"),
        'œ' => command("oe"),
        'ø' => command("o"),
        'ł' => command("l"),
        '−' => math("-"),
        '·' => math("\\cdot"),
        '√' => math("\\surd"),
        '⟨' => math("\\langle"),
        '⟩' => math("\\rangle"),
        '×' => math("\\times"),
        '±' => math("\\pm"),
        '≈' => math("\\approx"),
        '≠' => math("\\neq"),
        '≤' => math("\\leq"),
        '≥' => math("\\geq"),
        '→' => math("\\rightarrow"),
        '←' => math("\\leftarrow"),
        '↑' => math("\\uparrow"),
        '↓' => math("\\downarrow"),
        '⊥' => math("\\bot"),
        '⊤' => math("\\top"),
        '⊕' => math("\\oplus"),
        '∅' => math("\\emptyset"),
        '∞' => math("\\infty"),
        '′' => math("'"),
        _ => accented(c).unwrap_or_else(|| format!("{CODE_POINT}{:04X}}}", c as u32)),
    }
}

fn accented(c: char) -> Option<String> {
    let [letter, mark] = std::iter::once(c).nfd().collect::<Vec<_>>()[..] else {
        return None;
    };
    with_accent(letter, mark)
}

fn with_accent(letter: char, mark: char) -> Option<String> {
    if mark == '\u{302}' && ('α'..='ω').contains(&letter) {
        return Some(format!("\\ensuremath{{\\hat{{{}}}}}", character(letter)));
    }
    let marks =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    let (_, accent) = marks
        .chars()
        .zip("`'^~=u.\"rHvc".chars())
        .find(|pair| pair.0 == mark)?;
    letter
        .is_ascii_alphabetic()
        .then(|| format!("\\{accent}{{{letter}}}"))
}

/// A name, for math mode or text mode alike.
pub(super) fn name(raw: &str) -> String {
    match raw.char_indices().nth(MAX_NAME_CHARACTERS) {
        None if !raw.is_empty() && raw.bytes().all(|byte| byte.is_ascii_digit()) => raw.into(),
        None => format!("\\textrm{{{}}}", text(raw)),
        Some((end, _)) => {
            let length = raw.chars().count();
            format!("\\textrm{{{}{CUT}{length} characters)}}", text(&raw[..end]))
        }
    }
}

pub(super) fn word(alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    match &*alphabet.show(symbols) {
        "λ" if symbols.is_empty() => "\\lambda".into(),
        spelled => name(spelled),
    }
}

/// A [`number`], or a formula, which is never rounded.
pub(super) fn quantity(value: &Quantity, digits: Option<u32>) -> String {
    match value {
        Quantity::Number(value) => number(value, digits),
        Quantity::Formula(formula) => formula.latex(),
    }
}

/// A number for math mode: exact, or rounded to `digits` significant digits.
pub(super) fn number(value: &BigRational, digits: Option<u32>) -> String {
    let Some(rounded) = digits.map(|digits| decimal(value, digits)) else {
        return fraction(value);
    };
    match rounded.split_once('e') {
        Some((figures, exponent)) => format!("{figures}\\cdot 10^{{{exponent}}}"),
        None => rounded,
    }
}

fn fraction(value: &BigRational) -> String {
    let sign = if value.is_negative() { "-" } else { "" };
    let (above, below) = (
        text(&value.numer().abs().to_string()),
        text(&value.denom().to_string()),
    );
    match value.is_integer() {
        true => format!("{sign}{above}"),
        false => format!("{sign}\\frac{{{above}}}{{{below}}}"),
    }
}

/// The source, with a notice of each way in which it departs from the user's text.
pub(super) fn export(source: String) -> Export {
    let notices = [
        (
            CODE_POINT,
            "characters that pdflatex has no glyph for are shown by their code points".into(),
        ),
        (
            CUT,
            format!("names and words are cut after {MAX_NAME_CHARACTERS} characters"),
        ),
    ];
    let notices = notices
        .into_iter()
        .filter(|(mark, _)| source.contains(mark));
    Export {
        notices: notices.map(|(_, notice)| notice).collect(),
        ..source.into()
    }
}

/// A figure or matrix as a document of its own, on a page cut to its size.
pub(crate) fn standalone(fragment: &str) -> String {
    let display = fragment
        .strip_prefix("\\[")
        .and_then(|rest| rest.strip_suffix("\\]\n"));
    let fragment =
        display.map_or_else(|| fragment.into(), |body| format!("$\\displaystyle{body}$"));
    format!(
        "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\hoffset=-1in \\voffset=-1in\n\\begin{{document}}\n\
         \\newbox\\figurebox\n\\setbox\\figurebox=\\hbox{{%\n{fragment}}}\n\
         \\ifdefined\\pdfpagewidth\\else\\let\\pdfpagewidth\\pagewidth\\let\\pdfpageheight\\pageheight\\fi\n\
         \\pdfpagewidth=\\dimexpr\\wd\\figurebox+16pt\\relax\n\
         \\pdfpageheight=\\dimexpr\\ht\\figurebox+\\dp\\figurebox+16pt\\relax\n\
         \\shipout\\vbox{{\\kern8pt\\hbox{{\\kern8pt\\box\\figurebox}}}}\n\\end{{document}}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_name_is_a_command() {
        assert_eq!(
            text("\\a_$%&#{}^^M[--"),
            "\\textbackslash{}a\\_\\$\\%\\&\\#\\{\\}\\textasciicircum{}\\textasciicircum{}M{[}-{}-{}"
        );
        assert_eq!(text("\n"), "\\textbackslash{}n");
    }

    #[test]
    fn other_scripts_become_ascii() {
        assert_eq!(
            text("éλΩ"),
            "\\'{e}\\ensuremath{\\lambda}\\ensuremath{\\Omega}"
        );
        assert_eq!(
            text("P\u{302}π\u{302}"),
            "\\^{P}\\ensuremath{\\hat{\\ensuremath{\\pi}}}"
        );
        let export = export(text("日"));
        assert_eq!(export.text, "\\fbox{\\tiny U+65E5}");
        assert_eq!(export.notices.len(), 1);
    }
}
