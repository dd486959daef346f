//! The sizes at which one method gives way to another, and the limits that a program can set.
//!
//! None of them can change an answer, only its cost or whether it is refused. Those in [`Tuning`] are
//! lowered by the tests, so that machines small enough for the referee take the paths that are meant
//! for large ones. The others are constants, grouped by subject. *Work* is counted in
//! multiplications of words, about a nanosecond each.
//!
//! A constant that a proof, a memory layout or a check of the input depends on stays with its code.

/// How large a computation may grow before it is refused with [`Error::Limit`](crate::Error::Limit).
///
/// ```
/// use borel::{Control, Error, Limits, Session, analyse};
/// # let text = include_str!("../../assets/gallery/paper-figure-2.ron");
///
/// let mut limits = Limits::default();
/// limits.bytes = 100;
/// let (session, control) = (Session::from_ron(text)?, Control::with_limits(limits));
/// assert!(matches!(analyse(session.transducer, &session.source, &control), Err(Error::Limit(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The memory of one exact vector, one basis, or the sparse factors of one system: 1 GiB.
    pub bytes: u64,
    /// The unknowns of a linear system after sparse elimination: 16,384, which take 1 GiB.
    pub dense_unknowns: u32,
    /// The moves between pairs of states in a search for ambiguity, or in a comparison:
    /// 40,000,000. The pairs may be three tenths as many.
    pub pair_moves: u32,
    /// The arithmetic of one formula, in products of two terms: 30,000,000. A power series may take
    /// 5,000 products of words for each.
    pub formula_work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 1 << 30,
            dense_unknowns: 16_384,
            pair_moves: 40_000_000,
            formula_work: 30_000_000,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Primes ascend from here, which makes unlucky ones common, rather than descend from 2²⁸.
    pub first_prime: Option<u32>,
    /// Whether a solver may guess a fraction before it has digits enough to be sure of it.
    pub guesses: bool,
    /// Up to this many states, solve for both Perron vectors at once: avoiding one would cost more.
    pub small_component: usize,
    /// The size of a *cheap solve*. Up to this many unknowns after lumping, a Perron vector costs
    /// less than the tests that do without it.
    pub cheap_eigenvector: usize,
    /// From this many states on, a verdict that is still open looks for a bisimulation quotient.
    pub smallest_for_quotient: usize,
    /// From this many unknowns on, a few sums of a Perron vector cost less than the whole vector.
    pub smallest_for_sums: usize,
    /// Find those sums by iteration, not by factoring, if cheap pivots leave this many unknowns.
    pub smallest_for_iteration: usize,
    /// With this many left, a second core saves more iteration than it adds to lattice reduction.
    pub smallest_for_two_teams: usize,
    /// Iterate only while the answer's bits × the matrix's entries ≤ this, which takes a few minutes.
    pub max_iteration_effort: u64,
    /// Sparse elimination goes on while a pivot makes no more fill than this.
    pub harmless_fill: usize,
    /// From this size on, a dense core is worth sharing between threads.
    pub parallel_core: usize,
    /// Steps of an iteration in floats, after which elimination in floats is tried.
    pub patient_steps: usize,
    /// Round the vector of a block, once each symbol can add more bits than this to its denominator.
    pub exact_symbol_bits: usize,
    /// The work of the last round of tests, and of proving that a witness is the first when any
    /// witness would do: about two seconds.
    pub quick_work: u64,
    /// The most work that those rounds spend on the unsolved Perron vector.
    pub eigenvector_work: u64,
    /// Moves between pairs of states that the search for the shortest ambiguity may make.
    pub short_witness_moves: usize,
    // The [`Limits`].
    pub max_bytes: u64,
    pub max_core: usize,
    pub max_pair_moves: usize,
    pub formula_work: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Limits::default().into()
    }
}

