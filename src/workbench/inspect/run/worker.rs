//! The thread that runs the machine, in bounded memory.

use std::collections::VecDeque;
use std::fs::File;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use super::feed::Feed;
use crate::analysis::{Analysis, Precision, blocks, decompose};
use crate::formats::diagnostic::io_cause;
use crate::machine::run::Letter;
use crate::machine::stream::{Encoding, unpack};
use crate::machine::symbols::Symbols;
use crate::machine::tally::Tally;
use crate::machine::{Alphabet, Runner, Source, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{quoted, thousands};
use crate::workbench::inspect::findings::Findings;
use crate::workbench::inspect::sheet::Value;
use crate::workbench::job::Waker;

/// The symbols kept of each tape, and the live runs that are named.
const TAIL: usize = 256;
const MOST_RUNS: usize = 32;
const REPORT_PERIOD: Duration = Duration::from_millis(60);

/// Each block's exact frequency, and the same rounded for the chart.
type Exact = Arc<[(Value, f64)]>;

/// The end of a tape, spelled.
#[derive(Default)]
pub(crate) struct Tape {
    pub earlier: String,
    /// What the last step read or wrote.
    pub latest: String,
}

/// A run at one moment.
pub(crate) struct Snapshot {
    pub read: u64,
    pub written: u64,
    pub input: Tape,
    pub output: Tape,
    /// The state of each of the first live runs, and the output that it alone has written.
    pub runs: Vec<(String, String)>,
    pub run_count: usize,
    /// The places of the transitions that the last symbol took, in order.
    pub taken: Vec<usize>,
    pub blocks: Arc<[String]>,
    /// Whether the output is as long as a block, and so has frequencies.
    pub has_block: bool,
    /// `None` while it is not known which component the run ends in.
    pub exact: Option<Exact>,
    /// The symbols written, and each block's observed frequency. The last entry is the present.
    pub history: Vec<(u64, Arc<[f32]>)>,
    /// Why nothing more is read.
    pub ending: Option<String>,
    /// What to know of this input.
    pub remark: &'static str,
}

pub(super) struct Orders {
    pub findings: Arc<Findings>,
    pub feed: Feed,
    pub length: usize,
    pub targets: Receiver<u64>,
    pub reports: Sender<Snapshot>,
    pub waker: Waker,
}

type Letters<'a> = Box<dyn Iterator<Item = Result<Letter>> + 'a>;

impl Orders {
    /// Reads up to each target in turn, until nobody sends any more.
    pub fn carry_out(self, control: &Control) -> Result<()> {
        let (mut analysis, uniform) = (&*self.findings.answer.analysis, Source::default());
        let for_normal_input;
        let mut remark = "";
        if self.feed == Feed::Champernowne && !analysis.source().is_uniform() {
            for_normal_input = decompose(analysis.transducer().clone(), &uniform, control)?;
            analysis = &for_normal_input;
            remark = "This input is normal, so the exact values are the uniform source's.";
        }
        let mut progress = Progress::new(analysis, self.length)?;
        let (mut letters, is_guided) = letters(&self.feed, analysis, control)?;
        if is_guided {
            remark = "An accepted input is drawn, together with its run.";
        }
        let report = |progress: &mut Progress| {
            let _ = self.reports.send(progress.snapshot(remark, control)?);
            self.waker.wake();
            Ok::<_, Error>(Instant::now())
        };
        while let Ok(mut target) = self.targets.recv() {
            let mut reported = Instant::now();
            control.begin("running", target);
            while progress.read < target && progress.ending.is_none() {
                control.reach(progress.read)?;
                progress.step(letters.next());
                if progress.read.is_multiple_of(256) && reported.elapsed() > REPORT_PERIOD {
                    reported = report(&mut progress)?;
                    target = self.targets.try_iter().last().unwrap_or(target);
                    control.begin("running", target);
                }
            }
            report(&mut progress)?;
        }
        Ok(())
    }
}

/// The input, and whether it is drawn from the accepted inputs alone.
fn letters<'a>(
    feed: &'a Feed,
    analysis: &'a Analysis,
    control: &Control,
) -> Result<(Letters<'a>, bool)> {
    let input = analysis.transducer().input();
    let bytes: Box<dyn std::io::Read> = match feed {
        Feed::Champernowne => {
            let letters = input.champernowne().map(|symbol| Ok(symbol.into()));
            return Ok((Box::new(letters), false));
        }
        Feed::Random { seed } => {
            let sampler = analysis.sampler(*seed, control)?;
            let is_guided = sampler.is_guided;
            return Ok((Box::new(sampler.map(Ok)), is_guided));
        }
        Feed::Text(text) => Box::new(text.as_bytes()),
        Feed::File(path, _) => Box::new(File::open(path).map_err(|error| {
            Error::Invalid(format!("cannot read {}: {}", feed.name(), io_cause(&error)))
        })?),
    };
    let symbols: Box<dyn Iterator<Item = Result<Symbol>>> = match feed {
        Feed::File(_, encoding) if *encoding != Encoding::Text => {
            Box::new(unpack(bytes, input, *encoding)?)
        }
        _ => Box::new(Symbols::new(bytes, input)),
    };
    Ok((
        Box::new(symbols.map(|symbol| symbol.map(Letter::from))),
        false,
    ))
}

/// The last symbols of a tape, and how many of them the last step added.
#[derive(Default)]
struct Tail(VecDeque<Symbol>, usize);

