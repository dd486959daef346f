//! Von Neumann's extractor on packed bits, written by hand: `table_loop IN OUT`.

use std::fs::File;
use std::io::{self, Read, Write};

fn main() -> io::Result<()> {
    let paths: Vec<String> = std::env::args().collect();
    let (mut input, mut output) = (File::open(&paths[1])?, File::create(&paths[2])?);
    // A byte holds whole pairs, so the table needs no state.
    let table: [(u8, u8); 256] = std::array::from_fn(|byte| {
        let pairs = [6, 4, 2, 0].map(|shift| (byte >> shift & 3) as u8);
        let unequal = pairs.into_iter().filter(|pair| matches!(pair, 1 | 2));
        unequal.fold((0, 0), |(bits, count), pair| {
            (bits << 1 | pair >> 1, count + 1)
        })
    });
    let (mut chunk, mut written) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    let (mut recent, mut held) = (0_u32, 0);
    while let length @ 1.. = input.read(&mut chunk)? {
        let mut used = 0;
        for &byte in &chunk[..length] {
            let (bits, count) = table[usize::from(byte)];
            recent = recent << count | u32::from(bits);
            held += u32::from(count);
            written[used] = (recent >> (held & 7)) as u8;
            used += (held >> 3) as usize;
            held &= 7;
        }
        output.write_all(&written[..used])?;
    }
    Ok(())
}
