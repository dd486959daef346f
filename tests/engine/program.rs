//! Running the real program.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

pub struct Outcome {
    pub code: i32,
    pub out: String,
    pub errors: String,
}

impl Outcome {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.errors))
    }
}

pub fn borel(args: &[&str], input: &str) -> Outcome {
    let output = cargo_bin_cmd!("borel")
        .args(args)
        .write_stdin(input)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        code: output.status.code().unwrap(),
        out: text(output.stdout),
        errors: text(output.stderr),
    }
}

pub fn example(name: &str) -> String {
    borel(&["examples", name], "").out
}

pub fn case(name: &str) -> String {
    format!("{}/tests/cases/{name}.ron", env!("CARGO_MANIFEST_DIR"))
}
