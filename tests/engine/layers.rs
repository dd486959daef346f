//! Imports run one way: down the layers, and never round a circle within a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may use only those after it.
const LAYERS: [&str; 13] = [
    "cli",
    "tui",
    "workbench",
    "session",
    "formats",
    "explain",
    "statistics",
    "parametric",
    "analysis",
    "circuit",
    "machine",
    "exact",
    "support",
];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The code of every module that is not a test, by its path.
fn read_modules(folder: &Path, prefix: &[String], modules: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_string();
        let mut module = prefix.to_vec();
        module.extend((name != "mod").then(|| name.clone()));
        if name == "tests" || prefix.is_empty() && !path.is_dir() {
            continue;
        } else if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            modules.insert(module, fs::read_to_string(&path).unwrap());
        }
    }
}

/// Names, `::`, and single other characters, without comments and the tests at the end.
fn tokens(code: &str) -> Vec<String> {
    let code = code.replace('\r', "");
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut spaced = String::new();
    for line in code.lines() {
        for c in line
            .split("//")
            .next()
            .unwrap()
            .replace("::", "§")
            .chars()
            .chain([' '])
        {
            if c.is_alphanumeric() || c == '_' {
                spaced.push(c);
            } else {
                spaced.extend([' ', c, ' ']);
            }
        }
    }
    spaced
        .split_whitespace()
        .map(|token| token.replace('§', "::"))
        .collect()
}

/// Reads one path, or one tree of them in braces, and adds each whole path to `found`.
fn read_paths<'a>(
    mut rest: &'a [String],
    mut path: Module,
    found: &mut Vec<Module>,
) -> &'a [String] {
    loop {
        match rest[0].as_str() {
            "{" => {
                while rest[0] != "}" && rest[1] != "}" {
                    rest = read_paths(&rest[1..], path.clone(), found);
                    rest = &rest[rest.iter().position(|it| it == "," || it == "}").unwrap()..];
                }
                return &rest[1 + usize::from(rest[0] != "}")..];
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.into()),
        }
        if rest[1] != "::" {
            found.push(path);
            return &rest[1..];
        }
        rest = &rest[2..];
    }
}

/// For each module, those that it names. An item that is named through a folder is of its `mod.rs`.
fn imports(modules: &BTreeMap<Module, String>) -> BTreeMap<Module, BTreeSet<Module>> {
    let of_module = |(module, code): (&Module, &String)| {
        let (tokens, mut paths) = (tokens(code), Vec::new());
        for start in 1..tokens.len().saturating_sub(1) {
            let child = [&module[..], &tokens[start..=start]].concat();
            let is_root = ["crate", "super", "self"].contains(&tokens[start].as_str())
                || modules.contains_key(&child);
            // `pub(in crate::cli)` imports nothing.
            if is_root
                && tokens[start + 1] == "::"
                && !["::", "in"].contains(&tokens[start - 1].as_str())
            {
                read_paths(&tokens[start..], module.clone(), &mut paths);
            }
        }
        let home = |path: Module| {
            (1..=path.len())
                .rev()
                .map(|end| path[..end].to_vec())
                .find(|it| modules.contains_key(it))
        };
        (module.clone(), paths.into_iter().filter_map(home).collect())
    };
    modules.iter().map(of_module).collect()
}

/// The imports that lie on a circle. Within a folder, each subfolder counts as one file.
fn circles(imports: &BTreeMap<Module, BTreeSet<Module>>) -> BTreeSet<String> {
    let mut arcs = BTreeSet::new();
    for (from, to) in imports
        .iter()
        .flat_map(|(from, all)| all.iter().map(move |to| (from, to)))
    {
        let shared = from
            .iter()
            .zip(to)
            .take_while(|(left, right)| left == right)
            .count();
        let entry = |module: &Module| {
            format!(
                "{}/{}",
                module[..shared].join("/"),
                module.get(shared).map_or("mod", |name| name)
            )
        };
        arcs.extend((from != to).then(|| (entry(from), entry(to))));
    }
    let reaches = |start: &String, goal: &String| {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(node) = waiting.pop() {
            let onward = arcs.iter().filter(|arc| arc.0 == *node).map(|arc| &arc.1);
            waiting.extend(onward.filter(|&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let on_circle = arcs.iter().filter(|(from, to)| reaches(to, from));
    on_circle
        .map(|(from, to)| format!("{from} uses {to}"))
        .collect()
}

fn imports_of_the_crate() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut modules = BTreeMap::new();
    read_modules(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut modules,
    );
    imports(&modules)
}

#[test]
fn no_module_imports_from_above() {
    let depth = |module: &Module| {
        let depth = LAYERS.iter().position(|layer| *layer == module[0]);
        depth.unwrap_or_else(|| panic!("{} is not among the layers", module[0]))
    };
    for (from, all) in imports_of_the_crate() {
        for to in all {
            assert!(depth(&from) <= depth(&to), "{from:?} uses {to:?}");
        }
    }
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let found = circles(&imports_of_the_crate());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let modules = [
        ("a", "mod b; pub use b::Thing;"),
        (
            "a/b",
            "pub(in crate::a) struct Thing; use super::{c::{self, Other as Own}, e::*,};",
        ),
        ("a/c", "// use super::e;\n fn f() { d::g() }"),
        ("a/c/d", "fn g() -> crate::a::Thing {}"),
        (
            "a/e",
            "fn h() {}\n#[cfg(test)]\nmod tests { use crate::a::b; }",
        ),
    ];
    let modules = modules.map(|(path, code)| {
        (
            path.split('/').map(String::from).collect(),
            code.to_string(),
        )
    });
    assert_eq!(
        Vec::from_iter(circles(&imports(&modules.into()))),
        ["a/b uses a/c", "a/c uses a/mod", "a/mod uses a/b"]
    );
}
