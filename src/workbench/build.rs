//! Making a new machine from this one: a selector, or a composite.

use std::path::Path;

use super::document::Document;
use super::files::Target;
use crate::machine::{Selection, Transducer};
use crate::session::Session;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

pub(super) trait Work: FnOnce(&Control) -> Result<Session> + Send + 'static {}
impl<W: FnOnce(&Control) -> Result<Session> + Send + 'static> Work for W {}

/// A session for a machine that reads what this one does.
fn successor(document: &Document, name: String) -> impl FnOnce(Transducer) -> Session + use<> {
    let source = document.session().source.clone();
    move |machine| Session {
        name,
        source,
        ..Session::new(machine)
    }
}

pub(super) fn regex_selector(
    document: &Document,
    regex: &str,
    selection: Selection,
) -> impl Work + use<> {
    let (regex, alphabet) = (regex.trim().to_owned(), document.machine().input().clone());
    let session = successor(document, selection.title(&regex));
    move |control: &Control| {
        Transducer::regex_selector(&regex, &alphabet, selection, control).map(session)
    }
}

pub(super) fn selector(document: &Document, selection: Selection) -> impl Work + use<> {
    let automaton = document.session().transducer.clone();
    let session = successor(document, selection.title(&document.stem()));
    move |_: &Control| automaton.selector(selection).map(session)
}

pub(super) fn composite(document: &Document, second: Target, name: &str) -> impl Work + use<> {
    let first = document.session().transducer.clone();
    let stem = Path::new(name).file_stem().unwrap_or_default();
    let session = successor(
        document,
        format!("{}, then {}", document.stem(), stem.display()),
    );
    move |control: &Control| {
        let second = second.open(control)?.whole()?.session;
        (second.check_listed()).map_err(|error| Error::Limit(error.cause().into()))?;
        Ok(Session {
            target: second.target,
            ..session(first.compose(&second.transducer, control)?)
        })
    }
}
