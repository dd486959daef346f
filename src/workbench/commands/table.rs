//! The commands, and their table.

use crossterm::event::KeyCode;

use self::Command::*;
use super::entry::Scope::{self, *};
use super::entry::{Entry, row};
use crate::machine::Selection::{self, NonOblivious, Oblivious};
use crate::workbench::cursor::Motion;
use crate::workbench::document::Direction;
use crate::workbench::document::edit::Side;
use crate::workbench::key::Key::{self, Char, Ctrl, Named};
use crate::workbench::view::{Pane, Tab};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Go(Motion),
    NextPane,
    PreviousPane,
    Zoom,
    Show(Tab),
    Dismiss,

    Add,
    AddLines,
    Edit,
    Delete,
    Duplicate,
    Search,
    Sort,
    Travel(Direction),
    ToggleInitial,
    ToggleAccepting,
    Rename,
    AddState,
    DeleteState,
    DuplicateState,
    SplitState,
    Merge,
    SetInitial,
    SetAccepting,
    Trim,
    SetAlphabet(Side),
    SetSource,
    SetTarget,
    Fit,
    Within,
    SetName,
    SetNotes,

    NextStep,
    PreviousStep,
    NextStage,
    PreviousStage,
    GoToStep,
    NextComponent,
    PreviousComponent,
    NextFailure,
    Read,
    Why,
    Waveform,
    Operand,
    Back,
    GoToCell,
    NextEntry,
    PreviousEntry,
    Entries,
    Pin,
    Tiles,
    Decimals,

    Pan(Motion),
    Longer,
    Shorter,
    Block,
    RunOn,
    Stream,
    Advance,
    Leap,
    Play,
    Restart,
    SetLevels,
    SetLags,
    SetDigits,

    SlideDown,
    SlideUp,
    NextParameter,
    SetPoint,

    Select(Selection),
    SelectByMachine(Selection),
    Compose,

    Compare,
    RoundTrip,
    Skip,
    Unpin,

    Save,
    SaveAs,
    Open,
    Reload,
    ForceReload,
    Ports,
    New,
    Recover,
    Export,
    Copy,

    Palette,
    Help,
    Quit,
    ForceQuit,
    SaveAndQuit,
    Suspend,
    Repaint,
}

pub(crate) struct Group {
    pub title: &'static str,
    pub entries: &'static [Entry<Command>],
}

pub(crate) fn entries() -> impl Iterator<Item = &'static Entry<Command>> {
    GROUPS.iter().flat_map(|group| group.entries)
}

impl Command {
    pub fn entry(self) -> &'static Entry<Command> {
        let entry = entries().find(|entry| entry.command == self);
        entry.expect("every command has a row in the table")
    }

    pub fn for_key(key: Key, focus: Pane, tab: Tab) -> Option<Self> {
        let entry = entries().find(|it| it.keys.contains(&key) && it.scope.holds(focus, tab));
        entry.map(|entry| entry.command)
    }

    /// The tab that shows what it does, given the one that is shown.
    pub fn tab(self, shown: Tab) -> Option<Tab> {
        match (self, self.entry().scope) {
            (Show(tab), _) => Some(tab),
            (NextStep | PreviousStep | NextStage | PreviousStage | GoToStep, _) => Some(Tab::Steps),
            (Block, _) if shown == Tab::Plot => Some(shown),
            (Block, _) => Some(Tab::Blocks),
            (SetLevels, _) => Some(Tab::Stats),
            (RunOn, _) => Some(Tab::Run),
            (_, Showing(tabs)) => Some(if tabs.contains(&shown) {
                shown
            } else {
                tabs[0]
            }),
            _ => None,
        }
    }

    pub fn takes_lines(self) -> bool {
        matches!(self, Add | AddLines | Edit | Duplicate)
    }

    /// The command that a typed line names, and the text after the name. A space may stand for a
    /// hyphen, so that `save as` is not taken for saving to a file called `as`.
    pub fn split(line: &str) -> Option<(Self, &str)> {
        let ends: Vec<usize> = line
            .match_indices(' ')
            .map(|(at, _)| at)
            .chain([line.len()])
            .take(3)
            .collect();
        ends.into_iter().rev().find_map(|end| {
            let name = line[..end].replace(' ', "-");
            let entry = entries().find(|entry| entry.names.contains(&name.as_str()))?;
            Some((entry.command, &line[end..]))
        })
    }
}

