//! Writes `docs/keys.md` from the command table, and checks that the file is current.

use super::entry::{Entry, Scope};
use super::marks::{MARKS, PROMPT_KEYS};
use super::table::{Command, GROUPS};

const OPENING: &str = "\
# Keys and commands

<!-- Made from the command table: UPDATE_DOCS=1 cargo test key_list -->

In the workbench `?` shows the keys of one pane, and `?` again this list.
Every command also runs by name from the palette, which `:` opens,
whatever has the focus. A command that needs an argument asks for it.
";

fn row(entry: &Entry<Command>) -> String {
    let code = |texts: Vec<String>| {
        let texts: Vec<String> = texts.iter().map(|text| format!("`{text}`")).collect();
        texts.join(", ")
    };
    let aliases = entry.names[1..].iter().map(|name| format!(":{name}"));
    let names = [entry.usage()].into_iter().chain(aliases).collect();
    let place = match entry.scope {
        Scope::Anywhere => String::new(),
        Scope::Editor => "editor".into(),
        Scope::Results => "other panes".into(),
        Scope::Showing(tabs) => {
            let names: Vec<&str> = tabs.iter().map(|tab| tab.name()).collect();
            format!("{} tab", names.join(" or "))
        }
    };
    let (keys, names) = (code(entry.key_names()), code(names));
    format!("| {keys} | {place} | {names} | {} |\n", entry.summary)
}

fn key_list() -> String {
    let mut page = String::from(OPENING);
    for group in GROUPS {
        page += &format!("\n## {}\n\n", group.title);
        page += "| Key | Only in | Command | Does |\n|---|---|---|---|\n";
        page.extend(group.entries.iter().map(row));
    }
    page += "\n## In a prompt\n\n| Key | Does |\n|---|---|\n";
    for (keys, does) in PROMPT_KEYS {
        page += &format!("| `{}` | {does} |\n", keys.replace(' ', "`, `"));
    }
    page += "\n## Marks\n\n| Mark | Means |\n|---|---|\n";
    page.extend((MARKS.iter()).map(|(mark, meaning)| format!("| `{mark}` | {meaning} |\n")));
    page
}

#[test]
fn the_documented_key_list_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, key_list()).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(page == key_list(), "run UPDATE_DOCS=1 cargo test key_list");
}
