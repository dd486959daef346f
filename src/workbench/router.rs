//! Hands each input to the part that it is for, and carries out what that part returns.

use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

use super::commands::{Command, Scope, entries};
use super::cursor::{Motion, Scroll};
use super::document::Document;
use super::document::labels::Typed;
use super::document::lines::{self, Destination};
use super::editor::{Editing, Editor, List, Role, Taken};
use super::export::Scene;
use super::files::names::session_path;
use super::files::{Answer, Effect, Files, Next, Opened, Target};
use super::inspect::course::Course;
use super::inspect::{Feed, Inspector, Passage, passages};
use super::job::Waker;
use super::key::{Input, Key};
use super::mode::{Mode, Topic, paging};
use super::notice::{Mistake, Notice, Outcome};
use super::prompt::{Memory, Prompt, Purpose, Reaction};
use super::question::Question;
use super::suggest::Suggester;
use super::view::{Pane, Searched, Tab, named, neighbour};
use super::{build, clipboard, stream};
use crate::machine::Transducer;
use crate::session::gallery::GALLERY;
use crate::session::store::places::{Places, is_same_file};
use crate::session::view::View;
use crate::support::text::quoted;

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Suspend,
    Repaint,
    Copy(String),
}

pub(crate) struct Workbench {
    pub document: Document,
    pub editor: Editor,
    pub inspector: Inspector,
    pub files: Files,
    pub mode: Mode,
    pub notice: Option<Notice>,
    pub focus: Pane,
    pub is_zoomed: bool,
    /// Whether the last frame had room for one pane only.
    pub is_cramped: Cell<bool>,
    memory: Memory,
    /// The prompt whose text is being acted on. It comes back if that fails.
    shelved: Option<Prompt>,
    /// What was typed while a file was being read or written.
    waiting: VecDeque<Input>,
    requests: Vec<Request>,
    has_news: bool,
    waker: Waker,
}

impl Workbench {
    /// With nothing to open, it shows the paper's running example.
    pub fn new(opened: Option<Opened>, places: Places, waker: Waker) -> Self {
        let (mut files, mut document) = (Files::new(places, &waker), Document::default());
        match opened {
            Some(opened) => files.adopt(opened, &mut document),
            None => {
                files.adopt(Opened::unnamed(GALLERY[0].session()), &mut document);
                files.offer_recovery(|_| true, &document);
            }
        }
        let mut workbench = Self {
            document,
            editor: Editor::default(),
            inspector: Inspector::default(),
            files,
            mode: Mode::Normal,
            notice: None,
            focus: Pane::default(),
            is_zoomed: false,
            is_cramped: Cell::new(false),
            memory: Memory::default(),
            shelved: None,
            waiting: VecDeque::new(),
            requests: Vec::new(),
            has_news: false,
            waker,
        };
        workbench.update();
        workbench
    }

    pub fn machine(&self) -> &Transducer {
        self.document.machine()
    }

    pub fn handle(&mut self, input: Input) {
        if input.is_stop() && self.files.can_cancel() && self.waiting.is_empty() {
            self.files.call_off();
            (self.shelved, self.notice) = (None, Some(Notice::info("cancelled")));
            return;
        }
        self.waiting.push_back(input);
        self.take_waiting();
    }

    fn take_waiting(&mut self) {
        while self.files.task().is_none() && !self.requests.contains(&Request::Quit) {
            let Some(input) = self.waiting.pop_front() else {
                return;
            };
            (self.notice, self.has_news) = (None, true);
            let outcome = match input {
                Input::Key(key) => self.press(key),
                Input::Paste(text) => self.paste(&text),
            };
            outcome.unwrap_or_else(|mistake| self.refuse(mistake));
            self.settle();
        }
    }

    /// Takes in the work that has finished, and starts what the view now needs.
    pub fn update(&mut self) {
        let is_asking = matches!(
            self.mode,
            Mode::Prompt(_) | Mode::Question(_) | Mode::Ports(_)
        );
        self.has_news = self.files.poll(&mut self.document, is_asking);
        self.settle();
        self.take_waiting();
        let selection = self.editor.item(self.machine()).ok();
        self.has_news |= self.inspector.update(self.focus, selection, &self.waker);
        let read = matches!(self.mode, Mode::Reading(_)).then_some(self.focus);
        self.has_news |= self.inspector.update_reading(read, &self.waker);
    }

