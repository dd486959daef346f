//! The chart of block frequencies.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::sheet::Value;
use super::subject::{Subject, SubjectKey};
use crate::analysis::{Component, Precision, blocks};
use crate::exact::Bounds;
use crate::explain::wording;
use crate::machine::Alphabet;
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::workbench::cursor::Motion;
use crate::workbench::job::{Activity, Memo, Waker};
use crate::workbench::listing::Listing;
use crate::workbench::notice::{Mistake, Outcome};

const MOST_BARS: usize = 4_096;
const LONGEST: usize = 12;
const MOST_ASKED: usize = 4;
/// The ratio that is drawn for a block which occurs, though the target rules it out.
const RULED_OUT: f64 = 2.0;

pub(crate) struct Bar {
    pub(super) pattern: Pattern,
    pub block: String,
    pub frequency: Value,
    /// The uniform frequency, or the target's.
    pub expected: Value,
    pub is_against_uniform: bool,
    /// The frequency, and the same over the expected one. They size the bar, and decide nothing.
    pub height: f64,
    pub ratio: f64,
    /// `None` where bounds on the frequency leave it open.
    pub comparison: Option<Ordering>,
    /// From the expected frequency, rounded and exact.
    deviation: (f64, BigRational),
}

impl Bar {
    fn new(component: Component, pattern: Pattern, frequency: &Bounds) -> Self {
        let target = component.target();
        let expected = target.frequency_with_gaps(pattern.places().iter().copied());
        // No fraction is reduced here, since they can have thousands of digits.
        let cross =
            |it: &BigRational| [it.numer() * expected.denom(), it.denom() * expected.numer()];
        let [lower, upper] = [&frequency.lower, &frequency.upper].map(cross);
        let comparison = Some(lower[0].cmp(&lower[1])).filter(|&it| it == upper[0].cmp(&upper[1]));
        let gap = (&lower[0] - &lower[1]).abs();
        let gap = BigRational::new_raw(gap, frequency.lower.denom() * expected.denom());
        let ratio = match (lower, comparison) {
            ([above, below], _) if !below.is_zero() => BigRational::new_raw(above, below).to_f64(),
            (_, Some(Ordering::Greater)) => Some(RULED_OUT),
            _ => Some(1.0),
        };
        Self {
            block: pattern.show(component.output()),
            pattern,
            frequency: frequency.into(),
            comparison,
            height: frequency.lower.to_f64().unwrap_or(0.0),
            ratio: ratio.unwrap_or(0.0),
            expected: Value::from(&expected),
            is_against_uniform: target.is_uniform(),
            deviation: (gap.to_f64().unwrap_or(0.0), gap),
        }
    }
}

/// The blocks that were asked for, newest first, and then all those of one length.
pub(crate) struct Chart {
    pub bars: Vec<Bar>,
    pub asked: usize,
    /// The places of the bars, those furthest from expected first but for the ones asked for.
    by_deviation: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Blocks {
    pub(super) chosen_length: Option<usize>,
    /// As typed, since an edit may renumber the symbols.
    pub(super) asked: Vec<String>,
    pub is_in_alphabet_order: bool,
    pub listing: Listing,
    chart: Memo<(SubjectKey, usize, Vec<String>), Chart>,
}

fn usual_length(output: &Alphabet) -> usize {
    if output.len() <= 3 { 2 } else { 1 }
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
        None => format!(
            "there are no frequencies: {}",
            wording::reason(&subject.findings.answer.analysis)
        ),
    };
    Err(Error::Invalid(cause))
}

fn chart(
    subject: &Subject,
    length: usize,
    asked: &[String],
    precision: Precision,
    control: &Control,
) -> Result<Chart> {
    let (component, output) = (
        writer(subject)?,
        subject.findings.answer.analysis.transducer().output(),
    );
    let mut bars = Vec::new();
    for pattern in asked
        .iter()
        .filter_map(|text| Pattern::parse(output, text).ok())
    {
        let frequency = pattern.frequency(component, precision, control)?;
        bars.push(Bar::new(component, pattern, &frequency));
    }
    let (asked, blocks) = (bars.len(), Vec::from_iter(blocks(output, length)?));
    let frequencies = component.frequencies_to(&blocks, precision, control)?;
    for (block, frequency) in blocks.into_iter().zip(&frequencies) {
        control.check()?;
        bars.push(Bar::new(component, block.into(), frequency));
    }
    let order = by_deviation(&bars[asked..])
        .into_iter()
        .map(|at| asked + at);
    Ok(Chart {
        bars,
        asked,
        by_deviation: (0..asked).chain(order).collect(),
    })
}

