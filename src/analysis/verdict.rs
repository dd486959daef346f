//! The answer for a whole transducer (Theorem 2). It preserves normality exactly when each
//! component of radius 1 with an accepting state does (Proposition 10).

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;

use super::chain::Chain;
use super::component::{Component, ComponentVerdict};
use super::domain;
use super::sample::Sampler;
use super::split::Split;
use super::target::Target;
use crate::exact::Vector;
use crate::machine::ambiguity::find_ambiguity;
use crate::machine::constant::ignores_input;
use crate::machine::diamond::find_diamond;
use crate::machine::trim::Trim;
use crate::machine::{Ambiguity, Class, Diamond, Runner, Source, State, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::tuning::equivalence::FEW_COMPONENTS;

/// The answer for a whole transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every accepted normal input has a normal output. For a source other than the uniform one:
    /// almost every accepted input has. [Against](Analysis::against) a target, the output has the
    /// target's frequencies.
    Preserves,
    /// Some component writes a finite output, or a block with the wrong frequency.
    DoesNotPreserve,
    /// Some input has two accepting runs, so the question has no answer here.
    Ambiguous,
    /// [`Analysis::decide`] has yet to say. [`analyse`] never leaves it so.
    Undecided,
}

/// What is known about a transducer and a source. Clones share what any of them computes.
#[derive(Clone, Debug)]
pub struct Analysis {
    machine: Arc<Transducer>,
    source: Source,
    /// With its parameters where the source has them.
    target: Source,
    trim: Arc<Trim>,
    class: Class,
    ambiguity: Option<Ambiguity>,
    diamond: Option<Diamond>,
    /// `None` for an ambiguous machine, unless it is asked about every run and has no diamond.
    split: Option<Arc<Split>>,
}

/// Decides whether a transducer preserves normality when its input comes from `source`, and finds
/// the exact [`Witness`](crate::Witness) of each component that does not.
///
/// On a large machine the witness's fraction costs far more than the verdict. [`decompose`] and
/// [`Analysis::decide`] do without it.
///
/// # Errors
/// [`Error::Invalid`] when the source does not fit the input alphabet or has parameters,
/// [`Error::Limit`] when the work would outgrow memory, and [`Error::Cancelled`] when `control` says so.
pub fn analyse(
    machine: impl Into<Arc<Transducer>>,
    source: &Source,
    control: &Control,
) -> Result<Analysis> {
    let analysis = decompose(machine, source, control)?;
    analysis.complete(control).map(|()| analysis)
}

/// Trims a transducer, tests it for ambiguity and finds its components, but leaves the verdict
/// [`Undecided`](Verdict::Undecided). Frequencies, matrices and running need no more than this.
///
/// ```
/// use borel::{Control, Precision, Session, Verdict, decompose};
/// # let text = include_str!("../../assets/gallery/paper-figure-2.ron");
///
/// let (session, control) = (Session::from_ron(text)?, Control::new());
/// let analysis = decompose(session.transducer, &session.source, &control)?;
/// let component = analysis.components().next().unwrap();
///
/// let block = analysis.transducer().output().parse_word("01")?;
/// let found = component.frequencies_to(&[block], Precision::Digits(6), &control)?;
/// assert!(found[0].contains(&"11/45".parse()?));
/// assert_eq!(analysis.verdict(), Verdict::Undecided);
///
/// assert_eq!(analysis.decide(&control)?, Verdict::DoesNotPreserve);
/// let bias = component.bias().unwrap();
/// assert!(bias.is_first && bias.frequency.lower > bias.expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`analyse`].
pub fn decompose(
    machine: impl Into<Arc<Transducer>>,
    source: &Source,
    control: &Control,
) -> Result<Analysis> {
    source.check_fixed("an analysis in numbers")?;
    decompose_at_point(machine.into(), source, control)
}

/// For any source. One with parameters is taken at its point.
pub(crate) fn decompose_at_point(
    machine: Arc<Transducer>,
    source: &Source,
    control: &Control,
) -> Result<Analysis> {
    decompose_against(machine, source, &Source::default(), control)
}

