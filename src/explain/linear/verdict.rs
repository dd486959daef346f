//! Whether a linear circuit preserves normality.
//!
//! Under fair bits it does exactly when no parity is free of the input. Under any other coin the
//! shortest parity of finitely many inputs is biased, so it never does. Under a source with memory
//! that parity is weighed. If it happens to be even, the circuit still fails when a parity is free, or
//! when the source has too little entropy to fill the output; otherwise there is no verdict.

use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Pow, Signed};

use super::source::Input;
use super::wording::{description, places, sum};
use crate::analysis::Verdict;
use crate::circuit::linear::{LinearCircuit, Parity};
use crate::explain::formulas::point;
use crate::explain::number::{brief, is_brief};
use crate::explain::quantity::Quantity;
use crate::machine::Source;
use crate::parametric::SpecialValue;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::text::{count, superscript};

/// Under parameters and memory, a chance is a formula if its input bits lie within this many.
const LONGEST_FORMULA: i64 = 12;
/// A power of the bias is multiplied out up to this many bits.
const LONGEST_POWER: u64 = 1 << 18;

/// The verdict on a [`LinearCircuit`] under a source, with its reason.
#[derive(Clone)]
pub struct LinearVerdict {
    pub(crate) circuit: LinearCircuit,
    pub(super) input: Input,
    reason: Reason,
    /// Whether it preserves normality under fair bits, where that was needed.
    passes_fair_bits: bool,
    pub(crate) ignores_input: bool,
}

#[derive(Clone, Debug)]
enum Reason {
    NoFreeParity,
    FiniteOutput,
    Biased(Parity, Chance),
    /// It writes more bits than the source has entropy for.
    Starved,
    Open,
}

/// That a parity is 1.
#[derive(Clone, Debug)]
enum Chance {
    Plain(Quantity),
    /// `1/2 ± bias^weight / 2`, with whether the sign is `+`.
    Power(Quantity, bool),
    /// At the source's own point, where a formula would be too long.
    AtPoint(Quantity),
}

fn half() -> BigRational {
    BigRational::new(1.into(), 2.into())
}

/// Rounding must not hide the very difference that is reported.
fn uneven(chance: &Quantity) -> String {
    match chance {
        Quantity::Number(chance) if !is_brief(chance) => {
            let sign = if *chance > half() { '+' } else { '−' };
            format!(
                "is 1 with chance 1/2 {sign} {}",
                brief(&(chance - half()).abs())
            )
        }
        _ => format!("is 1 with chance {}, not 1/2", chance.brief()),
    }
}

impl fmt::Debug for LinearVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LinearVerdict({})", self.summary())
    }
}

impl LinearVerdict {
    pub(crate) fn source(&self) -> &Source {
        &self.input.source
    }

    /// Decides it, for a source in numbers or with parameters. A source for two letters draws each bit.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for a source that does not fit, and
    /// [`Error::Limit`](crate::Error::Limit) for a period that is too long for the memory.
    pub fn of(circuit: &LinearCircuit, source: &Source, control: &Control) -> Result<Self> {
        let input = Input::new(circuit, source, control)?;
        let needs_fair_bits = input.is_fair() || input.copy.has_parameters();
        Ok(Self {
            reason: reason(circuit, &input, control)?,
            passes_fair_bits: needs_fair_bits
                && circuit.bits_per_period()[1] > 0
                && circuit.free_parity(control)?.is_none(),
            ignores_input: circuit.ignores_input(control)?,
            circuit: circuit.clone(),
            input,
        })
    }

    /// [`Verdict::Undecided`] only under a source with memory.
    pub fn verdict(&self) -> Verdict {
        match self.reason {
            Reason::NoFreeParity => Verdict::Preserves,
            Reason::Open => Verdict::Undecided,
            _ => Verdict::DoesNotPreserve,
        }
    }

    /// A parity that is biased. Under fair bits it is the shortest that no input bit affects, and under
    /// another coin the shortest of finitely many input bits. Under a source with memory it is the
    /// latter if that is biased, and else the former.
    pub fn parity(&self) -> Option<&Parity> {
        match &self.reason {
            Reason::Biased(parity, _) => Some(parity),
            _ => None,
        }
    }