/// Rounding keeps the order, so only a tie needs the exact numbers.
fn by_deviation(bars: &[Bar]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..bars.len()).collect();
    order.sort_by(|&a, &b| {
        let ((rounded_a, a), (rounded_b, b)) = (&bars[a].deviation, &bars[b].deviation);
        let exactly = || match a.denom() == b.denom() {
            true => b.numer().cmp(a.numer()),
            false => (b.numer() * a.denom()).cmp(&(a.numer() * b.denom())),
        };
        rounded_b.total_cmp(rounded_a).then_with(exactly)
    });
    order
}

impl Blocks {
    pub fn length(&self, output: &Alphabet) -> usize {
        (self.chosen_length.unwrap_or(usual_length(output))).min(longest(output))
    }

    pub(super) fn restore(&mut self, asked: &[String], length: Option<usize>) {
        self.asked = asked.iter().take(MOST_ASKED).cloned().collect();
        self.chosen_length = length.map(|it| it.max(1));
    }

    pub fn chart(&self) -> Option<&Result<Chart>> {
        self.chart.current()
    }

    /// Makes the chart again with every fraction, for a file.
    pub fn exact_chart(&self, subject: Subject) -> impl FnOnce(&Control) -> Result<Chart> + use<> {
        let (length, asked) = (self.length(subject.machine().output()), self.asked.clone());
        move |control| chart(&subject, length, &asked, Precision::Exact, control)
    }

    pub fn activity(&self) -> Option<Activity> {
        self.chart.activity()
    }

    pub(super) fn update(&mut self, subject: Option<&Subject>, waker: &Waker) -> bool {
        let Some(subject) = subject.cloned() else {
            self.chart.rest();
            return false;
        };
        let length = self.length(subject.findings.answer.analysis.transducer().output());
        let asked = self.asked.clone();
        self.chart
            .want((subject.key(), length, asked.clone()), waker, || {
                move |control: &Control| {
                    chart(&subject, length, &asked, Precision::Readable, control)
                }
            });
        let has_news = self.chart.poll();
        if has_news {
            self.arrange();
        }
        has_news
    }

    fn arrange(&mut self) {
        let Some((_, chart)) = self.chart.latest() else {
            return;
        };
        let mut places = match self.is_in_alphabet_order {
            true => (0..chart.bars.len()).collect(),
            false => chart.by_deviation.clone(),
        };
        places.retain(|&at| chart.bars[at].block.contains(self.listing.pattern()));
        self.listing.show(Some(places));
    }

    pub fn selected(&self) -> Option<&Bar> {
        let bars = &self.chart.value()?.bars;
        bars.get(self.listing.selected(bars.len())?)
    }

    pub fn search(&mut self, text: &str) {
        self.listing.set_pattern(text);
        self.listing.cursor.set(0);
        self.arrange();
    }

    pub fn switch_order(&mut self) {
        self.is_in_alphabet_order = !self.is_in_alphabet_order;
        self.listing.cursor.set(0);
        self.arrange();
    }

    pub fn go(&mut self, motion: Motion) {
        self.listing.go(motion, usize::MAX);
    }

    pub fn change_length(&mut self, is_longer: bool, output: &Alphabet) -> Outcome {
        self.chosen_length = Some(match (self.length(output), is_longer) {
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
        self.chosen_length.take_if(|it| *it == usual_length(output));
        Ok(())
    }

    pub fn ask_about(&mut self, text: &str, output: &Alphabet) -> Outcome {
        let block = Pattern::parse(output, text)?.show(output);
        self.asked.retain(|other| *other != block);
        self.asked.insert(0, block);
        self.asked.truncate(MOST_ASKED);
        self.search("");
        Ok(())
    }
}
