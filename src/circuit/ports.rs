//! A circuit's ports as people see them, each with a role: the one it was given, or else the one
//! that its name suggests. A suggestion is only ever shown, never acted on.

use super::roles::Roles;
use crate::support::text::{listing, visible};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    None,
    Data,
    /// With the active level.
    Valid(bool),
    /// With the active level.
    Ready(bool),
    /// With the active level.
    Reset(bool),
    Hold(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub name: String,
    pub width: usize,
    pub is_input: bool,
    /// Whether no logic reads it, as for a clock.
    pub is_idle: bool,
    pub role: Role,
}

/// The inputs, then the outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ports {
    pub all: Vec<Port>,
}

/// Whether a part of the name, between underscores, is one of `words` or starts or ends with a stem.
fn has_part(name: &str, words: &[&str], stems: &[&str]) -> bool {
    let name = name.to_lowercase();
    name.split(|c: char| !c.is_alphabetic())
        .any(|part| words.contains(&part) || stems.iter().any(|stem| part.contains(stem)))
}

pub(crate) fn is_named_like_a_clock(name: &str) -> bool {
    has_part(name, &["ck"], &["clk", "clock"]) && !is_named_like_a_strobe(name)
}

fn is_named_like_a_strobe(name: &str) -> bool {
    let words = [
        "en", "ena", "ce", "we", "dv", "stb", "vld", "rdy", "syn", "ok",
    ];
    has_part(name, &words, &["enable", "valid", "strobe", "ready"])
}

impl Port {
    fn given_role(&self, given: &Roles) -> Option<Role> {
        let value = |setting: &String| {
            let value = setting.strip_prefix(&self.name)?.strip_prefix('=');
            value.map(String::from)
        };
        let is_in = |list: &Option<String>| {
            (list.iter().flat_map(|list| list.split(','))).any(|name| name == self.name)
        };
        if is_in(if self.is_input {
            &given.data_in
        } else {
            &given.data_out
        }) {
            Some(Role::Data)
        } else if self.is_input {
            let reset = given.reset.iter().find_map(value);
            let reset = reset.map(|level| Role::Reset(level != "0"));
            reset.or(given.hold.iter().find_map(value).map(Role::Hold))
        } else {
            let level = given.valid.as_ref().and_then(value);
            let level = level.or(is_in(&given.valid).then(String::new));
            level.map(|level| Role::Valid(level != "0"))
        }
    }

    /// Any role but that of the data.
    fn suggested_role(&self) -> Option<Role> {
        let name = &self.name;
        let is_high = !has_part(
            name,
            &["n", "ni", "b", "l"],
            &["rstn", "resetn", "nrst", "nreset"],
        );
        if self.is_idle {
            Some(Role::None)
        } else if self.width > 1 {
            None
        } else if !self.is_input {
            is_named_like_a_strobe(name).then_some(Role::Valid(is_high))
        } else if has_part(name, &[], &["rst", "reset"])
            && !has_part(name, &["first", "burst"], &[])
        {
            Some(Role::Reset(is_high))
        } else {
            is_named_like_a_strobe(name).then(|| Role::Hold(u8::from(is_high).to_string()))
        }
    }

    /// Its name, with its width if it is a vector.
    pub fn label(&self) -> String {
        let name: String = visible(&self.name).chars().take(60).collect();
        match self.width {
            1 => name,
            width => format!("{name} ({width} bits)"),
        }
    }
}

impl Ports {
    /// From each input's name, width and whether logic reads it, and each output's name and width.
    pub fn new<'a>(
        inputs: impl Iterator<Item = (&'a str, usize, bool)>,
        outputs: impl Iterator<Item = (&'a str, usize)>,
        given: &Roles,
    ) -> Self {
        let port = |name: &str, width, is_input, is_idle| Port {
            name: name.into(),
            width,
            is_input,
            is_idle,
            role: Role::None,
        };
        let inputs = inputs.map(|(name, width, is_used)| port(name, width, true, !is_used));
        let outputs = outputs.map(|(name, width)| port(name, width, false, false));
        let mut ports: Vec<Port> = inputs.chain(outputs).collect();
        let (mut open, mut has_valid) = (
            Vec::new(),
            given.valid.is_some() || given.data_out.is_some(),
        );
        for (place, port) in ports.iter_mut().enumerate() {
            let suggested = port.suggested_role().map(|role| match role {
                Role::Valid(_) if std::mem::replace(&mut has_valid, true) => Role::None,
                role => role,
            });
            match port.given_role(given).or(suggested) {
                Some(role) => port.role = role,
                None => open.push(place),
            }
        }
        for is_input in [true, false] {
            let has_data =
                (ports.iter()).any(|it| it.is_input == is_input && it.role == Role::Data);
            let mut side = open.clone();
            side.retain(|&place| ports[place].is_input == is_input);
            let data = side.iter().rev().copied().max_by_key(|&place| {
                let Port { name, width, .. } = &ports[place];
                let words = ["d", "q", "in", "out", "din", "dout", "raw", "bit"];
                (has_part(name, &words, &["data"]), *width)
            });
            for place in side {
                if Some(place) == data && !has_data {
                    ports[place].role = Role::Data;
                } else if is_input {
                    ports[place].role = Role::Hold("0".into());
                }
            }
        }
        Self { all: ports }
    }

    /// Two sentences that list them.
    pub fn inventory(&self) -> String {
        let [inputs, outputs] = [true, false].map(|is_input| {
            let side = self.all.iter().filter(|port| port.is_input == is_input);
            listing(side.map(Port::label).collect::<Vec<_>>().into_iter())
        });
        format!("Inputs: {inputs}. Outputs: {outputs}")
    }

    /// `given`, with the roles of these ports in place of its own.
    pub fn roles(&self, given: &Roles) -> Roles {
        let data = |is_input| {
            let ports = self.all.iter();
            let ports = ports.filter(|it| it.is_input == is_input && it.role == Role::Data);
            let names: Vec<&str> = ports.map(|port| &*port.name).collect();
            Some(names.join(",")).filter(|names| !names.is_empty())
        };
        let mut roles = Roles {
            data_in: data(true),
            data_out: data(false),
            valid: None,
            ready: None,
            reset: Vec::new(),
            hold: Vec::new(),
            ..given.clone()
        };
        for Port { name, role, .. } in &self.all {
            let at_level = |is_high| Some(format!("{name}{}", if is_high { "" } else { "=0" }));
            match role {
                Role::None | Role::Data => {}
                Role::Valid(level) => roles.valid = at_level(*level),
                Role::Ready(level) => roles.ready = at_level(*level),
                Role::Reset(level) => roles.reset.push(format!("{name}={}", u8::from(*level))),
                Role::Hold(value) => roles.hold.push(format!("{name}={value}")),
            }
        }
        roles
    }
}