impl Tail {
    fn push(&mut self, symbols: &[Symbol]) {
        let symbols = &symbols[symbols.len().saturating_sub(TAIL)..];
        self.0.extend(symbols);
        self.0.drain(..self.0.len().saturating_sub(TAIL));
        self.1 = symbols.len();
    }

    fn spell(&mut self, alphabet: &Alphabet) -> Tape {
        let symbols = self.0.make_contiguous();
        let (earlier, latest) = symbols.split_at(symbols.len() - self.1);
        Tape {
            earlier: alphabet.spell(earlier),
            latest: alphabet.spell(latest),
        }
    }
}

struct Progress<'a> {
    analysis: &'a Analysis,
    runner: Runner,
    read: u64,
    tails: [Tail; 2],
    length: usize,
    blocks: Arc<[String]>,
    tally: Tally,
    /// For the component that the run was last bound for.
    exact: Option<(usize, Exact)>,
    /// Grows with the logarithm of the output's length.
    history: Vec<(u64, Arc<[f32]>)>,
    ending: Option<String>,
}

impl<'a> Progress<'a> {
    fn new(analysis: &'a Analysis, length: usize) -> Result<Self> {
        let output = analysis.transducer().output();
        let blocks: Arc<[String]> = blocks(output, length)?.map(|it| output.show(&it)).collect();
        Ok(Self {
            analysis,
            runner: analysis.runner()?,
            read: 0,
            tails: Default::default(),
            length,
            tally: Tally::new(output.len(), length, blocks.len()),
            blocks,
            exact: None,
            history: Vec::new(),
            ending: None,
        })
    }

    fn step(&mut self, letter: Option<Result<Letter>>) {
        let stepped = letter.map(|letter| {
            let letter = letter?;
            Ok::<_, Error>((letter.symbol, self.runner.step(letter)?))
        });
        match stepped {
            Some(Ok((symbol, Some(written)))) => {
                self.read += 1;
                self.tally.add(written);
                self.tails[0].push(&[symbol]);
                self.tails[1].push(written);
                let next_sample = self
                    .history
                    .last()
                    .map_or(0, |(total, _)| total + total / 16);
                if self.tally.total > next_sample && self.tally.total >= self.length as u64 {
                    self.history.push(self.sample());
                }
            }
            Some(Ok((symbol, None))) => {
                self.ending = Some(format!(
                    "The input leaves the domain at symbol {}: no run can read {}.",
                    thousands(self.read + 1),
                    quoted(self.analysis.transducer().input().name(symbol))
                ));
            }
            Some(Err(error)) => self.ending = Some(format!("The run stops: {error}.")),
            None => self.ending = Some("The input ends here.".into()),
        }
    }

    fn sample(&self) -> (u64, Arc<[f32]>) {
        let observed = self.tally.observed().map(|share| share as f32);
        (self.tally.total, observed.collect())
    }

    fn snapshot(&mut self, remark: &'static str, control: &Control) -> Result<Snapshot> {
        let machine = self.analysis.transducer();
        let destination = self.analysis.destination(&self.runner);
        let destination = destination.filter(|it| it.verdict().has_infinite_output());
        (self.exact).take_if(|(index, _)| Some(*index) != destination.map(|it| it.index()));
        if let Some(component) = destination.filter(|_| self.exact.is_none()) {
            let blocks = Vec::from_iter(blocks(machine.output(), self.length)?);
            let frequencies = component.frequencies_to(&blocks, Precision::Readable, control)?;
            let both = frequencies.iter().map(|it| (it.into(), it.middle()));
            self.exact = Some((component.index(), both.collect()));
        }
        let describe = |(state, held): (_, Vec<Symbol>)| {
            let more = if held.len() > TAIL { "…" } else { "" };
            let held = machine.output().spell(&held[..held.len().min(TAIL)]);
            (machine.name(state).to_owned(), held + more)
        };
        let mut taken: Vec<usize> = self.runner.taken().iter().map(|&it| it as usize).collect();
        taken.sort_unstable();
        Ok(Snapshot {
            read: self.read,
            written: self.tally.total,
            input: self.tails[0].spell(machine.input()),
            output: self.tails[1].spell(machine.output()),
            runs: self.runner.runs().take(MOST_RUNS).map(describe).collect(),
            run_count: self.runner.states().len(),
            taken,
            blocks: self.blocks.clone(),
            has_block: !self.tally.is_empty(),
            exact: self.exact.as_ref().map(|(_, exact)| exact.clone()),
            history: self
                .history
                .iter()
                .cloned()
                .chain([self.sample()])
                .collect(),
            ending: self.ending.clone(),
            remark,
        })
    }
}

impl Snapshot {
    /// Each block's share of the output so far.
    pub fn observed(&self) -> &[f32] {
        self.history.last().map_or(&[], |(_, observed)| observed)
    }

    /// `2, 3 holding 10`: the states of the live runs, and what they have yet to agree on.
    pub fn live_runs(&self) -> String {
        let describe = |(state, held): &(String, String)| match held.as_str() {
            "" => state.clone(),
            held => format!("{state} holding {held}"),
        };
        let mut runs: Vec<String> = self.runs.iter().map(describe).collect();
        if self.run_count > runs.len() {
            runs.push(format!("{} more", thousands(self.run_count - runs.len())));
        }
        runs.join(", ")
    }
}
