//! A block's frequency and the rate, against one parameter of the source.

use std::sync::Arc;

use num_rational::BigRational;

use super::blocks::writer;
use super::findings::Generation;
use super::results::{Results, Standing};
use super::sheet::Value;
use super::subject::{Subject, SubjectKey};
use crate::formats::export::curves::Sketch;
use crate::machine::{Alphabet, Symbol};
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::workbench::cursor::Motion;
use crate::workbench::job::{Activity, Memo, Waker};
use crate::workbench::notice::Outcome;

/// The machine and source, the component, the block, the parameter, and the other parameters' values.
type SketchKey = (Generation, usize, Pattern, usize, Vec<BigRational>);

#[derive(Default)]
pub(crate) struct Curves {
    /// As typed, since an edit may renumber the symbols. With none, the witness is plotted.
    pub(super) chosen: Option<String>,
    block: Option<Pattern>,
    sketch: Memo<SketchKey, Arc<Sketch>>,
    /// The sketch's formulas, with their values at the slider.
    readings: Memo<(SubjectKey, SketchKey), [Value; 2]>,
}

fn sketch(
    subject: &Subject,
    block: &Pattern,
    parameter: usize,
    control: &Control,
) -> Result<Sketch> {
    writer(subject)?;
    let source = subject.findings.answer.analysis.source();
    if source.parameters().is_empty() {
        let cause = "the plot needs a source with a parameter; S gives it one, as in p,1-p";
        return Err(Error::Invalid(cause.into()));
    }
    Sketch::of(subject.present_part(), source, block, parameter, control)
}

impl Curves {
    pub fn sketch(&self) -> Option<&Sketch> {
        self.sketch.value().map(|it| &**it)
    }

    /// The frequency and the rate at the slider.
    pub fn readings(&self) -> Option<&[Value; 2]> {
        self.readings.value()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.sketch.failure()
    }

    pub fn activity(&self) -> Option<Activity> {
        self.sketch.activity().or(self.readings.activity())
    }

    pub fn choose(&mut self, text: &str, output: &Alphabet) -> Outcome {
        self.chosen = Some(Pattern::parse(output, text)?.show(output));
        Ok(())
    }

    /// Down and up go through the blocks by length, and then in the alphabet's order.
    pub(super) fn go(&mut self, motion: Motion, output: &Alphabet) {
        let (Some(block), Some(last)) = (&self.block, output.symbols().last()) else {
            return;
        };
        let (first, mut block) = (Symbol(0), block.block().unwrap_or_default());
        let (end, start, by) = match motion {
            Motion::Down => (last, first, 1),
            Motion::Up if block.len() > 1 || block.iter().any(|&it| it != first) => {
                (first, last, -1)
            }
            Motion::Top => return self.chosen = None,
            _ => return,
        };
        let carried = block.iter().rposition(|&it| it != end);
        block[carried.map_or(0, |it| it + 1)..].fill(start);
        match carried {
            Some(place) => block[place].0 = block[place].0.wrapping_add_signed(by),
            None => block.resize(block.len().saturating_add_signed(by as isize), start),
        }
        self.chosen = Some(output.show(&block));
    }

    /// The chosen block, else the witness once the verdict is in, else the first symbol.
    fn wanted(&self, subject: &Subject, results: &Results) -> Option<Pattern> {
        let output = subject.machine().output();
        let chosen = (self.chosen.as_ref()).and_then(|text| Pattern::parse(output, text).ok());
        chosen.or_else(|| {
            let is_open = matches!(results.verdict(), Standing::Computing(..));
            let first = || Vec::from_iter(output.symbols().take(1)).into();
            (!is_open).then(|| subject.part().map_or_else(first, Sketch::usual_block))
        })
    }

    pub(super) fn update(
        &mut self,
        subject: Option<&Subject>,
        results: &Results,
        waker: &Waker,
    ) -> bool {
        self.block = subject.and_then(|subject| self.wanted(subject, results));
        let Some((subject, block)) = subject.zip(self.block.clone()) else {
            self.sketch.rest();
            self.readings.rest();
            return false;
        };
        let (point, parameter) = (results.source().point().to_vec(), results.parameter());
        let others = (0..)
            .zip(&point)
            .filter(|it| it.0 != parameter)
            .map(|it| it.1.clone());
        let key = (
            results.edition,
            subject.index,
            block.clone(),
            parameter,
            others.collect(),
        );
        self.sketch.want(key.clone(), waker, || {
            let subject = subject.clone();
            move |control: &Control| sketch(&subject, &block, parameter, control).map(Arc::new)
        });
        let has_sketch = self.sketch.poll();
        match self.sketch.value().cloned() {
            Some(sketch) => self.readings.want((subject.key(), key), waker, || {
                move |_: &Control| Ok(sketch.formulas.each_ref().map(|it| Value::of(it, &point)))
            }),
            None => self.readings.rest(),
        }
        has_sketch | self.readings.poll()
    }
}
