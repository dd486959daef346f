//! Imports run one way.

use std::fs;
use std::path::Path;

/// Each may use only those after it.
const LAYERS: [&str; 10] = [
    "cli",
    "tui",
    "workbench",
    "session",
    "formats",
    "explain",
    "analysis",
    "machine",
    "exact",
    "support",
];

#[test]
fn no_module_imports_from_above() {
    for (depth, layer) in LAYERS.iter().enumerate() {
        let mut paths = vec![
            Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("src")
                .join(layer),
        ];
        while let Some(path) = paths.pop() {
            if path.file_stem().unwrap() == "tests" {
                continue;
            }
            if path.is_dir() {
                paths.extend(
                    fs::read_dir(&path)
                        .unwrap()
                        .map(|entry| entry.unwrap().path()),
                );
                continue;
            }
            let code = fs::read_to_string(&path).unwrap();
            for above in &LAYERS[..depth] {
                assert!(
                    !code.contains(&format!("crate::{above}")),
                    "{} uses {above}",
                    path.display()
                );
            }
        }
    }
}
