//! The steps that are about the machine itself: trimming, ambiguity and normalization.

use crate::analysis::normalization::Piece;
use crate::explain::cell::Cell;
use crate::explain::{Stage, cell, table};
use crate::machine::{Ambiguity, State};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::{count, thousands};
use crate::workbench::diagram::{Drawable, Node};
use crate::workbench::document::lines;
use crate::workbench::document::lines::label;
use crate::workbench::inspect::sheet::{Account, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;

struct Trimming(Subject);

pub(super) fn trim(subject: Subject) -> Sheet {
    let outcome = match subject.findings.answer.analysis.useless_states().count() {
        _ if subject.machine().states().len() == 0 => "there are none yet".into(),
        0 => "here that is all of them".into(),
        useless => format!(
            "here {} left out",
            count(useless, "state") + if useless == 1 { " is" } else { " are" }
        ),
    };
    Sheet {
        formula: "useful = on some accepting run".into(),
        sentence: format!("Only useful states matter; {outcome}."),
        table: Box::new(Trimming(subject)),
    }
}

impl Table for Trimming {
    fn shape(&self) -> (usize, usize) {
        (self.0.machine().states().len(), 2)
    }

    fn row_label(&self, row: usize) -> String {
        self.0.machine().name(State(row as u32)).into()
    }

    fn column_label(&self, column: usize) -> String {
        ["reachable", "useful"][column].into()
    }

    fn value(&self, row: usize, column: usize, _: &Control) -> Result<Value> {
        let (analysis, state) = (&self.0.findings.answer.analysis, State(row as u32));
        let holds = [analysis.is_reachable(state), analysis.is_useful(state)][column];
        Ok(Value::text(if holds { "yes" } else { "no" }))
    }

    fn account(&self, row: usize, _: usize, _: &Control) -> Result<Account> {
        let (analysis, state) = (&self.0.findings.answer.analysis, State(row as u32));
        let fate = match (analysis.is_reachable(state), analysis.is_useful(state)) {
            (_, true) => "is kept: some accepting run passes through it",
            (true, _) => "is left out: it reaches no cycle through an accepting state",
            (false, _) => "is left out: no initial state reaches it",
        };
        let transitions = self.0.machine().transitions().iter().enumerate();
        let touching = transitions.filter(|(_, t)| t.from == state || t.to == state);
        Ok(Account {
            meaning: format!("State {} {fate}", self.row_label(row)),
            transitions: touching.map(|(place, _)| place).collect(),
            ..Account::default()
        })
    }
}

/// The two runs, one above the other, with a column for each letter of the input.
struct Runs(Subject);

pub(super) fn ambiguity(subject: Subject) -> Sheet {
    let sentence = match subject.findings.is_unambiguous() {
        true => "No input has two accepting runs, so each accepted input has one output.",
        false => "Both runs accept the input u v v v …, so the machine is ambiguous.",
    };
    Sheet {
        formula: "unambiguous = no input is accepted twice".into(),
        sentence: sentence.into(),
        table: Box::new(Runs(subject)),
    }
}

impl Runs {
    fn witness(&self) -> Option<&Ambiguity> {
        self.0.findings.answer.analysis.ambiguity()
    }

    fn places(&self, column: usize) -> [usize; 2] {
        (self.witness()).map_or([0; 2], |witness| {
            witness.runs.each_ref().map(|run| run[column])
        })
    }
}

impl Table for Runs {
    fn shape(&self) -> (usize, usize) {
        self.witness().map_or((0, 0), |it| (5, it.runs[0].len()))
    }

    fn row_label(&self, row: usize) -> String {
        ["input", "run 1", "run 2", "output 1", "output 2"][row].into()
    }

    fn column_label(&self, column: usize) -> String {
        match column.checked_sub(self.witness().map_or(0, |it| it.prefix.len())) {
            None => format!("u{}", column + 1),
            Some(place) => format!("v{}", place + 1),
        }
    }

    fn value(&self, row: usize, column: usize, _: &Control) -> Result<Value> {
        let machine = self.0.machine();
        let t = &machine.transitions()[self.places(column)[(row + 1) % 2]];
        Ok(Value::text(match row {
            0 => label(machine, t).0.into(),
            1 | 2 => format!("{}→{}", machine.name(t.from), machine.name(t.to)),
            _ => label(machine, t).1,
        }))
    }

    fn account(&self, _: usize, column: usize, _: &Control) -> Result<Account> {
        let [first, second] = self.places(column);
        let line = |place| lines::spell(self.0.machine(), place);
        let (meaning, transitions) = match first == second {
            true => (format!("Both runs take {}", line(first)), vec![first]),
            false => (
                format!(
                    "Run 1 takes {}, and run 2 takes {}",
                    line(first),
                    line(second)
                ),
                vec![first.min(second), first.max(second)],
            ),
        };
        Ok(Account {
            meaning,
            transitions,
            ..Account::default()
        })
    }
}

struct Pieces {
    subject: Subject,
    pieces: Vec<Piece>,
}

/// `5 splits 1 -> 2 1|10`, for a state that normalization has made.
pub(super) fn origin(subject: &Subject, state: usize, control: &Control) -> Result<Option<String>> {
    let component = subject.present_component();
    if state < component.states().len() || state >= table::shape(component, Stage::E).0 {
        return Ok(None);
    }
    Ok(component
        .normalized(control)?
        .leaving(state)
        .next()
        .map(|piece| {
            let line = lines::spell(subject.machine(), component.original_place(piece));
            format!("{} splits {line}", table::label(component, state))
        }))
}

pub(super) fn normalized(subject: Subject, control: &Control) -> Result<Sheet> {
    let component = subject.present_component();
    let own = component.states().len();
    let outcome = match (
        origin(&subject, own, control)?,
        table::shape(component, Stage::E).0 - own,
    ) {
        (None, _) => "here none needs splitting".into(),
        (Some(first), 1) => format!("new state {first}"),
        (Some(first), new) => format!("of {}, {first}", count(new, "new state")),
    };
    Ok(Sheet {
        formula: "p -a|bc→ q  becomes  p -a|b→ r -λ|c→ q".into(),
        sentence: format!("Each transition writes one symbol at most; {outcome}."),
        table: Box::new(Pieces {
            pieces: component.normalized(control)?.pieces.clone(),
            subject,
        }),
    })
}

impl Pieces {
    /// What a piece reads and writes.
    fn words(&self, row: usize) -> [String; 2] {
        let (machine, piece) = (self.subject.machine(), &self.pieces[row]);
        [
            machine.input().show(piece.read.as_slice()),
            machine.output().show(piece.write.as_slice()),
        ]
    }

    fn cell(&self, row: usize) -> Cell {
        let piece = &self.pieces[row];
        Cell {
            stage: piece.write.map_or(Stage::E, Stage::D),
            row: piece.from as usize,
            column: piece.to as usize,
        }
    }
}

impl Drawable for Pieces {
    fn state_count(&self) -> usize {
        table::shape(self.subject.present_component(), Stage::E).0
    }

    fn node(&self, state: usize) -> Node {
        let (component, machine) = (self.subject.present_component(), self.subject.machine());
        let original = component.original_states().nth(state);
        Node {
            name: table::label(component, state).into(),
            is_initial: false,
            is_accepting: original.is_some_and(|state| machine.is_accepting(state)),
        }
    }

    fn place_count(&self) -> usize {
        self.pieces.len()
    }

    fn ends(&self, place: usize) -> Option<(usize, usize)> {
        let piece = self.pieces.get(place)?;
        Some((piece.from as usize, piece.to as usize))
    }

    fn label(&self, place: usize) -> String {
        self.words(place).join("|")
    }
}

impl Table for Pieces {
    fn automaton(&self) -> Option<&dyn Drawable> {
        Some(self)
    }

    fn shape(&self) -> (usize, usize) {
        (self.pieces.len(), 2)
    }

    fn row_label(&self, row: usize) -> String {
        let (component, cell) = (self.subject.present_component(), self.cell(row));
        format!(
            "{} → {}",
            table::label(component, cell.row),
            table::label(component, cell.column)
        )
    }

    fn column_label(&self, column: usize) -> String {
        ["reads", "writes"][column].into()
    }

    fn value(&self, row: usize, column: usize, _: &Control) -> Result<Value> {
        Ok(Value::text(&self.words(row)[column]))
    }

    fn account(&self, row: usize, _: usize, _: &Control) -> Result<Account> {
        let (component, machine) = (self.subject.present_component(), self.subject.machine());
        let (place, cell) = (component.original_place(&self.pieces[row]), self.cell(row));
        let (line, name) = (lines::spell(machine, place), cell::name(component, cell));
        let origin = match machine.transitions()[place].write().len() {
            0 | 1 => format!("The transition {line}, as it was"),
            pieces => format!("One of the {} pieces of {line}", thousands(pieces)),
        };
        Ok(Account {
            meaning: format!("{origin}; its weight goes into {name}"),
            formula: String::new(),
            operands: vec![(name, cell.into())],
            transitions: vec![place],
        })
    }
}
