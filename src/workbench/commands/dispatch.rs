//! From a key to a command, and from a command to what it does.

use super::{Command, Scope, entries};
use crate::workbench::cursor::{Motion, Scroll};
use crate::workbench::document::lines::{self, Destination};
use crate::workbench::editing::Role;
use crate::workbench::editor::List;
use crate::workbench::files::question::Next;
use crate::workbench::inspect::step::Course;
use crate::workbench::key::Key;
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::view::{Pane, Tab, neighbour};
use crate::workbench::{Mode, Request, Workbench};

impl Workbench {
    pub(super) fn is_in(&self, scope: Scope) -> bool {
        match scope {
            Scope::Anywhere => true,
            Scope::Editor => self.focus == Pane::Editor,
            Scope::Results => self.focus != Pane::Editor,
            Scope::Showing(tabs) => tabs.contains(&self.tab),
        }
    }

    fn command_for(&self, key: Key) -> Option<Command> {
        let entry = entries().find(|entry| entry.keys.contains(&key) && self.is_in(entry.scope));
        entry.map(|entry| entry.command)
    }

    pub(in crate::workbench) fn press(&mut self, key: Key) -> Outcome {
        let command = self.command_for(key);
        if let Some(command @ (Command::Suspend | Command::Repaint)) = command {
            return self.run(command, None);
        }
        match std::mem::take(&mut self.mode) {
            Mode::Prompt(prompt) => self.prompt_key(prompt, key),
            Mode::Question(question) => self.answer(question, key),
            Mode::Normal => match command {
                Some(command) => self.run(command, None),
                None => self.explain_idle(key),
            },
            text => self.text_key(text, key, command),
        }
    }

    /// Says where a key does work, when that is somewhere else.
    fn explain_idle(&mut self, key: Key) -> Outcome {
        let Some(entry) = entries().find(|entry| entry.keys.contains(&key)) else {
            return Ok(());
        };
        let place = match entry.scope {
            Scope::Showing([tab, ..]) => {
                let show = Command::Show(*tab).entry().keys[0];
                format!("the {} tab, which {show} shows", tab.name())
            }
            _ => "the editor, which Tab leads to".into(),
        };
        self.inform(format!("the key {key} works in {place}"));
        Ok(())
    }

    /// A key while the help or a whole result is open.
    fn text_key(&mut self, mut text: Mode, key: Key, command: Option<Command>) -> Outcome {
        let motion = match command {
            Some(Command::Go(motion)) if !motion.is_sideways() => Some(motion),
            _ => (key == Key::Char(' ')).then_some(Motion::PageDown),
        };
        match (&mut text, motion, command) {
            (Mode::Help(scroll) | Mode::Reading(scroll), Some(motion), _) => scroll.go(motion),
            (Mode::Reading(_), _, Some(Command::Copy)) => {
                let first = self
                    .passages()
                    .into_iter()
                    .next()
                    .map(|passage| passage.text);
                self.copy_text(first.unwrap_or_default());
            }
            (_, _, Some(Command::Palette)) => return self.run(Command::Palette, None),
            (_, _, Some(Command::Dismiss | Command::Quit | Command::Help)) => return Ok(()),
            _ if key == Key::ENTER => return Ok(()),
            _ => {}
        }
        self.mode = text;
        Ok(())
    }

