//! What a prompt opens with, and what it offers as its text changes.

mod names;
mod palette;
mod paths;

use self::names::{line_completions, state_completions};
use self::palette::palette;
use self::paths::{openable, path_completions};
use super::commands::Command;
use super::document::Document;
use super::document::lines::typed_form;
use super::editor::{Editor, Item, List};
use super::export::Scene;
use super::files::names::default_path;
use super::notice::Mistake;
use super::prompt::choices::{Choice, Choices, ranked};
use super::prompt::{Prompt, Purpose};
use crate::explain::outline::Step;
use crate::formats::line::print_state;
use crate::machine::{State, Transducer};
use crate::session::store::places::Places;
use crate::statistics::Levels;
use crate::support::text::quoted;
use crate::support::text::sentence;

/// All that a suggestion may depend on.
pub(super) struct Suggester<'a> {
    pub document: &'a Document,
    pub editor: &'a Editor,
    pub places: &'a Places,
    pub scene: Scene<'a>,
}

impl Suggester<'_> {
    /// Asks for a command's argument, offering its present value.
    pub fn prompt(&self, command: Command) -> Result<Prompt, Mistake> {
        let command = match command {
            Command::Edit if self.editor.list != List::Transitions => Command::Rename,
            command => command,
        };
        let (entry, text) = (command.entry(), self.present_value(command)?);
        let title = match command {
            Command::Edit => "Edit".into(),
            Command::Rename => format!("Rename {} to", quoted(&text)),
            Command::SetAlphabet(side) => format!("{} alphabet", sentence(side.name())),
            _ => sentence(&entry.name().replace('-', " ")),
        };
        let advice = entry.argument.map_or("", |argument| argument.example);
        Prompt::new(Purpose::Argument(command), title + ": ", advice).offering(text)
    }

    fn present_value(&self, command: Command) -> Result<String, Mistake> {
        let (session, machine) = (self.document.session(), self.document.machine());
        Ok(match command {
            Command::Edit | Command::Duplicate => {
                typed_form(machine, self.editor.transition(machine)?)
            }
            Command::Rename => match self.editor.item(machine)? {
                Item::Symbol(side, symbol) => side.of(machine).name(symbol).into(),
                _ => machine.name(self.editor.state(machine)?).into(),
            },
            Command::SetInitial => state_list(machine, Transducer::is_initial),
            Command::SetAccepting
                if machine.accepting.len() > 8 && !machine.accepting.contains(&false) =>
            {
                "*".into()
            }
            Command::SetAccepting => state_list(machine, Transducer::is_accepting),
            Command::SetAlphabet(side) => side.of(machine).names().collect::<Vec<_>>().join(" "),
            Command::SetSource if !session.source.is_uniform() => session.source.to_string(),
            Command::SetTarget if !session.target.is_uniform() => session.target.to_string(),
            Command::SetLevels => {
                let levels = self
                    .scene
                    .session
                    .levels()
                    .or_else(|| Levels::of(machine.output()));
                levels.map_or(String::new(), |it| it.to_string().replace(',', " "))
            }
            Command::SetName => session.name.clone(),
            Command::SetNotes => session.notes.clone(),
            Command::SaveAs => self
                .places
                .abbreviate(&default_path(self.document, self.places)),
            _ => String::new(),
        })
    }

    pub fn choices(&self, prompt: &Prompt) -> Choices {
        let (text, typed) = (prompt.text(), prompt.line.before_cursor());
        match prompt.purpose {
            _ if prompt.is_offer => Choices::default(),
            Purpose::Argument(command) => self.choices_for(command, text, typed),
            Purpose::Paste { .. } => self.choices_for(Command::Add, text, typed),
            Purpose::Palette => {
                let argument = Command::split(text)
                    .filter(|(command, _)| command.entry().argument.is_some())
                    .and_then(|(command, rest)| Some((command, rest.strip_prefix(' ')?)));
                let Some((command, argument)) = argument else {
                    return palette(text);
                };
                let start = text.len() - argument.len();
                let Some(typed) = typed.get(start..) else {
                    return Choices::default();
                };
                // A typed command means just what it says.
                Choices {
                    selected: None,
                    ..self.choices_for(command, argument, typed).shifted(start)
                }
            }
        }
    }

    fn choices_for(&self, command: Command, text: &str, typed: &str) -> Choices {
        use Command::*;
        let (machine, inspector) = (self.document.machine(), self.scene.inspector);
        let menu =
            |list: &mut dyn Iterator<Item = Choice>| Choices::closed_menu(ranked(list, text), text);
        match command {
            _ if command.takes_lines() => line_completions(typed, machine),
            SetInitial | SetAccepting | DeleteState | DuplicateState | SplitState => {
                state_completions(typed, machine)
            }
            Open | Compose | Compare | RoundTrip => openable(text, self.places),
            Save | SaveAs | SaveAndQuit | New | Fit => path_completions(text, self.places),
            Export => self.export_choices(text),
            Copy => {
                let offers = self
                    .scene
                    .offers()
                    .into_iter()
                    .filter(|it| it.can_be_copied());
                menu(&mut offers.map(|it| Choice::new(it.format, it.about, "")))
            }
            GoToStep => {
                let choice = |step: Step| {
                    let tag = step.stage().map(|stage| stage.name(machine.output()));
                    Choice::new(
                        step.typed_name(machine.output()),
                        step.kind.about(),
                        tag.unwrap_or_default(),
                    )
                };
                menu(&mut inspector.course().0.steps().take(2_000).map(choice))
            }
            Operand => {
                let operands = inspector.stepper.operands().iter();
                menu(
                    &mut operands
                        .map(|(name, place)| Choice::new(name, place.step.kind.about(), "")),
                )
            }
            Stream => {
                let path = text.rsplit(' ').next().unwrap_or_default();
                path_completions(path, self.places).shifted(text.len() - path.len())
            }
            RunOn => self.input_choices(text),
            _ => Choices::default(),
        }
    }

    /// The files that the current view could become, until a path is typed.
    fn export_choices(&self, text: &str) -> Choices {
        let offers = self.scene.offers().into_iter();
        let names =
            offers.map(|it| Choice::new(self.document.stem() + &it.ending, it.about, it.format));
        let fitting: Vec<_> = names.filter(|name| name.text.starts_with(text)).collect();
        if text.is_empty() {
            return Choices::menu(fitting, text);
        }
        let mut choices = path_completions(text, self.places);
        choices.list.splice(0..0, fitting);
        choices
    }

    fn input_choices(&self, text: &str) -> Choices {
        if let Some(path) = text.strip_prefix("file ") {
            return path_completions(path, self.places).shifted(text.len() - path.len());
        }
        let kinds = [
            ("champernowne", "every word in order: a normal sequence"),
            ("random", "a sample of the source; add a number as its seed"),
            ("file ", "a file of symbols; add --binary for packed bits"),
        ];
        let kinds = kinds.into_iter().filter(|(kind, _)| kind.starts_with(text));
        let list = kinds.map(|(kind, detail)| Choice::new(kind, detail, ""));
        let mut menu = Choices::menu(list.collect(), text);
        menu.selected.take_if(|_| !text.is_empty());
        menu
    }
}

fn state_list(machine: &Transducer, is_member: fn(&Transducer, State) -> bool) -> String {
    let members = machine.states().filter(|&state| is_member(machine, state));
    let names: Vec<_> = members.map(|s| print_state(machine.name(s))).collect();
    names.join(" ")
}
