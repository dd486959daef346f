//! Naming a state by the values of its registers, as in `busy/count=1/011`.
//!
//! What all the names share comes first, where a narrow pane leaves it out.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::netlist::Netlist;
use super::program::Program;
use crate::support::sort::Arrange;
use crate::support::text::listing;

/// Past this, a name leaves out the registers' names, and past it again it is a number.
const LONGEST: usize = 72;

pub(super) struct Namer {
    head: String,
    /// For each vector, the place and the sense of each of its bits.
    fields: Vec<Vec<(usize, bool)>>,
    /// What the names mean, where they do not show it.
    pub notice: Option<String>,
}

impl Namer {
    /// For these states. A register that is the same in all of them is left out.
    pub fn new<'a>(
        netlist: &Netlist,
        program: &Program,
        states: impl Iterator<Item = &'a [u64]> + Clone,
    ) -> Self {
        let (mut vectors, mut places) = (Vec::<(&str, Vec<usize>)>::new(), HashMap::default());
        let register = |place: usize| &netlist.registers[program.registers[place]];
        for place in 0..program.registers.len() {
            let wire = register(place).name.as_ref().map_or("", |name| &name.wire);
            let vector = *places.entry(wire).or_insert_with(|| {
                vectors.push((wire, Vec::new()));
                vectors.len() - 1
            });
            vectors[vector].1.push(place);
        }
        let varies = |&place: &usize| {
            let mut values = states.clone().map(|state| program.value(state, place));
            let first = values.next();
            values.any(|value| Some(value) != first)
        };
        vectors.retain(|(_, places)| places.iter().any(varies));

        let bits: usize = vectors.iter().map(|it| it.1.len() + 1).sum();
        vectors.retain(|_| bits <= LONGEST);
        let wires: Vec<&str> = vectors.iter().map(|it| it.0).collect();
        let (mut head, mut notice) = (wires.join("/") + "=", None);
        if bits + head.len() > LONGEST && !wires.is_empty() {
            let wires = listing(wires.iter().map(|&wire| wire.into()));
            notice = Some(format!("a state's name gives the values of {wires}"));
        }
        if notice.is_some() || head == "=" {
            head.clear();
        }
        let field = |(_, mut places): (&str, Vec<usize>)| {
            places.arrange_by_key(|&it| {
                Reverse(register(it).name.as_ref().map(|name| name.significance()))
            });
            places
                .into_iter()
                .map(|it| (it, register(it).is_inverted))
                .collect()
        };
        Self {
            head,
            fields: vectors.into_iter().map(field).collect(),
            notice,
        }
    }

    pub fn name(&self, program: &Program, state: &[u64], number: usize) -> String {
        if self.fields.is_empty() {
            return number.to_string();
        }
        let digit = |&(place, is_inverted): &(usize, bool)| match program.value(state, place) {
            Some(value) if value == is_inverted => '0',
            Some(_) => '1',
            None => 'x',
        };
        let mut name = String::with_capacity(LONGEST + 1);
        name.push_str(&self.head);
        for bits in &self.fields {
            name.extend(bits.iter().map(digit).chain(['/']));
        }
        name.pop();
        name
    }
}