    /// The chance that the parity is 1, if that is a number of up to about 80,000 digits.
    pub fn chance(&self) -> Option<BigRational> {
        match &self.reason {
            Reason::Biased(_, Chance::Plain(Quantity::Number(chance))) => Some(chance.clone()),
            Reason::Biased(parity, Chance::Power(Quantity::Number(bias), is_added))
                if bias.denom().bits() * parity.weight as u64 <= LONGEST_POWER =>
            {
                // Powers of a fraction in lowest terms are too, and only a 2 can cancel after that.
                let (above, below) = (
                    Pow::pow(bias.numer(), parity.weight),
                    Pow::pow(bias.denom(), parity.weight),
                );
                let above = if *is_added {
                    &below + above
                } else {
                    &below - above
                };
                Some(match above.bit(0) {
                    true => BigRational::new_raw(above, below * 2),
                    false if above.is_positive() => BigRational::new_raw(above / 2, below),
                    false => BigRational::default(),
                })
            }
            _ => None,
        }
    }

    /// The same as a fraction or a formula, for JSON.
    pub(crate) fn plain_chance(&self) -> Option<String> {
        Some(match (self.chance(), &self.reason) {
            (Some(chance), _) => chance.to_string(),
            (_, Reason::Biased(_, Chance::Plain(chance))) => chance.to_string(),
            (_, Reason::Biased(parity, Chance::Power(bias, is_added))) => {
                format!(
                    "(1 {} ({bias})^{})/2",
                    if *is_added { '+' } else { '-' },
                    parity.weight
                )
            }
            _ => return None,
        })
    }

    /// Under one parameter, the values at which it preserves normality all the same. `None` where they
    /// are not known.
    pub fn special_values(&self) -> Option<&[SpecialValue]> {
        let known = self.input.copy.formulas.as_ref()?.known_special_values();
        match self.passes_fair_bits {
            false => Some(&[]),
            true => known.filter(|_| self.fails_unless_fair()),
        }
    }

    /// Whether the output is normal only if the input is: under a coin, or where nothing is lost.
    fn fails_unless_fair(&self) -> bool {
        let [read, written] = self.circuit.bits_per_period();
        read == written || self.input.source.is_coin() && self.input.source.order() == Some(0)
    }

    /// The verdict and its reason, in one sentence.
    pub fn summary(&self) -> String {
        self.headline_and_reason().concat()
    }

    /// The verdict, and its reason with the mark that comes before it.
    pub(crate) fn headline_and_reason(&self) -> [String; 2] {
        let headline = match (self.verdict(), self.input.source.family()) {
            (Verdict::Preserves, _) => "Preserves normality".into(),
            (Verdict::Undecided, _) => "Not decided".into(),
            (_, None) => "Does not preserve normality".into(),
            (_, Some(family)) if !self.passes_fair_bits => {
                format!("Does not preserve normality for any {}", family.region())
            }
            // The values at which the input is normal.
            _ if self.fails_unless_fair() => self.input.copy.summary()[0].clone(),
            _ => "Does not preserve normality in general".into(),
        };
        [headline, format!(": {}", self.reason())]
    }

    /// As a lower-case clause.
    pub(crate) fn reason(&self) -> String {
        let (parity, chance) = match &self.reason {
            Reason::Biased(parity, chance) => (parity, chance),
            Reason::NoFreeParity => return "no XOR of output bits is free of the input".into(),
            Reason::FiniteOutput => return "the output is finite".into(),
            Reason::Starved => {
                return "the source has too little entropy for the bits that are written".into();
            }
            Reason::Open => {
                return "under this source no bias was found in the shortest parity, and the entropy could fill the output; longer parities were not weighed".into();
            }
        };
        let claim = match (self.chance(), chance) {
            (Some(chance), _) if chance.is_integer() => format!("is always {chance}"),
            (Some(chance), _) if is_brief(&chance) => uneven(&chance.into()),
            (_, Chance::Plain(chance)) => uneven(chance),
            (_, Chance::AtPoint(chance)) => {
                format!("{} at {}", uneven(chance), point(&self.input.source))
            }
            (_, Chance::Power(bias, is_added)) => {
                let sign = if *is_added { '+' } else { '−' };
                format!(
                    "is 1 with chance 1/2 {sign} ({}){}/2",
                    bias.readable(),
                    superscript(parity.weight)
                )
            }
        };
        format!(
            "{} {claim}{}",
            sum('y', 't', &parity.offsets),
            places(parity)
        )
    }

    /// What to say under the summary, as lower-case clauses.
    pub fn remarks(&self) -> Vec<String> {
        let (mut remarks, source) = (self.remarks_on_circuit(), &self.input.source);
        remarks.extend((!source.is_uniform()).then(|| format!("source: {}", source.brief())));
        remarks
    }

