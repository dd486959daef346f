//! No input is known to make the program panic, so this test runs itself in a pseudo-terminal and
//! panics there, between the same two guards.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::session::store::places::Places;
use crate::tui::terminal::Screen;
use crate::workbench::Workbench;
use crate::workbench::job::Waker;
use crate::workbench::key::{Input, Key};

const FOLDER: &str = "BOREL_PANIC_FOLDER";

#[test]
fn a_panic_restores_the_terminal_and_keeps_the_edits() {
    if let Some(folder) = std::env::var_os(FOLDER) {
        let mut workbench = Workbench::new(None, Places::under(folder.as_ref()), Waker::new(|| ()));
        let _screen = Screen::open().unwrap();
        workbench.handle(Input::Key(Key::Char('d')));
        panic!("on purpose");
    }
    let folder = tempfile::tempdir().unwrap();
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--nocapture", "a_panic_restores_the_terminal"]);
    command.env(FOLDER, folder.path());
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut output = Vec::new();
    let _ = pty
        .master
        .try_clone_reader()
        .unwrap()
        .read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());

    let side = 200.try_into().unwrap();
    let mut parser = vt100::Parser::new(side, side, 0);
    parser.process(&output);
    let screen = parser.screen();
    assert!(!screen.alternate_screen() && screen.contents().contains("on purpose"));
    let recovery = Places::under(folder.path()).recovery();
    assert_eq!(recovery.read_dir().unwrap().count(), 1);
}
