//! A circuit's options as the text of their flags, which a comment in Verilog or a session holds.

use super::options::ImportOptions;
use crate::circuit::roles::{BitOrder, Roles, selections};
use crate::support::text::{quoted, visible};

/// A flag without its dashes, and its value.
pub(crate) type Setting = (String, String);

/// The flags that give ports a role. A port has one role at most.
const ROLES: [&str; 6] = ["data-in", "data-out", "valid", "ready", "reset", "hold"];
const REPEATABLE: [&str; 5] = ["reset", "hold", "param", "define", "with"];

/// The flags that are fields of [`ImportOptions`], between spaces.
const FIELDS: &str = "from dialect zero isymbols osymbols acceptor initial input-alphabet \
    output-alphabet columns data-in data-out serial valid ready reset hold dont-care top param define \
    with yosys-seconds yosys-memory";

/// A reader's message for a program, which has no flags: `--data-in` becomes `options.data_in`. What
/// is quoted from the file stays as it is.
pub(crate) fn as_options(message: &str) -> String {
    let (mut result, mut is_quoted) = (String::new(), false);
    for word in message.split_inclusive([' ', '(']) {
        let flag = word
            .strip_prefix("--")
            .filter(|_| !is_quoted)
            .unwrap_or_default();
        let length = flag.find(|c: char| !c.is_ascii_lowercase() && c != '-');
        let (name, rest) = flag.split_at(length.unwrap_or(flag.len()));
        match FIELDS.split(' ').any(|field| field == name) {
            true => result.extend(["options.", &name.replace('-', "_"), rest]),
            false => result += word,
        }
        is_quoted ^= word.matches('`').count() % 2 == 1;
    }
    result
}

/// Splits `--flag value --flag=value …` as a shell does.
pub(crate) fn settings(text: &str) -> Result<Vec<Setting>, String> {
    let mut words = shlex::split(text)
        .ok_or("a quote is not closed")?
        .into_iter();
    let mut found = Vec::new();
    while let Some(word) = words.next() {
        let flag = word.strip_prefix("--");
        let flag = flag.ok_or_else(|| format!("expected a flag, not {}", quoted(&word)))?;
        found.push(match flag.split_once('=') {
            Some((flag, value)) => (flag.into(), value.into()),
            None => {
                let value = words.next().filter(|value| !value.starts_with("--"));
                let value = value.ok_or_else(|| format!("{} has no value", quoted(&word)))?;
                (flag.into(), value)
            }
        });
    }
    Ok(found)
}

impl ImportOptions {
    pub(crate) fn roles(&self) -> Roles {
        Roles {
            data_in: self.data_in.clone(),
            data_out: self.data_out.clone(),
            valid: self.valid.clone(),
            ready: self.ready.clone(),
            reset: self.reset.clone(),
            hold: self.hold.clone(),
            dont_care: self.dont_care,
            serial: self.serial,
            input_alphabet: self.input_alphabet.clone(),
            output_alphabet: self.output_alphabet.clone(),
            keeps_timing: self.keeps_timing,
        }
    }

    /// These options with other roles.
    pub(crate) fn with_roles(&self, roles: Roles) -> Self {
        Self {
            data_in: roles.data_in,
            data_out: roles.data_out,
            valid: roles.valid,
            ready: roles.ready,
            reset: roles.reset,
            hold: roles.hold,
            dont_care: roles.dont_care,
            serial: roles.serial,
            ..self.clone()
        }
    }

