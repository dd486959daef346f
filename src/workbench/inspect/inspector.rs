//! The inspector: its tabs, and the work that each needs while it is shown.

use std::sync::Arc;

use super::blocks::Blocks;
use super::course::Course;
use super::curves::Curves;
use super::exact::{Exact, Sought};
use super::figures::Figures;
use super::picture::{Diagram, Model, Picture, Pictured};
use super::results::Results;
use super::run::Run;
use super::sheet::{Place, Sheet};
use super::slider::Slider;
use super::stepper::Stepper;
use crate::explain::outline::Step;
use crate::machine::Source;
use crate::session::Session;
use crate::session::view::View;
use crate::support::text::{nfc, quoted};
use crate::workbench::cursor::{Motion, Scroll};
use crate::workbench::diagram::Centre;
use crate::workbench::editor::Item;
use crate::workbench::job::{Activity, Waker, discard};
use crate::workbench::notice::{Mistake, Notice, Outcome};
use crate::workbench::view::{Pane, Tab, named};

#[derive(Default)]
pub(crate) struct Inspector {
    pub tab: Tab,
    pub in_decimals: bool,
    pub results: Results,
    pub stepper: Stepper,
    pub blocks: Blocks,
    pub run: Run,
    pub figures: Figures,
    pub curves: Curves,
    pub(super) exact: Exact,
    pub diagram: Diagram,
    pub notes: Scroll,
    /// The transitions that the reason for a failure points at, while that is open.
    pub explained: Option<Vec<usize>>,
}

impl Inspector {
    /// For another document.
    pub fn start_afresh(&mut self) {
        self.stepper.rest();
        discard(std::mem::take(&mut self.stepper));
        let results = self.results.successor();
        discard(std::mem::replace(&mut self.results, results));
        (self.tab, self.in_decimals, self.notes) = Default::default();
        (
            self.blocks,
            self.run,
            self.diagram,
            self.figures,
            self.curves,
            self.exact,
        ) = Default::default();
        self.stepper.set_step(Step::default());
    }

    /// To be called after each change of the document.
    pub fn follow(&mut self, session: &Session) {
        if self.results.follow(session) {
            self.rest();
        }
    }

    /// Cancels the work on numbers that are outdated.
    fn rest(&mut self) {
        self.stepper.rest();
        self.run.rest();
        self.figures.rest();
    }

    /// Lets `change` move the values of the source's parameters.
    pub fn slide(&mut self, change: impl FnOnce(&mut Slider, &Source) -> Outcome) -> Outcome {
        let before = self.results.generation;
        self.results.slide(change)?;
        if self.results.generation != before {
            self.rest();
        }
        Ok(())
    }

    /// Slides to the next value at which the machine preserves all the same.
    pub fn leap(&mut self, is_up: bool) -> Outcome {
        let values = self.results.special_values().to_vec();
        self.slide(|slider, source| slider.leap(source, values.iter().map(|it| &it.bounds), is_up))
    }

    pub fn switch_parameter(&mut self) -> Result<Notice, Mistake> {
        self.slide(Slider::switch)?;
        let name = &self.results.source().parameters()[self.results.parameter()];
        Ok(Notice::info(format!("( and ) slide {name}")))
    }

    /// Its part of where the user is looking.
    pub fn view(&self) -> View {
        let Place { row, column, .. } = self.stepper.place();
        View {
            tab: self.tab.name().into(),
            component: (self.results.subject()).map_or(self.results.selected(), |it| it.index),
            step: self.stepper.wanted.saved_name(),
            cursor: (row, column),
            decimals: self.in_decimals,
            tiles: self.stepper.tiling.saved_pins(),
            single: self.stepper.tiling.is_single,
            entries: self.stepper.as_list,
            ..self.settings()
        }
    }

    /// The part of the view that changes results.
    pub fn settings(&self) -> View {
        let options = &self.figures.options;
        View {
            levels: (options.levels.as_ref()).map_or(String::new(), ToString::to_string),
            at: self.results.saved_point(),
            blocks: self.blocks.asked.clone(),
            length: self.blocks.chosen_length,
            plotted: self.curves.chosen.clone(),
            run: self.run.feed.saved(),
            stats_length: options.length,
            lags: options.lags,
            digits: options.digits,
            ..View::default()
        }
    }

