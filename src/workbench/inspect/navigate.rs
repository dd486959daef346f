//! Moving between steps and cells.

use super::sheet::Place;
use super::step::{Course, Step};
use crate::support::text::{nfc, quoted};
use crate::workbench::Workbench;
use crate::workbench::commands::Command;
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::prompt::Choice;
use crate::workbench::view::{Pane, Tab};

impl Workbench {
    /// The steps of the selected component, and the one that is shown.
    pub fn course(&self) -> (Course, Step) {
        let course = match self.results.subject() {
            Some(subject) => Course::of(&subject),
            None => Course::whole(self.machine().output()),
        };
        let step = course.nearest(self.stepper.wanted);
        (course, step)
    }

    /// Goes to the step that `choose` finds. From another tab it only returns to the steps.
    pub(in crate::workbench) fn step(
        &mut self,
        choose: fn(&Course, Step, bool) -> Option<Step>,
        is_forwards: bool,
    ) {
        let (course, step) = self.course();
        match choose(&course, step, is_forwards) {
            _ if self.tab != Tab::Steps => {}
            Some(step) => self.stepper.set_step(step),
            None if is_forwards => self.inform("this is the last step"),
            None => self.inform("this is the first step"),
        }
        self.show(Tab::Steps);
    }

    pub(in crate::workbench) fn step_choices(&self) -> Vec<Choice> {
        let output = self.machine().output();
        let choice = |step: Step| {
            let tag = step.stage().map(|stage| stage.name(output));
            Choice::new(
                step.typed_name(output),
                step.about(),
                tag.unwrap_or_default(),
            )
        };
        self.course().0.steps().take(2_000).map(choice).collect()
    }

    pub(in crate::workbench) fn go_to_step(&mut self, name: &str) -> Outcome {
        let (name, output) = (nfc(name.trim()), self.machine().output());
        let is_named = |step: &Step| step.typed_name(output) == name || step.name(output) == name;
        let step = self.course().0.steps().find(is_named);
        let cause = || Mistake::new(format!("this component has no step {}", quoted(&name)));
        self.stepper.set_step(step.ok_or_else(cause)?);
        self.show(Tab::Steps);
        Ok(())
    }

    pub(in crate::workbench) fn operands(&self) -> &[(String, Place)] {
        self.stepper.account().map_or(&[], |it| &it.operands)
    }

    pub(in crate::workbench) fn operand_choices(&self) -> Vec<Choice> {
        let choice = |(name, place): &(String, Place)| Choice::new(name, place.step.about(), "");
        self.operands().iter().map(choice).collect()
    }

    /// Asks which, unless there is only one.
    pub(in crate::workbench) fn choose_operand(&mut self) -> Outcome {
        match self.operands() {
            [] if self.is_busy() => Err(Mistake::new("the cell is still being worked out")),
            [] => Err(Mistake::new("this cell is not made from other cells")),
            [(name, _)] => self.jump_to_operand(&name.clone()),
            _ => self.ask_for(Command::Operand),
        }
    }

    pub(in crate::workbench) fn jump_to_operand(&mut self, name: &str) -> Outcome {
        let operand = self.operands().iter().find(|(own, _)| own == name);
        let cause = || Mistake::new(format!("{} is no operand of this cell", quoted(name)));
        self.jump(operand.ok_or_else(cause)?.1);
        Ok(())
    }

    fn jump(&mut self, place: Place) {
        self.stepper.trail.push(self.stepper.place());
        self.stepper.set_place(place);
        self.focus = Pane::Inspector;
    }

    pub(in crate::workbench) fn jump_back(&mut self) -> Outcome {
        let place = self.stepper.trail.pop();
        (self.stepper).set_place(place.ok_or_else(|| Mistake::new("no jump to take back"))?);
        self.show(Tab::Steps);
        Ok(())
    }

    /// Takes `row,column`, or one label: a row's, or else a column's.
    pub(in crate::workbench) fn go_to_cell(&mut self, text: &str) -> Outcome {
        let sheet = self.stepper.sheet();
        let table = &sheet
            .ok_or_else(|| Mistake::new("there is no table yet"))?
            .table;
        let (text, (rows, columns), here) = (nfc(text), table.shape(), self.stepper.place());
        let row = |label: &str| (0..rows).find(|&at| table.row_label(at) == label.trim());
        let column = |label: &str| (0..columns).find(|&at| table.column_label(at) == label.trim());
        let pair = |(at, _)| Some((row(&text[..at])?, column(&text[at + 1..])?));
        let found = (text.match_indices([',', ' ']).take(8).find_map(pair))
            .or_else(|| Some((row(&text)?, here.column)))
            .or_else(|| Some((here.row, column(&text)?)));
        let cause = || Mistake::new(format!("this table has no cell {}", quoted(&text)));
        let (row, column) = found.ok_or_else(cause)?;
        self.jump(Place {
            row,
            column,
            ..here
        });
        Ok(())
    }
}
