//! Fitting a chain to a capture: to samples of a known chain, in every encoding, and to bad ones.

use borel::{Control, Encoding, Fit, Source, Transducer, decompose};

use crate::machines::{Dice, digits};

const ORDER_2: &str = "0.9,0.1;0.3,0.7;0.6,0.4;0.2,0.8";

/// One sample in each byte.
fn sample(source: &str, letters: usize, length: usize, seed: u64) -> Vec<u8> {
    let (mut reader, control) = (Transducer::new(digits(letters), digits(1)), Control::new());
    reader.set_initial("a", true);
    (0..letters).for_each(|it| {
        reader
            .add_transition("a", &it.to_string(), "0", "a")
            .unwrap()
    });
    let analysis = decompose(reader, &source.parse::<Source>().unwrap(), &control).unwrap();
    let samples = analysis.sample(seed, &control).unwrap().take(length);
    samples.map(|it| it.index() as u8).collect()
}

fn fit(capture: &[u8], encoding: Encoding, order: Option<usize>) -> Fit {
    Fit::of(capture, encoding, order, &Control::new()).unwrap()
}

fn kinds(fit: &Fit) -> Vec<&str> {
    fit.warnings.iter().map(|it| it.0).collect()
}

#[test]
fn a_sample_of_a_known_chain_is_fitted_back_to_it() {
    let three = "0.1,0.2,0.7;0.5,0.25,0.25;0.3,0.4,0.3";
    for (source, letters, order) in [
        ("0.5,0.5", 2, 0),
        ("0.3,0.7", 2, 0),
        (three, 3, 1),
        (ORDER_2, 2, 2),
    ] {
        let found = fit(&sample(source, letters, 100_000, 1), Encoding::Bytes, None);
        assert_eq!((found.order, kinds(&found)), (order, vec![]), "{source}");
        for (counts, row) in found.counts.iter().zip(source.split(';')) {
            let total = counts.iter().sum::<u64>() as f64;
            for (&count, chance) in counts.iter().zip(row.split(',')) {
                let error = count as f64 / total - chance.parse::<f64>().unwrap();
                assert!(error.abs() < 2.0 / total.sqrt(), "{source}");
            }
        }
    }
}

#[test]
fn the_entropies_are_those_of_the_model() {
    // 0 is followed by 0 in two cases of three, and 1 always by 0.
    let found = fit(
        format!("{}0", "0001".repeat(500)).as_bytes(),
        Encoding::Text,
        Some(1),
    );
    let near = |bounds: Option<borel::Bounds>, [lower, upper]: [&str; 2]| {
        let bounds = bounds.unwrap();
        assert!(bounds.lower > lower.parse().unwrap() && bounds.upper < upper.parse().unwrap());
    };
    near(found.entropy, ["68872/100000", "68873/100000"]);
    near(found.min_entropy, ["58496/100000", "58497/100000"]);
    // On this many contexts the entropy is enclosed. It is nearly the counts' own.
    let large = fit(&sample(ORDER_2, 2, 50_000, 2), Encoding::Bytes, Some(6));
    let row = |row: &Vec<u64>| {
        let bits =
            |&it: &u64| it as f64 * (row.iter().sum::<u64>() as f64 / it.max(1) as f64).log2();
        row.iter().filter(|&&it| it > 0).map(bits).sum::<f64>()
    };
    let own = (large.counts.iter().map(row).sum::<f64>() / 50_000.0 * 1e4) as u32;
    near(
        large.entropy,
        [own - 2, own + 3]
            .map(|it| format!("{it}/10000"))
            .each_ref()
            .map(String::as_str),
    );
}

#[test]
fn the_counts_are_those_of_the_windows_whenever_a_new_value_turns_up() {
    for seed in 0..12 {
        let mut dice = Dice::new(seed);
        let (kinds, order) = (2 + dice.below(6), dice.below(4));
        // The later values first come in the second piece that is read.
        let mut capture = Vec::from_iter((0..66_000).map(|_| 7 - dice.below(2) as u8));
        capture.extend((0..dice.below(3_000) + 200).map(|_| 7 - dice.below(kinds) as u8));
        let found = fit(&capture, Encoding::Bytes, Some(order));
        let mut counts = vec![0; kinds.pow(order as u32 + 1)];
        for window in capture.windows(order + 1) {
            counts[window
                .iter()
                .fold(0, |rank, &it| rank * kinds + usize::from(it) + kinds - 8)] += 1;
        }
        assert_eq!(found.counts.concat(), counts, "seed {seed}");
    }
}

