//! Fitting a Markov chain to a capture of noise.

mod capture;
mod counts;
mod evidence;
mod model;

use std::io::Read;

use self::capture::Capture;
pub(crate) use self::capture::NOT_TEXT;
use self::model::Table;
use crate::exact::Bounds;
use crate::machine::stream::Encoding;
use crate::machine::{Alphabet, Source, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::text::{count, quoted, thousands};
use crate::support::tuning::statistics::{MAX_CHOSEN_CONTEXTS, MAX_FITTED_SHARES};

/// A capture is too short with fewer samples than this for each share, or in all.
const SAMPLES_PER_SHARE: u64 = 100;
const LEAST_SAMPLES: u64 = 1_000;
const NAMED_CONTEXTS: usize = 4;

/// A Markov chain that is fitted to a capture.
///
/// Its entropies are those of the model. They are no assessment of the noise under SP 800-90B.
///
/// ```
/// use borel::{Control, Encoding, Fit};
///
/// let capture = "001".repeat(1_000);
/// let fit = Fit::of(capture.as_bytes(), Encoding::Text, None, &Control::new())?;
/// assert_eq!(fit.order, 2);
/// assert_eq!(fit.counts, [[0, 1_000], [999, 0], [999, 0], [0, 0]]);
/// assert_eq!(fit.warnings[0].0, "unseen-context");
/// # Ok::<(), borel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The values that occur in the capture. Bits always have both.
    pub alphabet: Alphabet,
    /// The length of the capture.
    pub samples: u64,
    /// How many previous samples a sample depends on.
    pub order: usize,
    /// For each order from 0, an estimate of the bits for each sample that it takes on samples which
    /// it was not fitted to.
    pub losses: Vec<f64>,
    /// For each context of `order` samples, in the alphabet's order: how often each symbol followed it.
    pub counts: Vec<Vec<u64>>,
    /// The model: a state for each context that occurs, starting in the commonest. If the capture
    /// ends in a context that it has not been in before, the samples that lead there are left out.
    pub source: Source,
    /// Of the model, in bits for each sample. `None` when it is past a limit.
    pub entropy: Option<Bounds>,
    /// Likewise.
    pub min_entropy: Option<Bounds>,
    /// Reasons to doubt the model, each with a lower-case clause: `encoding`, `too-short`,
    /// `unseen-context`, `stuck` or `drift`.
    pub warnings: Vec<(&'static str, String)>,
    /// The order that the losses favour.
    pub(crate) best_order: usize,
    /// Whether a higher one does better, and is only too large to be chosen unasked.
    pub(crate) is_order_capped: bool,
}

impl Fit {
    /// Reads a capture once, in bounded memory. Without an `order`, it takes the lowest whose loss is
    /// as good as the least. Text has a sample in each character, or in each word if its words are
    /// short and are not bits.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a capture that cannot be read, or has no context twice, and
    /// [`Error::Limit`] for an order with more than 65,536 shares.
    pub fn of(
        capture: impl Read,
        encoding: Encoding,
        order: Option<usize>,
        control: &Control,
    ) -> Result<Self> {
        let capture = Capture::read(capture, encoding, control)?;
        let ((alphabet, symbols), counts) = (capture.alphabet()?, &capture.counts);
        let (letters, samples) = (alphabet.len(), counts.total);
        if samples == 0 {
            return Err(Error::Invalid("the capture has no sample".into()));
        }
        let is_small =
            |order: &usize| letters.saturating_pow(*order as u32 + 1) <= MAX_FITTED_SHARES;
        let highest = (0..counts.depth()).rfind(is_small).unwrap_or(0);
        if order.is_some_and(|order| order > highest) {
            return Err(Error::Limit(format!(
                "the highest order for {} is {highest}; ask for a lower one",
                count(letters, "symbol")
            )));
        }
        let blocks = |order: usize, is_chosen: &dyn Fn(usize) -> bool| {
            counts.blocks(order + 1, &symbols, letters, is_chosen)
        };

        let folds = [0, 1].map(|fold| blocks(highest, &|segment| segment % 2 == fold));
        let shorter =
            |folds: &[Vec<u64>; 2]| Some(folds.each_ref().map(|it| evidence::shorter(it, letters)));
        let tables = std::iter::successors(Some(folds), |it| {
            shorter(it).filter(|_| it[0].len() >= letters * letters)
        });
        let mut losses = Vec::from_iter(
            tables
                .take(highest + 1)
                .map(|it| evidence::held_out_loss(&it, letters)),
        );
        losses.reverse();
        // An order that leaves hardly a sample to predict would seem to lose nothing.
        let tried = (highest as u64).min(samples / 4) as usize;
        losses.truncate(tried.max(order.unwrap_or(0)) + 1);
        let affordable = (0..=tried)
            .filter(|&it| letters.pow(it as u32) <= MAX_CHOSEN_CONTEXTS)
            .count();
        let best_order = evidence::best_order(&losses[..affordable], samples);

        let table = |order| Table {
            counts: blocks(order, &|_| true),
            alphabet: &alphabet,
            order,
        };
        let mut model = table(order.unwrap_or(best_order));
        let rows = model.counts.chunks(letters).map(Vec::from).collect();
        let mut warnings = Vec::from_iter(capture.suspicion.map(|it| ("encoding", it.into())));
        warnings.extend(shortage(&model, samples).map(|it| ("too-short", it)));
        warnings.extend(unseen_contexts(&model).map(|it| ("unseen-context", it)));
        if model.close(control)? < 0.5 {
            let text = "the capture ends among contexts that it never leaves, so in the long run the model is of that end alone";
            warnings.push(("stuck", text.into()));
        }
        // Under too low an order the counts vary more than the test expects.
        let tested = table(model.order.max(best_order));
        let halves = [true, false]
            .map(|half| blocks(tested.order, &|segment| (segment < counts.middle()) == half));
        warnings.extend(drift(&tested, &halves).map(|it| ("drift", it)));

        let source = model.source()?;
        let [entropy, min_entropy] =
            within_limits(model::entropies(&source, &alphabet, control))?.unwrap_or_default();
        Ok(Self {
            order: model.order,
            counts: rows,
            alphabet,
            samples,
            is_order_capped: best_order + 1 == affordable
                && evidence::best_order(&losses, samples) > best_order,
            losses,
            source,
            entropy,
            min_entropy,
            warnings,
            best_order,
        })
    }
}

fn shortage(table: &Table, samples: u64) -> Option<String> {
    let shares = table.totals().iter().filter(|&&it| it > 0).count() * table.alphabet.len();
    let needed = (shares as u64 * SAMPLES_PER_SHARE).max(LEAST_SAMPLES);
    (samples < needed).then(|| {
        format!(
            "the capture is too short: the {} of order {} need about {} samples",
            count(shares, "share"),
            table.order,
            thousands(needed)
        )
    })
}

fn unseen_contexts(table: &Table) -> Option<String> {
    let totals = table.totals();
    let unseen = Vec::from_iter((0..totals.len()).filter(|&it| totals[it] == 0));
    let names = unseen
        .iter()
        .take(NAMED_CONTEXTS)
        .map(|&it| quoted(&table.name(it)));
    let more = (unseen.len() > NAMED_CONTEXTS).then(|| "…".into());
    let names = Vec::from_iter(names.chain(more)).join(", ");
    match unseen.len() {
        0 => None,
        1 => Some(format!(
            "the context {names} never occurs before a sample, so the model rules it out"
        )),
        many => Some(format!(
            "{} never occur before a sample, so the model rules them out: {names}",
            count(many, "context")
        )),
    }
}

fn drift(table: &Table, halves: &[Vec<u64>; 2]) -> Option<String> {
    let letters = table.alphabet.len();
    let (block, [first, second]) = evidence::disagreement(halves, letters)?;
    let symbol = quoted(table.alphabet.name(Symbol((block % letters) as u32)));
    let place = match table.order {
        0 => String::new(),
        _ => format!(" after {}", quoted(&table.name(block / letters))),
    };
    Some(format!(
        "the two halves disagree, as with drift: the share of {symbol}{place} is {first:.4} in the first and {second:.4} in the second"
    ))
}