/// The same, for any target.
pub(crate) fn decompose_against(
    machine: Arc<Transducer>,
    source: &Source,
    target: &Source,
    control: &Control,
) -> Result<Analysis> {
    source.check_fits(machine.input())?;
    let target = target.beside(source)?;
    control.begin("trimming", 0);
    let trim = Arc::new(Trim::new(&machine, control)?);
    let class = Class::new(&machine, &trim, control)?;
    control.begin("testing for ambiguity", 0);
    Analysis {
        ambiguity: find_ambiguity(&machine, &trim, control)?,
        machine,
        source: source.clone(),
        target,
        trim,
        class,
        diamond: None,
        split: None,
    }
    .split_if(|it| it.ambiguity.is_none(), control)
}

impl Analysis {
    /// Asks another question, which has a meaning for an ambiguous transducer too: does *every*
    /// accepting run on a normal input write a normal output? As after [`decompose`], the verdict
    /// is left for [`decide`](Self::decide). It stays [`Ambiguous`](Verdict::Ambiguous) only if a
    /// component with an accepting state has a [`diamond`](Self::diamond).
    ///
    /// ```
    /// use borel::{Control, Session, Verdict, analyse};
    /// # let text = include_str!("../../assets/gallery/times-3-naive.ron");
    ///
    /// let (times_3, control) = (Session::from_ron(text)?, Control::new());
    /// let analysis = analyse(times_3.transducer, &times_3.source, &control)?;
    /// assert_eq!(analysis.verdict(), Verdict::Ambiguous);
    /// assert_eq!(analysis.for_every_run(&control)?.decide(&control)?, Verdict::Preserves);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`analyse`].
    pub fn for_every_run(&self, control: &Control) -> Result<Self> {
        let mut analysis = self.without_components();
        if self.ambiguity.is_some() {
            control.begin("looking for a diamond", 0);
            analysis.diamond = find_diamond(&self.machine, &self.trim, control)?;
        }
        analysis.split_if(|it| it.diamond.is_none(), control)
    }

    /// Asks whether the output has the block frequencies of `target`, a law on the output alphabet,
    /// in place of the uniform ones. The verdict is left for [`decide`](Self::decide).
    ///
    /// ```
    /// use borel::{Control, ImportOptions, Source, Verdict, decompose, import};
    ///
    /// // It draws 0 with chance 3/4, from fair bits.
    /// let lines = "a -> a 0|0\na -> b 1|\nb -> a 0|0, 1|1";
    /// let sampler = import(lines, &ImportOptions::default())?.session.transducer;
    /// let control = Control::new();
    /// let analysis = decompose(sampler, &Source::default(), &control)?;
    /// let verdict = |target: &str| analysis.against(&target.parse()?, &control)?.decide(&control);
    /// assert_eq!(verdict("3/4,1/4")?, Verdict::Preserves);
    /// assert_eq!(verdict("2/3,1/3")?, Verdict::DoesNotPreserve);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`analyse`]. [`Error::Invalid`] too for a target that does not fit the output
    /// alphabet, or that can end up in two separate classes of states.
    pub fn against(&self, target: &Source, control: &Control) -> Result<Self> {
        let mut analysis = self.without_components();
        analysis.target = target.beside(&self.source)?;
        analysis.split_if(|_| self.split.is_some(), control)
    }

    /// The same question, with the source's parameters at another point. It is left undecided.
    pub(crate) fn moved_to(&self, point: Vec<BigRational>, control: &Control) -> Result<Self> {
        let mut analysis = self.without_components();
        analysis.source = self.source.moved_to(point);
        analysis.target = self.target.beside(&analysis.source)?;
        analysis.split_if(|_| self.split.is_some(), control)
    }

    fn without_components(&self) -> Self {
        Self {
            split: None,
            ..self.clone()
        }
    }

