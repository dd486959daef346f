//! Snapshots. After a deliberate change, `INSTA_UPDATE=always cargo test screens` rewrites them.

use insta::assert_snapshot;
use ratatui::style::Color;

use super::{Theme, USUAL, frame, settled_frame, text};
use crate::workbench::driver::Driver;

const SMALL: (u16, u16) = (80, 24);

fn screen(driver: &mut Driver, size: (u16, u16)) -> String {
    text(&settled_frame(driver, size, USUAL))
}

/// The screen after each script in turn.
fn film(mut driver: Driver, size: (u16, u16), scripts: &[&str]) -> String {
    let shot = |script: &&str| format!("── {script}\n{}", screen(driver.press(script), size));
    scripts.iter().map(shot).collect()
}

/// Deterministic and strongly connected, with fractions of dozens of digits.
fn large() -> Driver {
    let lines = (0..150).map(|state| {
        let (next, far) = ((state + 1) % 150, (state * state + 7) % 150);
        let write = ["", "0", "11"][state % 3];
        format!("q{state} -> q{next} 0|1\nq{state} -> q{far} 1|{write}\n")
    });
    let mut driver = Driver::pasted(&lines.collect::<String>());
    driver.press("ls$^g");
    driver
}

#[test]
fn opening() {
    assert_snapshot!(screen(&mut Driver::figure_2(), SMALL));
}

#[test]
fn wide() {
    let mut driver = Driver::figure_2();
    driver.press(":step E*<enter>:cell 3,3<enter>");
    assert_snapshot!(screen(&mut driver, (120, 40)));
}

#[test]
fn every_step() {
    let mut scripts = vec!["<tab><tab>z[["];
    scripts.extend(["]"; 20]);
    assert_snapshot!(film(Driver::figure_2(), (64, 20), &scripts));
}

#[test]
fn tabs() {
    let scripts = [
        "jjjjjj2",
        "3+b0110<enter>",
        ":run champernowne<enter>    ",
        "nnn",
        "5",
    ];
    assert_snapshot!(film(Driver::figure_2(), SMALL, &scripts));
}

#[test]
fn automata_of_the_steps() {
    let scripts = [
        "<tab><tab>:step normalized<enter>2zj",
        ":step weighted<enter>2G",
        ":step minimal<enter>2",
    ];
    assert_snapshot!(film(Driver::figure_2(), (100, 24), &scripts));
}

#[test]
fn editor() {
    let scripts = [
        "a4 -> ",
        "x 10<enter>",
        "<bksp>|2<enter>",
        "u/-> 3<enter>d",
        "l",
        "l",
        ":new<enter>n",
    ];
    assert_snapshot!(film(Driver::figure_2(), SMALL, &scripts));
}

#[test]
fn overlays() {
    let scripts = ["?", "<esc>:sel", "<esc><^o>von", "<esc>x", "<esc>dq"];
    assert_snapshot!(film(Driver::figure_2(), SMALL, &scripts));
}

#[test]
fn verdicts() {
    let examples = [
        "times-3-naive",
        "paper-figure-5",
        "group-selector",
        "von-neumann-sticky",
    ];
    let screens = examples.map(|name| screen(&mut Driver::example(name), SMALL));
    assert_snapshot!(screens.concat());
}

#[test]
fn changed_and_outdated() {
    let mut driver = Driver::figure_2();
    screen(driver.press(":step mu_0<enter>j<enter><bksp>1"), SMALL);
    let outdated = text(&frame(&driver.rush("<enter>").workbench, SMALL, USUAL));
    assert!(!outdated.contains("preserve"));
    assert_snapshot!(outdated + &screen(&mut driver, SMALL));
}

#[test]
fn large_machine() {
    let scripts = [
        ":step pi_hat<enter><tab><tab>ll",
        "<enter>",
        "<esc>.[Gz",
        "z2",
    ];
    assert_snapshot!(film(large(), SMALL, &scripts));
}

#[test]
fn odd_names_stay_text_and_keep_their_columns() {
    let lines = "状態 -> \"a\\u{1b}[2J\" 0|0\n\"a\\u{1b}[2J\" -> 状態 0|1, 1|0\n状態 -> é 1|\né -> 状態 0|1, 1|1";
    assert_snapshot!(film(Driver::pasted(lines), SMALL, &["", "2"]));
}

#[test]
fn narrow() {
    assert_snapshot!(film(Driver::figure_2(), (40, 14), &["j", "<tab><tab>"]));
}

#[test]
fn ascii_and_no_colour_hold_on_every_screen() {
    let theme = Theme {
        has_colour: false,
        is_ascii: true,
    };
    let mut driver = Driver::figure_2();
    let others = [
        "2",
        "3",
        "4nnn",
        "5",
        "?G",
        "<esc>:",
        "<esc>R",
        "<esc>a1 -> 1 0|<enter>1",
        "<enter>",
    ];
    for script in ["[[", "t", "<esc>"].iter().chain(&["]"; 20]).chain(&others) {
        let buffer = settled_frame(driver.press(script), (100, 40), theme);
        assert!(text(&buffer).is_ascii(), "{}", text(&buffer));
        assert!((buffer.content.iter()).all(|cell| [cell.fg, cell.bg] == [Color::Reset; 2]));
    }
}

#[test]
fn the_tutorial_quotes_what_its_keys_show() {
    let page = include_str!("../../../docs/tutorial.md");
    let extractor = page
        .split("```")
        .find(|block| block.contains("saw0"))
        .unwrap();
    let scripts = [
        "2jk31",
        "]]]]]]]<tab><tab>jjll",
        "o<enter><bksp><tab><tab>j<enter><bksp>1<enter>",
        &format!(
            "u<^n>{}",
            extractor
                .trim_end()
                .replace('\n', "<enter>a")
                .replacen("<enter>", "", 1)
                + "<enter>"
        ),
        "S1/3,2/3<enter>S<^u>9/10,1/10;1/10,9/10<enter>",
    ];
    let quotes: Vec<&str> = page
        .lines()
        .filter_map(|line| line.strip_prefix("> "))
        .collect();
    assert_eq!(quotes.len(), scripts.len());
    let mut driver = Driver::figure_2();
    for (script, quote) in scripts.iter().zip(quotes) {
        let screen = screen(driver.press(script), SMALL);
        assert!(
            screen.contains(quote.trim_matches('`')),
            "{quote}\n{screen}"
        );
    }
}
