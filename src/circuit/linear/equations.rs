//! A linear circuit's maps as text, such as `s[57:1] ← s[56:0]`.

use std::cmp::Reverse;

use super::schedule::{Map, Schedule, Terms};
use crate::circuit::netlist::BitName;
use crate::support::sort::Arrange;
use crate::support::text::{count, listing, thousands, visible};

#[derive(Debug)]
pub(super) struct Names {
    /// For each bit of the state and then of the input, with whether it holds the negation of what
    /// its name stands for. The first is the constant's.
    pub terms: Vec<(BitName, bool)>,
    /// In the order in which they are written.
    pub outputs: Vec<BitName>,
    /// The vectors that make the control.
    pub control: Vec<String>,
}

/// One bit, or a run of them whose indices all fall together.
struct Equation<'a> {
    /// The left side, and then the terms.
    bits: Vec<&'a BitName>,
    is_inverted: bool,
    length: i64,
}

impl Equation<'_> {
    fn is_continued_by(&self, next: &Self) -> bool {
        let follows = |(own, next): (&&BitName, &&BitName)| {
            let index = own.index.and_then(|it| it.checked_sub(self.length));
            own.wire == next.wire && index.is_some() && index == next.index
        };
        (self.is_inverted, self.bits.len()) == (next.is_inverted, next.bits.len())
            && self.bits.iter().zip(&next.bits).all(follows)
    }

    fn text(&self, sign: &str) -> String {
        let mut names = self.bits.iter().map(|name| match name.index {
            Some(index) if self.length > 1 => {
                format!(
                    "{}[{index}:{}]",
                    visible(&name.wire),
                    index - (self.length - 1)
                )
            }
            _ => visible(&name.to_string()).into_owned(),
        });
        let left = names.next().unwrap_or_default();
        let right = match (
            Vec::from_iter(names).join(" ⊕ "),
            self.bits.len(),
            self.is_inverted,
        ) {
            (_, 1, false) => "0".into(),
            (_, 1, true) if self.length > 1 => "all ones".into(),
            (_, 1, true) => "1".into(),
            (sum, _, false) => sum,
            (sum, 2, true) => format!("¬{sum}"),
            (sum, _, true) => format!("¬({sum})"),
        };
        format!("{left} {sign} {right}")
    }
}

fn order(name: &BitName) -> (&str, Reverse<Option<i64>>) {
    (&name.wire, Reverse(name.index))
}

impl Names {
    fn equation<'a>(&'a self, name: &'a BitName, is_inverted: bool, terms: &Terms) -> Equation<'a> {
        let named = terms
            .iter()
            .filter(|&&it| it != 0)
            .map(|&it| &self.terms[it as usize]);
        let negations = named.clone().filter(|it| it.1).count() + usize::from(terms.contains(&0));
        let mut bits = Vec::from_iter(named.map(|it| &it.0));
        bits.arrange_by(|a, b| order(a).cmp(&order(b)));
        bits.insert(0, name);
        Equation {
            bits,
            is_inverted: is_inverted ^ (negations % 2 == 1),
            length: 1,
        }
    }

    fn lines(&self, map: &Map) -> Vec<String> {
        let outputs = self.outputs.iter().zip(&map.written);
        let outputs = outputs.map(|(name, terms)| self.equation(name, false, terms));
        let registers = self.terms.iter().zip(&map.next).skip(1);
        let registers = registers.map(|(name, terms)| self.equation(&name.0, name.1, terms));
        let side = |mut equations: Vec<Equation>, sign| {
            equations.arrange_by(|a, b| order(a.bits[0]).cmp(&order(b.bits[0])));
            equations.dedup_by(|next, run| {
                let is_continued = run.is_continued_by(next);
                run.length += i64::from(is_continued);
                is_continued
            });
            Vec::from_iter(equations.iter().map(|it| it.text(sign)))
        };
        let written = side(outputs.collect(), "=")
            .into_iter()
            .map(|it| format!("write {it}"));
        let waits = (!map.is_ready).then(|| "the input word stays".into());
        written
            .chain(side(registers.collect(), "←"))
            .chain(waits)
            .collect()
    }
}

/// `clocks 0–62 and 64`.
fn stretches(clocks: &[usize]) -> String {
    let runs = clocks.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    let plural = if clocks.len() == 1 { "" } else { "s" };
    format!(
        "clock{plural} {}",
        listing(Vec::from_iter(runs).into_iter())
    )
}

/// For each map, a heading that says when it holds, and its equations, indented.
pub(super) fn equations<'a>(
    schedule: &'a Schedule,
    names: &'a Names,
) -> impl Iterator<Item = String> + 'a {
    let (transient, period) = schedule.clocks.split_at(schedule.loop_start);
    let mut uses = vec![[Vec::new(), Vec::new()]; schedule.maps.len()];
    for (part, clocks) in [transient, period].into_iter().enumerate() {
        (clocks.iter().enumerate()).for_each(|(clock, &map)| uses[map as usize][part].push(clock));
    }
    schedule
        .maps
        .iter()
        .zip(uses)
        .flat_map(move |(map, [early, late])| {
            let first =
                (!early.is_empty()).then(|| format!("{} after the reset", stretches(&early)));
            let later = (!late.is_empty()).then(|| {
                let own = match period.len() {
                    1 => "every clock".into(),
                    length => format!("{} of every {}", stretches(&late), thousands(length)),
                };
                match transient.len() {
                    0 => own,
                    length => format!("{own} after the first {}", count(length, "clock")),
                }
            });
            let when = Vec::from_iter(first.into_iter().chain(later)).join(", and ");
            let lines = names.lines(map).into_iter().map(|line| format!("  {line}"));
            [format!("On {when}:")].into_iter().chain(lines)
        })
}
