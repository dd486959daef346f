//! Any keys, in a window of any size.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Theme, frame, settled_frame, text};
use crate::session::gallery::GALLERY;
use crate::workbench::commands::{Command, entries};
use crate::workbench::document::Direction;
use crate::workbench::driver::Driver;
use crate::workbench::key::{Input, Key};
use crate::workbench::mode::Mode;

/// None of them names a file outside the test's folder.
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "1 -> 2 1|10", "1 -> 1 0|", "2 -> 状 é|λ, 0|01", "x -> x 0|0\nx -> y 1|\n$ -> y\ny -> $", "1 ->",
    "\"\u{1b}[2J\" -> 1 \u{301}|\u{202e}", "0", "1", "0 1 2", "1 0", "*", "2", "0.25,0.75", "p,1-p", "a,1-a;1-b,b", "p=0.999", "1,0;0.5,0.5",
    "01", "champernowne", "random 3", "E*", "verdict", "1,1", "", "\n", "csv", "a.csv", "1 -> 2 0|eps", "2 -*-> 3",
];

#[derive(Clone, Debug)]
enum Action {
    Key(Key),
    Paste(&'static str),
    Command(&'static str, &'static str),
    Resize(u16, u16),
    /// Lets the work end. Without it, keys land on whatever is half done.
    Wait,
}

/// Whether undo can take a command back: it opens no other document, and does not quit.
fn stays(command: Command) -> bool {
    use Command::*;
    !matches!(
        command,
        Open | New
            | Select(_)
            | SelectByMachine(_)
            | Compose
            | Recover
            | Quit
            | ForceQuit
            | SaveAndQuit
            | Palette
            | Leap
    )
}

fn action() -> impl Strategy<Value = Action> {
    let staying = || entries().filter(|entry| stays(entry.command));
    let mut keys: Vec<Key> = staying().flat_map(|entry| entry.keys).copied().collect();
    // Typed into a path, these would lead out of the folder. Their commands still run by name.
    keys.retain(|key| !matches!(key, Key::Char('/' | '.')));
    let names: Vec<&str> = staying().map(|entry| entry.name()).collect();
    let frequent = vec![
        Key::ENTER,
        Key::ESC,
        Key::TAB,
        Key::Char(']'),
        Key::Char('j'),
        Key::Alt('d'),
        Key::Ctrl('t'),
    ];
    prop_oneof![
        8 => select(keys).prop_map(Action::Key),
        5 => select(frequent).prop_map(Action::Key),
        2 => select(TEXTS).prop_map(Action::Paste),
        3 => (select(names), select(TEXTS)).prop_map(|(name, text)| Action::Command(name, text)),
        1 => (0..12u16, 0..12u16).prop_map(|(width, height)| Action::Resize(width, height)),
        1 => (0..210u16, 0..60u16).prop_map(|(width, height)| Action::Resize(width, height)),
        5 => Just(Action::Wait),
    ]
}

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::default()
    }
}

/// The formulas and diagrams of larger ones are slow without optimisation.
fn small_examples() -> Vec<&'static str> {
    let small = GALLERY
        .iter()
        .filter(|it| it.session().transducer.states().len() <= 16);
    small.map(|it| it.name).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn nothing_panics_and_undoing_everything_restores_the_start(
        example in select(small_examples()),
        is_ascii: bool,
        actions in prop::collection::vec(action(), 1..120),
    ) {
        let (mut driver, mut size) = (Driver::example(example), (80, 24));
        let theme = Theme { has_colour: true, is_ascii };
        let start = driver.workbench.document.session().clone();
        for action in actions {
            match action {
                Action::Key(key) => driver.workbench.handle(Input::Key(key)),
                Action::Paste(text) => driver.workbench.handle(Input::Paste(text.into())),
                Action::Command(name, text) => {
                    driver.rush("<esc>:").workbench.handle(Input::Paste(format!("{name} {text}")));
                    driver.rush("<enter>");
                }
                Action::Resize(width, height) => size = (width, height),
                Action::Wait => drop(settled_frame(&mut driver, size, theme)),
            }
            driver.workbench.inspector.tick();
            let screen = text(&frame(&driver.workbench, size, theme));
            prop_assert!(!screen.contains(|c: char| c.is_control() && c != '\n'), "{screen}");
            // A worker's panic comes back as a message.
            let failure = driver.workbench.inspector.stepper.failure().or(driver.workbench.inspector.run.failure());
            let said = format!("{screen}{failure:?}{}{}", driver.verdict(), driver.message());
            prop_assert!(!said.contains("internal error"), "{said}");
            driver.workbench.update();
        }
        driver.settle();
        driver.workbench.mode = Mode::Normal;
        let end = driver.workbench.document.session().clone();
        let mut edits = 0;
        while driver.workbench.document.can(Direction::Undo) {
            driver.rush("u");
            edits += 1;
        }
        prop_assert_eq!(driver.workbench.document.session(), &start);
        driver.rush(&"<^r>".repeat(edits));
        prop_assert_eq!(driver.workbench.document.session(), &end);
    }
}
