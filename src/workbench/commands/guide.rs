//! What matters in each pane, most useful first. The help opens on it, and the footer shows as much
//! of it as fits.

use super::table::Command::{self, *};
use crate::workbench::cursor::Motion::{Down, Left, PageLeft, PageRight, Right, Top, Up};
use crate::workbench::document::Direction::{Redo, Undo};
use crate::workbench::document::edit::Side;
use crate::workbench::editor::List;
use crate::workbench::view::{Pane, Tab};

/// Some commands, their word in the footer, and their line in the help. Either text may be empty.
pub(crate) type Tip = (&'static [Command], &'static str, &'static str);

/// A line of keys, each with a word or two.
type Keys = &'static [(&'static [Command], &'static str)];

pub(crate) struct Guide {
    pub title: &'static str,
    pub tips: &'static [Tip],
    /// What the pane's marks mean.
    pub legend: &'static str,
    /// At the foot of the help.
    pub everywhere: [Keys; 2],
}

impl Guide {
    pub const UNLISTED: Self = Self {
        title: "a linear circuit",
        tips: LINEAR,
        legend: "⊕ is XOR, ¬ is NOT, and ← gives a register's next value.",
        everywhere: [LINEAR_PANES, FILES],
    };

    pub fn of(focus: Pane, list: List, tab: Tab) -> Self {
        let (title, tips, legend) = match (focus, list, tab) {
            (Pane::Editor, List::Transitions, _) => (list.name(), TRANSITIONS, EDITOR_MARKS),
            (Pane::Editor, List::States, _) => (list.name(), STATES, EDITOR_MARKS),
            (Pane::Editor, List::Symbols, _) => (list.name(), SYMBOLS, ""),
            (Pane::Components, ..) => (focus.name(), COMPONENTS, COMPONENT_MARKS),
            (Pane::Verdict, ..) => (focus.name(), VERDICT, ""),
            (.., Tab::Steps) => (tab.name(), STEPS, CELL_MARKS),
            (.., Tab::Diagram) => (tab.name(), DIAGRAM, DIAGRAM_MARKS),
            (.., Tab::Blocks) => (tab.name(), BLOCKS, ""),
            (.., Tab::Run) => (tab.name(), RUN, ""),
            (.., Tab::Notes) => (tab.name(), NOTES, ""),
            (.., Tab::Stats) => ("statistics", STATS, ""),
            (.., Tab::Plot) => (tab.name(), PLOT, PLOT_MARKS),
        };
        Self {
            title,
            tips,
            legend,
            everywhere: [PANES, FILES],
        }
    }
}

const EDITOR_MARKS: &str = "▶1 is initial, 1● accepts, and • is behind the selected cell.";
const COMPONENT_MARKS: &str = "✓ preserves normality, ✗ does not, and ○ is irrelevant.";
const CELL_MARKS: &str = "· is zero, «1» an operand, ≈ rounded. Changed cells are underlined.";
const DIAGRAM_MARKS: &str = "A double border accepts. 1+ has transitions that are not drawn.";
const PLOT_MARKS: &str = "┄ is the uniform frequency, and ◆ a value at which it preserves.";

const ROWS: &[Command] = &[Go(Down), Go(Up)];
const LISTS: Tip = (
    &[Go(Left), Go(Right)],
    "lists",
    "Switch between transitions, states and symbols",
);
const ROLES: &[Command] = &[ToggleInitial, ToggleAccepting];
const STEP: Tip = (
    &[PreviousStep, NextStep],
    "step",
    "Step through the algorithm",
);
const EXPORT: Tip = (&[Export], "export", "Export this to a file; y copies it");
const LENGTH: Tip = (
    &[Longer, Shorter],
    "length",
    "Take longer or shorter blocks",
);
const READ: Tip = (&[Read], "read", "Read the selected result whole");
const FAILURE: Tip = (&[NextFailure], "", "Go to the next component that fails");

#[rustfmt::skip]
const TRANSITIONS: &[Tip] = &[
    (&[Add], "add", "Add a transition, as in 1 -> 2 1|10"),
    (&[Edit], "edit", "Edit the selected one"),
    (&[Delete], "delete", "Delete it"),
    STEP,
    (ROLES, "initial, accepting", "Make the state that it leaves initial, or accepting"),
    (&[Rename], "", "Rename that state, or merge it into another"),
    (&[AddLines], "add many", "Add line after line; pasting works too"),
    LISTS,
    (&[Search], "search", "Search, as in 1 ->, -> 2, 0| or |10"),
    (&[SetSource], "", "Set the source of the input, as in 1/3 2/3 or p,1-p"),
];

#[rustfmt::skip]
const LINEAR: &[Tip] = &[
    (&[SetSource], "source", "Set the source of each bit, as in 0.4 0.6 or p,1-p"),
    (&[Why], "why", "Say why it fails"),
    (&[Read], "read", "Read an equation, the statistics or the verdict whole"),
    (&[Search], "search", "Search the equations"),
    (&[Compare, RoundTrip], "", "Pin this circuit or a file; pin a descrambler"),
    (&[SetDigits], "", "Spend longer on the entropies"),
    (&[Stream], "", "Run a file through the gates"),
    (&[Ports], "", "Change the roles of the ports"),
];

#[rustfmt::skip]
const STATES: &[Tip] = &[
    (ROLES, "initial, accepting", "Make the selected state initial, or accepting"),
    (&[Edit], "rename", "Rename it, or merge it into another"),
    (&[Delete], "delete", "Delete it and its transitions"),
    LISTS,
    (&[Search], "search", "Search the names"),
    (&[Sort], "", "Sort them, and the rows of the matrices"),
    (&[AddState], "", "Add a state"),
    (&[SplitState], "", "Give each way into the state its own copy"),
    (&[Merge], "", "Merge the states that are equivalent"),
    (&[Trim], "", "Delete the useless states"),
];

#[rustfmt::skip]
const SYMBOLS: &[Tip] = &[
    (&[Edit], "rename", "Rename the selected symbol"),
    (&[Delete], "delete", "Delete it and its transitions"),
    (&[SetAlphabet(Side::Input), SetAlphabet(Side::Output)], "alphabets", "Declare an alphabet, whose size changes the verdict"),
    LISTS,
    (&[SetSource], "source", "Set the probabilities of the input symbols"),
];

#[rustfmt::skip]
const COMPONENTS: &[Tip] = &[
    (ROWS, "select", "Select the component that the inspector shows"),
    (&[PreviousComponent, NextComponent], "", "The same, from any pane"),
    FAILURE,
    READ,
    STEP,
    (&[Search], "search", "Find the component of a state"),
];

#[rustfmt::skip]
const VERDICT: &[Tip] = &[
    (&[Why], "why", "Say why it fails, and list the changes that mend it"),
    (&[Read], "", "Read a difference or the verdict whole, or take a mend"),
    (&[Compare], "pin", "Pin this machine, to compare each edit with it"),
    FAILURE,
    (&[SetSource], "source", "Set the source of the input, as in 1/3 2/3 or p,1-p"),
    EXPORT,
    (ROWS, "", "Scroll, or try a mend on"),
];

#[rustfmt::skip]
const STEPS: &[Tip] = &[
    STEP,
    (&[GoToStep], "", "Go to a step by its name"),
    (&[Go(Left), Go(Down), Go(Up), Go(Right)], "", "Select a cell, which explains itself"),
    (&[Back], "back", ""),
    (&[Operand], "operand", "Jump to an operand of the cell; Backspace returns"),
    READ,
    EXPORT,
    (&[NextEntry, PreviousEntry], "non-zero", "Go to the next or previous cell that is not zero"),
    (&[Decimals], "decimals", "Switch between fractions and decimals"),
    (&[Entries], "list", "Switch between a grid and a list of entries"),
    (&[Tiles], "alone", "Switch between tiles and the step alone; :pin adds one"),
];

#[rustfmt::skip]
const DIAGRAM: &[Tip] = &[
    (ROWS, "select", "Light the next or previous transition"),
    (&[Go(PageLeft), Pan(Down), Pan(Up), Go(PageRight)], "", "Pan, where it does not fit"),
    EXPORT,
    (&[Zoom], "zoom", "Take the whole screen"),
];

#[rustfmt::skip]
const BLOCKS: &[Tip] = &[
    LENGTH,
    (&[Block], "block", "Add any block, in which ? is any symbol"),
    EXPORT,
    READ,
    (&[Sort], "order", "Order by the alphabet, or by distance from uniform"),
    (&[Decimals], "decimals", "Switch between fractions and decimals"),
    (&[Search], "search", "Search the blocks"),
];

#[rustfmt::skip]
const RUN: &[Tip] = &[
    (&[Advance], "step", "Read one symbol"),
    (&[Play], "play", "Play or pause"),
    (&[Leap], "leap", "Read on to the next power of ten"),
    (&[RunOn], "input", "Choose the input: random, champernowne, a file or symbols"),
    (&[Restart], "restart", "Start again"),
    (ROWS, "", "Select the block that is plotted"),
    LENGTH,
    EXPORT,
];

#[rustfmt::skip]
const NOTES: &[Tip] = &[
    (&[SetNotes], "edit notes", "Edit the notes"),
    (&[SetName], "", "Edit the title"),
    (ROWS, "scroll", "Scroll"),
];

#[rustfmt::skip]
const STATS: &[Tip] = &[
    (&[SetLevels], "levels", "Set the levels of the output symbols, as in -1 1"),
    EXPORT,
    READ,
    (ROWS, "", "Select a figure"),
    LENGTH,
    (&[Search], "search", "Search the figures"),
    (&[SetLags], "", "Set the greatest lag of the autocorrelation"),
    (&[SetDigits], "", "Narrow the entropies to more decimal places"),
];

#[rustfmt::skip]
const PLOT: &[Tip] = &[
    (&[Go(Left), Go(Right)], "", "Slide the parameter; ( and ) do so from any pane"),
    (&[Go(PageLeft), Go(PageRight)], "special value", "Go to a value at which the machine preserves"),
    (&[Block], "block", "Plot any block"),
    EXPORT,
    (ROWS, "", "Plot the next or previous block"),
    (&[Go(Top)], "", "Plot the witness again"),
    (&[NextParameter], "", "Take the next parameter"),
    (&[SetPoint], "", "Set the values, as in p=1/3"),
];

#[rustfmt::skip]
const PANES: Keys = &[
    (&[NextPane], "next pane"),
    (&[Show(Tab::Steps), Show(Tab::Diagram), Show(Tab::Blocks), Show(Tab::Run), Show(Tab::Notes), Show(Tab::Stats), Show(Tab::Plot)], "tabs"),
    (&[Dismiss], "editor"),
    (&[Zoom], "zoom"),
];
const LINEAR_PANES: Keys = &[
    (&[NextPane], "next pane"),
    (&[Dismiss], "equations"),
    (&[Zoom], "zoom"),
];
const FILES: Keys = &[
    (&[Travel(Undo), Travel(Redo)], "undo, redo"),
    (&[Save], "save"),
    (&[Open], "open"),
    (&[Palette], "commands"),
    (&[Quit], "quit"),
];