    fn split_if(mut self, has_verdict: impl Fn(&Self) -> bool, control: &Control) -> Result<Self> {
        let target = Target::new(&self.target, self.machine.output(), control)?;
        if has_verdict(&self) {
            control.begin("analysing the components", 0);
            let chain = Chain::new(&self.machine, &self.trim, &self.source, target, control)?;
            self.split = Some(Split::new(chain, self.ambiguity.is_some(), control)?.into());
        }
        Ok(self)
    }

    /// Whether it is the verdict on every run of an ambiguous machine.
    pub(crate) fn is_about_every_run(&self) -> bool {
        self.ambiguity.is_some() && self.split.is_some()
    }

    pub(crate) fn chain(&self) -> Option<&Chain> {
        self.split.as_ref().map(|found| &found.chain)
    }

    pub(crate) fn unambiguous_chain(&self) -> Result<&Chain> {
        self.unambiguous().map(|found| &found.chain)
    }

    /// The transducer that was analysed.
    pub fn transducer(&self) -> &Transducer {
        &self.machine
    }

    pub(crate) fn trim(&self) -> &Trim {
        &self.trim
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn target(&self) -> &Source {
        &self.target
    }

    /// The answer.
    pub fn verdict(&self) -> Verdict {
        match &self.split {
            None => Verdict::Ambiguous,
            Some(found) => match found.culprit.get() {
                None => Verdict::Undecided,
                Some(None) => Verdict::Preserves,
                Some(Some(_)) => Verdict::DoesNotPreserve,
            },
        }
    }

    /// Proves the verdict, with a [`Bias`](crate::Bias) for each component that fails.
    ///
    /// # Errors
    /// [`Error::Limit`] when the verdict is out of reach. If one component is but another fails,
    /// there is a verdict all the same, and the first stays undecided.
    pub fn decide(&self, control: &Control) -> Result<Verdict> {
        self.split.iter().try_for_each(|it| it.decide(control))?;
        Ok(self.verdict())
    }

    /// Decides the verdict in the way that is quickest if the exact witnesses are wanted next.
    pub(crate) fn decide_for_witnesses(&self, control: &Control) -> Result<Verdict> {
        if self.relevant_count() <= FEW_COMPONENTS {
            (self.components()).try_for_each(|it| it.prepare_witness(control))?;
        }
        self.decide(control)
    }

    /// Decides the verdict, and finds each exact witness.
    pub(crate) fn complete(&self, control: &Control) -> Result<()> {
        self.decide_for_witnesses(control)?;
        (self.components()).try_for_each(|it| it.find_witness(control).map(drop))
    }

    /// The classes that the transducer belongs to, and the theorem that applies.
    pub fn class(&self) -> Class {
        // The theorems speak of normal sequences only.
        let are_normal = self.source.is_uniform() && self.target.is_uniform();
        Class {
            theorem: self.class.theorem.filter(|_| are_normal),
            ..self.class
        }
    }

    /// Whether it preserves normality only because it accepts no normal input.
    pub fn is_vacuous(&self) -> bool {
        self.split.as_ref().is_some_and(|found| found.relevant == 0)
    }

    /// Whether every run writes one and the same sequence, as far as it writes. The input may
    /// still set the pace.
    pub fn ignores_input(&self) -> bool {
        let transitions = self.machine.transitions();
        let leaving = |state| {
            self.trim
                .leaving(state)
                .iter()
                .map(|&it| &transitions[it as usize])
        };
        self.accepts_something() && ignores_input(self.trim.starts(&self.machine), leaving)
    }

    /// Two accepting runs on one input, if there are such.
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        self.ambiguity.as_ref()
    }

    /// Why the question about [every run](Self::for_every_run) has no answer, if it has none.
    pub fn diamond(&self) -> Option<&Diamond> {
        self.diamond.as_ref()
    }

    /// The states that lie on no accepting run, in order.
    pub fn useless_states(&self) -> impl Iterator<Item = State> {
        self.machine
            .states()
            .filter(|&state| !self.is_useful(state))
    }