    /// Carries out what the files ask for, and tells every part of a change to the document.
    fn settle(&mut self) {
        for effect in self.files.take_effects() {
            self.apply(effect)
                .unwrap_or_else(|mistake| self.refuse(mistake));
        }
        if self.document.take_change() && !self.requests.contains(&Request::Quit) {
            self.editor.refilter(self.document.machine());
            self.inspector.follow(self.document.session());
            self.files.keep_for_recovery(&self.document, &self.view());
        }
        if matches!(self.mode, Mode::Normal) && self.files.task().is_none() {
            self.files.call_off();
            if self
                .shelved
                .take()
                .is_some_and(|it| it.is_for(Command::AddLines) && !it.text().trim().is_empty())
            {
                let _ = self.ask_for(Command::AddLines);
            }
        }
    }

    fn apply(&mut self, effect: Effect) -> Outcome {
        match effect {
            Effect::Say(notice) => self.say(notice),
            Effect::Ask(question) => {
                (self.mode, self.shelved) =
                    (Mode::Question(question.map(Topic::Files).into()), None);
            }
            Effect::AskPorts(list) => (self.mode, self.shelved) = (Mode::Ports(list), None),
            Effect::AskName => self.ask_for(Command::SaveAs)?,
            Effect::Failed(mistake) => return Err(mistake),
            Effect::Replaced => {
                (self.editor, self.focus, self.is_zoomed) = Default::default();
                self.inspector.start_afresh();
                if let Some(view) = self.document.session().view.clone() {
                    self.look(&view);
                }
            }
            Effect::Look(view) => self.look(&view),
            Effect::Copy(text) => {
                self.say(clipboard::receipt(&text)?);
                self.requests.push(Request::Copy(text));
            }
            Effect::Merged(machine) => self.edit(|it| it.take_merged(*machine))?,
            Effect::Quit => {
                self.files.recovery.forget();
                self.requests.push(Request::Quit);
            }
        }
        Ok(())
    }

    /// Whether the last [`update`](Self::update) changed what should be on the screen.
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    /// How long ago the newest unfinished work began.
    pub fn youngest_work(&self) -> Option<Duration> {
        let task = self.files.task().map(|(_, activity)| activity);
        let activities = self.inspector.activities().chain(task);
        activities.map(|activity| activity.elapsed).min()
    }

    pub fn is_busy(&self) -> bool {
        self.youngest_work().is_some()
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn say(&mut self, notice: Notice) {
        self.notice = Some(notice).filter(|notice| !notice.text.is_empty());
    }

    fn refuse(&mut self, mistake: Mistake) {
        match self.shelved.take() {
            Some(mut prompt) => {
                prompt.blame(mistake);
                self.show_prompt(prompt);
            }
            None => self.say(mistake.into()),
        }
    }

    pub fn view(&self) -> View {
        View {
            pane: self.focus.name().into(),
            list: self.editor.list.name().into(),
            line: self.editor.selected(self.machine()).unwrap_or(0),
            zoom: self.is_zoomed,
            ..self.inspector.view()
        }
    }

    fn look(&mut self, view: &View) {
        (self.focus, self.is_zoomed) = (named(&Pane::ALL, Pane::name, &view.pane), view.zoom);
        let list = named(&List::ALL, List::name, &view.list);
        self.editor.reveal(list, view.line, self.document.machine());
        self.inspector.restore(view);
    }

    pub fn passages(&self) -> Vec<Passage> {
        passages(&self.inspector, self.focus, self.document.session())
    }

    fn scene(&self) -> Scene<'_> {
        Scene {
            session: self.document.with_view(&self.view()),
            inspector: &self.inspector,
            focus: self.focus,
        }
    }

