//! Snapshots. After a deliberate change, `INSTA_UPDATE=always cargo test screens` rewrites them.

use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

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
    driver.press("lshg");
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
fn tiles() {
    let scripts = [
        "",
        ":step P_hat<enter>:cell 3,1<enter><tab><tab>j<enter><bksp>1<enter>",
        ":step equivalence<enter>]",
        ":step mu_1<enter>:pin<enter>v",
    ];
    assert_snapshot!(film(Driver::figure_2(), (200, 55), &scripts));
}

#[test]
fn the_opening_screen_has_every_matrix_where_there_is_room() {
    for size in [(120, 40), (160, 48), (200, 55)] {
        let screen = screen(&mut Driver::figure_2(), size);
        for title in [
            "Transitions",
            "Components",
            "Verdict",
            "╭ Diagram",
            "─ E ",
            "─ E* ",
            "─ D_0 ",
            "─ D_1 ",
            "─ P̂ ",
        ] {
            assert!(screen.contains(title), "{title}\n{screen}");
        }
        assert!(screen.contains("4/3") && screen.contains("2/3"));
    }
}

#[test]
fn long_names_leave_room_for_the_columns() {
    let name = |state: usize| format!("waiting_for_the_{}_bit_of_pair", state % 4);
    let lines = (0..4).map(|it| {
        format!(
            "{0} -> {1} 0|0\n{0} -> {2} 1|1\n",
            name(it),
            name(it + 1),
            name(it + 2)
        )
    });
    assert_snapshot!(film(
        Driver::pasted(&lines.collect::<String>()),
        SMALL,
        &["", "]]", "[[v"]
    ));
}

#[test]
fn diagram() {
    let tab = film(Driver::example("and-then-von-neumann"), (120, 40), &["2"]);
    assert_snapshot!(
        tab + &film(
            Driver::example("and-then-von-neumann"),
            SMALL,
            &["2", "LLJ", "G"]
        )
    );
}

