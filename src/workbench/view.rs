//! Panes and tabs, and the way to and from the `view` of a session file.

use super::Workbench;
use super::editor::List;
use crate::session::view::View;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Pane {
    #[default]
    Editor,
    Components,
    Inspector,
    Verdict,
}

impl Pane {
    pub const ALL: [Self; 4] = [
        Self::Editor,
        Self::Components,
        Self::Inspector,
        Self::Verdict,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Editor => "editor",
            Self::Components => "components",
            Self::Inspector => "inspector",
            Self::Verdict => "verdict",
        }
    }
}

/// What the inspector pane shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tab {
    #[default]
    Steps,
    Diagram,
    Blocks,
    Run,
    Notes,
}

impl Tab {
    pub const ALL: [Self; 5] = [
        Self::Steps,
        Self::Diagram,
        Self::Blocks,
        Self::Run,
        Self::Notes,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Diagram => "diagram",
            Self::Blocks => "blocks",
            Self::Run => "run",
            Self::Notes => "notes",
        }
    }
}

/// The member of a ring after `current`, or before it.
pub(super) fn neighbour<T: Copy + PartialEq>(ring: &[T], current: T, is_forwards: bool) -> T {
    let place = ring.iter().position(|&other| other == current).unwrap_or(0);
    ring[(place + if is_forwards { 1 } else { ring.len() - 1 }) % ring.len()]
}

fn named<T: Copy + Default>(all: &[T], name_of: fn(T) -> &'static str, name: &str) -> T {
    let found = all.iter().find(|&&one| name_of(one) == name);
    found.copied().unwrap_or_default()
}

impl Workbench {
    pub(super) fn view(&self) -> View {
        let (step, cursor) = self.stepper.saved_place();
        View {
            pane: self.focus.name().into(),
            tab: self.tab.name().into(),
            component: (self.results.subject())
                .map_or(self.results.component.wanted(), |it| it.index),
            step,
            cursor,
            list: self.editor.list.name().into(),
            line: self.editor.selected(self.machine()).unwrap_or(0),
            zoom: self.is_zoomed,
            decimals: self.in_decimals,
        }
    }

    /// A name that is not known gives the default, and a number out of range the nearest place.
    pub(super) fn restore_view(&mut self, view: Option<&View>) {
        self.results.is_component_chosen = view.is_some();
        let view = &view.cloned().unwrap_or_default();
        self.focus = named(&Pane::ALL, Pane::name, &view.pane);
        self.tab = named(&Tab::ALL, Tab::name, &view.tab);
        self.results.component.set(view.component);
        self.stepper.restore_place(&view.step, view.cursor);
        let list = named(&List::ALL, List::name, &view.list);
        self.editor.reveal(list, view.line);
        (self.is_zoomed, self.in_decimals) = (view.zoom, view.decimals);
    }
}
