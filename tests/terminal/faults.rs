//! Terminals, shells and disks that do not behave as one would hope.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use super::harness::{BOREL, Home};
use super::{EDIT, EDITED, FIGURE_2, SAVE, edited};

/// A session of one cycle.
fn cycle(states: usize) -> String {
    let row = |at: usize| {
        format!(
            "(from: \"{at}\", read: \"0\", write: \"0\", to: \"{}\"),\n",
            (at + 1) % states
        )
    };
    let rows: String = (0..states).map(row).collect();
    format!(
        r#"(version: 1, transducer: (input: ["0"], output: ["0"], initial: ["0"], transitions: [{rows}]))"#
    )
}

#[test]
fn quitting_asks_when_the_file_has_just_gone() {
    let home = Home::with_figure_2();
    let mut terminal = home.borel(&["a.ron"]);
    terminal.see(FIGURE_2);
    fs::remove_file(home.path("a.ron")).unwrap();
    assert_eq!(
        terminal.press("q").see("last copy").press("y").exit_code(),
        0
    );
    assert!(home.read("a.ron").contains(r#"write: "10""#));
}

#[test]
fn a_burst_of_keys_is_taken_to_its_end() {
    let home = Home::new();
    home.write("a.ron", &cycle(4_000));
    let mut terminal = home.borel(&["a.ron"]);
    terminal
        .see("1 of 4,000")
        .press(&"j".repeat(3_000))
        .see("3,001 of 4,000");
}

#[test]
fn escape_and_a_bracket_are_two_keys() {
    let home = Home::new();
    let mut terminal = home.borel(&[]);
    terminal
        .see("Step 3 of")
        .press("]]]a")
        .see("Add:")
        .press("\x1b[")
        .see("Step 5 of");
    terminal
        .press("\x1b[[")
        .see("Step 3 of")
        .press("\x1b[d")
        .see("Step 2 of")
        .see("7 transitions");
}

#[test]
fn alt_d_in_a_prompt_cuts_a_word() {
    let home = Home::new();
    let mut terminal = home.borel(&[]);
    terminal
        .see(FIGURE_2)
        .press("aone two\x01\x1bd!")
        .see("Add: ! two")
        .see("8 transitions");
}

#[test]
fn a_lone_pane_gives_way_to_the_one_that_a_key_acts_on() {
    let home = Home::new();
    let mut terminal = home.borel(&[]);
    terminal
        .see(FIGURE_2)
        .resize(16, 55)
        .wait_until("one pane", |it| {
            !it.screen().contains("Components") && it.screen().contains("Transitions")
        });
    terminal
        .press("3")
        .see("uniform")
        .press("\t\t")
        .see("Transitions")
        .press("]")
        .see("Step 3 of");
}

#[test]
fn suspending_stops_a_wrapper_script_too() {
    let home = Home::with_figure_2();
    home.write("wrap", "\"$1\" a.ron\necho wrapped up\n");
    let script = r#"set -m; sh wrap "$0"; echo stopped; read line; fg"#;
    let mut terminal = home.run("sh", &["-c", script, BOREL]);
    terminal
        .see(FIGURE_2)
        .press("\x1a")
        .see("stopped")
        .see_restored();
    terminal
        .press("\n")
        .see(FIGURE_2)
        .press(EDIT)
        .see(EDITED)
        .press("qn")
        .see("wrapped up");
}

#[test]
fn a_job_that_is_continued_at_once_goes_on() {
    const TAKEN: &[u8] = b"\x1b[?1049h";
    let home = Home::with_figure_2();
    home.write("wrap", "\"$1\" a.ron\necho wrapped up\n");
    let script = r#"set -m; sh wrap "$0"; until fg; do :; done"#;
    let mut terminal = home.run("sh", &["-c", script, BOREL]);
    terminal.see(FIGURE_2);
    for _ in 0..200 {
        terminal.sent.clear();
        terminal.press("\x1a").wait_until("the screen again", |it| {
            it.sent.windows(TAKEN.len()).any(|bytes| bytes == TAKEN)
        });
    }
    terminal.see(FIGURE_2).press("q").see("wrapped up");
}

#[test]
fn a_stop_from_outside_gives_the_terminal_back() {
    let home = Home::with_figure_2();
    let script =
        r#"set -m; sh -c 'echo $$ > pid; exec "$0" a.ron' "$0"; echo stopped; read line; fg"#;
    let mut terminal = home.run("sh", &["-c", script, BOREL]);
    terminal
        .see(FIGURE_2)
        .signal_to(home.read("pid").trim(), "TSTP")
        .see("stopped")
        .see_restored();
    assert_eq!(terminal.press("\n").see(FIGURE_2).press("q").exit_code(), 0);
}

#[test]
fn with_no_shell_to_return_to_it_does_not_stop() {
    let home = Home::new();
    let mut terminal = home.borel(&[]);
    terminal
        .see(FIGURE_2)
        .signal("TSTP")
        .press("\x1a")
        .see("no shell");
    assert_eq!(terminal.press("q").exit_code(), 0);
}

#[test]
fn a_dumb_terminal_gets_one_plain_line() {
    let home = Home::new();
    let mut terminal = home.run("env", &["TERM=dumb", BOREL]);
    assert_eq!(terminal.see("TERM=dumb").see("needs none").exit_code(), 2);
    assert!(!terminal.sent.contains(&0x1b));
}

#[test]
fn a_copy_is_sent_only_if_tmux_would_take_it() {
    for (length, said) in [
        (786_000, "Sent 786,000 characters"),
        (970_000, "does not take 970,000"),
    ] {
        let home = Home::new();
        let notes = format!("version: 1, notes: \"{}\",", "note ".repeat(length / 5));
        home.write("a.ron", &cycle(1).replace("version: 1,", &notes));
        let mut terminal = home.borel(&["a.ron"]);
        terminal.see("Preserves").press("5\ry").see(said);
        let copy = terminal
            .sent
            .split(|&it| it == 0x1b || it == 0x07)
            .find(|it| it.starts_with(b"]52;"));
        assert_eq!(
            copy.map(|it| it.len() < 1 << 20),
            (length < 800_000).then_some(true)
        );
    }
}

#[test]
fn saving_keeps_hard_links_and_private_folders_are_private() {
    let home = Home::with_figure_2();
    fs::hard_link(home.path("a.ron"), home.path("b.ron")).unwrap();
    let mut terminal = edited(&home);
    terminal
        .wait_until("a recovery file", |_| home.drafts().len() == 1)
        .press(SAVE)
        .see("Saved");
    assert!(home.read("b.ron").contains(r#"write: "11""#));
    for folder in ["state/borel", "state/borel/recovery", "data/borel"] {
        assert_eq!(home.path(folder).metadata().unwrap().mode() & 0o777, 0o700);
    }
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_saved() {
    let home = Home::with_figure_2();
    fs::create_dir(home.path("locked")).unwrap();
    fs::rename(home.path("a.ron"), home.path("locked/a.ron")).unwrap();
    let set_mode =
        |mode| fs::set_permissions(home.path("locked"), PermissionsExt::from_mode(mode)).unwrap();
    set_mode(0o555);
    // Root is bound by permissions only once it gives up overriding them.
    let bound = "setpriv --bounding-set=-dac_override --inh-caps=-dac_override";
    let script =
        format!(r#"[ "$(id -u)" = 0 ] && exec {bound} "$0" locked/a.ron; exec "$0" locked/a.ron"#);
    let mut terminal = home.run("sh", &["-c", &script, BOREL]);
    terminal
        .see(FIGURE_2)
        .press(EDIT)
        .see(EDITED)
        .press(SAVE)
        .see("Saved");
    assert!(home.read("locked/a.ron").contains(r#"write: "11""#));
    terminal.press(":save-as\rlocked/b\r").see("read-only");
    set_mode(0o755);
}

#[test]
fn the_screen_comes_before_a_slow_file_and_keys_wait_for_it() {
    let home = Home::new();
    // The table beside it is a pipe, so reading takes just as long as this test wants.
    home.write("a.att", "0\t0\t1\t1\n0\t0\t2\t2\n0\n");
    let script = r#"mkfifo table; exec "$0" a.att --isymbols table"#;
    let mut terminal = home.run("sh", &["-c", script, BOREL]);
    terminal.see("Opening a.att").press("]");
    home.write("table", "<eps> 0\n1 1\n2 2\n");
    terminal.see("Step 4 of");
}
