//! The sizes at which one method gives way to another, and the limits on memory.
//!
//! None of them can change an answer, only its cost or whether it is refused. The tests lower them,
//! so that machines small enough for the referee take the paths that are meant for large ones.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Primes ascend from here, which makes unlucky ones common, rather than descend from 2²⁸.
    pub first_prime: Option<u32>,
    /// Whether a solver may guess a fraction before it has digits enough to be sure of it.
    pub guesses: bool,
    /// Up to this many states, solving for an eigenvector costs less than thinking about it.
    pub small_component: usize,
    /// Up to this many, after lumping, it costs less than the searches that would do without it.
    pub cheap_eigenvector: usize,
    /// From this many states on, a verdict that is still open looks for idle steps to leave out.
    pub smallest_for_shortening: usize,
    /// From this many unknowns on, a few sums of an eigenvector cost less than the whole of it.
    pub smallest_for_sums: usize,
    /// Iteration may find them sooner than factoring does, if this many are not cheap to eliminate.
    pub smallest_for_iteration: usize,
    /// From this many on, a second core saves more iteration than it costs in lattice reduction.
    pub smallest_for_two_teams: usize,
    /// The most bits of its answer times entries of the matrix. The default takes a few minutes.
    pub max_iteration_effort: u64,
    /// Sparse elimination goes on while a pivot makes no more fill than this.
    pub harmless_fill: usize,
    /// From this size on, a dense core is worth sharing between threads.
    pub parallel_core: usize,
    /// The largest dense core. The default takes 1 GiB for each prime.
    pub max_core: usize,
    /// Steps of an iteration in floats, after which elimination in floats is tried.
    pub patient_steps: usize,
    /// The bits that a symbol may add to a denominator, before rounding is preferred.
    pub exact_symbol_bits: usize,
    /// Multiplications spent on finding the first witness, once a verdict could do without it.
    pub quick_work: u64,
    /// The most that an eigenvector may cost, to be preferred to searches that do without it.
    pub eigenvector_work: u64,
    /// Moves between pairs of states that a search for the shortest ambiguity may make.
    pub short_witness_moves: usize,
    /// And that any search through pairs may.
    pub max_pair_moves: usize,
    /// The memory that one vector of long numbers, or one set of vectors, may take.
    pub max_bytes: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            first_prime: None,
            guesses: true,
            small_component: 300,
            cheap_eigenvector: 1_500,
            smallest_for_shortening: 300,
            smallest_for_sums: 128,
            smallest_for_iteration: 700,
            smallest_for_two_teams: 6_000,
            max_iteration_effort: 1 << 39,
            harmless_fill: 16,
            parallel_core: 1_024,
            max_core: 16_384,
            patient_steps: 120,
            exact_symbol_bits: 1_024,
            quick_work: 1 << 31,
            eigenvector_work: u64::MAX,
            short_witness_moves: 400_000,
            max_pair_moves: 40_000_000,
            max_bytes: 1 << 30,
        }
    }
}
