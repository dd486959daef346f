//! Files that a prompt offers.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use crate::session::gallery::GALLERY;
use crate::session::store::places::Places;
use crate::support::sort::Arrange;
use crate::workbench::document::edit::natural_order;
use crate::workbench::prompt::choices::{Choice, Choices, MOST_CHOICES, ranked};

/// A folder is listed while the keys wait, so only this much of it is.
const MOST_ENTRIES: usize = 4_000;

static EXAMPLES: LazyLock<Vec<Choice>> = LazyLock::new(|| {
    let examples = GALLERY.iter();
    (examples.map(|it| Choice::new(it.name, it.session().name, it.group))).collect()
});

/// The names in a folder that start so, in order, with a `/` after each folder.
fn listing(folder: &Path, start: &str) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let name = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_wanted = name.starts_with(start) && (!name.starts_with('.') || !start.is_empty());
        is_wanted.then(|| name + if entry.path().is_dir() { "/" } else { "" })
    };
    let entries = entries.take(MOST_ENTRIES).filter_map(name);
    let mut names: Vec<String> = entries.take(MOST_CHOICES).collect();
    names.arrange_by(|a, b| natural_order(a, b));
    names
}

pub(super) fn path_completions(text: &str, places: &Places) -> Choices {
    let (folder, start) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
    let choice = |name: String| {
        let tag = if name.ends_with('/') {
            "folder"
        } else {
            "file"
        };
        Choice::new(format!("{folder}{name}"), "", tag)
    };
    let names = listing(&places.resolve(folder), start);
    Choices {
        selected: None,
        ..Choices::menu(names.into_iter().map(choice).collect(), text)
    }
}

/// Recent files, saved sessions, the gallery, and whatever completes the text as a path.
pub(super) fn openable(text: &str, places: &Places) -> Choices {
    let folder = places.sessions();
    let saved = listing(&folder, "")
        .into_iter()
        .filter(|name| name.ends_with(".ron"));
    let files = (places.recent().into_iter().map(|path| (path, "recent")))
        .chain(saved.map(|name| (folder.join(name), "saved")))
        .map(|(path, tag)| Choice::new(places.abbreviate(&path), "", tag));
    let examples = EXAMPLES.iter().cloned();
    let (known, paths) = (files.chain(examples), path_completions(text, places).list);
    // A path is taken as typed, so a slip never opens some other file.
    let is_path = text.contains(['/', '.']) || places.resolve(text).is_file();
    let mut list = match is_path {
        true => [paths, ranked(known, text)].concat(),
        false => ranked(known.chain(paths), text),
    };
    let mut seen = foldhash::HashSet::default();
    list.retain(|choice| seen.insert(choice.text.clone()));
    let mut menu = Choices::menu(list, text);
    menu.selected.take_if(|_| is_path);
    menu
}