impl From<Limits> for Tuning {
    fn from(limits: Limits) -> Self {
        Self {
            first_prime: None,
            guesses: true,
            small_component: 300,
            cheap_eigenvector: 1_500,
            smallest_for_quotient: 300,
            smallest_for_sums: 128,
            smallest_for_iteration: 700,
            smallest_for_two_teams: 6_000,
            max_iteration_effort: 1 << 39,
            harmless_fill: 16,
            parallel_core: 1_024,
            patient_steps: 120,
            exact_symbol_bits: 1_024,
            quick_work: 1 << 31,
            eigenvector_work: u64::MAX,
            short_witness_moves: 400_000,
            max_bytes: limits.bytes,
            // No machine has more states, and a few times this fits 32 bits.
            max_core: limits.dense_unknowns.min(1 << 26) as usize,
            max_pair_moves: limits.pair_moves as usize,
            formula_work: limits.formula_work,
        }
    }
}

pub(crate) mod ambiguity {
    /// A search of the self-product counts as linear up to this many moves for each transition.
    pub const LINEAR_MOVES_PER_TRANSITION: usize = 6;
    /// Search to the end when the whole self-product has at most 14 × the limit of moves: that end
    /// is sure to come within seconds.
    pub const SURE_MOVES_FACTOR: u64 = 14;
    /// Stop narrowing the sets with a common future when 8 letters have not removed a third of the
    /// pairs, when 8 pairs are left for each state, or when the sets hold each state 8 times.
    pub const NARROWING_PATIENCE: usize = 8;
    pub const FEW_PAIRS_PER_STATE: u64 = 8;
    pub const MAX_OVERLAP: usize = 8;
}

pub(crate) mod compare {
    /// Equivalent states are merged once the search has made a million moves, and 8 for each transition.
    pub const FIRST_MOVES: usize = 1 << 20;
    pub const MOVES_PER_TRANSITION: usize = 8;
    /// Copying or keeping 16 symbols of a lead counts as a move, and an equation's symbol as 2.
    pub const SYMBOLS_PER_MOVE: usize = 16;
    pub const MOVES_PER_EQUATION: usize = 2;
    /// The most symbols that are skipped unasked, on each side.
    pub const MAX_SKIP: usize = 64;
    /// The search for such a skip, or for another order of the bits, costs about four comparisons at most.
    pub const AGREEMENT_MOVES_PER_TRANSITION: usize = 2;
    /// Each candidate is first tried on 8 pseudo-random inputs of up to 1,024 letters.
    pub const SAMPLES: usize = 8;
    pub const SAMPLE_LETTERS: usize = 1_024;
}

pub(crate) mod equivalence {
    /// The blocks of two or more symbols that the linear tests compare.
    pub const LINEAR_BLOCKS: usize = 2;
    /// The vectors that a small basis may always have.
    pub const LEAST_DIMENSION: usize = 16;
    /// What a basis of that size costs, and so what the linear tests allow one.
    pub const LINEAR_WORK_PER_STATE: u64 = 256;
    /// The work of each test in the first round. Each later round has four times as much.
    pub const FIRST_ROUND_WORK: u64 = 1 << 27;
    /// What bounds on one block's frequency cost.
    pub const BLOCK_WORK_PER_STATE: u64 = 1_500;
    /// A block ties when its bounds hold the uniform frequency and agree to this many bits: in the
    /// linear tests; later, on up to 20,000 states; and on more, where each bit takes longer.
    pub const FIRST_TIE_BITS: usize = 48;
    pub const FINE_TIE_BITS: usize = 192;
    pub const FINE_TIE_STATES: usize = 20_000;
    pub const LARGE_TIE_BITS: usize = 60;
    /// Merge states before a small basis when normalization adds more than 3 for each old one: the
    /// states inside output words with the same ending are equivalent.
    pub const NEW_STATES_FOR_MERGING: usize = 3;
    /// Merge before weighing sparse words when states ≤ 64 × the size of a cheap solve: merging
    /// then costs less than it saves.
    pub const MERGE_FIRST_FACTOR: usize = 64;
    /// A small basis is proved modulo at most this many primes, and all of them together may take
    /// 4 times the work that one may.
    pub const MAX_RELATION_PRIMES: usize = 64;
    pub const SHARED_BASES: u64 = 4;
    /// Words count as sparse while `μ`, and the vectors of one length, have 3 entries for each edge.
    pub const ENTRIES_PER_EDGE: usize = 3;
    /// What sparse words cost for each prime: once, and then for each length.
    pub const SETUP_WORK_PER_EDGE: u64 = 100;
    pub const LENGTH_WORK_PER_EDGE: u64 = 10;
    /// A quotient is worth analysing afresh if it keeps at most two thirds of the states, or else
    /// if its unsolved Perron vector is all ones.
    pub const QUOTIENT_SHARE: [usize; 2] = [2, 3];
    /// Look for a strong quotient when at most one state in 3 keeps the unsolved Perron vector from
    /// being all ones. In a random table two in three do, and the search would find nothing.
    pub const STATES_PER_UNEVEN: usize = 3;
    /// Up to this many normalized states, what led to a verdict is not kept: a machine may have a
    /// million such components, and it is quick to compute again.
    pub const MAX_UNCACHED_STATES: usize = 32;
    /// A second core helps to check an invariant subspace once it has this many entries.
    pub const ENTRIES_FOR_THREADS: usize = 4_096;
    /// Up to this many components are decided one at a time, which keeps their progress readable.
    pub const FEW_COMPONENTS: usize = 8;
    /// The largest silent component whose determinant is computed, and not only bounded.
    pub const MAX_DETERMINANT_SIZE: usize = 24;
    /// Past this length, a denominator for each row of `E*` costs more than it can save.
    pub const MAX_DENOMINATOR_BITS: usize = 4_096;
    /// The search for a bisimulation quotient gives up after this many passes over the transitions.
    pub const QUOTIENT_PASSES: usize = 48;
}

