//! `run --output` and `--binary`, against the runner that takes one symbol at a time.

use std::fs;
use std::process::{Command, Output};

use borel::{Alphabet, Control, Encoding, Session, Source, Transducer, analyse, stream};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use serde_json::Value;
use tempfile::TempDir;

fn vectors(width: usize) -> Alphabet {
    Alphabet::new((0..1 << width).map(|value| format!("{value:0width$b}"))).unwrap()
}

/// Now and then it rejects a letter, or writes more on one than the table of bytes holds.
fn machine(rng: &mut ChaCha8Rng) -> Transducer {
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let (input, output) = (vectors([1, 1, 2, 3, 4, 8][below(6)]), vectors(1 + below(3)));
    let (states, longest, has_trap) = (1 + below(9), [2, 3, 12, 40][below(4)], below(4) == 0);
    let symbols = output.len();
    let step = |&state: &usize, letter: usize| {
        let word: Vec<usize> = (0..below(longest)).map(|_| below(symbols)).collect();
        let next = if has_trap && letter % 2 == 1 {
            state + 1
        } else {
            below(states) * usize::from(!has_trap)
        };
        (next < 10).then_some((word, next))
    };
    Transducer::explore(input, output, 0, step, 100, &Control::new()).unwrap()
}

/// Runs a script in which `$0` is the program, beside `m.ron` and `noise.bin`.
fn shell(machine: &str, noise: &[u8], script: &str) -> (Output, TempDir) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("m.ron"), machine).unwrap();
    fs::write(folder.path().join("noise.bin"), noise).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_borel")]);
    (command.current_dir(folder.path()).output().unwrap(), folder)
}

fn bit_string(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:08b}")).collect()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

const EXTRACTOR: &str = include_str!("../../assets/gallery/von-neumann.ron");

#[test]
fn every_way_of_running_writes_and_counts_the_same() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(1), Control::new());
    for case in 0..40 {
        let machine = match case {
            0 => Transducer::clone(
                &Session::from_ron(include_str!("../cases/lookahead.ron"))
                    .unwrap()
                    .transducer,
            ),
            _ => machine(&mut rng),
        };
        let mut noise = vec![0; 1500 + case];
        rng.fill_bytes(&mut noise);
        let (input, output) = (machine.input().clone(), machine.output().clone());
        let (width, block) = (input.len().ilog2() as usize, 1 + case % 3);
        let length = if case % 2 == 0 { usize::MAX } else { 1001 };
        let analysis = analyse(machine.clone(), &Source::default(), &control).unwrap();
        let (mut runner, mut wanted, mut read) = (analysis.runner().unwrap(), Vec::new(), 0);
        let bits = bit_string(&noise);
        for name in bits.as_bytes().chunks_exact(width).take(length) {
            let Some(word) = runner.read(input.find(text(name)).unwrap()).unwrap() else {
                break;
            };
            wanted.extend_from_slice(word);
            read += 1;
        }

        let script = format!(
            "\"$0\" run m.ron --binary --input - --output - --json --block {block} --length {length} < noise.bin"
        );
        let (run, _) = shell(&Session::new(machine).to_ron(), &noise, &script);
        let report: Value =
            serde_json::from_str(text(&run.stderr).lines().last().unwrap()).unwrap();
        let spelled = output.spell(&wanted);
        let packed = spelled.replace(' ', "");
        assert_eq!(
            bit_string(&run.stdout),
            packed[..packed.len() / 8 * 8],
            "case {case}"
        );
        assert_eq!(
            text(&run.stderr).contains("incomplete byte"),
            packed.len() % 8 > 0
        );
        assert_eq!(
            (&report["read"], &report["written"]),
            (&read.into(), &wanted.len().into())
        );
        for row in report["blocks"].as_array().unwrap() {
            let names = row["block"].as_array().unwrap().iter();
            let word: Vec<_> = names
                .map(|name| output.find(name.as_str().unwrap()).unwrap())
                .collect();
            let seen = wanted.windows(block).filter(|it| *it == word).count() as f64;
            let windows = wanted.windows(block).count() as f64;
            assert!(
                (row["observed"].as_f64().unwrap_or(0.0) * windows - seen).abs() < 1e-6,
                "case {case}"
            );
        }

        let letters = bits.as_bytes().chunks_exact(width).take(read).map(text);
        let (letters, mut written) = (letters.collect::<Vec<_>>().join(" "), Vec::new());
        let mut runner = analysis.runner().unwrap();
        stream(
            &mut runner,
            letters.as_bytes(),
            &mut written,
            Encoding::Text,
            &control,
        )
        .unwrap();
        assert_eq!(text(&written), spelled + "\n");
    }
}

#[test]
fn a_seed_gives_the_sample_that_it_always_has() {
    let script = "\"$0\" run m.ron --input random --seed 7 --length 100 --source 1/3,2/3 --output out; cat out >&2";
    let (run, _) = shell(EXTRACTOR, &[], script);
    assert_eq!(text(&run.stderr), "00101001100001110011011\n");
    assert!(text(&run.stdout).contains("Output: 00101001100001110011011\n"));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let script = "(\"$0\" run m.ron --binary --input random --length 99999999999999 --output -; echo $? >&2) | head -c 5";
    let (run, _) = shell(EXTRACTOR, &[], script);
    assert_eq!((run.stdout.len(), text(&run.stderr)), (5, "0\n"));
}

#[test]
fn what_goes_wrong_is_said_and_no_file_is_lost() {
    let levels = "p -> p 0|a, 1|b";
    for (machine, flags, cause) in [
        (
            EXTRACTOR,
            "--binary --input noise.bin --output ./noise.bin",
            "is being read",
        ),
        (
            EXTRACTOR,
            "--binary --input - --output noise.bin < noise.bin",
            "is being read",
        ),
        (EXTRACTOR, "--input random --output m.ron", "is being read"),
        (
            EXTRACTOR,
            "--input missing --output noise.bin",
            "cannot read missing",
        ),
        (
            EXTRACTOR,
            "--input random --output no/folder",
            "cannot write no/folder",
        ),
        (EXTRACTOR, "--input noise.bin", "give --binary"),
        #[cfg(target_os = "linux")]
        (
            EXTRACTOR,
            "--text 01 --output /dev/full",
            "cannot write /dev/full: no space left",
        ),
        (
            levels,
            "--from daut --binary --input random --output noise.bin",
            "has `a`",
        ),
        (
            "p -> p 00|0, 01|0, 11|1",
            "--from daut --input-alphabet 00,01,11 --binary --input noise.bin",
            "symbol 2 is `10`",
        ),
    ] {
        let (run, folder) = shell(machine, &[0xef], &format!("\"$0\" run m.ron {flags}"));
        assert_eq!(run.status.code(), Some(2), "{flags}");
        assert!(
            text(&run.stderr).contains(cause),
            "{flags}: {}",
            text(&run.stderr)
        );
        assert_eq!(fs::read(folder.path().join("noise.bin")).unwrap(), [0xef]);
    }
}