    /// How many components a normal input can end in.
    pub(crate) fn relevant_count(&self) -> usize {
        self.split.as_ref().map_or(0, |found| found.relevant)
    }

    /// Whether it accepts any input at all.
    pub(crate) fn accepts_something(&self) -> bool {
        self.trim.is_useful.contains(&true)
    }

    pub(crate) fn is_useful(&self, state: State) -> bool {
        self.trim.is_useful[state.index()]
    }

    /// A useless state that is reachable is one that reaches no accepting cycle.
    pub(crate) fn is_reachable(&self, state: State) -> bool {
        self.trim.is_reachable[state.index()]
    }

    /// The components of the trim machine, in the order of their first states. There are none
    /// when the verdict is [`Ambiguous`](Verdict::Ambiguous).
    pub fn components(&self) -> impl ExactSizeIterator<Item = Component<'_>> + Clone {
        let count = self
            .split
            .as_ref()
            .map_or(0, |it| it.chain.component_count());
        (0..count).map(|index| self.component(index).expect("the index is in range"))
    }

    /// The component at this place among the [`components`](Self::components), from 0.
    pub fn component(&self, index: usize) -> Option<Component<'_>> {
        let split = self.split.as_ref()?;
        (index < split.chain.component_count()).then(|| split.component(index))
    }

    /// The first component that does not preserve normality.
    pub(crate) fn culprit(&self) -> Option<Component<'_>> {
        self.component(self.split.as_ref()?.culprit.get().copied()??)
    }

    /// The probability that an input of the source is accepted.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer.
    pub fn domain_measure(&self, control: &Control) -> Result<BigRational> {
        domain::domain_measure(&self.unambiguous()?.chain, self.futures(control)?, control)
    }

    /// A runner at the start of its input.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer.
    pub fn runner(&self) -> Result<Runner> {
        self.unambiguous()?;
        Ok(Runner::new(self.machine.clone(), self.trim.clone()))
    }

    /// An endless sample of the source, conditioned on being accepted. One seed gives one sample.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer, or a domain of measure 0.
    pub fn sample(
        &self,
        seed: u64,
        control: &Control,
    ) -> Result<impl Iterator<Item = Symbol> + use<>> {
        Ok(self.sampler(seed, control)?.map(|letter| letter.symbol))
    }

    /// A sample of the source. It is conditioned on acceptance where a plain one might be rejected,
    /// or might keep a rival run alive for ever: in a component of radius 1 that never accepts, or
    /// among states that accept only after a letter of probability 0.
    pub(crate) fn sampler(&self, seed: u64, control: &Control) -> Result<Sampler> {
        let chain = &self.unambiguous()?.chain;
        if self.is_vacuous() {
            return Err(Error::Invalid("the domain has measure 0, so there is no random input to sample; give the input as text".into()));
        }
        let is_rival =
            |it: Component| it.verdict() == ComponentVerdict::Irrelevant && it.radius().is_one();
        if chain.has_lost_cycle()
            || self.components().any(is_rival)
            || !self.domain_measure(control)?.is_one()
        {
            return Sampler::of_accepting_run(chain, self.futures(control)?, seed, control);
        }
        Ok(Sampler::of_source(
            &self.source.generator(self.machine.input())?,
            seed,
        ))
    }

    /// The component whose frequencies a run's output should approach. `None` while that is open.
    pub(crate) fn destination(&self, runner: &Runner) -> Option<Component<'_>> {
        self.split.as_ref()?.destination(runner)
    }

    /// α at its true scale, for each component.
    pub(crate) fn futures(&self, control: &Control) -> Result<&[Vector]> {
        self.unambiguous()?.futures(control)
    }

    fn unambiguous(&self) -> Result<&Split> {
        (self.split.as_deref().filter(|_| self.ambiguity.is_none()))
            .ok_or_else(|| Error::Invalid("the transducer is ambiguous".into()))
    }
}