pub(crate) mod frequency {
    /// Past this many blocks, the whole Perron vector costs less than a sum for each.
    pub const MAX_SUMS: usize = 64;
    /// Exact sums take under a second while states ≤ 20 × the size of a cheap solve, and the
    /// entries after lumping ≤ 14 × that size.
    pub const QUICK_SUMS_STATES_FACTOR: usize = 20;
    pub const QUICK_SUMS_ENTRIES_FACTOR: usize = 14;
    /// On up to 30,000 states, narrow all bounds to 56 bits. That costs little, and shows a fraction
    /// whose denominator has up to seven digits.
    pub const SHORT_FRACTION_STATES: usize = 30_000;
    pub const SHORT_FRACTION_BITS: usize = 56;
    /// Past this many digits, bounds cost as much as the exact fraction of most machines.
    pub const MAX_ENCLOSED_DIGITS: u32 = 1_000;
    /// The most blocks × states in one list of frequencies.
    pub const MAX_LIST_PRODUCTS: usize = 1 << 30;
}

pub(crate) mod elimination {
    /// One sparse entry costs as much to apply as this many dense ones.
    pub const SPARSE_COST: usize = 3;
    /// A pivot with this much fill shows that the cheap pivots are used up.
    pub const HEAVY_FILL: usize = 400;
    /// The nodes that are then left are at most this many times the final dense core.
    pub const OVERESTIMATE: usize = 4;
    /// Rows become bit sets once one place in 128 has an entry, and a pivot makes a fill of 100.
    pub const CROWDED: u64 = 128;
    pub const CROWDED_FILL: usize = 100;
    /// The work of one factoring in floats, besides a few multiplications for each entry.
    pub const FLOAT_FACTORING_WORK: u64 = 30_000_000;
}

pub(crate) mod perron {
    /// An attempt at a Perron vector lifts at least 9 digits: enough for entries of 100 bits.
    pub const QUICK_DIGITS: usize = 9;
    /// With an estimated dense core of `c` unknowns, factoring costs `c³ / 64`, and a digit
    /// `c² / 4` and 100 for each sparse entry.
    pub const FACTORING_SPEED: u64 = 64;
    pub const LIFTING_SPEED: u64 = 4;
    pub const ENTRY_WORK: u64 = 100;
    /// The entries of the factors that lifting may go through on one core.
    pub const MAX_LIFTING_WORK: u64 = 1 << 44;
    /// Before iterating, eliminate the nodes that make at most this fill: the sweeps gain by it.
    pub const CHEAP_FILL: usize = 12;
    /// If one digit takes more sweeps than this, the graph mixes too slowly for iteration.
    pub const MAX_SWEEPS: usize = 96;
    /// Bounds give way to the exact method when a round of refinement gains fewer bits than this.
    pub const LEAST_GAIN: usize = 3;
    /// The entries that an iteration may visit when elimination in floats has given up.
    pub const LAST_RESORT_WORK: usize = 1 << 29;
    /// The work of each search for bounds on a radius below 1.
    pub const RADIUS_WORK: u64 = 100_000_000;
}

