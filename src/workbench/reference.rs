//! Whether the machine on the screen still agrees with the pinned reference.

use std::sync::Arc;

use super::inspect::Passage;
use super::job::{Activity, Memo, Waker};
use crate::circuit::trace::KeptCircuit;
use crate::explain::compare::Account;
use crate::machine::Transducer;
use crate::session::reference::Reference;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::sentence;
use crate::support::text::{shortened, visible};

/// The difference is read on a page that has this much room on the smallest screen.
const PAGE_WIDTH: usize = 68;
const LONGEST_NAME: usize = 32;

/// Two questions are the same when they share their values, which spares comparing the machines.
#[derive(Clone)]
struct Question(Arc<Transducer>, Arc<Reference>);

impl PartialEq for Question {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) && Arc::ptr_eq(&self.1, &other.1)
    }
}

#[derive(Default)]
pub(crate) struct Compared(Memo<Question, Account>);

impl Compared {
    /// Starts a comparison that is due, and says whether one has ended.
    pub fn update(
        &mut self,
        machine: &Arc<Transducer>,
        gates: impl FnOnce() -> KeptCircuit,
        reference: Option<&Arc<Reference>>,
        waker: &Waker,
    ) -> bool {
        let Some(reference) = reference else {
            self.outdate();
            return false;
        };
        let question = Question(machine.clone(), reference.clone());
        self.0.want(question.clone(), waker, || {
            let gates = gates();
            move |control: &Control| account(&question, &gates, control)
        });
        self.0.poll()
    }

    pub fn outdate(&mut self) {
        self.0.rest();
    }

    /// For the machine and the reference as they are now.
    pub fn current(&self) -> Option<&Result<Account>> {
        self.0.current()
    }

    pub fn activity(&self) -> Option<Activity> {
        self.0.activity()
    }

    pub fn differs(&self) -> bool {
        self.0.value().is_some_and(|it| !it.comparison.is_equal())
    }

    pub fn passages(&self) -> Vec<Passage> {
        let whole = |account: &Account| {
            let mut lines = vec![sentence(&account.reason()) + "."];
            lines.extend(account.remarks.clone());
            let picture = account.picture(PAGE_WIDTH);
            lines.extend(
                (!picture.is_empty())
                    .then(String::new)
                    .into_iter()
                    .chain(picture),
            );
            Passage {
                heading: account.headline().into(),
                text: lines.join("\n"),
            }
        };
        self.0.value().map(whole).into_iter().collect()
    }
}

/// What the reference is called in a sentence.
pub(crate) fn label(reference: &Reference) -> String {
    match &*reference.name {
        "" => "the reference".into(),
        name => visible(&shortened(name, LONGEST_NAME)).into(),
    }
}

fn account(
    Question(machine, reference): &Question,
    gates: &KeptCircuit,
    control: &Control,
) -> Result<Account> {
    let names = ["this machine".to_owned(), label(reference)];
    let parties = [(machine, gates), (&reference.machine, &reference.gates)];
    Account::of(parties, names, &reference.options, control)
        .map_err(|it| Error::Invalid(it.to_string()))
}