    pub fn restore(&mut self, view: &View) {
        (self.tab, self.in_decimals) = (named(&Tab::ALL, Tab::name, &view.tab), view.decimals);
        self.results.choose(view.component);
        // What cannot be read leaves the slider where it is.
        let _ = self.slide(|slider, _| slider.restore(&view.at));
        let options = &mut self.figures.options;
        options.levels = view.levels.parse().ok().filter(|_| !view.levels.is_empty());
        options.length = view.stats_length.map(|it| it.max(1));
        (options.lags, options.digits) = (view.lags, view.digits);
        self.blocks.restore(&view.blocks, view.length);
        self.curves.chosen = view.plotted.clone();
        self.stepper.tiling.restore_pins(view.tiles.as_deref());
        (self.stepper.tiling.is_single, self.stepper.as_list) = (view.single, view.entries);
        let (step, (row, column)) = (
            Step::from_saved_name(&view.step).unwrap_or_default(),
            view.cursor,
        );
        self.stepper.set_place(Place { step, row, column });
    }

    /// The steps of the selected component, and the one that is shown.
    pub fn course(&self) -> (Course, Step) {
        let course = match self.results.subject() {
            Some(subject) => Course::of(&subject),
            None => Course::whole(self.results.machine.output()),
        };
        let step = course.nearest(self.stepper.wanted);
        (course, step)
    }

    /// Goes to the step that `choose` finds. From another tab it only returns to the steps.
    pub fn step(
        &mut self,
        choose: fn(&Course, Step, bool) -> Option<Step>,
        is_forwards: bool,
    ) -> Option<Notice> {
        let (course, step) = self.course();
        match choose(&course, step, is_forwards) {
            _ if self.tab != Tab::Steps => {}
            Some(step) => self.stepper.set_step(step),
            None if is_forwards => return Some(Notice::info("this is the last step")),
            None => return Some(Notice::info("this is the first step")),
        }
        None
    }

    pub fn go_to_step(&mut self, name: &str) -> Outcome {
        let (name, output) = (nfc(name.trim()), self.results.machine.output());
        let is_named = |step: &Step| step.typed_name(output) == name || step.name(output) == name;
        let step = self.course().0.steps().find(is_named);
        let cause = || Mistake::new(format!("this component has no step {}", quoted(&name)));
        self.stepper.set_step(step.ok_or_else(cause)?);
        Ok(())
    }

    pub fn toggle_pin(&mut self) -> Notice {
        let about = self.stepper.place().step.kind.about();
        Notice::info(match self.stepper.toggle_pin() {
            true if self.stepper.tiling.is_single => format!("pinned {about}; m shows the tiles"),
            true => format!("pinned {about}, which has a tile wherever there is room"),
            false => format!("unpinned {about}"),
        })
    }

    pub fn is_playing(&self) -> bool {
        self.run.is_playing() && self.tab == Tab::Run && self.results.findings().is_some()
    }

    /// Time has passed.
    pub fn tick(&mut self) {
        if self.is_playing() {
            self.run.tick();
        }
    }

    /// The places of the transitions behind what is shown, in order.
    pub fn lit(&self) -> &[usize] {
        match self.tab {
            _ if let Some(places) = &self.explained => places,
            Tab::Steps => self.stepper.account().map_or(&[], |it| &it.transitions),
            Tab::Run => self.run.live(),
            _ => &[],
        }
    }

    /// Moves in the tab, and says whether it has anything to move in: the machine's diagram has not.
    pub fn go(&mut self, motion: Motion) -> bool {
        match self.tab {
            Tab::Diagram if self.pictured_sheet(Pane::Inspector).is_none() => return false,
            Tab::Steps | Tab::Diagram => self.stepper.go(motion),
            _ if motion.is_sideways() => {}
            Tab::Blocks => self.blocks.go(motion),
            Tab::Run => self.run.go(motion),
            Tab::Stats => self.figures.go(motion),
            Tab::Plot => self.curves.go(motion, self.results.machine.output()),
            Tab::Notes => self.notes.go(motion),
        }
        true
    }

    /// The sheet whose automaton is drawn in place of the machine, while the inspector has the keys.
    fn pictured_sheet(&self, focus: Pane) -> Option<&Arc<Sheet>> {
        let sheet = self.stepper.sheet().filter(|_| focus == Pane::Inspector);
        sheet.filter(|sheet| sheet.table.automaton().is_some())
    }

