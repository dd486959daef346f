//! Naming a state by the values of its registers, as in `count=011 busy=1`.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::netlist::Netlist;
use super::program::Program;
use crate::formats::ports::listing;

/// Past this, a name leaves out the registers' names, and past it again it is a number.
const LONGEST: usize = 72;

pub(super) struct Namer {
    /// The text before each vector, and the place and sense of each of its bits.
    fields: Vec<(String, Vec<(usize, bool)>)>,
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
        let length = bits + vectors.iter().map(|it| it.0.len() + 1).sum::<usize>();
        let notice = (length > LONGEST && bits <= LONGEST).then(|| {
            let wires: Vec<&str> = vectors.iter().map(|it| it.0).collect();
            let wires = listing(wires.into_iter().map(String::from));
            format!("a state's name gives the values of {wires}")
        });
        let field = |(wire, mut places): (&str, Vec<usize>)| {
            places.sort_by_key(|&it| Reverse(register(it).name.as_ref().map(|name| name.index)));
            let is_bare = wire.is_empty() || length > LONGEST;
            let bits = places.into_iter().map(|it| (it, register(it).is_inverted));
            let label = if is_bare {
                String::new()
            } else {
                format!("{wire}=")
            };
            (label, bits.collect())
        };
        let fields = vectors.into_iter().filter(|_| bits <= LONGEST).map(field);
        Self {
            fields: fields.collect(),
            notice,
        }
    }

    pub fn name(&self, program: &Program, state: &[u64], number: usize) -> String {
        if self.fields.is_empty() {
            return number.to_string();
        }
        let mut name = String::with_capacity(LONGEST);
        for (label, bits) in &self.fields {
            if !name.is_empty() {
                name.push(' ');
            }
            name.push_str(label);
            name.extend(bits.iter().map(
                |&(place, is_inverted)| match program.value(state, place) {
                    Some(value) if value == is_inverted => '0',
                    Some(_) => '1',
                    None => 'x',
                },
            ));
        }
        name
    }
}
