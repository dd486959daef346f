//! The part of yosys's JSON netlist that is read.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// An object whose keys keep their order, as ports must.
#[derive(Debug)]
pub(super) struct Listed<T>(pub Vec<(String, T)>);

impl<T> Default for Listed<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Listed<T> {
    pub fn get(&self, key: &str) -> Option<&T> {
        self.0.iter().find(|it| it.0 == key).map(|it| &it.1)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Listed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Listed<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Listed<T>, A::Error> {
                let entries = std::iter::from_fn(|| map.next_entry().transpose());
                entries.collect::<Result<_, _>>().map(Listed)
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

#[derive(Debug, Deserialize)]
pub(super) struct Design {
    pub modules: Listed<Module>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Module {
    pub attributes: Attributes,
    pub ports: Listed<Wire>,
    pub cells: Listed<Cell>,
    pub netnames: Listed<Wire>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Attributes {
    pub top: Option<String>,
    pub blackbox: Option<String>,
    /// `file:line.column-line.column`, or several between bars.
    pub src: Option<String>,
    /// Bits, from the most significant.
    pub init: Option<String>,
    /// Set by the script on the wires that are declared as the registers.
    pub borel_register: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub(super) enum Bit {
    Net(u32),
    /// `0`, `1`, `x` or `z`.
    Constant(char),
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Wire {
    pub direction: String,
    pub hide_name: u8,
    /// From the least significant.
    pub bits: Vec<Bit>,
    offset: i64,
    upto: u8,
    pub attributes: Attributes,
}

impl Wire {
    /// How the source numbers the bit at a place.
    pub fn index(&self, place: usize) -> i64 {
        let place = if self.upto == 0 {
            place
        } else {
            self.bits.len() - 1 - place
        };
        self.offset + place as i64
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub attributes: Attributes,
    pub port_directions: Listed<String>,
    pub connections: Listed<Vec<Bit>>,
}
