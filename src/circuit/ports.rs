//! A circuit's ports as people see them, each with a role: the one it was given, or else the one
//! that its name suggests. A suggestion is only ever shown, never acted on.

use super::graph::Node;
use super::netlist::Netlist;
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
    /// Whether the user gave it a role, or gave one to some of its bits.
    is_given: bool,
}

/// How suggested roles fared in a short simulation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trial {
    /// The output was known and followed the input.
    Passed {
        needs_dont_care: bool,
        /// Whether the output is too wide for one symbol.
        is_serial: bool,
    },
    /// With the reason.
    Failed(String),
}

/// The inputs, then the outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ports {
    pub all: Vec<Port>,
    pub trial: Option<Trial>,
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
        "en", "ena", "ce", "de", "we", "dv", "stb", "vld", "rdy", "syn", "ok", "done",
    ];
    has_part(name, &words, &["enable", "valid", "strobe", "ready"])
}

fn is_named_active_low(name: &str) -> bool {
    has_part(
        name,
        &["n", "ni", "b", "l"],
        &["rstn", "resetn", "nrst", "nreset", "rstb", "resetb"],
    )
}

/// The part in a handshake that the name of an output of one bit suggests.
pub(super) fn handshake(name: &str) -> Option<Role> {
    let is_high = !is_named_active_low(name);
    if has_part(
        name,
        &["rdy", "ack", "rd", "pop", "next", "req"],
        &["ready", "accept"],
    ) {
        Some(Role::Ready(is_high))
    } else if has_part(name, &[], &["busy", "stall"]) {
        Some(Role::Ready(!is_high))
    } else {
        is_named_like_a_strobe(name).then_some(Role::Valid(is_high))
    }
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
            let level = |flag: &Option<String>| {
                let level = flag.as_ref().and_then(value);
                level
                    .or(is_in(flag).then(String::new))
                    .map(|level| level != "0")
            };
            (level(&given.valid).map(Role::Valid)).or(level(&given.ready).map(Role::Ready))
        }
    }

    /// Any role but that of the data.
    fn suggested_role(&self) -> Option<Role> {
        let (name, is_high) = (&self.name, !is_named_active_low(&self.name));
        if self.is_idle {
            Some(Role::None)
        } else if self.width > 1 {
            None
        } else if !self.is_input {
            // `rd` may as well be a running disparity, so it is remarked on but not suggested.
            handshake(name).map(|role| {
                if has_part(name, &["rd"], &[]) {
                    Role::None
                } else {
                    role
                }
            })
        } else if has_part(name, &["clr", "clear"], &["rst", "reset"])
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
    /// With the roles that are given, and for the other ports those that their names suggest.
    pub fn new(netlist: &Netlist, given: &Roles) -> Self {
        let port = |port: &super::netlist::Port, is_input, is_idle| {
            let named = if is_input {
                given.inputs()
            } else {
                given.outputs()
            };
            Port {
                name: port.name.clone(),
                width: port.bits.len(),
                is_input,
                is_idle,
                role: Role::None,
                is_given: named.iter().any(|it| it.name == port.name),
            }
        };
        let inputs = netlist.inputs.iter().zip(netlist.used_inputs());
        let inputs = inputs.map(|(input, is_used)| port(input, true, !is_used));
        let outputs = netlist
            .outputs
            .iter()
            .map(|output| port(output, false, false));
        let mut ports: Vec<Port> = inputs.chain(outputs).collect();
        let mut open = Vec::new();
        let mut is_taken =
            [&given.valid, &given.ready].map(|it| it.is_some() || given.data_out.is_some());
        for (place, port) in ports.iter_mut().enumerate() {
            let suggested = port.suggested_role().map(|role| match role {
                Role::Valid(_) if std::mem::replace(&mut is_taken[0], true) => Role::None,
                Role::Ready(_) if std::mem::replace(&mut is_taken[1], true) => Role::None,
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
        let mut ports = Self {
            all: ports,
            trial: None,
        };
        if !is_taken[0] {
            ports.take_ready_for_valid(netlist);
        }
        ports
    }

    /// `ready` may also mean that an output is ready. That is likely where the data decide when it
    /// comes, as in an extractor, or where bits are gathered into a wider word.
    fn take_ready_for_valid(&mut self, netlist: &Netlist) {
        let data = |is_input| {
            let ports = self.all.iter().enumerate();
            ports.filter(move |(_, it)| it.is_input == is_input && it.role == Role::Data)
        };
        let [read, written] = [true, false].map(|it| data(it).map(|it| it.1.width).sum::<usize>());
        let inputs = Vec::from_iter(data(true).map(|it| Node::Input(it.0 as u32)));
        let next = netlist.next_values();
        for (port, output) in self.all[netlist.inputs.len()..]
            .iter_mut()
            .zip(&netlist.outputs)
        {
            let Role::Ready(level) = port.role else {
                continue;
            };
            let cone = netlist.graph.cone(&[output.bits[0].1], Some(&next));
            let follows_data = cone
                .iter()
                .any(|&node| inputs.contains(&netlist.graph.node(node)));
            let is_plain = has_part(&port.name, &["rdy"], &["ready"])
                && !has_part(&port.name, &["in", "s", "tready"], &[]);
            if !port.is_given && is_plain && (follows_data || written > read) {
                port.role = Role::Valid(level);
            }
        }
    }

    /// The other roles that ports might have, by place, the likelier first.
    pub(super) fn changes(&self) -> Vec<(usize, Role)> {
        let hold = |value: &str| Role::Hold(value.into());
        let has_valid = self
            .all
            .iter()
            .any(|port| matches!(port.role, Role::Valid(_)));
        let choices = |port: &Port, round| match (&port.role, port.is_input, port.width, round) {
            (&Role::Reset(level), .., 0) => vec![Role::Reset(!level)],
            (Role::Hold(_), _, 1, 0) => vec![hold("0"), hold("1")],
            (Role::Hold(_), _, width, 0) => vec![hold("1"), hold(&"1".repeat(width))],
            (Role::Hold(_), _, 1, 1) => vec![Role::Reset(true), Role::Reset(false)],
            (&Role::Ready(level), .., 0) if !has_valid => vec![Role::Valid(level)],
            (Role::Ready(_), .., 2) => vec![Role::None],
            (Role::Hold(_), .., 2) | (Role::None, false, _, 2) => vec![Role::Data],
            _ => Vec::new(),
        };
        let has_given_data = |is_input| {
            (self.all.iter())
                .any(|it| it.is_input == is_input && it.is_given && it.role == Role::Data)
        };
        let mut changes = Vec::new();
        for round in 0..3 {
            for (place, port) in self.all.iter().enumerate().filter(|it| !it.1.is_given) {
                let mut roles = choices(port, round);
                roles.retain(|it| {
                    *it != port.role && !(*it == Role::Data && has_given_data(port.is_input))
                });
                changes.extend(roles.into_iter().map(|role| (place, role)));
            }
        }
        changes
    }

    /// Gives a port a role. If it becomes the data, the port that was so gives way.
    pub(super) fn assign(&mut self, place: usize, role: Role) {
        let is_input = self.all[place].is_input;
        let side = self.all.iter_mut().filter(|port| port.is_input == is_input);
        for port in side.filter(|port| role == Role::Data && port.role == Role::Data) {
            port.role = if is_input {
                Role::Hold("0".into())
            } else {
                Role::None
            };
        }
        self.all[place].role = role;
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