    /// `selection` is the editor's.
    pub fn picture(&self, selection: Option<Item>) -> Option<Picture<'_>> {
        let (pictured, drawing) = self.diagram.latest()?;
        let mut picture = Picture {
            drawing,
            caption: None,
            selected: None,
            lit: &[],
            is_current: false,
        };
        match pictured {
            Pictured::Step((generation, _), step) => {
                picture.caption = Some(step.kind.about());
                picture.selected = Some(self.stepper.place().row);
                picture.is_current = generation == self.results.generation;
            }
            Pictured::Machine(generation) if generation == self.results.generation => {
                (picture.lit, picture.is_current) = (self.lit(), true);
                if let Some(Item::Transition(place)) = selection {
                    picture.selected = Some(place);
                }
            }
            Pictured::Machine(_) => {}
        }
        Some(picture)
    }

    /// Takes in the work that has finished, says whether there is any, and starts what is needed.
    pub fn update(&mut self, focus: Pane, selection: Option<Item>, waker: &Waker) -> bool {
        let mut has_news = self.results.update(waker);
        let (subject, tab) = (self.results.subject(), self.tab);
        let for_tab = |wanted| subject.as_ref().filter(|_| tab == wanted);
        let stepped = for_tab(Tab::Steps).or(for_tab(Tab::Diagram));
        has_news |= (self.stepper).update(stepped, self.results.before.as_ref(), waker);
        has_news |= self.blocks.update(for_tab(Tab::Blocks), waker);
        has_news |= self.figures.update(for_tab(Tab::Stats), waker);
        has_news |= self.curves.update(for_tab(Tab::Plot), &self.results, waker);
        let length = self.blocks.length(self.results.machine.output());
        has_news |= self.run.update(for_tab(Tab::Run), length, waker);

        if let Some((sheet, subject)) = self.pictured_sheet(focus).cloned().zip(subject) {
            let place = self.stepper.place();
            let (pictured, centre) = (
                Pictured::Step(subject.key(), place.step),
                Centre::Transition(place.row),
            );
            return has_news
                | self
                    .diagram
                    .update(pictured, Model::Sheet(sheet), centre, waker);
        }
        // The lit transitions lead while they are being studied, and else the selection does.
        let lit = self
            .lit()
            .first()
            .filter(|_| focus != Pane::Editor || tab == Tab::Run);
        let centre = match (lit, selection) {
            (Some(&place), _) | (None, Some(Item::Transition(place))) => Centre::Transition(place),
            (None, Some(Item::State(state))) => Centre::State(state.index()),
            _ => Centre::State(0),
        };
        let (pictured, machine) = (
            Pictured::Machine(self.results.generation),
            self.results.machine.clone(),
        );
        has_news
            | self
                .diagram
                .update(pictured, Model::Machine(machine), centre, waker)
    }

    /// The same for the fraction behind a rounded value, in the pane that is being read whole.
    pub fn update_reading(&mut self, read: Option<Pane>, waker: &Waker) -> bool {
        let wanted = self
            .results
            .subject()
            .zip(read.and_then(|pane| self.rounded(pane)));
        self.exact.update(wanted, self.stepper.sheet(), waker)
    }

    /// The selected value, if its fraction is not known.
    pub(super) fn rounded(&self, focus: Pane) -> Option<Sought> {
        match (focus, self.tab) {
            (Pane::Components, _) => None,
            (Pane::Verdict, _) | (_, Tab::Diagram) => {
                let decision = self.results.decision()?;
                let answer = &self.results.findings()?.answer;
                let bias = answer.numeric_culprit()?.bias();
                bias.filter(|_| decision.whole_reason.is_none())
                    .map(|_| Sought::Witness)
            }
            (_, Tab::Steps) => {
                let (page, place) = (
                    self.stepper.page().filter(|it| it.is_current)?,
                    self.stepper.place(),
                );
                page.window?
                    .value((place.row, place.column))?
                    .is_rounded()
                    .then_some(Sought::Cell(place))
            }
            (_, Tab::Blocks) => {
                let bar = self
                    .blocks
                    .selected()
                    .filter(|it| it.frequency.is_rounded())?;
                Some(Sought::Block(bar.pattern.clone()))
            }
            _ => None,
        }
    }

    pub fn activities(&self) -> impl Iterator<Item = Activity> {
        let tabs = [
            self.diagram.activity(),
            self.blocks.activity(),
            self.run.activity(),
            self.figures.activity(),
            self.curves.activity(),
            self.exact.activity(),
        ];
        let own = self.results.activities().into_iter().chain(tabs).flatten();
        own.chain(self.stepper.activities())
    }
}
