//! The machine, its source and the matcher together, up to the first *hit*: the transition that
//! completes the block. The weight of a path, times α of its end, is the chance that the run takes it.

use foldhash::HashMap;

use super::matcher::Matcher;
use crate::analysis::Chain;
use crate::exact::{Int, Vector, lcm, times};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

pub(super) struct Walk<'a> {
    pub chain: &'a Chain,
    /// The states from 0 up to this one are initial.
    pub starts: usize,
    /// By state: the next state and the place of the weight, for each transition that is no hit.
    pub edges: CompressedRows<(u32, u32)>,
    /// By state: the weight of its hits times α of their ends, over the chain's denominator and `scale`.
    pub hits: Vec<Int>,
    /// The common denominator of α.
    pub scale: Int,
    /// Whether a hit can still follow each state.
    pub is_open: Vec<bool>,
}

impl<'a> Walk<'a> {
    /// `futures` is α for each component, or `None` where it is 1 throughout.
    pub fn new(
        chain: &'a Chain,
        futures: Option<&[Vector]>,
        places: &[Option<Symbol>],
        control: &Control,
    ) -> Result<Self> {
        control.begin("looking for the block", 0);
        let scale =
            (futures.into_iter().flatten()).fold(Int::ONE, |all, it| lcm(&all, &it.denominator));
        let alpha = |state: State| {
            let (component, place) = chain.home(state);
            futures.map_or(Int::ONE, |all| {
                &all[component].numerators[place] * (&scale / &all[component].denominator)
            })
        };
        let starts = chain
            .trim
            .starts(&chain.machine)
            .filter(|&it| !alpha(it).is_zero());
        let mut pairs = Vec::from_iter(starts.map(|state| (state, 0)));
        let (starts, mut numbers) = (
            pairs.len(),
            HashMap::from_iter(pairs.iter().copied().zip(0..)),
        );
        let (mut matcher, mut edges) = (Matcher::new(places), CompressedRows::default());
        let (mut hits, mut row) = (Vec::new(), Vec::new());
        while let Some(&(state, matched)) = pairs.get(hits.len()) {
            control.check()?;
            let mut hit = Int::ZERO;
            for &place in chain.trim.leaving(state) {
                let transition = chain.transition(place);
                let future = alpha(transition.to);
                match matcher.after(matched, transition.write(), control)? {
                    _ if future.is_zero() => {}
                    None => hit += times(chain.weight(place), &future),
                    Some(matched) => {
                        let to =
                            *numbers
                                .entry((transition.to, matched))
                                .or_insert_with_key(|&pair| {
                                    pairs.push(pair);
                                    pairs.len() as u32 - 1
                                });
                        row.push((to, chain.weight_id(place)));
                    }
                }
            }
            edges.push(row.drain(..));
            hits.push(hit);
            if edges.member_count() > MAX_TRANSITIONS {
                return Err(Error::Limit(format!(
                    "looking for this block takes more than {} transitions; use a shorter one, or fewer free places",
                    thousands(MAX_TRANSITIONS)
                )));
            }
        }
        let backwards = (0..)
            .zip(edges.iter())
            .flat_map(|(from, row)| row.iter().map(move |it| (it.0, from)));
        let hitting = (0..).zip(&hits).filter(|it| !it.1.is_zero()).map(|it| it.0);
        Ok(Self {
            is_open: CompressedRows::new(hits.len(), backwards, control)?
                .reachable(hitting, control)?,
            chain,
            starts,
            edges,
            hits,
            scale,
        })
    }

    pub fn size(&self) -> usize {
        self.hits.len()
    }
}
