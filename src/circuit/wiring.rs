//! The signals that the roles name.

use foldhash::HashMap;
use num_bigint::BigUint;

use super::graph::Signal;
use super::netlist::{BitName, Netlist, Port};
use super::roles::{Roles, Selection, port_and_is_low};
use crate::support::text::{count, listing, nearest, quoted};

/// Of the data. Only a linear circuit may have more than a machine word.
const MAX_WIDTH: usize = 8_192;

#[derive(Debug)]
pub(super) struct Wiring {
    /// The nodes of the input symbol, most significant first.
    pub data_in: Vec<usize>,
    pub data_out: Vec<Signal>,
    /// For the bits of those two.
    pub input_names: Vec<BitName>,
    pub output_names: Vec<BitName>,
    pub valid: Signal,
    pub ready: Signal,
    /// By node.
    pub held: HashMap<usize, bool>,
    /// The active levels, by node.
    pub resets: HashMap<usize, bool>,
}

impl Wiring {
    pub fn new(netlist: &Netlist, roles: &Roles) -> Result<Self, String> {
        let (Some(data_in), Some(data_out)) = (&roles.data_in, &roles.data_out) else {
            return Err("a circuit needs the roles of its ports: --data-in PORT and --data-out PORT, and if it has them --valid PORT, --ready PORT, --reset PORT=LEVEL and --hold PORT=VALUE".into());
        };
        let mut flag_of = HashMap::default();
        let mut inputs = |flag: &'static str, name: &str| {
            let (names, signals) = find(netlist, "input", flag, name)?;
            let nodes: Vec<usize> = signals.iter().map(|signal| signal.node()).collect();
            match nodes.iter().find_map(|&node| flag_of.insert(node, flag)) {
                Some(other) => Err(format!("--{flag}: {} is in --{other} too", quoted(name))),
                None => Ok((names, nodes)),
            }
        };
        let (input_names, data_in) = inputs("data-in", data_in)?;
        let mut settings = |flag: &'static str, given: &[String]| {
            let mut values = HashMap::default();
            for setting in given {
                let (name, value) = setting.rsplit_once('=').ok_or_else(|| {
                    let setting = quoted(setting);
                    format!("--{flag}: {setting} has no value; put =0 or =1 after it")
                })?;
                let (_, nodes) = inputs(flag, name)?;
                let bits = bits(value.trim(), nodes.len())
                    .map_err(|cause| format!("--{flag} {}: {cause}", quoted(setting)))?;
                values.extend(nodes.into_iter().zip(bits));
            }
            Ok::<_, String>(values)
        };
        let (resets, held) = (
            settings("reset", &roles.reset)?,
            settings("hold", &roles.hold)?,
        );
        let (output_names, data_out) = find(netlist, "output", "data-out", data_out)?;
        let wiring = Self {
            resets,
            held,
            data_out,
            input_names,
            output_names,
            valid: strobe(netlist, "valid", roles.valid.as_deref())?,
            ready: strobe(netlist, "ready", roles.ready.as_deref())?,
            data_in,
        };
        for (flag, width) in [
            ("data-in", wiring.data_in.len()),
            ("data-out", wiring.data_out.len()),
        ] {
            if width > MAX_WIDTH {
                return Err(format!(
                    "--{flag} has {width} bits, and the limit is {MAX_WIDTH}; name some of them, as in PORT[7:0]"
                ));
            }
        }
        Ok(wiring)
    }

    /// The bit that the input symbol `value` puts on a node.
    pub fn data_bit(&self, node: usize, value: u64) -> Option<bool> {
        let place = self.data_in.iter().rev().position(|&it| it == node)?;
        Some(value.unbounded_shr(place as u32) & 1 == 1)
    }
}

/// `PORT`, or `PORT=0` for one that is active low. One that is not given is always active.
fn strobe(netlist: &Netlist, flag: &str, given: Option<&str>) -> Result<Signal, String> {
    let Some(given) = given else {
        return Ok(Signal::TRUE);
    };
    let (name, is_low) = port_and_is_low(given);
    match find(netlist, "output", flag, name)?.1[..] {
        [signal] => Ok(signal.inverted_if(is_low)),
        ref bits => Err(format!(
            "--{flag}: {} has {}, but must have one",
            quoted(name),
            count(bits.len(), "bit")
        )),
    }
}