pub(crate) mod formulas {
    /// Elimination over the rational functions gets at least this budget before a power series is tried.
    pub const LEAST_ELIMINATION_WORK: u64 = 50_000;
    /// A power series may take this much work for each unit of the limit on formulas.
    pub const SERIES_WORK_FACTOR: f64 = 5_000.0;
    /// A witness among the first 64 blocks is found by computing their formulas one by one.
    pub const SHORT_BLOCKS: usize = 64;
    /// The backward basis may do this work for each state before the forward one, which needs π, starts.
    pub const HEAD_START: u64 = 2_000;
    /// The blocks of each component that are tried at a root before the whole algorithm is.
    pub const SIEVING_BLOCKS: usize = 8;
}

pub(crate) mod statistics {
    /// Solve for the exact stationary vector, which is cubic, on up to this many states.
    pub const MAX_SOLVED_STATES: usize = 4_000;
    /// Up to this many states, it is worth asking whether the output is Bernoulli.
    pub const MAX_MINIMISED_STATES: usize = 100;
    /// On more states, the entropy of a source with memory is enclosed without that vector.
    pub const MAX_STATES_FOR_EXACT_ENTROPY: usize = 24;
    /// The exact rate of a larger component can take minutes.
    pub const MAX_STATES_FOR_RATE: usize = 20_000;
    /// From this many states on, the figures are worked out side by side.
    pub const LEAST_STATES_FOR_THREADS: usize = 24;
    /// A pattern that matches up to this many blocks is their sum, which needs no exact vector.
    pub const MAX_SUMMED_BLOCKS: usize = 100;
    /// The machine words in the exact silent runs, and the entries of the hidden Markov chain.
    pub const SILENT_RUN_WORDS: usize = 12_000_000;
    pub const HIDDEN_CHAIN_ENTRIES: usize = 4_000_000;
    /// Transitions × passes in the search for the likeliest cycle.
    pub const CYCLE_WORK: usize = 200_000_000;
    /// The same for the cycle that drifts most, whose sums are big integers.
    pub const DRIFT_WORK: usize = 100_000_000;
    /// The floats that bounds on the entropy may keep, and those on the min-entropy.
    pub const CONTEXT_FLOATS: usize = 40_000_000;
    pub const GROWTH_FLOATS: usize = 20_000_000;
    /// Symbols × states for the longest runs, and the states in all subsets for a missing block.
    pub const MAX_RUN_WORK: usize = 50_000_000;
    pub const MAX_SET_WORK: usize = 5_000_000;
    /// The machine words that the solves for an autocorrelation pass over. A spectrum gets less,
    /// since nobody has asked for its lags.
    pub const AUTOCORRELATION_WORK: usize = 60_000_000;
    pub const SPECTRUM_WORK: usize = 12_000_000;
    /// The pairs of states, and the moves between them, in the test for losslessness.
    pub const LOSSLESS_PAIRS: usize = 2_000_000;
    pub const LOSSLESS_MOVES: usize = 100_000_000;
    /// Multiplications for the chance of a first occurrence, by each method: about half a minute.
    pub const OCCURRENCE_WORK: u64 = 3_000_000_000;
    /// The probabilities of a fitted chain. Their table must fit a session.
    pub const MAX_FITTED_SHARES: usize = 1 << 16;
    /// The contexts of one whose order is not given. Each multiplies a machine's states.
    pub const MAX_CHOSEN_CONTEXTS: usize = 256;
    /// Blocks × states for the distance from the uniform measure.
    pub const DISTANCE_WORK: usize = 1 << 24;
}

pub(crate) mod why {
    /// The changes that are tried as mends, times the size of the machine. A binary machine of 100
    /// states is searched whole.
    pub const MEND_WORK: usize = 12_000_000;
    /// Progress is shown after each batch of this many changes.
    pub const MENDS_AT_ONCE: usize = 512;
    /// The transitions of a machine paired with a block's watcher, whose exact frequencies are needed.
    pub const SHARED_TRANSITIONS: usize = 4_000;
}
