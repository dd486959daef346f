//! The flags that say what the input is drawn from, and what the output is compared with.

use std::convert::identity;
use std::path::PathBuf;

use crate::machine::Source;
use crate::machine::source::{about_target, parse_values};
use crate::session::Session;
use crate::session::source_file::open_source;
use crate::support::error::Result;

#[derive(Debug, clap::Args)]
pub(super) struct SourceFlags {
    /// The law of the input, instead of the session's: 1/3,2/3 or, with a row for each word of k
    /// previous letters, '9/10,1/10;1/2,1/2'. With parameters, as in p,1-p, the answers are formulas
    #[arg(long, value_name = "PROBABILITIES", allow_hyphen_values = true, value_parser = Source::with_parameters)]
    source: Option<Source>,
    /// The same, from a table with the columns state, symbol, probability and next, as `borel fit` writes
    #[arg(long, value_name = "PATH", conflicts_with = "source")]
    source_file: Option<PathBuf>,
    /// Fix parameters of the source, as in p=1/3 or a=0.9,b=0.5
    #[arg(long, value_name = "NAME=VALUE")]
    at: Vec<String>,
}

#[derive(Debug, Default, clap::Args)]
pub(super) struct TargetFlags {
    /// Compare the output with this law, written as a source is, and not with the uniform one
    #[arg(long, value_name = "PROBABILITIES", allow_hyphen_values = true, value_parser = parse_target)]
    target: Option<Source>,
    /// The same, from a table
    #[arg(long, value_name = "PATH", conflicts_with = "target")]
    target_file: Option<PathBuf>,
}

fn parse_target(text: &str) -> Result<Source> {
    Source::with_parameters(text).map_err(about_target)
}

/// What the flags ask for, with their files read.
#[derive(Debug)]
pub(super) struct Laws {
    source: Option<Source>,
    target: Option<Source>,
    at: Vec<String>,
}

impl Laws {
    /// A command without flags for the target compares nothing, and so leaves out the session's.
    pub fn read(source: &SourceFlags, target: Option<&TargetFlags>) -> Result<Self> {
        let read = |typed: &Option<Source>, file: &Option<PathBuf>, reword| match file {
            Some(path) => open_source(path, reword).map(Some),
            None => Ok(typed.clone()),
        };
        Ok(Self {
            source: read(&source.source, &source.source_file, identity)?,
            target: match target {
                Some(flags) => read(&flags.target, &flags.target_file, about_target)?,
                None => Some(Source::default()),
            },
            at: source.at.clone(),
        })
    }

    pub fn apply(&self, session: &mut Session) -> Result<()> {
        let Session {
            source,
            target,
            transducer,
            ..
        } = session;
        if let Some(given) = &self.source {
            given.check_fits(transducer.input())?;
            *source = given.clone();
        }
        if let Some(given) = &self.target {
            given
                .check_fits(transducer.output())
                .map_err(about_target)?;
            *target = given.clone();
        }
        for values in &self.at {
            for (name, value) in parse_values(values)? {
                let has = |law: &Source| law.parameters().iter().any(|own| own == name);
                if has(source) || !has(target) {
                    *source = source.with_value(name, &value)?;
                }
                if has(target) {
                    *target = target.with_value(name, &value).map_err(about_target)?;
                }
            }
        }
        Ok(())
    }
}
