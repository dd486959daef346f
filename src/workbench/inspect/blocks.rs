//! The chart of block frequencies.

use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive};

use super::sheet::Value;
use super::{Subject, SubjectKey};
use crate::analysis::{Component, blocks};
use crate::explain::wording;
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::workbench::Workbench;
use crate::workbench::cursor::{Cursor, Motion};
use crate::workbench::job::{Activity, Memo, Waker};
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::view::Tab;

const MOST_BARS: usize = 4_096;
const LONGEST: usize = 12;
const MOST_ASKED: usize = 4;

pub(crate) struct Bar {
    pub block: String,
    pub frequency: Value,
    pub uniform: Value,
    /// The frequency over the uniform one. It sizes the bar, and decides nothing.
    pub ratio: f64,
    pub comparison: std::cmp::Ordering,
}

impl Bar {
    pub(super) fn new(output: &Alphabet, block: &[Symbol], frequency: &BigRational) -> Self {
        let count = num_bigint::BigInt::from(output.len()).pow(block.len());
        let scaled = frequency.numer() * &count;
        Self {
            block: output.show(block),
            frequency: frequency.into(),
            comparison: scaled.cmp(frequency.denom()),
            ratio: (BigRational::new_raw(scaled, frequency.denom().clone()).to_f64())
                .unwrap_or(0.0),
            uniform: Value::from(&BigRational::new_raw(1.into(), count)),
        }
    }
}

/// The blocks that were asked for, newest first, and then all those of one length.
pub(crate) struct Chart {
    pub bars: Vec<Bar>,
    pub asked: usize,
}

#[derive(Default)]
pub(crate) struct Blocks {
    chosen_length: Option<usize>,
    /// As typed, since an edit may renumber the symbols.
    asked: Vec<String>,
    pub cursor: Cursor,
    chart: Memo<(SubjectKey, usize, Vec<String>), Chart>,
}

fn longest(output: &Alphabet) -> usize {
    let fits = |&length: &usize| {
        output
            .len()
            .checked_pow(length as u32)
            .is_some_and(|n| n <= MOST_BARS)
    };
    (1..=LONGEST).take_while(fits).last().unwrap_or(1)
}

/// The selected component, if it has frequencies.
pub(super) fn writer(subject: &Subject) -> Result<Component<'_>> {
    let cause = match subject.component() {
        Some(component) if component.verdict().has_infinite_output() => return Ok(component),
        Some(component) => format!(
            "this component has no frequencies: {}",
            wording::component_reason(component,)
        ),
        None => format!("there are no frequencies: {}", subject.findings.reason),
    };
    Err(Error::Invalid(cause))
}

fn chart(subject: &Subject, length: usize, asked: &[String], control: &Control) -> Result<Chart> {
    let (component, output) = (
        writer(subject)?,
        subject.findings.analysis.transducer().output(),
    );
    let mut bars = Vec::new();
    for block in asked.iter().filter_map(|text| output.parse_word(text).ok()) {
        bars.push(Bar::new(
            output,
            &block,
            &component.frequency(&block, control)?,
        ));
    }
    let asked = bars.len();
    for (block, frequency) in blocks(output, length)?.zip(component.frequencies(length, control)?) {
        control.check()?;
        bars.push(Bar::new(output, &block, &frequency));
    }
    Ok(Chart { bars, asked })
}

impl Blocks {
    pub fn length(&self, output: &Alphabet) -> usize {
        let usual = if output.len() <= 3 { 2 } else { 1 };
        self.chosen_length.unwrap_or(usual).min(longest(output))
    }

    pub fn chart(&self) -> Option<&Result<Chart>> {
        self.chart.current()
    }

    pub fn activity(&self) -> Option<Activity> {
        self.chart.activity()
    }

    pub(super) fn update(&mut self, subject: Option<&Subject>, waker: &Waker) -> bool {
        let Some(subject) = subject.cloned() else {
            self.chart.rest();
            return false;
        };
        let length = self.length(subject.findings.analysis.transducer().output());
        let asked = self.asked.clone();
        self.chart
            .want((subject.key(), length, asked.clone()), waker, || {
                move |control: &Control| chart(&subject, length, &asked, control)
            });
        self.chart.poll()
    }
}

impl Workbench {
    pub(in crate::workbench) fn change_block_length(&mut self, is_longer: bool) -> Outcome {
        let output = self.machine().output();
        self.blocks.chosen_length = Some(match (self.blocks.length(output), is_longer) {
            (1, false) => return Err(Mistake::new("these are the shortest blocks")),
            (length, false) => length - 1,
            (length, true) if length < longest(output) => length + 1,
            _ => {
                return Err(Mistake::new(format!(
                    "a chart has at most {} blocks of {LONGEST} symbols; b gives the frequency of any block",
                    thousands(MOST_BARS)
                )));
            }
        });
        Ok(())
    }

    pub(in crate::workbench) fn ask_about_block(&mut self, text: &str) -> Outcome {
        let output = self.machine().output();
        let block = output.show(&output.parse_word(text)?);
        self.blocks.asked.retain(|other| *other != block);
        self.blocks.asked.insert(0, block);
        self.blocks.asked.truncate(MOST_ASKED);
        self.blocks.cursor.set(0);
        self.show(Tab::Blocks);
        Ok(())
    }

    pub(in crate::workbench) fn move_among_blocks(&mut self, motion: Motion) {
        let count = match self.tab {
            Tab::Run => self.run.snapshot().map(|run| run.blocks.len()),
            _ => self.blocks.chart.value().map(|chart| chart.bars.len()),
        };
        self.blocks.cursor.go(motion, count.unwrap_or(usize::MAX));
    }
}
