//! Which part carries out each command.

use crate::machine;
use crate::session::store::places::is_same_file;
use crate::workbench::commands::Command;
use crate::workbench::cursor::{Motion, Scroll};
use crate::workbench::document::edit::Side;
use crate::workbench::document::lines::Destination;
use crate::workbench::editor::{List, Role};
use crate::workbench::files::names::session_path;
use crate::workbench::files::{Effect, Files, Next, Target};
use crate::workbench::inspect::Feed;
use crate::workbench::inspect::course::Course;
use crate::workbench::law;
use crate::workbench::mode::Mode;
use crate::workbench::notice::{Mistake, Notice, Outcome};
use crate::workbench::prompt::{Prompt, Purpose};
use crate::workbench::view::{Pane, Tab, neighbour};
use crate::workbench::{build, stream};

use super::{Request, Workbench};

impl Workbench {
    /// Carries out a command. One that needs an argument and has none asks for it.
    pub(super) fn run(&mut self, command: Command, argument: Option<&str>) -> Outcome {
        use Command::*;
        if self.intercept(command)? || self.is_unlisted() && self.run_unlisted(command)? {
            return Ok(());
        }
        let needs_argument = command.entry().argument.is_some_and(|it| !it.is_optional);
        let text = match argument {
            None if command == Operand => return self.choose_operand(),
            None if needs_argument => return self.ask_for(command),
            text => text.unwrap_or_default(),
        };
        let selected = self.editor.transition(self.machine());
        let (document, inspector, files) =
            (&mut self.document, &mut self.inspector, &mut self.files);
        match command {
            Go(motion @ (Motion::PageLeft | Motion::PageRight)) if inspector.tab == Tab::Plot => {
                inspector.leap(motion == Motion::PageRight)?
            }
            Go(motion @ (Motion::Left | Motion::Right))
                if (self.focus, inspector.tab) == (Pane::Inspector, Tab::Plot) =>
            {
                inspector.slide(|it, source| it.slide(source, motion == Motion::Right))?
            }
            Go(motion) => self.go(motion),
            NextPane | PreviousPane => {
                self.focus = neighbour(&Pane::ALL, self.focus, command == NextPane)
            }
            Zoom => self.is_zoomed = !self.is_zoomed,
            Show(_) => {}
            Dismiss if inspector.tab == Tab::Run && inspector.run.is_moving() => {
                inspector.run.halt()
            }
            Dismiss => self.dismiss(),
            Search => self.search(text)?,
            Sort if (self.focus, inspector.tab) == (Pane::Inspector, Tab::Blocks) => {
                inspector.blocks.switch_order()
            }
            Sort if self.focus != Pane::Editor => {
                return Err(Mistake::new("this pane has no order to change"));
            }

            Add | AddLines if text.trim().is_empty() => {}
            Add | AddLines => self.type_line(text, Destination::End)?,
            Edit if self.editor.list != List::Transitions => self.run(Rename, argument)?,
            Edit => self.type_line(text, Destination::Instead(selected?))?,
            Duplicate => self.type_line(text, Destination::After(selected?))?,
            Delete => self.edit(|it| it.delete_selection())?,
            Sort => self.edit(|it| it.sort())?,
            Travel(direction) => self.edit(|it| it.travel(direction))?,
            ToggleInitial => self.edit(|it| it.toggle(Role::Initial))?,
            ToggleAccepting => self.edit(|it| it.toggle(Role::Accepting))?,
            Rename => self
                .editing()
                .rename_selection(text)
                .map(|it| self.taken(it))?,
            AddState => self.edit(|it| it.add_state(text))?,
            DeleteState => self.edit(|it| it.delete_named_state(text))?,
            DuplicateState => self.edit(|it| it.duplicate_state(text))?,
            SplitState => self.edit(|it| it.split_state(text))?,
            Merge => {
                let machine = document.session().transducer.clone();
                files.make("Merging", move |control| {
                    Ok(Effect::Merged(
                        machine.merge_equivalent_states(control)?.into(),
                    ))
                });
            }
            SetInitial => self.edit(|it| it.set_role(Role::Initial, text))?,
            SetAccepting => self.edit(|it| it.set_role(Role::Accepting, text))?,
            Trim => {
                let findings = inspector.results.require_subject()?.findings;
                self.edit(|it| it.trim(|state| findings.answer.analysis.is_useful(state)))?;
            }
            SetAlphabet(side) => self.edit(|it| it.set_alphabet(side, text))?,
            SetSource | SetTarget => {
                let side = if command == SetSource {
                    Side::Input
                } else {
                    Side::Output
                };
                let law = law::parse(text, side, &files.places)?;
                self.edit(|it| it.set_law(side, law))?
            }
            SetName => self.edit(|it| it.set_text("name", |session| &mut session.name, text))?,
            SetNotes => self.edit(|it| it.set_text("notes", |session| &mut session.notes, text))?,

            NextStep | PreviousStep => {
                self.notice = inspector.step(Course::other_step, command == NextStep)
            }
            NextStage | PreviousStage => {
                self.notice = inspector.step(Course::other_stage, command == NextStage)
            }
            GoToStep => inspector.go_to_step(text)?,
            NextComponent => inspector.results.go(Motion::Down),
            PreviousComponent => inspector.results.go(Motion::Up),
            NextFailure => self.notice = Some(inspector.results.next_failure()?),
            Read => self.mode = Mode::Reading(Scroll::default()),
            Why => self.open_why()?,
            Waveform => self.export_waveform(text)?,
            Operand => inspector.stepper.jump_to_operand(text)?,
            Back => inspector.stepper.jump_back()?,
            GoToCell => inspector.stepper.go_to_cell(text)?,
            NextEntry => inspector.stepper.seek_entry(1, true),
            PreviousEntry => inspector.stepper.seek_entry(-1, true),
            Entries => inspector.stepper.toggle_list(),
            Pin => self.notice = Some(inspector.toggle_pin()),
            Tiles => inspector.stepper.tiling.is_single ^= true,
            Decimals => inspector.in_decimals ^= true,

            Pan(motion) => inspector.diagram.pan(motion),
            Longer | Shorter if inspector.tab == Tab::Stats => {
                (inspector.figures).change_length(command == Longer, document.machine().output())?
            }
            SetLevels => inspector
                .figures
                .set_levels(text, document.machine().output())?,
            SetLags => inspector.figures.set_lags(text)?,
            SetDigits => inspector.figures.set_digits(text)?,
            Longer | Shorter => inspector
                .blocks
                .change_length(command == Longer, document.machine().output())?,
            SlideDown | SlideUp => {
                inspector.slide(|it, source| it.slide(source, command == SlideUp))?
            }
            NextParameter => self.notice = Some(inspector.switch_parameter()?),
            SetPoint => inspector.slide(|it, source| it.set(source, text))?,
            Block if inspector.tab == Tab::Plot => {
                inspector.curves.choose(text, document.machine().output())?
            }
            Block => inspector
                .blocks
                .ask_about(text, document.machine().output())?,
            RunOn => {
                inspector.run.feed = Feed::parse(text, document.machine().input(), &files.places)?;
                inspector.run.restart();
            }
            Stream if let Some(circuit) = document.session().unlisted().cloned() => {
                let order = stream::Order::parse(text, &files.places)?;
                files.make("Streaming", move |control| {
                    let done = order.carry_out(|from, to, encoding| {
                        circuit.stream(from, to, encoding, control)
                    });
                    done.map(Effect::Say)
                });
            }
            Stream => {
                let order = stream::Order::parse(text, &files.places)?;
                let findings = inspector.results.require_subject()?.findings;
                files.make("Streaming", move |control| {
                    let mut runner = findings.answer.analysis.runner()?;
                    let done = order.carry_out(|from, to, encoding| {
                        machine::stream::stream(&mut runner, from, to, encoding, control)
                    });
                    done.map(Effect::Say)
                });
            }
            Fit => self.fit(text)?,
            Within => self.find_first_occurrence(text)?,
            Advance => inspector.run.advance(),
            Leap => inspector.run.leap(),
            Play => inspector.run.toggle_play(),
            Restart => inspector.run.restart(),

            Select(selection) => files.build(build::regex_selector(document, text, selection)),
            SelectByMachine(selection) => files.build(build::selector(document, selection)),
            Compose => files.build(build::composite(
                document,
                Target::find(&files.places, text.trim())?,
                text.trim(),
            )),

            Compare | RoundTrip => self.pin(text, command == RoundTrip)?,
            Skip => self.set_skip(text)?,
            Unpin => self.unpin()?,

            Save | SaveAs => self.save(text)?,
            SaveAndQuit => {
                files.quit_after_save();
                self.save(text)?;
            }
            Open if text.trim().is_empty() => {
                return Err(Mistake::new("type a name, or pick one from the list"));
            }
            Open => files.leave_for(
                Next::Open(Target::find(&files.places, text.trim())?),
                document,
            ),
            Reload | ForceReload => {
                let home = document
                    .home
                    .clone()
                    .ok_or_else(|| Mistake::new("this session has no file yet"))?;
                let go = if command == Reload {
                    Files::leave_for
                } else {
                    Files::proceed
                };
                go(files, Next::Reload(home.into()), document);
            }
            Ports => files.change_roles(document)?,
            New => files.start_new(text, document)?,
            Recover if files.offer_recovery(|_| true, document) => {}
            Recover => self.say(Notice::info("there is nothing to recover")),
            Export => {
                let path = files.places.resolve(text.trim());
                let (about, work) = self.scene().for_file(&path)?;
                self.files.export(path, about, work, &self.document)?;
            }
            Copy => {
                let work = self.scene().in_format(text)?;
                self.files
                    .make("Copying", |control| Ok(Effect::Copy(work(control)?.text)));
            }

            Palette => self.show_prompt(Prompt::new(
                Purpose::Palette,
                ":".into(),
                "a command, or some words about it",
            )),
            Help => self.mode = Mode::Help(Default::default()),
            Quit => files.leave_for(Next::Quit, document),
            ForceQuit => files.proceed(Next::Quit, document),
            Suspend => self.requests.push(Request::Suspend),
            Repaint => self.requests.push(Request::Repaint),
        }
        self.bring_up(command);
        Ok(())
    }

    /// Asks which, unless there is only one.
    fn choose_operand(&mut self) -> Outcome {
        match self.inspector.stepper.operands() {
            [] if self.is_busy() => Err(Mistake::new("the cell is still being worked out")),
            [] => Err(Mistake::new("this cell is not made from other cells")),
            [(name, _)] => self.run(Command::Operand, Some(&name.clone())),
            _ => self.ask_for(Command::Operand),
        }
    }

    /// Saves to the typed path, or the session's own. An extension of another format exports.
    fn save(&mut self, text: &str) -> Outcome {
        let (document, view) = (&self.document, self.view());
        if text.trim().is_empty() {
            self.files.save(document, &view);
            return Ok(());
        }
        let path = session_path(text, document, &self.files.places);
        let is_home = (document.home.as_ref()).is_some_and(|home| is_same_file(&home.path, &path));
        if !is_home
            && !self.files.is_leaving()
            && let Some((about, work)) = self.scene().instead_of_saving(&path)?
        {
            return self.files.export(path, about, work, document);
        }
        self.files.save_as(path, document, &view)
    }
}
