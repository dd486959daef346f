//! A deterministic machine on packed bits, a byte at a time.
//!
//! A row of the table is a state together with the output that the next counted block starts with.
//! An entry then decides which blocks are counted, so the loop only counts its visits.

use super::bits::{Bits, Packer, Unpacker};
use super::sink::{Sink, Spelling};
use super::steps::Steps;
use crate::machine::{State, Symbol};

/// 64 MiB, of which only the entries that are visited are ever computed.
const MAX_ROWS: usize = 1 << 14;
/// The most output that an entry holds.
const MAX_BITS: u32 = 24;
/// In place of a count of bits.
const UNSEEN: u32 = 0xff;
const UNFIT: u32 = 0xfe;
/// Bytes that are taken at once, and a power of two that is more than they can write.
const PIECE: usize = 1024;
const ROOM: usize = 4 * PIECE;

#[derive(Clone, Copy)]
struct Stride {
    /// Where the next row starts.
    row: u32,
    /// The bits that are written, above a byte that has their count.
    output: u32,
}

/// How far the output of a piece has got.
struct Cursor {
    row: usize,
    packer: Packer,
    used: usize,
}

/// Takes bytes until one has no entry that will do, and says how many. Its own function keeps
/// everything in registers.
#[inline(never)]
fn take(
    strides: &[Stride],
    visits: &mut [u64],
    bytes: &[u8],
    cursor: &mut Cursor,
    room: &mut [u8; ROOM + 8],
) -> usize {
    let Cursor {
        mut row,
        mut packer,
        mut used,
    } = *cursor;
    let (visits, mut taken) = (&mut visits[..strides.len()], 0);
    while taken < bytes.len() {
        let place = row + usize::from(bytes[taken]);
        let stride = strides[place];
        let (value, count) = (stride.output >> 8, stride.output & 0xff);
        if count > MAX_BITS {
            break;
        }
        visits[place] += 1;
        used += packer.push(Bits { value, count }, &mut room[used % ROOM..]);
        (row, taken) = (stride.row as usize, taken + 1);
    }
    *cursor = Cursor { row, packer, used };
    taken
}

pub(super) struct Strides {
    strides: Vec<Stride>,
    visits: Vec<u64>,
    /// The letters of each byte, if all of them are symbols.
    letters: Vec<Option<Vec<Symbol>>>,
    /// The number of words that a counted block can start with.
    stems: usize,
    written: Vec<Symbol>,
}

impl Strides {
    pub fn new(steps: &Steps, unpacker: &mut Unpacker, sink: &Sink) -> Option<Self> {
        let stems = sink.tally.stems();
        let rows = steps
            .states()
            .checked_mul(stems)
            .filter(|rows| (1..=MAX_ROWS).contains(rows))?;
        let is_text = !matches!(sink.spelling, Spelling::Unwritten | Spelling::Packed(_));
        if 8 % unpacker.width != 0 || is_text || steps.longest_word > MAX_BITS as usize {
            return None;
        }
        let letters = |byte| {
            let mut letters = Vec::new();
            let outcome = unpacker.unpack(&[byte], &mut letters);
            unpacker.rest = Bits::default();
            outcome.ok().map(|()| letters)
        };
        let unseen = Stride {
            row: 0,
            output: UNSEEN,
        };
        Some(Self {
            strides: vec![unseen; rows << 8],
            visits: vec![0; rows << 8],
            letters: (0..=u8::MAX).map(letters).collect(),
            stems,
            written: Vec::new(),
        })
    }

    /// Takes bytes until one must go letter by letter, and says how many. The sink must have had
    /// a whole stem already.
    pub fn run(
        &mut self,
        steps: &Steps,
        state: &mut State,
        bytes: &[u8],
        sink: &mut Sink,
    ) -> usize {
        let mut cursor = Cursor {
            row: (state.index() * self.stems + sink.tally.stem()) << 8,
            packer: sink.packer,
            used: 0,
        };
        let (mut taken, mut room) = (0, [0; ROOM + 8]);
        while taken < bytes.len() {
            let piece = &bytes[taken..bytes.len().min(taken + PIECE)];
            let done = take(
                &self.strides,
                &mut self.visits,
                piece,
                &mut cursor,
                &mut room,
            );
            sink.buffer
                .extend_from_slice(&room[..std::mem::take(&mut cursor.used)]);
            taken += done;
            match piece.get(done).map(|&byte| cursor.row + usize::from(byte)) {
                Some(place) if self.strides[place].output == UNFIT => break,
                Some(place) => self.fill(place, steps, sink),
                None => {}
            }
        }
        sink.packer = cursor.packer;
        sink.tally.set_stem((cursor.row >> 8) % self.stems);
        *state = State(((cursor.row >> 8) / self.stems) as u32);
        taken
    }

    /// Leaves the output of an entry in `written`, and gives its next state.
    fn follow(&mut self, place: usize, steps: &Steps) -> Option<State> {
        let letters = self.letters[place & 0xff].as_ref()?;
        let mut state = State(((place >> 8) / self.stems) as u32);
        (steps.run(&mut state, letters, &mut self.written) == letters.len()).then_some(state)
    }

    fn fill(&mut self, place: usize, steps: &Steps, sink: &Sink) {
        self.strides[place].output = UNFIT;
        let Some(state) = self.follow(place, steps) else {
            return;
        };
        let (mut value, mut count) = (0_u64, 0);
        if let Spelling::Packed(codes) = &sink.spelling {
            for bits in self
                .written
                .iter()
                .flat_map(|symbol| &codes[symbol.index()])
            {
                (value, count) = (
                    value << bits.count | u64::from(bits.value),
                    count + bits.count,
                );
                if count > MAX_BITS {
                    return;
                }
            }
        }
        let stem = sink
            .tally
            .stem_after((place >> 8) % self.stems, &self.written);
        let row = (state.index() * self.stems + stem) << 8;
        self.strides[place].row = row as u32;
        self.strides[place].output = (value as u32) << 8 | count;
    }

    /// Counts what was written.
    pub fn settle(mut self, steps: &Steps, sink: &mut Sink) {
        for place in 0..self.strides.len() {
            let visits = self.visits[place];
            if visits > 0 && self.follow(place, steps).is_some() {
                (sink.tally).add_after((place >> 8) % self.stems, &self.written, visits);
            }
        }
    }

    /// The last letter of a byte that was taken.
    pub fn last_letter(&self, byte: u8) -> Option<Symbol> {
        self.letters[usize::from(byte)].as_ref()?.last().copied()
    }
}