#[test]
fn every_encoding_gives_one_fit() {
    let bytes = sample(ORDER_2, 2, 80_000, 3);
    let packed = Vec::from_iter(
        bytes
            .chunks(8)
            .map(|it| it.iter().fold(0, |byte, bit| byte << 1 | bit)),
    );
    let line =
        |bits: &[u8]| String::from_iter(bits.iter().map(|&it| char::from(b'0' + it))) + "\r\n";
    let text = format!("\u{feff}{}", String::from_iter(bytes.chunks(8).map(line)));
    let wide = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let found = fit(&bytes, Encoding::Bytes, None);
    assert_eq!(fit(&packed, Encoding::Binary, None), found);
    assert_eq!(fit(text.as_bytes(), Encoding::Text, None), found);
    assert_eq!(fit(&wide, Encoding::Text, None), found);
    assert!(kinds(&fit(&bytes, Encoding::Binary, Some(0))).contains(&"encoding"));

    let words = fit("10 -1\n2 10 2 -1 10".as_bytes(), Encoding::Text, Some(0));
    assert_eq!(
        words.source.to_csv().unwrap().lines().nth(3),
        Some("any,10,3/7,any")
    );
}

#[test]
fn a_doubtful_capture_gets_a_warning_and_a_bad_one_an_error() {
    let drifting = [
        sample("0.5,0.5", 2, 30_000, 4),
        sample("0.54,0.46", 2, 30_000, 5),
    ]
    .concat();
    assert_eq!(kinds(&fit(&drifting, Encoding::Bytes, None)), ["drift"]);
    assert_eq!(
        kinds(&fit(&sample(ORDER_2, 2, 300, 6), Encoding::Bytes, Some(1))),
        ["too-short"]
    );
    assert_eq!(
        kinds(&fit(
            &sample("0.5,0.5;1,0", 2, 9_000, 7),
            Encoding::Bytes,
            Some(2)
        )),
        ["unseen-context"]
    );
    let stuck = fit(
        format!("{}222", "01".repeat(2_000)).as_bytes(),
        Encoding::Text,
        Some(1),
    );
    assert_eq!(kinds(&stuck), ["stuck"]);
    // Nothing is seen to follow the last sample, so the model is of those before it.
    let cut = fit(
        format!("{}2", "01".repeat(2_000)).as_bytes(),
        Encoding::Text,
        Some(1),
    );
    assert_eq!(
        cut.source.to_string(),
        "state,symbol,probability,next;0,1,1,1;1,0,1,0"
    );

    for (capture, order, cause) in [
        (&b" \n"[..], None, "no sample"),
        (b"0110", Some(3), "too short for order 3"),
        (b"0110", Some(16), "the highest order for 2 symbols is 15"),
        (b"01\x00\x01", None, "sample 3: this is not text"),
        (b"0,1,1,0", None, "sample 2: `,` is no sample"),
    ] {
        let error = Fit::of(capture, Encoding::Text, order, &Control::new()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_run_on_the_capture_shows_what_its_model_predicts() {
    use crate::program::{borel, example};

    let folder = tempfile::tempdir().unwrap();
    let [capture, model, output] = ["noise.bin", "noise.csv", "out.bin"]
        .map(|it| folder.path().join(it).display().to_string());
    std::fs::write(&capture, sample(ORDER_2, 2, 400_000, 8)).unwrap();
    assert!(borel(&["fit", &capture], "").errors.contains("--bytes"));
    assert_eq!(
        borel(&["fit", &capture, "--bytes", "-o", &capture], "").code,
        2
    );
    let report = borel(&["fit", &capture, "--bytes", "-o", &model], "").out;
    assert!(
        report.contains("order 2, from 400,000 samples")
            && report.contains("no SP 800-90B assessment")
    );

    let flags = [
        "run",
        "-",
        "--bytes",
        "--input",
        &capture,
        "--source-file",
        &model,
        "--block=2",
        "--json",
        "--digits=6",
        "--output",
        &output,
    ];
    let run = borel(&flags, &example("von-neumann")).json();
    let block = &run["blocks"][0];
    let predicted: borel::BigRational = block["frequency_bounds"][0]
        .as_str()
        .unwrap()
        .parse()
        .unwrap();
    let observed = borel::BigRational::from_float(block["observed"].as_f64().unwrap()).unwrap();
    assert!(
        (&predicted - &observed).pow(2) < "1/40000".parse().unwrap()
            && observed < "49/200".parse().unwrap()
    );
    let written = std::fs::read(&output).unwrap();
    assert!(written.len() as u64 == run["written"] && written.iter().all(|&it| it <= 1));
}
