//! The verdict pane, opened up: why the machine fails, and a list of its mends to try on.

use std::cell::Cell;
use std::sync::Arc;

use super::cursor::{Cursor, Motion};
use super::job::{Activity, Memo, Waker};
use crate::analysis::Analysis;
use crate::circuit::trace::{Trace, Tracer};
use crate::explain::Answer;
use crate::explain::why::{Explanation, Fault, Mend, Mends};
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct Told {
    pub explanation: Explanation,
    pub trace: Option<Trace>,
    /// The places of the transitions of the example, in order.
    lit: Vec<usize>,
}

/// It is about one machine, and is dropped when that changes.
pub(crate) struct Why {
    answer: Answer,
    told: Memo<(), Option<Told>>,
    mends: Memo<(), Mends>,
    /// Row 0 is the machine as it is, and each later row a mend.
    pub cursor: Cursor,
    /// The most lines that the explanation has taken.
    pub tallest: Cell<usize>,
}

impl Why {
    pub fn new(answer: Answer, tracer: Option<Arc<Tracer>>, waker: &Waker) -> Self {
        let (mut told, mut mends) = (Memo::default(), Memo::default());
        let (asked, searched) = (answer.clone(), answer.clone());
        told.want((), waker, || {
            move |control: &Control| tell(&asked, tracer, control)
        });
        mends.want((), waker, || {
            move |control: &Control| Mends::find(&searched, control)
        });
        Self {
            answer,
            told,
            mends,
            cursor: Cursor::default(),
            tallest: Cell::new(0),
        }
    }

    /// Takes in the work that has finished, and says whether there is any.
    pub fn poll(&mut self) -> bool {
        self.told.poll() | self.mends.poll()
    }

    pub fn activities(&self) -> [Option<Activity>; 2] {
        [self.told.activity(), self.mends.activity()]
    }

    /// Of the machine as it is, without any mend.
    pub fn analysis(&self) -> &Analysis {
        &self.answer.analysis
    }

    pub fn machine(&self) -> &Transducer {
        self.answer.analysis.transducer()
    }

    /// `None` inside for an ambiguous machine, which has no component that fails.
    pub fn told(&self) -> Option<&Result<Option<Told>>> {
        self.told.current()
    }

    pub fn mends(&self) -> Option<&Result<Mends>> {
        self.mends.current()
    }

    /// The mends, once the search has ended.
    pub fn found(&self) -> &[Mend] {
        self.mends.value().map_or(&[], |mends| &mends.found)
    }

    pub fn row(&self) -> usize {
        self.cursor.within(self.found().len() + 1)
    }

    pub fn selected(&self) -> Option<&Mend> {
        self.found().get(self.row().checked_sub(1)?)
    }

    pub fn go(&mut self, motion: Motion) {
        self.cursor.go(motion, self.found().len() + 1);
    }

    /// The transition of the selected mend, or else those of the example.
    pub fn lit(&self) -> Vec<usize> {
        let example = || Some(self.told.value()?.as_ref()?.lit.clone());
        (self
            .selected()
            .map(|mend| vec![mend.transition])
            .or_else(example))
        .unwrap_or_default()
    }
}

fn tell(answer: &Answer, tracer: Option<Arc<Tracer>>, control: &Control) -> Result<Option<Told>> {
    let machine = answer.analysis.transducer();
    Ok(Fault::find(answer, control)?.map(|fault| {
        let (input, mut lit) = (fault.input(machine), fault.run.clone());
        lit.sort_unstable();
        lit.dedup();
        Told {
            explanation: Explanation::new(answer, &fault),
            trace: tracer
                .map(|it| it.trace(input.iter().map(|&symbol| machine.input().name(symbol)))),
            lit,
        }
    }))
}
