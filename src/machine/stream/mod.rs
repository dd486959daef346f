//! Running a machine on an input of any length, in bounded memory.

mod bits;
mod encoding;
mod pump;
mod sink;
mod steps;
mod strides;

use std::io::{Read, Write};

pub(crate) use self::bits::unpack;
pub use self::encoding::Encoding;
pub(crate) use self::pump::Pump;
pub use self::pump::{StreamError, Streamed};
pub(crate) use self::sink::Stage;
use super::run::Runner;
use super::tally::Tally;
use crate::support::control::Control;
use crate::support::error::Error;

/// Has `runner` read all of `input`, and writes its output as that becomes certain.
///
/// ```
/// use borel::{Control, Encoding, Session, analyse, stream};
/// # let text = include_str!("../../../assets/gallery/von-neumann.ron");
///
/// let (extractor, control) = (Session::from_ron(text)?, Control::new());
/// let mut runner = analyse(extractor.transducer, &extractor.source, &control)?.runner()?;
/// let (noise, mut fair) = ([0b10_01_10_10, 0b01_01_00_10, 0b01_11_10_00], Vec::new());
/// let done = stream(&mut runner, &noise[..], &mut fair, Encoding::Binary, &control)?;
/// assert_eq!(fair, [0b1011_0010]);
/// assert_eq!((done.read, done.written, done.dropped_bits), (24, 9, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// See [`StreamError`]. An input that leaves the machine's domain is none: see [`Streamed`].
pub fn stream(
    runner: &mut Runner,
    input: impl Read,
    output: impl Write,
    encoding: Encoding,
    control: &Control,
) -> Result<Streamed, StreamError> {
    stream_through(runner, None, (input, output), encoding, control)
}

pub(crate) fn stream_through<'a>(
    runner: &'a mut Runner,
    stage: Option<Stage<'a>>,
    (input, output): (impl Read, impl Write + 'a),
    encoding: Encoding,
    control: &'a Control,
) -> Result<Streamed, StreamError> {
    let symbols = runner.machine().0.output().len();
    control.begin("running", 0);
    let mut pump = Pump::new(runner, Tally::new(symbols, 1, symbols), None, control).through(stage);
    pump.write_to(encoding, || Ok::<_, Error>(output))?;
    pump.feed_file(input, encoding)?;
    Ok(pump.finish()?.0)
}
