//! What the commands do on a linear circuit that is too wide to list.

use super::Workbench;
use crate::workbench::commands::Command;
use crate::workbench::mode::Mode;
use crate::workbench::notice::Mistake;
use crate::workbench::view::{Pane, Tab, neighbour};

const PANES: [Pane; 3] = [Pane::Editor, Pane::Inspector, Pane::Verdict];

impl Workbench {
    pub fn is_unlisted(&self) -> bool {
        self.document.session().unlisted().is_some()
    }

    /// Carries out a command that means something else for such a circuit, and says whether it was
    /// one. Those that need the states are refused.
    pub(super) fn run_unlisted(&mut self, command: Command) -> Result<bool, Mistake> {
        use Command::*;
        match command {
            Go(motion) if motion.is_sideways() => {}
            Go(motion) if self.focus != Pane::Verdict => self.unlisted.go(self.focus, motion),
            NextPane | PreviousPane => {
                self.focus = neighbour(&PANES, self.focus, command == NextPane)
            }
            Show(Tab::Stats) => self.focus = Pane::Inspector,
            Edit => self.mode = Mode::Reading(Default::default()),
            Why => (self.focus, self.mode) = (Pane::Verdict, Mode::Reading(Default::default())),
            Go(_) | Zoom | Dismiss | Search | Read | Travel(_) | SetSource | SetTarget | Fit
            | SetName | SetNotes | SetDigits | Stream | Compare | RoundTrip | Skip | Unpin
            | Save | SaveAs | SaveAndQuit | Open | Reload | ForceReload | Ports | New | Recover
            | Palette | Help | Quit | ForceQuit | Suspend | Repaint => return Ok(false),
            _ => {
                return Err(Mistake::new(
                    "that needs the states, and this circuit is too wide to list; ? shows what works",
                ));
            }
        }
        Ok(true)
    }
}
