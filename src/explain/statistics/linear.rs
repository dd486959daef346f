//! The figures that only a linear circuit has.

use serde::Serialize;

use super::row::Row;
use super::spelling::same;
use crate::circuit::linear::Corrector;
use crate::explain::information::information;
use crate::explain::number::{decimal, outwards};
use crate::statistics::Statistic;
use crate::support::text::{count, thousands};

/// Whether a linear circuit is lossless, from the bits that a period loses and those that it reads.
pub(crate) fn lost_bits([lost, read]: [usize; 2]) -> [String; 2] {
    same(match lost {
        0 => "yes".into(),
        _ => format!(
            "no: of every {}, {} cannot be told from the output",
            count(read, "input bit"),
            thousands(lost)
        ),
    })
}

/// A corrector's code, and what it needs of its input.
pub(crate) fn corrector_rows(corrector: &Corrector) -> Vec<Row> {
    let Corrector {
        inputs,
        outputs,
        distance,
        loss,
        ..
    } = corrector;
    let distance = match (distance.start(), distance.end()) {
        (least, most) if least == most => thousands(least),
        (least, most) => format!("{} to {}", thousands(least), thousands(most)),
    };
    let (code, loss) = (
        format!("{} to {}", thousands(inputs), count(*outputs, "bit")),
        decimal(loss, 6),
    );
    let needed = match &corrector.input_min_entropy {
        Some(bits) => information(bits, 2, None).map(|it| format!("for a loss of {loss}, {it}")),
        None => same(format!("for a loss of {loss}, more than there can be")),
    };
    let rows = [
        ("corrector", same(code), "each block is mapped by itself"),
        (
            "its distance",
            same(distance),
            "fewest input bits in any parity",
        ),
        ("input needs", needed, "min-entropy of each input bit"),
    ];
    let row = |(name, value, meaning)| Row::remark(Statistic::MinEntropy, name, value, meaning);
    rows.map(row).into()
}

/// The same for JSON.
pub(crate) fn corrector_fields(corrector: &Corrector) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields {
        inputs: usize,
        outputs: usize,
        distance: Option<usize>,
        distance_bounds: [usize; 2],
        loss: String,
        input_min_entropy: Option<[f64; 2]>,
    }
    let (least, most) = corrector.distance.clone().into_inner();
    Fields {
        inputs: corrector.inputs,
        outputs: corrector.outputs,
        distance: (least == most).then_some(least),
        distance_bounds: [least, most],
        loss: corrector.loss.to_string(),
        input_min_entropy: corrector.input_min_entropy.as_ref().map(outwards),
    }
}
