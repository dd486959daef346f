//! Flags that a design gives itself, in comments such as `// borel: --data-in raw --data-out fair`.

use super::lexer::{Kind, tokens};
use crate::formats::ImportOptions;
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::flags::settings;
use crate::machine::Source;

#[derive(Debug, Default)]
pub(super) struct Comment {
    pub options: ImportOptions,
    pub source: Option<Source>,
    /// The flags as they are written.
    pub text: String,
}

impl Comment {
    pub fn read(text: &str) -> Read<Self> {
        let mut found = Self::default();
        for comment in tokens(text).filter(|token| token.kind == Kind::Comment) {
            let inside = comment.text[2..].trim_start_matches(['/', '*', '!']);
            let flags = inside.trim_end_matches("*/").trim().strip_prefix("borel:");
            // Prose may begin with the same word.
            let Some(flags) = flags.map(str::trim).filter(|it| it.starts_with('-')) else {
                continue;
            };
            let blame = |cause| ReadError::on(text, flags, format!("in this comment, {cause}"));
            for (flag, value) in settings(&with_plain_numbers(flags)).map_err(blame)? {
                found.take(&flag, &value).map_err(blame)?;
            }
            found.text = format!("{} {flags}", found.text).trim().into();
        }
        Ok(found)
    }

    fn take(&mut self, flag: &str, value: &str) -> Result<(), String> {
        let source = match (flag, &self.source) {
            ("with" | "source-file", _) => {
                return Err(format!(
                    "--{flag} names a file, which only the command line may do"
                ));
            }
            ("source", Some(_)) => return Err("--source is given twice".into()),
            ("source", None) => Source::with_parameters(value),
            ("at", Some(source)) => source.at(value),
            ("at", None) => return Err("--at needs a --source before it".into()),
            _ => return self.options.set(flag, value),
        };
        self.source = Some(source.map_err(|error| format!("--{flag}: {error}"))?);
        Ok(())
    }
}

/// Escapes the apostrophe of a number such as `8'h1f`, which a shell would take for a quote.
fn with_plain_numbers(flags: &str) -> String {
    let (mut result, mut quote, mut before) = (String::new(), None, ' ');
    for c in flags.chars() {
        match (c, quote) {
            ('\'', None) if before.is_ascii_digit() => result.push('\\'),
            ('\'' | '"', None) if before != '\\' => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            _ => {}
        }
        result.push(c);
        before = c;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_taken_from_every_such_comment() {
        let text = "// borel: the checker\n// borel: --param S=8'h1f --hold 'a[1]=0'\n\"// borel: -x\" /* borel: --source p,1-p --at p=1/3 */";
        let comment = Comment::read(text).unwrap();
        assert_eq!(comment.options.param, ["S=8'h1f"]);
        assert_eq!(comment.options.hold, ["a[1]=0"]);
        assert_eq!(comment.source.unwrap().to_string(), "1/3,2/3");
        let error = Comment::read("\n// borel: --with ../secret.v").unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("line 2, column 11: in this comment, --with")
        );
    }
}