    /// The flags that bear on a circuit, with their values.
    fn circuit_settings(&self) -> Vec<(&'static str, String)> {
        let one = |value: Option<String>| Vec::from_iter(value);
        let list = |names: &Option<Vec<String>>| one(names.as_ref().map(|it| it.join(",")));
        let order = |order| if order == BitOrder::Msb { "msb" } else { "lsb" }.into();
        let paths = self.with.iter().map(|path| path.to_string_lossy().into());
        let flags = [
            ("data-in", one(self.data_in.clone())),
            ("data-out", one(self.data_out.clone())),
            ("serial", one(self.serial.map(order))),
            ("valid", one(self.valid.clone())),
            ("ready", one(self.ready.clone())),
            ("reset", self.reset.clone()),
            ("hold", self.hold.clone()),
            (
                "dont-care",
                one(self.dont_care.map(|it| u8::from(it).to_string())),
            ),
            ("input-alphabet", list(&self.input_alphabet)),
            ("output-alphabet", list(&self.output_alphabet)),
            ("top", one(self.top.clone())),
            ("param", self.param.clone()),
            ("define", self.define.clone()),
            ("with", paths.collect()),
        ];
        let each = |(flag, values): (_, Vec<_>)| values.into_iter().map(move |it| (flag, it));
        flags.into_iter().flat_map(each).collect()
    }

    /// Takes one flag that bears on a circuit.
    pub(crate) fn set(&mut self, flag: &str, value: &str) -> Result<(), String> {
        let is_given = self.circuit_settings().iter().any(|it| it.0 == flag);
        if is_given && !REPEATABLE.contains(&flag) {
            return Err(format!("--{flag} is given twice"));
        }
        let list = || Some(value.split(',').map(String::from).collect());
        match (flag, &*value.to_lowercase()) {
            ("data-in", _) => self.data_in = Some(value.into()),
            ("data-out", _) => self.data_out = Some(value.into()),
            ("serial", "msb") => self.serial = Some(BitOrder::Msb),
            ("serial", "lsb") => self.serial = Some(BitOrder::Lsb),
            ("serial", _) => return Err("--serial is msb or lsb".into()),
            ("valid", _) => self.valid = Some(value.into()),
            ("ready", _) => self.ready = Some(value.into()),
            ("reset", _) => self.reset.push(value.into()),
            ("hold", _) => self.hold.push(value.into()),
            ("dont-care", "0" | "1") => self.dont_care = Some(value == "1"),
            ("dont-care", _) => return Err("--dont-care is 0 or 1".into()),
            ("input-alphabet", _) => self.input_alphabet = list(),
            ("output-alphabet", _) => self.output_alphabet = list(),
            ("top", _) => self.top = Some(value.into()),
            ("param", _) => self.param.push(value.into()),
            ("define", _) => self.define.push(value.into()),
            ("with", _) => self.with.push(value.into()),
            _ => {
                return Err(format!(
                    "{} is no flag of a circuit",
                    quoted(&format!("--{flag}"))
                ));
            }
        }
        Ok(())
    }

    /// The inverse of [`flags`](Self::flags).
    pub(crate) fn from_flags(text: &str) -> Result<Self, String> {
        let mut options = Self::default();
        for (flag, value) in settings(text)? {
            options.set(&flag, &value)?;
        }
        Ok(options)
    }