    pub(crate) fn remarks_on_circuit(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(parity) = self.parity() {
            let inputs = match parity.weight {
                0 => "no input bit affects that parity".into(),
                1 => "that parity follows one input bit".into(),
                weight => format!(
                    "that parity follows the XOR of {}",
                    count(weight, "input bit")
                ),
            };
            remarks.push(format!("y[t] is bit t of the output, and {inputs}"));
        }
        remarks.extend(self.ignores_input.then(|| {
            "the output ignores the input; if the design is right, check the roles of its ports"
                .into()
        }));
        remarks.extend(description(&self.circuit));
        remarks
    }

    /// For `why`: sentences on where the fault comes from, and on what could mend it.
    pub(crate) fn explanation(&self) -> Vec<String> {
        let Some(parity) = self.parity() else {
            return Vec::new();
        };
        let (outputs, [read, written]) = (
            sum('y', 't', &parity.offsets),
            self.circuit.bits_per_period(),
        );
        let Some(&first) = parity.inputs.first() else {
            let cause = match written > read {
                true => format!("It writes {} for every {read} that it reads, so some such XOR must exist", count(written, "bit")),
                false => "So each such output bit follows from earlier ones, and no source can make the output normal".into(),
            };
            return vec![
                format!("The state and the input both cancel in {outputs}"),
                cause,
            ];
        };
        let offsets = Vec::from_iter(parity.inputs.iter().map(|it| (it - first) as usize));
        let negation = if parity.is_inverted {
            "the negation of "
        } else {
            ""
        };
        vec![
            format!("The state cancels in {outputs}, which leaves {negation}{} of the input, for some s", sum('x', 's', &offsets)),
            "Every linear circuit has such an XOR, so none removes a coin's bias. It can only make it small, by taking more input bits into each".into(),
        ]
    }
}

fn reason(circuit: &LinearCircuit, input: &Input, control: &Control) -> Result<Reason> {
    let [read, written] = circuit.bits_per_period();
    let constant = |parity: Parity| {
        let value = BigRational::from_integer(u8::from(parity.is_inverted).into());
        Reason::Biased(parity, Chance::Plain(value.into()))
    };
    if input.is_fair() && written > 0 {
        return Ok(circuit
            .free_parity(control)?
            .map_or(Reason::NoFreeParity, constant));
    }
    let Some(parity) = circuit.finite_parity(control)? else {
        return Ok(Reason::FiniteOutput);
    };
    match input.bias(control)? {
        _ if parity.weight == 0 => return Ok(constant(parity)),
        Some(Quantity::Number(bias)) => {
            let is_added = parity.is_inverted != (bias.is_negative() && parity.weight % 2 == 1);
            return Ok(Reason::Biased(
                parity,
                Chance::Power(bias.abs().into(), is_added),
            ));
        }
        Some(bias) => {
            let alone = (parity.weight == 1).then(|| input.uneven_chance(&parity, 1, control));
            let chance = alone.transpose()?.flatten().map(Chance::Plain);
            let is_added = parity.is_inverted;
            return Ok(Reason::Biased(
                parity,
                chance.unwrap_or(Chance::Power(bias, is_added)),
            ));
        }
        None => {}
    }
    let reach = parity.inputs[parity.weight - 1] - parity.inputs[0];
    let chance = match input.copy.has_parameters() && reach >= LONGEST_FORMULA {
        true => (input
            .at_its_point(circuit, control)?
            .uneven_chance(&parity, read, control))
        .map(|it| it.map(Chance::AtPoint)),
        false => (input.uneven_chance(&parity, read, control)).map(|it| it.map(Chance::Plain)),
    };
    if let Some(chance) = within_limits(chance)?.flatten() {
        // Elsewhere in the period its input bits may lie otherwise.
        return Ok(Reason::Biased(
            Parity {
                stride: written,
                ..parity
            },
            chance,
        ));
    } else if let Some(free) = circuit.free_parity(control)? {
        return Ok(constant(free));
    }
    // Only a normal input has a whole bit of entropy in each bit.
    let is_starved = read == written
        || !input.copy.has_parameters() && {
            let [entropy, _] = input.noise(None, control)?.entropies;
            entropy.upper * BigRational::new(read.into(), written.into()) < BigRational::one()
        };
    Ok(if is_starved {
        Reason::Starved
    } else {
        Reason::Open
    })
}
