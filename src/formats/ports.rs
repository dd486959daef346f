//! A circuit's ports as people see them, each with a role: the one it was given, or else the one
//! that its name suggests. A suggestion is only ever shown, never acted on.

use super::options::ImportOptions;
use crate::support::text::{thousands, visible};

/// How many names a message lists.
const LISTED: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    None,
    Data,
    /// With the active level.
    Valid(bool),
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
pub(crate) struct Ports(pub Vec<Port>);

/// Names between commas, cut short when they are many.
pub(crate) fn listing(names: impl ExactSizeIterator<Item = String>) -> String {
    let more = names.len().saturating_sub(LISTED);
    let listed = names.take(LISTED).collect::<Vec<_>>().join(", ");
    match more {
        _ if listed.is_empty() => "none".into(),
        0 => listed,
        _ => format!("{listed} and {} more", thousands(more)),
    }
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
    fn given_role(&self, options: &ImportOptions) -> Option<Role> {
        let value = |setting: &String| {
            let value = setting.strip_prefix(&self.name)?.strip_prefix('=');
            value.map(String::from)
        };
        let is_in = |list: &Option<String>| {
            (list.iter().flat_map(|list| list.split(','))).any(|name| name == self.name)
        };
        if is_in(if self.is_input {
            &options.data_in
        } else {
            &options.data_out
        }) {
            Some(Role::Data)
        } else if self.is_input {
            let reset = options.reset.iter().find_map(value);
            let reset = reset.map(|level| Role::Reset(level != "0"));
            reset.or(options.hold.iter().find_map(value).map(Role::Hold))
        } else {
            let level = options.valid.as_ref().and_then(value);
            let level = level.or(is_in(&options.valid).then(String::new));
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
        options: &ImportOptions,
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
            options.valid.is_some() || options.data_out.is_some(),
        );
        for (place, port) in ports.iter_mut().enumerate() {
            let suggested = port.suggested_role().map(|role| match role {
                Role::Valid(_) if std::mem::replace(&mut has_valid, true) => Role::None,
                role => role,
            });
            match port.given_role(options).or(suggested) {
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
        Self(ports)
    }

    /// Two sentences that list them.
    pub fn inventory(&self) -> String {
        let [inputs, outputs] = [true, false].map(|is_input| {
            let side = self.0.iter().filter(|port| port.is_input == is_input);
            listing(side.map(Port::label).collect::<Vec<_>>().into_iter())
        });
        format!("Inputs: {inputs}. Outputs: {outputs}")
    }

    /// Puts these roles in place of those in `options`.
    pub fn apply(&self, options: &mut ImportOptions) {
        let data = |is_input| {
            let ports = self.0.iter();
            let ports = ports.filter(|it| it.is_input == is_input && it.role == Role::Data);
            let names: Vec<&str> = ports.map(|port| &*port.name).collect();
            Some(names.join(",")).filter(|names| !names.is_empty())
        };
        (options.data_in, options.data_out) = (data(true), data(false));
        (options.valid, options.reset, options.hold) = (None, Vec::new(), Vec::new());
        for Port { name, role, .. } in &self.0 {
            match role {
                Role::None | Role::Data => {}
                Role::Valid(true) => options.valid = Some(name.clone()),
                Role::Valid(false) => options.valid = Some(format!("{name}=0")),
                Role::Reset(level) => options.reset.push(format!("{name}={}", u8::from(*level))),
                Role::Hold(value) => options.hold.push(format!("{name}={value}")),
            }
        }
    }

    /// The flags that give these roles, as a shell takes them.
    pub fn flags(&self) -> String {
        let mut options = ImportOptions::default();
        self.apply(&mut options);
        let flags = [
            ("data-in", options.data_in.as_slice()),
            ("data-out", options.data_out.as_slice()),
            ("valid", options.valid.as_slice()),
            ("reset", &options.reset),
            ("hold", &options.hold),
        ];
        let flags = flags.iter().flat_map(|(flag, values)| {
            values.iter().map(move |value| {
                match value
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "_=,.".contains(c))
                {
                    true => format!("--{flag} {value}"),
                    false => format!("--{flag}='{}'", visible(value).replace('\'', r"'\''")),
                }
            })
        });
        flags.collect::<Vec<_>>().join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_suggest_roles_and_given_ones_stand() {
        let flags = |options: &ImportOptions| {
            let inputs = ["clk", "rst_n", "en", "mode", "raw"].map(|it| (it, 1, it != "clk"));
            let outputs = [("busy", 1), ("q $(x)", 8), ("out_valid", 1)];
            Ports::new(inputs.into_iter(), outputs.into_iter(), options).flags()
        };
        let mut options = ImportOptions::default();
        assert_eq!(
            flags(&options),
            "--data-in raw --data-out='q $(x)' --valid out_valid --reset rst_n=0 --hold en=1 --hold mode=0"
        );
        options.data_in = Some("mode".into());
        options.valid = Some("busy=0".into());
        assert!(flags(&options).starts_with("--data-in mode --data-out='q $(x)' --valid busy=0"));
    }
}