    fn suggester(&self) -> Suggester<'_> {
        Suggester {
            document: &self.document,
            editor: &self.editor,
            places: &self.files.places,
            scene: self.scene(),
        }
    }

    fn editing(&mut self) -> Editing<'_> {
        Editing {
            editor: &mut self.editor,
            document: &mut self.document,
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Editing) -> Result<Notice, Mistake>) -> Outcome {
        change(&mut self.editing()).map(|notice| self.say(notice))
    }

    fn press(&mut self, key: Key) -> Outcome {
        // Readline's keys never leave a prompt. Any other Alt is an Esc that a key closely followed.
        if let Key::Alt(c) = key
            && !(self.mode.prompt().is_some() && (c.is_alphabetic() || c == '.'))
        {
            self.waiting.push_front(Input::Key(Key::Char(c)));
            return self.press(Key::ESC);
        }
        let command = Command::for_key(key, self.focus, self.inspector.tab);
        if let Some(command @ (Command::Suspend | Command::Repaint)) = command {
            return self.run(command, None);
        }
        match (std::mem::take(&mut self.mode), command) {
            (Mode::Normal, Some(command)) => return self.run(command, None),
            (Mode::Normal, None) => self.explain_idle(key),
            (Mode::Prompt(prompt), _) => return self.prompt_key(prompt, key),
            (Mode::Question(question), _) => return self.answer(*question, key),
            (Mode::Ports(mut list), _) => match list.press(key, command) {
                Answer::Pending => self.mode = Mode::Ports(list),
                Answer::Given => self.files.take_roles(list),
                Answer::Dropped => self.say(Notice::info("cancelled")),
            },
            (mut page, _) => {
                let is_taken = match &mut page {
                    Mode::Help(help) => help.press(key, command, &mut self.memory),
                    Mode::Reading(scroll) => paging(key, command).map(|it| scroll.go(it)).is_some(),
                    _ => false,
                };
                let (is_reading, closes) = (matches!(page, Mode::Reading(_)), key == Key::ENTER);
                match command.filter(|_| !is_taken) {
                    Some(Command::Palette) => return self.run(Command::Palette, None),
                    Some(Command::Dismiss | Command::Quit | Command::Help) => {}
                    Some(Command::Copy) if is_reading => {
                        self.mode = page;
                        let first = self.passages().into_iter().next();
                        return self
                            .apply(Effect::Copy(first.map(|it| it.text).unwrap_or_default()));
                    }
                    _ if closes && !is_taken => {}
                    _ => self.mode = page,
                }
            }
        }
        Ok(())
    }

    /// Says where a key does work, when that is somewhere else.
    fn explain_idle(&mut self, key: Key) {
        let Some(entry) = entries().find(|entry| entry.keys.contains(&key)) else {
            return;
        };
        let place = match entry.scope {
            Scope::Showing([tab, ..]) => {
                let show = Command::Show(*tab).entry().keys[0];
                format!("the {} tab, which {show} shows", tab.name())
            }
            _ => "the editor, which Tab leads to".into(),
        };
        self.say(Notice::info(format!("the key {key} works in {place}")));
    }

    fn answer(&mut self, question: Question<Topic>, key: Key) -> Outcome {
        let letter = match key {
            Key::Char(letter) if question.takes(letter.to_ascii_lowercase()) => {
                letter.to_ascii_lowercase()
            }
            Key::ESC | Key::Ctrl('c') => {
                self.mode = self.shelved.take().map_or(Mode::Normal, Mode::Prompt);
                return Ok(());
            }
            _ => {
                self.mode = Mode::Question(question.into());
                return Ok(());
            }
        };
        match question.topic {
            Topic::Files(topic) => {
                let view = self.view();
                self.files.answer(topic, letter, &mut self.document, &view);
                Ok(())
            }
            Topic::Editor(doubt) => self
                .editing()
                .answer(doubt, letter)
                .map(|it| self.taken(it)),
        }
    }

    fn ask_for(&mut self, command: Command) -> Outcome {
        let mut prompt = self.suggester().prompt(command)?;
        if command == Command::Search {
            prompt = prompt.with_text(self.pattern().into())?;
            prompt.advice = self.searched().advice();
        }
        self.show_prompt(prompt);
        Ok(())
    }

    /// Makes a prompt the mode, after a change of its text.
    fn show_prompt(&mut self, mut prompt: Prompt) {
        if prompt.is_for(Command::Search) {
            self.filter(prompt.text());
        }
        prompt.offer(self.suggester().choices(&prompt));
        self.mode = Mode::Prompt(prompt);
    }

    fn prompt_key(&mut self, mut prompt: Prompt, key: Key) -> Outcome {
        match prompt.press(key, &mut self.memory) {
            Reaction::Unchanged => self.mode = Mode::Prompt(prompt),
            Reaction::Changed => self.show_prompt(prompt),
            Reaction::Dropped if prompt.is_for(Command::Search) => self.filter(""),
            Reaction::Dropped => {}
            Reaction::Taken => return self.submit(prompt),
        }
        Ok(())
    }

    fn submit(&mut self, prompt: Prompt) -> Outcome {
        let text = prompt.text().to_owned();
        match prompt.purpose {
            Purpose::Palette => self.run_typed(text.trim()),
            Purpose::Paste { mut lines, at } => {
                lines[at] = text;
                self.paste_lines(lines)
            }
            // A folder leads on to its files.
            Purpose::Argument(
                Command::Open | Command::Compose | Command::Export | Command::RunOn,
            ) if text.ends_with('/') && !prompt.choices.list.is_empty() => {
                self.show_prompt(prompt);
                Ok(())
            }
            Purpose::Argument(command) => {
                self.shelved = Some(prompt);
                self.run(command, Some(&text))
            }
        }
    }

    fn run_typed(&mut self, text: &str) -> Outcome {
        match Command::split(text) {
            Some((command, "")) => self.run(command, None),
            Some((command, argument)) => match command.entry().argument {
                Some(_) => self.run(command, Some(argument.trim())),
                None => Err(Mistake::new(format!(
                    "{} takes no argument",
                    command.entry().usage()
                ))),
            },
            None if text.is_empty() => Ok(()),
            None => Err(Mistake::new(format!(
                "there is no command {}; ? lists them",
                quoted(text)
            ))),
        }
    }

    fn paste(&mut self, text: &str) -> Outcome {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\n');
        let split = |text: &str| text.split('\n').map(String::from).collect();
        match std::mem::take(&mut self.mode) {
            Mode::Normal => return self.paste_lines(split(text)),
            Mode::Prompt(mut prompt)
                if text.contains('\n')
                    && [Command::Add, Command::AddLines]
                        .iter()
                        .any(|&it| prompt.is_for(it)) =>
            {
                prompt.line.insert(text);
                return self.paste_lines(split(prompt.text()));
            }
            Mode::Prompt(mut prompt) => {
                prompt.paste(text);
                self.show_prompt(prompt);
            }
            other => self.mode = other,
        }
        Ok(())
    }

    /// Takes all the lines, or none: the first wrong one opens in a prompt, and the rest wait.
    fn paste_lines(&mut self, texts: Vec<String>) -> Outcome {
        let parse = |(at, text): (usize, &String)| lines::parse(text).map_err(|no| (at, no));
        match texts
            .iter()
            .enumerate()
            .map(parse)
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(parsed) => self.take_lines(Typed::new(parsed.concat()), Destination::End),
            Err((at, mistake)) => {
                Prompt::mending(texts, at, mistake).map(|it| self.show_prompt(it))
            }
        }
    }

    fn type_line(&mut self, text: &str, destination: Destination) -> Outcome {
        self.take_lines(Typed::new(lines::parse(text)?), destination)
    }

    fn take_lines(&mut self, typed: Typed, destination: Destination) -> Outcome {
        self.editing()
            .take(typed, destination)
            .map(|it| self.taken(it))
    }

    fn taken(&mut self, taken: Taken) {
        match taken {
            Taken::Done(notice) => self.say(notice),
            Taken::Ask(question) => self.mode = Mode::Question(question.map(Topic::Editor).into()),
        }
    }

    /// Carries out a command. One that needs an argument and has none asks for it.
    fn run(&mut self, command: Command, argument: Option<&str>) -> Outcome {
        use Command::*;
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
            Edit if self.editor.list != List::Transitions => {
                self.edit(|it| it.rename_selection(text))?
            }
            Edit => self.type_line(text, Destination::Instead(selected?))?,
            Duplicate => self.type_line(text, Destination::After(selected?))?,
            Delete => self.edit(|it| it.delete_selection())?,
            Sort => self.edit(|it| it.sort())?,
            Travel(direction) => self.edit(|it| it.travel(direction))?,
            ToggleInitial => self.edit(|it| it.toggle(Role::Initial))?,
            ToggleAccepting => self.edit(|it| it.toggle(Role::Accepting))?,
            Rename => self.edit(|it| it.rename_selection(text))?,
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
            SetSource => self.edit(|it| it.set_source(text))?,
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
            Stream => {
                let order = stream::Order::parse(text, &files.places)?;
                let findings = inspector.results.require_subject()?.findings;
                files.make("Streaming", move |control| {
                    order
                        .carry_out(&findings.answer.analysis, control)
                        .map(Effect::Say)
                });
            }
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

    /// Puts what a command has acted on in view. Where one pane shows at a time, it takes the focus.
    fn bring_up(&mut self, command: Command) {
        use Command::*;
        let is_alone = self.is_zoomed || self.is_cramped.get();
        if let Some(tab) = command.tab(self.inspector.tab) {
            self.inspector.tab = tab;
            if is_alone || matches!(command, Operand | GoToCell | NextEntry | PreviousEntry) {
                self.focus = Pane::Inspector;
            }
        } else if is_alone
            && self.focus != Pane::Inspector
            && matches!(command, NextComponent | PreviousComponent | NextFailure)
        {
            self.focus = Pane::Components;
        }
    }

    fn go(&mut self, motion: Motion) {
        let is_on_diagram = self.inspector.tab == Tab::Diagram;
        match self.focus {
            Pane::Inspector if is_on_diagram && motion.is_sideways() => {
                self.inspector.diagram.pan(motion)
            }
            Pane::Editor
                if is_on_diagram && matches!(motion, Motion::PageLeft | Motion::PageRight) =>
            {
                self.inspector.diagram.pan(motion)
            }
            Pane::Inspector if self.inspector.go(motion) => {}
            Pane::Inspector | Pane::Editor => self.editor.go(motion, self.document.machine()),
            _ if motion.is_sideways() => {}
            Pane::Components => self.inspector.results.go(motion),
            Pane::Verdict => self.inspector.results.scroll.go(motion),
        }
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

    fn searched(&self) -> Searched {
        Searched::of(self.focus, self.inspector.tab)
    }

    /// The text that the list with the focus is narrowed by.
    pub fn pattern(&self) -> &str {
        match self.searched() {
            Searched::Editor => self.editor.listing().pattern(),
            Searched::Components => self.inspector.results.components.pattern(),
            Searched::Blocks => self.inspector.blocks.listing.pattern(),
            Searched::Run => self.inspector.run.listing.pattern(),
            Searched::Figures => self.inspector.figures.listing.pattern(),
            Searched::Table => "",
        }
    }

    fn filter(&mut self, text: &str) {
        match self.searched() {
            Searched::Editor => self.editor.set_filter(text, self.document.machine()),
            Searched::Components => self.inspector.results.search(text),
            Searched::Blocks => self.inspector.blocks.search(text),
            Searched::Run => self.inspector.run.search(text),
            Searched::Figures => self.inspector.figures.search(text),
            Searched::Table => {}
        }
    }

    fn search(&mut self, text: &str) -> Outcome {
        self.filter(text);
        match self.searched() {
            _ if text.is_empty() => {}
            Searched::Table => self.inspector.stepper.search(text)?,
            Searched::Editor => self.focus = Pane::Editor,
            _ => {}
        }
        Ok(())
    }

    fn dismiss(&mut self) {
        match self.pattern() {
            "" if self.is_zoomed => self.is_zoomed = false,
            "" => self.editor.set_filter("", self.document.machine()),
            _ => self.filter(""),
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