    /// Carries out a command. One that needs an argument and has none asks for it.
    pub(in crate::workbench) fn run(
        &mut self,
        command: Command,
        argument: Option<&str>,
    ) -> Outcome {
        let needs_argument = command.entry().argument.is_some_and(|it| !it.is_optional);
        let text = match argument {
            None if command == Command::Operand => return self.choose_operand(),
            None if needs_argument => return self.ask_for(command),
            text => text.unwrap_or_default(),
        };
        match command {
            Command::Go(motion) => self.go(motion),
            Command::NextPane => self.focus = neighbour(&Pane::ALL, self.focus, true),
            Command::PreviousPane => self.focus = neighbour(&Pane::ALL, self.focus, false),
            Command::Zoom => self.is_zoomed = !self.is_zoomed,
            Command::Show(tab) => self.show(tab),
            Command::Dismiss if self.tab == Tab::Run && self.run.is_moving() => self.run.halt(),
            Command::Dismiss if self.is_zoomed => self.is_zoomed = false,
            Command::Dismiss | Command::Filter => {
                let machine = &self.document.session().transducer;
                self.editor.set_filter(text, machine);
                if !text.is_empty() {
                    self.focus = Pane::Editor;
                }
            }

            Command::Add => self.type_line(text, Destination::End)?,
            Command::Edit if self.editor.list != List::Transitions => {
                self.rename_selection(text)?
            }
            Command::Edit => {
                self.type_line(text, Destination::Instead(self.selected_transition()?))?
            }
            Command::Duplicate => {
                self.type_line(text, Destination::After(self.selected_transition()?))?
            }
            Command::Delete => self.delete_selection()?,
            Command::Sort => self.sort()?,
            Command::Travel(direction) => self.travel(direction)?,
            Command::ToggleInitial => self.toggle(Role::Initial)?,
            Command::ToggleAccepting => self.toggle(Role::Accepting)?,
            Command::Rename => self.rename_selection(text)?,
            Command::AddState => self.add_state(text)?,
            Command::DeleteState => self.delete_named_state(text)?,
            Command::SetInitial => self.set_role(Role::Initial, text)?,
            Command::SetAccepting => self.set_role(Role::Accepting, text)?,
            Command::Trim => self.trim()?,
            Command::SetAlphabet(side) => self.set_alphabet(side, text)?,
            Command::SetSource => self.set_source(text)?,
            Command::SetName => self.set_text("name", |session| &mut session.name, text)?,
            Command::SetNotes => self.set_text("notes", |session| &mut session.notes, text)?,

            Command::NextStep => self.step(Course::other_step, true),
            Command::PreviousStep => self.step(Course::other_step, false),
            Command::NextStage => self.step(Course::other_stage, true),
            Command::PreviousStage => self.step(Course::other_stage, false),
            Command::GoToStep => self.go_to_step(text)?,
            Command::NextComponent => self.move_component(Motion::Down),
            Command::PreviousComponent => self.move_component(Motion::Up),
            Command::Read => self.mode = Mode::Reading(Scroll::default()),
            Command::Operand => self.jump_to_operand(text)?,
            Command::Back => self.jump_back()?,
            Command::GoToCell => self.go_to_cell(text)?,
            Command::Decimals => self.in_decimals = !self.in_decimals,

            Command::Longer => self.change_block_length(true)?,
            Command::Shorter => self.change_block_length(false)?,
            Command::Block => self.ask_about_block(text)?,
            Command::RunOn => self.run_on(text)?,
            Command::Advance => self.run.advance(),
            Command::Leap => self.run.leap(),
            Command::Play => self.run.toggle_play(),
            Command::Restart => self.run.restart(),

            Command::Select(selection) => self.select_by_regex(text, selection),
            Command::SelectByMachine(selection) => self.select_by_machine(selection),
            Command::Compose => self.compose(text)?,

            Command::Save | Command::SaveAs => self.save(text, None)?,
            Command::Open if text.trim().is_empty() => {
                return Err(Mistake::new("type a name, or pick one from the list"));
            }
            Command::Open => self.open(text)?,
            Command::Reload => self.reload(false)?,
            Command::ForceReload => self.reload(true)?,
            Command::New => self.start_new(text)?,
            Command::Recover if self.offer_recovery(|_| true) => {}
            Command::Recover => self.inform("there is nothing to recover"),
            Command::Export => self.export(text)?,
            Command::Copy => self.copy(text)?,

            Command::Palette => self.open_palette(),
            Command::Help => self.mode = Mode::Help(Scroll::default()),
            Command::Quit => self.leave_for(Next::Quit),
            Command::ForceQuit => self.proceed(Next::Quit),
            Command::SaveAndQuit => self.save(text, Some(Next::Quit))?,
            Command::Suspend => self.request(Request::Suspend),
            Command::Repaint => self.request(Request::Repaint),
        }
        Ok(())
    }

    fn type_line(&mut self, text: &str, destination: Destination) -> Outcome {
        self.enter_lines(&[lines::parse(text)?], destination)
    }

    /// Brings a tab to the front. A zoom would hide it, so the zoom follows.
    pub(in crate::workbench) fn show(&mut self, tab: Tab) {
        self.tab = tab;
        if self.is_zoomed {
            self.focus = Pane::Inspector;
        }
    }

    fn go(&mut self, motion: Motion) {
        match (self.focus, self.tab) {
            _ if self.pictured_sheet().is_some() => self.stepper.go(motion),
            (Pane::Editor, _) | (Pane::Inspector, Tab::Diagram) => {
                self.editor.go(motion, &self.document.session().transducer);
            }
            (Pane::Inspector, Tab::Steps) => self.stepper.go(motion),
            _ if motion.is_sideways() => {}
            (Pane::Components, _) => self.move_component(motion),
            (Pane::Inspector, Tab::Blocks | Tab::Run) => self.move_among_blocks(motion),
            (Pane::Inspector, Tab::Notes) => self.notes.go(motion),
            (Pane::Verdict, _) => self.results.scroll.go(motion),
        }
    }
}
