//! A deterministic machine on packed bits, a byte at a time.
//!
//! A row of the table is a state together with the output that the next counted block starts with.
//! An entry then decides which blocks are counted, so the loop only counts its visits.

use super::bits::{Bits, Unpacker};
use super::sink::{Sink, Spelling};
use super::steps::Steps;
use crate::machine::{State, Symbol};

/// 64 MiB, of which only the entries that are visited are ever computed.
const MAX_ROWS: usize = 1 << 14;
/// In place of a count of bits.
const UNSEEN: u32 = 0xff;
const UNFIT: u32 = 0xfe;

#[derive(Clone, Copy)]
struct Stride {
    /// Where the next row starts, with the count of output bits in the low byte.
    row_and_count: u32,
    value: u32,
    visits: u64,
}

pub(super) struct Strides {
    strides: Vec<Stride>,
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
        if 8 % unpacker.width != 0 || is_text || steps.longest_word > 32 {
            return None;
        }
        let letters = |byte| {
            let mut letters = Vec::new();
            let outcome = unpacker.unpack(&[byte], &mut letters);
            unpacker.rest = Bits::default();
            outcome.ok().map(|()| letters)
        };
        let unseen = Stride {
            row_and_count: UNSEEN,
            value: 0,
            visits: 0,
        };
        Some(Self {
            strides: vec![unseen; rows << 8],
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
        let mut row = (state.index() * self.stems + sink.tally.stem()) << 8;
        let (mut packer, mut taken, mut room) = (sink.packer, 0, [0; 4 * 1024 + 8]);
        for piece in bytes.chunks(1024) {
            let (mut used, mut rest) = (0, piece);
            while let [byte, after @ ..] = rest {
                let place = row + usize::from(*byte);
                let stride = &mut self.strides[place];
                let count = stride.row_and_count & 0xff;
                if count == UNSEEN {
                    self.fill(place, steps, sink);
                    continue;
                } else if count == UNFIT {
                    break;
                }
                stride.visits += 1;
                let value = stride.value;
                used += packer.push(Bits { value, count }, &mut room[used..]);
                (row, rest) = ((stride.row_and_count & !0xff) as usize, after);
            }
            sink.buffer.extend_from_slice(&room[..used]);
            taken += piece.len() - rest.len();
            if !rest.is_empty() {
                break;
            }
        }
        sink.packer = packer;
        sink.tally.set_stem((row >> 8) % self.stems);
        *state = State(((row >> 8) / self.stems) as u32);
        taken
    }

    /// Leaves the output of an entry in `written`, and gives its next state.
    fn follow(&mut self, place: usize, steps: &Steps) -> Option<State> {
        let letters = self.letters[place & 0xff].as_ref()?;
        let mut state = State(((place >> 8) / self.stems) as u32);
        (steps.run(&mut state, letters, &mut self.written) == letters.len()).then_some(state)
    }

    #[cold]
    fn fill(&mut self, place: usize, steps: &Steps, sink: &Sink) {
        self.strides[place].row_and_count = UNFIT;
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
                if count > 32 {
                    return;
                }
            }
        }
        let stem = sink
            .tally
            .stem_after((place >> 8) % self.stems, &self.written);
        let row = (state.index() * self.stems + stem) << 8;
        self.strides[place].row_and_count = row as u32 | count;
        self.strides[place].value = value as u32;
    }

    /// Counts what was written.
    pub fn settle(mut self, steps: &Steps, sink: &mut Sink) {
        for place in 0..self.strides.len() {
            let visits = self.strides[place].visits;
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
