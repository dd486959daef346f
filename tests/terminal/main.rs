//! The workbench as a user meets it: the real program, in a pseudo-terminal.

#![cfg(unix)]

mod faults;
mod harness;

use harness::{BOREL, Home, Terminal};

const FIGURE_2: &str = "Does not preserve normality: block 0 has frequency 3/5, not 1/2";
/// Makes `1 -> 2` write `11`.
const EDIT: &str = "j\r\x7f1\r";
const EDITED: &str = "block 0 has frequency 7/15, not 1/2";
const SAVE: &str = "\x13";

fn edited(home: &Home) -> Terminal {
    let mut terminal = home.borel(&["a.ron"]);
    terminal.see(FIGURE_2).press(EDIT).see(EDITED);
    terminal
}

#[test]
fn edit_save_quit_and_reload() {
    let home = Home::new();
    let mut terminal = home.borel(&[]);
    terminal
        .see(FIGURE_2)
        .press("]]]]]]]")
        .see("E* = (I − E)⁻¹")
        .see("4/3");
    terminal
        .press(EDIT)
        .see(EDITED)
        .press(SAVE)
        .see("Save as")
        .press("\r")
        .see("Saved")
        .press("q");
    assert_eq!(terminal.see_restored().exit_code(), 0);
    assert!(home.drafts().is_empty());

    let mut terminal = home.borel(&["data/borel/the-papers-figure-2.ron"]);
    terminal.see(EDITED).see("E* = (I − E)⁻¹").see("1|11");
}

#[test]
fn a_missing_file_starts_a_session_that_takes_a_paste() {
    let home = Home::new();
    let mut terminal = home.borel(&["new.ron"]);
    terminal.see("there is no transition");
    terminal
        .press("\x1b[200~q -> q 0|1\rq -> q 1|0\r\x1b[201~")
        .see("2 transitions");
    terminal
        .see("Preserves normality:")
        .press("u")
        .see("0 transitions");
    assert_eq!(terminal.press("\x12:wq\r").exit_code(), 0);
    assert!(home.read("new.ron").contains(r#"read: "1", write: "0""#));
}

#[test]
fn edits_survive_being_killed() {
    let home = Home::with_figure_2();
    let mut terminal = edited(&home);
    terminal.wait_until("a recovery file", |_| home.drafts().len() == 1);
    terminal.signal("KILL").exit_code();

    let mut terminal = home.borel(&["a.ron"]);
    terminal
        .see("Recover")
        .press("y")
        .see(EDITED)
        .press(":wq\r");
    assert_eq!(terminal.exit_code(), 0);
    assert!(home.read("a.ron").contains(r#"write: "11""#) && home.drafts().is_empty());
}

#[test]
fn a_signal_keeps_the_edits_and_restores_the_terminal() {
    for (signal, code) in [("HUP", 129), ("TERM", 143)] {
        let home = Home::with_figure_2();
        assert_eq!(
            edited(&home).signal(signal).see_restored().exit_code(),
            code
        );
        assert!(home.drafts()[0].contains(r#"write: "11""#));

        let mut terminal = home.borel(&["a.ron"]);
        assert_eq!(terminal.see("Recover").press("nq").exit_code(), 0);
        assert!(home.drafts().is_empty());
    }
}

#[test]
fn two_workbenches_keep_their_edits_apart() {
    let home = Home::with_figure_2();
    let mut first = edited(&home);
    first.wait_until("a recovery file", |_| home.drafts().len() == 1);
    let mut second = home.borel(&["a.ron"]);
    second.see(FIGURE_2).press("d").see("7 transitions");
    second.wait_until("another recovery file", |_| home.drafts().len() == 2);
    assert_eq!(second.press(":q!\r").exit_code(), 0);
    let drafts = home.drafts();
    assert!(drafts.len() == 1 && drafts[0].contains(r#"write: "11""#));
}

#[test]
fn a_file_changed_outside_is_reloaded() {
    let home = Home::with_figure_2();
    let mut terminal = home.borel(&["a.ron"]);
    terminal.see(FIGURE_2);
    home.write("a.ron", &home.read("a.ron").replace(r#""10""#, r#""11""#));
    terminal.see(EDITED);
}

#[test]
fn a_save_that_runs_out_of_room_leaves_the_old_file() {
    let home = Home::with_figure_2();
    let old = home.read("a.ron");
    let mut terminal = home.run("sh", &["-c", r#"ulimit -f 1; exec "$0" a.ron"#, BOREL]);
    terminal
        .see(FIGURE_2)
        .press(&format!("N{}\r", "long ".repeat(60)));
    terminal
        .see("would not survive a crash")
        .press(SAVE)
        .see("Cannot write");
    assert_eq!(home.read("a.ron"), old);
}

#[test]
fn suspending_gives_the_terminal_back_until_the_program_is_continued() {
    let home = Home::with_figure_2();
    let script = r#"set -m; "$0" a.ron; echo stopped; read line; fg"#;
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
        .press("qn");
    assert_eq!(terminal.see_restored().exit_code(), 0);
}

#[test]
fn the_screen_follows_the_window() {
    let home = Home::new();
    let mut terminal = home.borel(&["--ascii"]);
    assert!(terminal.see(FIGURE_2).screen().is_ascii());
    terminal.resize(48, 160).see("Diagram");
}

#[test]
fn a_session_can_come_down_a_pipe() {
    let home = Home::with_figure_2();
    let mut terminal = home.run("sh", &["-c", r#"cat a.ron | "$0" -"#, BOREL]);
    assert_eq!(terminal.see(FIGURE_2).press("q").exit_code(), 0);
}

#[test]
fn a_bad_file_is_named_before_the_screen_is_taken() {
    let home = Home::new();
    home.write("bad.ron", "(version: 1,\n  nmae: 3)");
    assert_eq!(
        home.borel(&["bad.ron"])
            .see("bad.ron:2:3")
            .see_restored()
            .exit_code(),
        2
    );
}

#[test]
fn without_a_terminal_it_points_to_check() {
    let output = std::process::Command::new(BOREL).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("borel check"));
}