const STEPS: Scope = Showing(&[Tab::Steps]);
const CHARTS: Scope = Showing(&[Tab::Blocks, Tab::Run, Tab::Stats]);
const STATS: Scope = Showing(&[Tab::Stats]);
const RUN: Scope = Showing(&[Tab::Run]);

const LINE: &str = "from -> to read|write, as in 1 -> 2 1|10";
const LIST: &str = "separated by spaces";
const REGEX: &str = "over the input alphabet, as in (0|1)*1";

#[rustfmt::skip]
pub(crate) static GROUPS: &[Group] = &[
    Group { title: "Editing", entries: &[
        row(Add, &["add"], &[Char('a')], "Add a transition").asks("LINE", LINE),
        row(AddLines, &["add-lines"], &[Char('e')], "Enter transitions, line after line").asks("LINE", "from -> to read|write; an empty line ends"),
        row(Edit, &["change"], &[Key::ENTER], "Edit the selected transition, state or symbol").only(Editor).asks("TEXT", LINE),
        row(Delete, &["delete"], &[Char('d'), Named(KeyCode::Delete)], "Delete the selected transition, state or symbol").only(Editor),
        row(Duplicate, &["duplicate"], &[], "Add a transition like the selected one").only(Editor).asks("LINE", LINE),
        row(Travel(Direction::Undo), &["undo"], &[Char('u')], "Undo"),
        row(Travel(Direction::Redo), &["redo"], &[Ctrl('r')], "Redo"),
        row(Search, &["search", "filter"], &[Char('/')], "Search the list that has the focus").asks("TEXT", ""),
        row(Sort, &["sort"], &[Char('s')], "Sort the editor's list, or reorder the blocks"),
    ] },
    Group { title: "States and symbols", entries: &[
        row(ToggleInitial, &["toggle-initial"], &[Char('i')], "Make the selected state initial, or not").only(Editor),
        row(ToggleAccepting, &["toggle-accepting"], &[Char('f')], "Make the selected state accepting, or not").only(Editor),
        row(Rename, &["rename"], &[Char('r')], "Rename the selected state or symbol").only(Editor).asks("NAME", "the new name"),
        row(AddState, &["add-state"], &[], "Add a state").asks("NAME", "its name"),
        row(DeleteState, &["delete-state"], &[], "Delete the selected state and its transitions").only(Editor).takes("STATE"),
        row(DuplicateState, &["duplicate-state"], &[], "Copy the selected state and its transitions").only(Editor).takes("STATE"),
        row(SplitState, &["split-state"], &[], "Split a state, or the selected transition's target").only(Editor).takes("STATE"),
        row(Merge, &["merge"], &[], "Merge equivalent states").only(Editor),
        row(SetInitial, &["initial"], &[], "Set the initial states").asks("STATES", LIST),
        row(SetAccepting, &["accepting"], &[], "Set the accepting states").asks("STATES", "separated by spaces, or * for all"),
        row(Trim, &["trim"], &[], "Delete the useless states"),
        row(SetAlphabet(Side::Input), &["input"], &[], "Edit the input alphabet").asks("SYMBOLS", LIST),
        row(SetAlphabet(Side::Output), &["output"], &[], "Edit the output alphabet").asks("SYMBOLS", LIST),
        row(SetSource, &["source"], &[Char('S')], "Edit the source of the input").asks("LAW", "uniform, 1/3 2/3, p,1-p, 0.9 0.1; 0.5 0.5, or noise.csv"),
        row(SetTarget, &["target"], &[], "Edit the law that the output should have").asks("LAW", "uniform, or any law that a source can be"),
        row(Fit, &["fit"], &[], "Fit the source to a capture of noise").asks("FILE", "a path, then --binary or --bytes, and --order K"),
        row(SetName, &["name"], &[], "Edit the session's name").asks("TEXT", "any text"),
        row(SetNotes, &["notes"], &[Char('N')], "Edit the session's notes").asks("TEXT", "^N breaks a line"),
    ] },
    Group { title: "Stepping", entries: &[
        row(NextStep, &["next"], &[Char(']')], "Next step"),
        row(PreviousStep, &["previous"], &[Char('[')], "Previous step"),
        row(NextStage, &["next-stage"], &[], "Next stage, past its other symbols or words"),
        row(PreviousStage, &["previous-stage"], &[], "Previous stage"),
        row(GoToStep, &["step"], &[Char('t')], "Go to a step").asks("STEP", "its name"),
        row(NextComponent, &["next-component"], &[Char('>')], "Next component"),
        row(PreviousComponent, &["previous-component"], &[Char('<')], "Previous component"),
        row(NextFailure, &["next-failure"], &[Char('!')], "Next component that fails"),
        row(Read, &["read"], &[Key::ENTER], "Read the selected result whole").only(Results),
        row(Why, &["why"], &[Char('w')], "Why it fails, and how to fix or mend it"),
        row(Waveform, &["vcd"], &[], "Export a circuit's failing trace").asks("FILE", "a path, as in fault.vcd"),
        row(Operand, &["operand"], &[Char('o')], "Jump to an operand of the cell").only(STEPS).asks("CELL", "one of the list"),
        row(Back, &["back"], &[Key::BACKSPACE], "Jump back from an operand").only(STEPS),
        row(GoToCell, &["cell"], &[], "Go to a cell").only(STEPS).asks("ROW,COLUMN", "their labels, as in 3,4"),
        row(NextEntry, &["next-entry"], &[Char('n')], "Next cell that is not zero").only(STEPS),
        row(PreviousEntry, &["previous-entry"], &[Char('p')], "Previous cell that is not zero").only(STEPS),
        row(Entries, &["entries"], &[Char('v')], "Switch between a grid and a list of entries").only(STEPS),
        row(Pin, &["pin"], &[], "Pin this stage as a tile, or unpin it").only(STEPS),
        row(Tiles, &["tiles"], &[Char('m')], "Switch between tiles and the step alone").only(STEPS),
        row(Decimals, &["decimals"], &[Char('.')], "Switch between fractions and decimals"),
    ] },
    Group { title: "Pictures and runs", entries: &[
        row(Show(Tab::Steps), &["show-steps"], &[Char('1')], "Show the steps and their matrices"),
        row(Show(Tab::Diagram), &["diagram"], &[Char('2')], "Show the state diagram"),
        row(Show(Tab::Blocks), &["frequencies", "chart"], &[Char('3')], "Show the chart of block frequencies"),
        row(Show(Tab::Run), &["show-run"], &[Char('4')], "Show the machine running"),
        row(Show(Tab::Notes), &["show-notes"], &[Char('5')], "Show the session's notes"),
        row(Show(Tab::Stats), &["stats"], &[Char('6')], "Show the entropy, run limits and spectrum"),
        row(Pan(Motion::Down), &["pan-down"], &[Char('J')], "Pan the diagram down; H and L pan sideways"),
        row(Pan(Motion::Up), &["pan-up"], &[Char('K')], "Pan the diagram up"),
        row(Longer, &["longer"], &[Char('+'), Char('=')], "Chart longer blocks").only(CHARTS),
        row(Shorter, &["shorter"], &[Char('-')], "Chart shorter blocks").only(CHARTS),
        row(Block, &["block", "freq"], &[Char('b')], "Find the frequency of any block").asks("WORD", "over the output alphabet; ? is any symbol"),
        row(Within, &["within"], &[], "Find the chance of a block within N symbols read").asks("N WORD", "as in 1e6 1, for an alarm"),
        row(RunOn, &["run"], &[Char('R')], "Run the machine on an input").asks("INPUT", "champernowne, random [SEED], file PATH, or symbols"),
        row(Stream, &["stream"], &[], "Run a whole file through the machine, into another").asks("FILES", "IN OUT, then --binary or --bytes unless they are text"),
        row(Advance, &["advance"], &[Char(' ')], "Read one more symbol").only(RUN),
        row(Leap, &["leap"], &[Char('n')], "Read on to the next power of ten").only(RUN),
        row(Play, &["play"], &[Char('p')], "Play or pause the run").only(RUN),
        row(Restart, &["restart"], &[Key::BACKSPACE], "Start the run again").only(RUN),
        row(SetLevels, &["levels"], &[Char('V')], "Set the levels of the output symbols").asks("NUMBERS", "one for each symbol, as in -1 1; none for their own"),
        row(SetLags, &["lags"], &[], "Set the greatest lag of the autocorrelation").only(STATS).asks("N", "a whole number"),
        row(SetDigits, &["digits"], &[], "Narrow the entropies to more decimal places").only(STATS).asks("N", "a whole number"),
    ] },
    Group { title: "Parameters", entries: &[
        row(Show(Tab::Plot), &["plot"], &[Char('7')], "Plot a frequency and the rate against a parameter"),
        row(SlideDown, &["slide-down"], &[Char('(')], "Slide the parameter down; in the plot, h does too"),
        row(SlideUp, &["slide-up"], &[Char(')')], "Slide it up; in the plot, L goes to a special value"),
        row(NextParameter, &["next-parameter"], &[Char(',')], "Slide and plot the next parameter"),
        row(SetPoint, &["at"], &[], "Set the values of the parameters").asks("VALUES", "as in p=1/3, or a=0.9, b=0.5"),
    ] },
    Group { title: "Building", entries: &[
        row(Select(Oblivious), &["select"], &[], "Build an oblivious selector from a regex").asks("REGEX", REGEX),
        row(Select(NonOblivious), &["select-non-oblivious"], &[], "Build a non-oblivious selector from a regex").asks("REGEX", REGEX),
        row(SelectByMachine(Oblivious), &["selector"], &[], "Build this automaton's oblivious selector"),
        row(SelectByMachine(NonOblivious), &["selector-non-oblivious"], &[], "Build this automaton's non-oblivious selector"),
        row(Compose, &["compose"], &[], "Feed this machine's output to another").asks("FILE", "a file or an example"),
    ] },
    Group { title: "Comparing", entries: &[
        row(Compare, &["compare", "reference"], &[Char('P')], "Pin this machine, or a file, as the reference").takes("FILE"),
        row(RoundTrip, &["round-trip"], &[], "Pin a decoder, which is to undo this machine").asks("FILE", "a file or an example, and any --flags"),
        row(Skip, &["skip"], &[], "Leave the first symbols out of the comparison").asks("I,J", "of this machine and of the reference, as in 0,1"),
        row(Unpin, &["no-reference"], &[], "Unpin the reference"),
    ] },
    Group { title: "Files", entries: &[
        row(Save, &["save", "w", "write"], &[Ctrl('s')], "Save the session").takes("FILE"),
        row(SaveAs, &["save-as", "saveas"], &[], "Save the session under another name").asks("FILE", "a name or a path"),
        row(Open, &["open", "e", "edit"], &[Ctrl('o')], "Open a file or an example").asks("FILE", "a path or a name, and any --flags"),
        row(Reload, &["reload"], &[], "Read the session's file again"),
        row(ForceReload, &["reload!", "e!"], &[], "Reload without asking about unsaved edits"),
        row(Ports, &["ports", "columns"], &[], "Change the roles of a circuit's ports, or a table's columns"),
        row(New, &["new"], &[Ctrl('n')], "Start an empty session").takes("FILE"),
        row(Recover, &["recover"], &[], "Look for the edits of an interrupted session"),
        row(Export, &["export"], &[Char('x')], "Export the current view to a file").asks("FILE", "its extension gives the format"),
        row(Copy, &["copy"], &[Char('y')], "Copy the current view to the clipboard").asks("FORMAT", "one of the list"),
    ] },
    Group { title: "Moving", entries: &[
        row(NextPane, &["next-pane"], &[Key::TAB], "Next pane"),
        row(PreviousPane, &["previous-pane"], &[Key::BACK_TAB], "Previous pane"),
        row(Zoom, &["zoom"], &[Char('z')], "Zoom the pane to the full screen, or back"),
        row(Go(Motion::Down), &["down"], &[Char('j'), Key::DOWN], "Down"),
        row(Go(Motion::Up), &["up"], &[Char('k'), Key::UP], "Up"),
        row(Go(Motion::Left), &["left"], &[Char('h'), Named(KeyCode::Left)], "Left; in the editor, the previous list"),
        row(Go(Motion::Right), &["right"], &[Char('l'), Named(KeyCode::Right)], "Right; in the editor, the next list"),
        row(Go(Motion::PageDown), &["page-down"], &[Named(KeyCode::PageDown)], "A page down"),
        row(Go(Motion::PageUp), &["page-up"], &[Named(KeyCode::PageUp)], "A page up"),
        row(Go(Motion::PageLeft), &["page-left"], &[Char('H')], "A page left"),
        row(Go(Motion::PageRight), &["page-right"], &[Char('L')], "A page right"),
        row(Go(Motion::Top), &["top"], &[Char('g'), Named(KeyCode::Home)], "First row"),
        row(Go(Motion::Bottom), &["bottom"], &[Char('G'), Named(KeyCode::End)], "Last row"),
        row(Go(Motion::Leftmost), &["first-column"], &[], "First column"),
        row(Go(Motion::Rightmost), &["last-column"], &[], "Last column"),
        row(Dismiss, &["dismiss"], &[Key::ESC], "Stop, unzoom, clear the search, or go to the editor"),
    ] },
    Group { title: "The program", entries: &[
        row(Palette, &["commands"], &[Char(':')], "Open the command palette"),
        row(Help, &["help", "h"], &[Char('?'), Named(KeyCode::F(1))], "Show the keys of this pane; again, all the keys"),
        row(Quit, &["quit", "q"], &[Char('q'), Ctrl('c')], "Quit"),
        row(ForceQuit, &["quit!", "q!"], &[], "Quit and discard unsaved edits"),
        row(SaveAndQuit, &["save-quit", "wq", "x"], &[], "Save, then quit").takes("FILE"),
        row(Suspend, &["suspend"], &[Ctrl('z')], "Suspend to the shell"),
        row(Repaint, &["repaint"], &[Ctrl('l')], "Draw the screen again"),
    ] },
];

#[cfg(test)]
mod tests {
    use super::*;

    fn overlap(a: Scope, b: Scope) -> bool {
        match (a, b) {
            (Scope::Editor, Scope::Results) | (Scope::Results, Scope::Editor) => false,
            (Scope::Showing(a), Scope::Showing(b)) => a.iter().any(|tab| b.contains(tab)),
            _ => true,
        }
    }

    #[test]
    fn no_key_or_name_has_two_meanings() {
        for (index, a) in entries().enumerate() {
            for b in entries().skip(index + 1) {
                let share_key = a.keys.iter().any(|key| b.keys.contains(key));
                let share_name = a.names.iter().any(|name| b.names.contains(name));
                assert!(!(share_key && overlap(a.scope, b.scope)), "{a:?} {b:?}");
                assert!(!share_name && a.command != b.command, "{a:?} {b:?}");
            }
        }
    }
}