/// The bits of `a`, `a[3]`, `a[7:4]`, or of several such between commas.
fn find(
    netlist: &Netlist,
    side: &str,
    flag: &str,
    names: &str,
) -> Result<(Vec<BitName>, Vec<Signal>), String> {
    let ports = if side == "input" {
        &netlist.inputs
    } else {
        &netlist.outputs
    };
    let port = |name: &str| ports.iter().find(|port| port.name == name.trim());
    let whole = |port: &Port| {
        let name = |index| BitName {
            wire: port.name.clone(),
            index: (port.bits.len() > 1).then_some(index),
            is_ascending: port.bits.first().map(|it| it.0) < port.bits.last().map(|it| it.0),
        };
        Vec::from_iter(port.bits.iter().map(|bit| (name(bit.0), bit.1)))
    };
    let part = |name: &str| {
        let Selection { name, range } = Selection::parse(name);
        let (port, (first, last)) = (port(name)?, range?);
        let place = |index: i64| port.bits.iter().position(|bit| bit.0 == index);
        let (first, last) = (place(first)?, place(last)?);
        let mut bits = whole(port)[first.min(last)..=first.max(last)].to_vec();
        if first > last {
            bits.reverse();
        }
        Some(bits)
    };
    if let Some(port) = port(names) {
        return Ok(whole(port).into_iter().unzip());
    }
    let mut bits = Vec::new();
    for name in names.split(',') {
        let found = port(name).map(whole).or_else(|| part(name));
        bits.extend(found.ok_or_else(|| {
            format!(
                "--{flag}: there is no {side} {}{}",
                quoted(name),
                near_net(netlist, name)
            )
        })?);
    }
    Ok(bits.into_iter().unzip())
}

/// Points to the inner nets that a wrong name may mean: those that end in it, or the nearest.
fn near_net(netlist: &Netlist, wrong: &str) -> String {
    let (wrong, nets) = (
        Selection::parse(wrong).name,
        netlist.inner_nets.iter().map(String::as_str),
    );
    let is_leaf = |net: &&str| {
        net.strip_suffix(wrong)
            .is_some_and(|path| path.ends_with('.'))
    };
    let mut found = Vec::from_iter(nets.clone().filter(is_leaf).take(4));
    if found.is_empty() {
        found.extend(
            nearest(wrong, nets).filter(|net| (1..3).contains(&strsim::osa_distance(net, wrong))),
        );
    }
    match found.is_empty() {
        true => String::new(),
        false => format!(
            ", but inside there is {}",
            listing(found.into_iter().map(quoted))
        ),
    }
}

/// A value as `width` bits, most significant first.
fn bits(text: &str, width: usize) -> Result<Vec<bool>, String> {
    let text = text.replace('_', "").to_lowercase();
    // As a decimal, a digit for each bit would either start with 0 or not fit.
    let is_bit_string = text.len() == width && text.chars().all(|c| "01".contains(c));
    let based = text.split_once('\'').map(|parts| parts.1);
    let based = based.or_else(|| text.strip_prefix('0'));
    let (radix, digits) = match based.and_then(|rest| rest.split_at_checked(1)) {
        Some(("b", digits)) => (2, digits),
        Some(("o", digits)) => (8, digits),
        Some(("d", digits)) => (10, digits),
        Some(("h" | "x", digits)) => (16, digits),
        _ => (if is_bit_string { 2 } else { 10 }, &*text),
    };
    let value = BigUint::parse_bytes(digits.as_bytes(), radix)
        .ok_or("the value is not a number such as 1, 0b0110 or 0x1f")?;
    if value.bits() > width as u64 {
        return Err(format!("the value does not fit {}", count(width, "bit")));
    }
    Ok((0..width as u64).rev().map(|at| value.bit(at)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_may_be_written_in_any_usual_way() {
        for text in ["10", "1010", "0b1010", "0xA", "4'b10_10", "'ha", "4'd10"] {
            assert_eq!(bits(text, 4), Ok(vec![true, false, true, false]), "{text}");
        }
        assert_eq!(bits("10", 2), Ok(vec![true, false]));
        assert!(bits("2", 1).unwrap_err().contains("does not fit 1 bit"));
        assert!(bits("high", 1).unwrap_err().contains("not a number"));
    }
}
