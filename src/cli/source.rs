//! The flags that say what the input is drawn from.

use crate::machine::Source;
use crate::support::error::Result;

#[derive(Debug, clap::Args)]
pub(super) struct SourceFlags {
    /// The law of the input, instead of the session's: 1/3,2/3 or, with a row for each previous
    /// letter, '9/10,1/10;1/2,1/2'. With parameters, as in p,1-p, the answers are formulas
    #[arg(long, value_name = "PROBABILITIES", allow_hyphen_values = true, value_parser = Source::with_parameters)]
    source: Option<Source>,
    /// Fix parameters of the source, as in p=1/3 or a=0.9,b=0.5
    #[arg(long, value_name = "NAME=VALUE")]
    at: Vec<String>,
}

impl SourceFlags {
    pub fn is_given(&self) -> bool {
        self.source.is_some()
    }

    /// The source that is asked for, given the session's own.
    pub fn apply(&self, own: &Source) -> Result<Source> {
        let source = self.source.as_ref().unwrap_or(own).clone();
        (self.at.iter()).try_fold(source, |source, values| source.at(values))
    }
}