    /// The flags that bear on a circuit, as a shell takes them.
    pub(crate) fn flags(&self) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_=,./-".contains(c);
        let flags = self.circuit_settings().into_iter().map(|(flag, value)| {
            match value.chars().all(is_plain) && value.starts_with(|c| !"-=".contains(c)) {
                true => format!("--{flag} {value}"),
                false => format!("--{flag}='{}'", visible(&value).replace('\'', r"'\''")),
            }
        });
        flags.collect::<Vec<_>>().join(" ")
    }

    /// Reads the flags that the command line takes for a file of another tool.
    #[cfg(feature = "cli")]
    pub(crate) fn parse(flags: &str) -> Result<Box<Self>, String> {
        use clap::{Args, FromArgMatches};

        let parser = clap::Command::new("open")
            .no_binary_name(true)
            .disable_help_flag(true);
        // Only a quote that opens a value is a shell's: that of 8'h1f is Verilog's.
        let words = shlex::split(flags).filter(|_| {
            [" '", " \"", "='", "=\""]
                .iter()
                .any(|it| flags.contains(it))
        });
        let words = words.unwrap_or_else(|| flags.split_whitespace().map(String::from).collect());
        let matches = Self::augment_args(parser).try_get_matches_from(words);
        let options = matches.and_then(|matches| Self::from_arg_matches(&matches));
        options.map(Box::new).map_err(|error| {
            let message = error.to_string();
            let cause = message.split("\n\n").next().unwrap_or_default();
            let words: Vec<&str> = cause
                .trim_start_matches("error:")
                .split_whitespace()
                .collect();
            words.join(" ")
        })
    }

    /// Like [`or`](Self::or), for every option and not only those of a circuit.
    pub(crate) fn over(&self, fallback: &Self) -> Self {
        let (own, other) = (self.or(fallback), fallback.clone());
        Self {
            from: own.from.or(other.from),
            dialect: own.dialect.or(other.dialect),
            zero: own.zero.or(other.zero),
            isymbols: own.isymbols.or(other.isymbols),
            osymbols: own.osymbols.or(other.osymbols),
            acceptor: own.acceptor || other.acceptor,
            initial: own.initial.or(other.initial),
            columns: own.columns.or(other.columns),
            yosys_seconds: own.yosys_seconds.or(other.yosys_seconds),
            yosys_memory: own.yosys_memory.or(other.yosys_memory),
            ..own
        }
    }

    /// These options, and those of `fallback` that they do not override: a flag overrides the same
    /// flag, a parameter or a macro the one of its name, and a port's role any other for that port.
    pub(crate) fn or(&self, fallback: &Self) -> Self {
        let (own, mut merged) = (self.circuit_settings(), self.clone());
        let name = |value: &str| value.split('=').next().unwrap_or_default().to_owned();
        for (flag, value) in fallback.circuit_settings() {
            let is_overridden = own.iter().any(|(own_flag, own_value)| {
                if !ROLES.contains(&flag) || !ROLES.contains(own_flag) {
                    return *own_flag == flag && name(own_value) == name(&value);
                }
                let (ours, theirs) = (selections(own_value), selections(&value));
                (ours.iter()).any(|one| theirs.iter().any(|other| one.overlaps(other)))
            });
            if !is_overridden {
                // It fails only for a flag that is given already, and then ours stands.
                let _ = merged.set(flag, &value);
            }
        }
        merged
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_read_as_they_are_written() {
        let text = r#"--data-in='bus[3:0]' --data-out='q $(x)' --serial lsb --ready busy=0 --hold en=1 --dont-care 0 --param='SEED=8'\''h1f' --param='MODE="XOR"' --with ../rtl"#;
        let options = ImportOptions::from_flags(text).unwrap();
        assert_eq!(options.param, ["SEED=8'h1f", "MODE=\"XOR\""]);
        assert_eq!(options.flags(), text);
        for (text, cause) in [
            ("--valid a --valid b", "--valid is given twice"),
            ("--valid --hold a=1", "`--valid` has no value"),
            ("--from dot", "`--from` is no flag of a circuit"),
        ] {
            assert_eq!(ImportOptions::from_flags(text).unwrap_err(), cause);
        }
    }

    #[test]
    fn a_program_is_told_of_options_and_not_of_flags() {
        assert_eq!(
            as_options(
                "--data-in: no `a --top b` (--dialect sage); run ghdl --synth, or give --dont-care."
            ),
            "options.data_in: no `a --top b` (options.dialect sage); run ghdl --synth, or give options.dont_care."
        );
    }

    #[test]
    fn a_flag_overrides_its_like_and_a_role_any_other_for_its_port() {
        let [own, fallback] = [
            "--data-in en --hold m[0]=1 --param W=2",
            "--data-in d --data-out q --hold en=1 --hold m[1]=0 --hold m[0]=0 --param W=8 --param N=1",
        ]
        .map(|text| ImportOptions::from_flags(text).unwrap());
        assert_eq!(
            own.or(&fallback).flags(),
            "--data-in en --data-out q --hold='m[0]=1' --hold='m[1]=0' --param W=2 --param N=1"
        );
    }
}