#[test]
fn the_plot_keeps_its_room_whatever_the_length_of_the_blocks() {
    for name in ["paper-figure-2", "knuth-yao-die", "von-neumann-sticky"] {
        let mut driver = Driver::example(name);
        for script in ["4nnn", "+", "+", "+"] {
            let screen = screen(driver.press(script), SMALL);
            let row = |text| screen.lines().position(|line| line.contains(text)).unwrap();
            let listed = screen
                .lines()
                .filter(|line| line.matches("  0.").count() == 2)
                .count();
            assert!(row("┼") - row("observed") - listed >= 5, "{screen}");
        }
    }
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
fn statistics() {
    let small = film(Driver::example("miller"), (80, 24), &["6", "Gk", "<enter>"]);
    insta::assert_snapshot!(
        small + &film(Driver::example("4b5b"), (140, 40), &["V<^u>-1 1<enter>"])
    );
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
    let scripts = [
        "?",
        "?",
        "/zero<enter>",
        "<esc><esc><^s>",
        "<esc>:sel",
        "<esc>:zzz",
        "<esc><^o>von",
        "<esc>x",
        "<esc>dq",
    ];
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
fn a_circuit_that_is_missing_or_broken() {
    let session = include_str!("../../../tests/sessions/version-3.ron");
    let mut driver = Driver::file("a.ron", &session.replace("../rtl/edge detector.v", "c.aag"));
    let missing = screen(&mut driver, SMALL);
    driver.write("c.aag", "aag 1 1");
    let broken = screen(driver.press(":reload<enter>"), SMALL);
    assert!(!broken.contains("preserve"));
    assert_snapshot!(missing + &broken);
}

#[test]
fn a_linear_circuit_and_its_difference_from_the_reference() {
    let session = include_str!("../../../tests/sessions/version-3-gates.ron");
    let mut driver = Driver::file("wide.ron", session);
    let opened = screen(&mut driver, SMALL);
    assert_snapshot!(opened + &screen(driver.press("<tab><tab><enter>"), SMALL));
}

#[test]
fn a_table_with_its_own_headings() {
    let table = include_str!("../../../tests/formats/answers/own-header.csv");
    assert_snapshot!(screen(&mut Driver::file("code.csv", table), SMALL));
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
    assert_snapshot!(film(
        Driver::figure_2(),
        (40, 14),
        &["j", "3", "<tab><tab>]", "<tab><tab>>"]
    ));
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
        "6",
        "?",
        "?G",
        "<esc>:",
        "<esc>R",
        "<esc>a1 -> 1 0|<enter>1",
        "<enter>",
    ];
    for script in ["[[", "t", "<esc>"].iter().chain(&["]"; 20]).chain(&others) {
        let buffer = settled_frame(driver.press(script), (120, 44), theme);
        assert!(text(&buffer).is_ascii(), "{}", text(&buffer));
        assert!((buffer.content.iter()).all(|cell| [cell.fg, cell.bg] == [Color::Reset; 2]));
    }
    let wide = include_str!("../../../tests/sessions/version-3-gates.ron");
    let mut driver = Driver::file("wide.ron", wide);
    for script in ["", "?", "<esc>w", "<esc>6<enter>"] {
        let buffer = settled_frame(driver.press(script), (120, 44), theme);
        assert!(text(&buffer).is_ascii(), "{}", text(&buffer));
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
        "]]]]]]]jjll",
        "o<enter><bksp><esc>j<enter><bksp>1<enter>",
        &format!(
            "u<^n>e{}<enter>",
            extractor.trim_start().replace('\n', "<enter>")
        ),
        "S1/3 2/3<enter>G<enter><bksp>1<enter>w",
        "j",
        "G<enter>S<^u>0.9 0.1; 0.1 0.9<enter>",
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

#[test]
fn why_and_mends() {
    let broken = "s -> a 0|\ns -> b 1|\na -> s 0|, 1|0\nb -> s 0|0, 1|";
    assert_snapshot!(film(Driver::pasted(broken), SMALL, &["w", "j", "<enter>"]));
}

#[test]
fn parameters() {
    let scripts = [":source p,1-p<enter>:step pi_hat<enter>", "7", "H", "3"];
    assert_snapshot!(film(Driver::example("and-gate"), SMALL, &scripts));
}

/// Every list, tab and other pane.
const PLACES: [&str; 12] = [
    "", "l", "ll", "<tab>", "1", "2", "3", "4", "5", "6", "7", "1<tab>",
];

#[test]
fn each_pane_has_one_screen_of_help_and_its_own_footer() {
    let mut footers = String::new();
    for place in PLACES {
        let mut driver = Driver::figure_2();
        footers += screen(driver.press(place), SMALL).lines().last().unwrap();
        footers += "\n";
        let help = screen(driver.press("?"), SMALL);
        assert!(
            help.contains("Everywhere") && !help.contains(" lines ┛"),
            "{help}"
        );
        let (workbench, guide) = (&driver.workbench, driver.workbench.guide());
        for (commands, _, line) in guide.tips {
            assert!(help.contains(line), "{line}\n{help}");
            let mut scopes = commands.iter().map(|it| it.entry().scope);
            assert!(
                scopes.all(|it| it.holds(workbench.focus, workbench.inspector.tab)),
                "{line}"
            );
        }
    }
    assert_snapshot!(footers);
}

#[test]
fn the_tabs_keep_their_names_in_the_usual_window() {
    for example in crate::session::gallery::GALLERY {
        let mut driver = Driver::example(example.name);
        let screen = text(&frame(&driver.press("5").workbench, SMALL, USUAL));
        assert!(
            ["steps", "diagram", "stats"].iter().all(|it| screen
                .lines()
                .nth(1)
                .unwrap()
                .contains(it)),
            "{screen}"
        );
    }
    let screen = screen(
        Driver::pasted("a_very_long_name -> a_very_long_name *").press("Sp,1-p<enter>"),
        SMALL,
    );
    assert!(
        screen.contains("Steps diagram blocks run notes stats plot"),
        "{screen}"
    );
}

#[test]
fn a_changed_cell_is_underlined_inside_the_cursor() {
    let mut driver = Driver::figure_2();
    screen(
        driver.press(":step mu_0<enter>:cell 5,2<enter><esc>j"),
        SMALL,
    );
    let buffer = settled_frame(driver.press("<enter><bksp>1<enter>"), SMALL, USUAL);
    let mut triples = buffer.content.windows(3);
    let cursor =
        triples.find(|it| it[0].symbol() == "[" && it[1].modifier.contains(Modifier::UNDERLINED));
    assert_eq!(
        cursor.map(|it| [it[1].symbol(), it[2].symbol()]),
        Some(["·", "]"])
    );
}

#[test]
fn figure_2_typed_from_scratch_says_why_it_is_ambiguous() {
    let mut driver = Driver::pasted(&Driver::figure_2().lines().join("\n"));
    let screen = screen(&mut driver, SMALL);
    assert!(
        screen.contains("Likely cause: every state accepts") && screen.contains("On every run"),
        "{screen}"
    );
}
