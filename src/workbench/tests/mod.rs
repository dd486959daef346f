//! What the workbench does with keys.

mod circuits;
mod comparing;
mod editing;
mod files;
mod inspecting;
mod laws;
mod linear;
mod mending;
mod parameters;
mod settings;

#[track_caller]
fn assert_has(text: impl AsRef<str>, part: &str) {
    let text = text.as_ref();
    assert!(text.contains(part), "no {part:?} in {text:?}");
}
