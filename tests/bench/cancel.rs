//! Prints the longest wait, in milliseconds, between cancelling an analysis and its return.
//!
//! It cancels at evenly spaced moments of the analysis of the session that it is given.

use std::time::{Duration, Instant};
use std::{env, error::Error, fs, thread};

use borel::{Control, Session, analyse};

const MOMENTS: u32 = 16;

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = env::args()
        .nth(1)
        .filter(|argument| !argument.starts_with('-'))
    else {
        return Ok(());
    };
    let session = Session::from_ron(&fs::read_to_string(path)?)?;
    let work = |control: &Control| analyse(session.transducer.clone(), &session.source, control);
    let start = Instant::now();
    let whole = work(&Control::new()).map(|_| start.elapsed())?;

    let mut longest = Duration::ZERO;
    for moment in 0..MOMENTS {
        let control = Control::new();
        thread::scope(|scope| {
            let worker = scope.spawn(|| work(&control));
            thread::sleep(whole * (2 * moment + 1) / (2 * MOMENTS));
            let asked = Instant::now();
            control.cancel();
            let _answer = worker.join();
            longest = longest.max(asked.elapsed());
        });
    }
    println!("{:.0}", longest.as_secs_f64() * 1000.0);
    Ok(())
}
