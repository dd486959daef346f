//! The panes, and the inspector's tabs.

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

    pub fn name(self) -> &'static str {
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
    Stats,
    Plot,
    Notes,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Steps,
        Self::Diagram,
        Self::Blocks,
        Self::Run,
        Self::Notes,
        Self::Stats,
        Self::Plot,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Diagram => "diagram",
            Self::Blocks => "blocks",
            Self::Run => "run",
            Self::Stats => "stats",
            Self::Plot => "plot",
            Self::Notes => "notes",
        }
    }
}

/// The list that `/` searches.
#[derive(Clone, Copy)]
pub(super) enum Searched {
    Editor,
    Components,
    /// A step's table, whose rows must all stay. A search moves its cursor.
    Table,
    Blocks,
    Run,
    Figures,
    Equations,
}

impl Searched {
    /// A pane that is no list leaves it to the editor.
    pub fn of(focus: Pane, tab: Tab) -> Self {
        match (focus, tab) {
            (Pane::Components, _) => Self::Components,
            (Pane::Inspector, Tab::Steps) => Self::Table,
            (Pane::Inspector, Tab::Blocks) => Self::Blocks,
            (Pane::Inspector, Tab::Run) => Self::Run,
            (Pane::Inspector, Tab::Stats) => Self::Figures,
            _ => Self::Editor,
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::Editor => "a name, or 1 ->, -> 2, 0|, |10",
            Self::Components => "a part of a state's name",
            Self::Table => "a part of the label of a row or a column",
            Self::Blocks | Self::Run => "a part of a block",
            Self::Equations => "a part of an equation",
            Self::Figures => "a part of a figure's name or meaning",
        }
    }
}

/// The member of a ring after `current`, or before it.
pub(super) fn neighbour<T: Clone + PartialEq>(ring: &[T], current: T, is_forwards: bool) -> T {
    let place = ring.iter().position(|other| *other == current).unwrap_or(0);
    ring[(place + if is_forwards { 1 } else { ring.len() - 1 }) % ring.len()].clone()
}

/// A name that is not known gives the default.
pub(super) fn named<T: Copy + Default>(all: &[T], name_of: fn(T) -> &'static str, name: &str) -> T {
    let found = all.iter().find(|&&one| name_of(one) == name);
    found.copied().unwrap_or_default()
}
