//! Sessions that follow a circuit.

use std::fs;

use assert_cmd::Command;

use crate::Desk;

/// `q = d`, and `r = 1`.
const COPY: &str = "aag 1 1 0 2 0\n2\n2\n1\ni0 d\no0 q\no1 r\n";
const ROLES: &str = "--data-in d --data-out q";

fn linked() -> Desk {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("old/rtl")).unwrap();
    fs::create_dir_all(desk.path("old/work")).unwrap();
    desk.write("old/rtl/c.aag", COPY);
    desk.run(&format!("convert old/rtl/c.aag old/work/c.ron {ROLES}"))
        .output();
    desk
}

#[test]
fn the_circuit_is_read_afresh_wherever_the_two_are_moved() {
    let desk = linked();
    let link = format!("file: \"../rtl/c.aag\",\n        flags: \"{ROLES}\"");
    assert!(desk.read("old/work/c.ron").contains(&link));
    fs::rename(desk.path("old"), desk.path("new")).unwrap();
    assert!(
        desk.run("check new/work/c.ron")
            .output()
            .starts_with("Preserves")
    );
    assert_eq!(desk.run("check new/work/c.ron --data-out r").code, 1);

    desk.run("convert new/work/c.ron c.ron").output();
    assert!(desk.read("c.ron").contains("file: \"new/rtl/c.aag\""));
    desk.write("new/rtl/c.aag", COPY.replace("2\n2\n", "2\n0\n"));
    let run = desk.run("check c.ron");
    assert!(
        run.code == 1 && run.err.contains("another machine"),
        "{run:?}"
    );
    (desk.run("convert c.ron new/rtl/c.aag --to ron")).assert_refused("is the circuit");
}

#[cfg(unix)]
#[test]
fn symbolic_links_do_not_lead_the_path_astray() {
    let desk = linked();
    std::os::unix::fs::symlink("old/work", desk.path("work")).unwrap();
    std::os::unix::fs::symlink("old/work/c.ron", desk.path("c.ron")).unwrap();
    desk.run(&format!("convert old/rtl/c.aag work/d.ron {ROLES}"))
        .output();
    desk.run("convert c.ron c.ron").output();
    for session in ["work/c.ron", "work/d.ron", "c.ron"] {
        assert!(
            desk.run(&format!("check {session}"))
                .output()
                .starts_with("Preserves")
        );
        assert!(desk.read(session).contains("file: \"../rtl/c.aag\""));
    }
}

#[test]
fn a_broken_circuit_is_an_error() {
    let desk = linked();
    for (circuit, cause) in [
        ("aag 1 1", "c.ron follows ../rtl/c.aag"),
        (&COPY.replace(" q", " z"), "`q`"),
    ] {
        desk.write("old/rtl/c.aag", circuit);
        desk.run("check old/work/c.ron").assert_refused(cause);
    }
    fs::remove_file(desk.path("old/rtl/c.aag")).unwrap();
    fs::create_dir(desk.path("old/rtl/c.aag")).unwrap();
    desk.run("stats old/work/c.ron")
        .assert_refused("not a regular file");
}

#[test]
fn without_its_circuit_every_result_is_marked() {
    let desk = linked();
    let commands = ["check", "show", "freq --length 1", "stats", "run --text 01"];
    let run = |command: &str, flag: &str| {
        desk.run(&format!("{command} old/work/c.ron{flag}"))
            .output()
    };
    for command in commands {
        assert!(!run(command, " --json").contains("out_of_date"));
    }
    fs::remove_file(desk.path("old/rtl/c.aag")).unwrap();
    for command in commands {
        assert!(run(command, "").starts_with("Possibly out of date"));
        assert!(
            run(command, " --json").contains(r#""possibly_out_of_date":"../rtl/c.aag is missing""#)
        );
    }
    // The stored machine is not the one that a flag asks for.
    desk.run("check old/work/c.ron --data-out r")
        .assert_refused("no such file");
}

#[test]
fn without_yosys_the_stored_machine_is_marked() {
    let desk = linked();
    desk.write(
        "old/rtl/c.v",
        "module c(input d, output q); assign q = 0; endmodule",
    );
    desk.write(
        "old/work/c.ron",
        desk.read("old/work/c.ron").replace(".aag", ".v"),
    );
    let mut command = Command::new(env!("CARGO_BIN_EXE_borel"));
    let out = desk
        .finish(command.env("PATH", "").args(["check", "old/work/c.ron"]))
        .output();
    assert!(
        out.starts_with("Possibly out of date") && out.contains("yosys"),
        "{out}"
    );
}

#[test]
fn text_names_the_registers_once_and_json_in_each_state() {
    let desk = Desk::new();
    desk.write("c.ron", include_str!("../sessions/version-3.ron"));
    for command in ["check", "show", "freq --length 1", "stats", "run --text 01"] {
        let text = desk.run(&format!("{command} c.ron")).out;
        assert!(
            text.starts_with("Possibly") && text.matches("last").count() == 1,
            "{text}"
        );
    }
    assert!(
        desk.run("check c.ron --json")
            .out
            .contains(r#"["last=0","last=1"]"#)
    );
    assert!(desk.run("convert c.ron - --to daut").out.contains("last=1"));
}

#[test]
fn a_session_that_cannot_follow_says_so() {
    let desk = linked();
    let piped = desk.run("convert old/work/c.ron -");
    assert!(piped.err.contains("does not follow") && piped.out.contains("version: 1"));
    let twins = desk
        .read("old/work/c.ron")
        .replace("states: [", "states: [\"a\", \"b\", ");
    desk.write("old/work/c.ron", twins);
    fs::remove_file(desk.path("old/rtl/c.aag")).unwrap();
    let merged = desk.run("convert old/work/c.ron m.ron --merge");
    assert!(merged.err.contains("does not follow c.aag"), "{merged:?}");
    assert!(!desk.read("m.ron").contains("circuit"));
}
