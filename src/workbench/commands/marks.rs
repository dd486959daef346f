//! What the help says besides the commands.

/// Each mark, and its meaning.
pub(crate) const MARKS: &[(&str, &str)] = &[
    ("▶1", "An initial state"),
    (
        "1●",
        "An accepting state; the diagram gives it a double border",
    ),
    (
        "1+",
        "In the diagram, a state with transitions that are not drawn",
    ),
    (
        "•",
        "A transition behind the selected cell, or live in the run",
    ),
    ("useless", "On no accepting run"),
    (
        "no 1",
        "The state cannot read 1 inside its component, whose radius is below 1",
    ),
    (
        "lacks 7",
        "The same for 7 letters; Enter on the component names them",
    ),
    (
        "run 1",
        "On the first run of the ambiguity witness; likewise run 2 and both",
    ),
    (
        "✓ ✗ ○",
        "A component that preserves normality, does not, or is irrelevant",
    ),
    ("·", "Zero"),
    ("«1/4»", "An operand of the selected cell"),
    (
        "#3",
        "The column of the row with this number, where names are long",
    ),
    ("underline", "A cell that the last edit changed"),
    (
        "≈0.123",
        "Rounded, by choice or because the fraction is too long; Enter reads it whole",
    ),
    ("…", "Text that is cut short"),
];

/// The keys of a prompt, which are readline's.
#[rustfmt::skip]
pub(crate) const PROMPT_KEYS: &[(&str, &str)] = &[
    ("Enter", "Take the text, or the selected choice"),
    ("Esc", "Drop the text; the history keeps it"),
    ("Tab Shift-Tab", "Complete a name, a path or a command"),
    ("Up Down", "Select from a menu, or else walk the history"),
    ("Ctrl-P Ctrl-N", "Walk the history"),
    ("Ctrl-R", "Find the text in the history"),
    ("Ctrl-A Ctrl-E", "Go to the start, or the end"),
    ("Ctrl-B Ctrl-F", "Move by a character, as Left and Right do"),
    ("Alt-b Alt-f", "Move by a word, as Ctrl-Left and Ctrl-Right do"),
    ("Ctrl-D Ctrl-T", "Delete a character, or swap two"),
    ("Ctrl-W Alt-d", "Cut the word before, or the word after"),
    ("Ctrl-U Ctrl-K", "Cut to the start, or to the end"),
    ("Ctrl-Y Ctrl-_", "Paste what was cut, or undo"),
];
