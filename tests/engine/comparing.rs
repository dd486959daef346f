//! Comparison against brute force: on seeded pairs that are equal by construction, on the same with
//! one planted change, and on unrelated ones. Every difference is replayed.

use std::collections::{BTreeMap, BTreeSet};

use borel::{
    Alphabet, CompareError, CompareOptions, Comparison, Control, DifferenceKind, Error, Limits,
    Source, Transducer, compare, decompose,
};

use crate::machines::Dice;

/// Brute force tries every input up to this length.
const DEPTH: usize = 9;

/// A deterministic machine over bits that starts in state 0: for each state and letter, the word
/// and the next state.
#[derive(Clone, Debug)]
struct Table(Vec<[Option<(String, usize)>; 2]>);

impl Table {
    /// The states that `step` reaches.
    fn explore<S: Ord + Clone>(start: S, step: impl Fn(&S, usize) -> Option<(String, S)>) -> Self {
        let (mut states, mut rows) = (vec![start.clone()], Vec::new());
        let mut numbers = BTreeMap::from([(start, 0)]);
        while let Some(state) = states.get(rows.len()).cloned() {
            rows.push([0, 1].map(|letter| {
                let (word, next) = step(&state, letter)?;
                let number = *numbers.entry(next.clone()).or_insert(states.len());
                states.extend((number == states.len()).then_some(next));
                Some((word, number))
            }));
        }
        Self(rows)
    }

    /// Every state reads some letter, so the machine is trim.
    fn random(dice: &mut Dice) -> Self {
        let (size, symbols, longest) = (1 + dice.below(4), 1 + dice.below(2), 1 + dice.below(3));
        let row = |_| {
            let missing = dice.below(24);
            [0, 1].map(|letter| {
                let length = dice.below(longest + 1);
                (letter != missing).then(|| (dice.word(symbols, length), dice.below(size)))
            })
        };
        Self((0..size).map(row).collect())
    }

    /// After its own output for `own` letters, it writes `period` for ever, at its own pace.
    fn then_periodic(&self, own: usize, period: &str, pace: &Self) -> Self {
        Self::explore((0, 0, 0), |&(read, state, phase), letter| {
            if read < own {
                let (word, next) = self.0[state][letter].clone()?;
                return Some((word, (read + 1, if read + 1 < own { next } else { 0 }, 0)));
            }
            let (word, next) = pace.0[state][letter].clone().unwrap_or_default();
            let length = word.len().max(letter);
            let word = period.chars().cycle().skip(phase).take(length).collect();
            Some((word, (own, next, (phase + length) % period.len())))
        })
    }

    /// Each state is split in up to three, which hold back different amounts of output.
    fn retimed(&self, dice: &mut Dice) -> Self {
        let salt = dice.below(1 << 20);
        Self::explore((0, 0, String::new()), |(state, copy, held), letter| {
            let (word, next) = self.0[*state][letter].clone()?;
            let (copy, word) = (
                (salt >> (2 * copy + letter + state)) % 3,
                format!("{held}{word}"),
            );
            let kept = if self.future(next) == Some(0) {
                0
            } else {
                copy
            };
            let (now, later) = word.split_at(word.len().saturating_sub(kept));
            Some((now.into(), (next, copy, later.into())))
        })
    }

    fn after(&self, prefix: &str) -> Self {
        Self::explore((0, prefix), |&(state, prefix), letter| {
            let (word, next) = self.0[state][letter].clone()?;
            Some((format!("{prefix}{word}"), (next, "")))
        })
    }

    fn planted(&self, dice: &mut Dice) -> Self {
        let (mut changed, size) = (self.clone(), self.0.len());
        let (length, next) = (dice.below(3), dice.below(size));
        let (word, changes_word) = (dice.word(2, length), dice.below(2) == 0);
        let slot = &mut changed.0[dice.below(size)][dice.below(2)];
        *slot = Some(match slot.take() {
            Some((_, next)) if changes_word => (word, next),
            Some((word, _)) => (word, next),
            None => (word, next),
        });
        changed
    }

    fn reached(&self, state: usize) -> BTreeSet<usize> {
        let (mut seen, mut waiting) = (BTreeSet::from([state]), vec![state]);
        while let Some(state) = waiting.pop() {
            let next = self.0[state].iter().flatten().map(|it| it.1);
            waiting.extend(next.filter(|&it| seen.insert(it)));
        }
        seen
    }

    /// The transitions that write and can still be taken, or `None` if one lies on a cycle.
    fn future(&self, state: usize) -> Option<usize> {
        let arcs = self.reached(state).into_iter();
        let arcs = arcs.flat_map(|from| self.0[from].iter().flatten().map(move |it| (from, it)));
        let mut writing = arcs.filter(|(_, (word, _))| !word.is_empty());
        writing.try_fold(0, |count, (from, (_, to))| {
            (!self.reached(*to).contains(&from)).then_some(count + 1)
        })
    }

    fn run(&self, input: &str) -> Option<(String, usize)> {
        input
            .bytes()
            .try_fold((String::new(), 0), |(output, state), letter| {
                let (word, next) = self.0[state][usize::from(letter == b'1')].as_ref()?;
                Some((output + word, *next))
            })
    }

    fn machine(&self) -> Transducer {
        let mut machine = Transducer::new(bits(1), bits(1));
        machine.set_initial("0", true);
        for (from, row) in self.0.iter().enumerate() {
            for (letter, (word, to)) in (0..).zip(row).filter_map(|it| Some((it.0, it.1.as_ref()?)))
            {
                let [from, letter, to] = [from, letter, *to].map(|it| it.to_string());
                machine.add_transition(&from, &letter, word, &to).unwrap();
            }
        }
        machine
    }

    /// The machine that reads `width` letters at once.
    fn widened(&self, width: usize) -> Transducer {
        let step = |&state: &usize, symbol: usize| {
            let mut letters = (0..width).rev().map(|place| symbol >> place & 1);
            letters.try_fold((Vec::new(), state), |(mut output, state), letter| {
                let (word, next) = self.0[state][letter].as_ref()?;
                output.extend(word.bytes().map(|it| usize::from(it == b'1')));
                Some((output, *next))
            })
        };
        Transducer::explore(bits(width), bits(1), 0, step, 1_000, &Control::new()).unwrap()
    }
}

fn words(length: usize) -> impl Iterator<Item = String> {
    (0..1_usize << length).map(move |it| format!("{:b}", it + (1 << length))[1..].into())
}

fn bits(width: usize) -> Alphabet {
    Alphabet::new(words(width)).unwrap()
}

fn compared(
    first: Transducer,
    second: Transducer,
    round_trip: bool,
    skip: [usize; 2],
) -> Comparison {
    let mut options = CompareOptions::default();
    (options.round_trip, options.skip) = (round_trip, skip);
    compare(first, second, &options, &Control::new()).unwrap()
}

fn shown_by(tables: [&Table; 2], skip: [usize; 2], input: &str) -> Option<DifferenceKind> {
    let runs = match tables.map(|table| table.run(input)) {
        [Some(first), Some(second)] => [first, second],
        [None, None] => return None,
        [first, _] => return Some(DifferenceKind::Domain(Some(first.is_some().into()))),
    };
    let [own, other] = [0, 1].map(|side| runs[side].0.get(skip[side]..).unwrap_or(""));
    if let Some(place) = own.bytes().zip(other.bytes()).position(|it| it.0 != it.1) {
        return Some(DifferenceKind::Output(skip.map(|it| it + place)));
    }
    match [0, 1].map(|side| tables[side].future(runs[side].1)) {
        [Some(0), None] => Some(DifferenceKind::Stall(0)),
        [None, Some(0)] => Some(DifferenceKind::Stall(1)),
        [Some(0), Some(0)] if own != other => {
            Some(DifferenceKind::Stall((own.len() > other.len()).into()))
        }
        _ => None,
    }
}

/// Holds the answer to brute force, and returns it.
fn refereed(tables: [&Table; 2], skip: [usize; 2]) -> Comparison {
    let found = compared(tables[0].machine(), tables[1].machine(), false, skip);
    let mut inputs = (0..=DEPTH).flat_map(words);
    let first = inputs.find(|input| shown_by(tables, skip, input).is_some());
    let input = (found.difference.as_ref()).map(|it| found.input.spell(&it.input));
    assert_eq!(
        input.clone().filter(|it| it.len() <= DEPTH),
        first,
        "{tables:?} {skip:?}"
    );
    if let Some((difference, input)) = found.difference.as_ref().zip(input) {
        assert_eq!(
            shown_by(tables, skip, &input),
            Some(difference.kind),
            "{tables:?}"
        );
        assert!(difference.is_shortest);
        for (table, output) in tables.iter().zip(&difference.outputs) {
            assert_eq!(
                replayed(table.machine(), &input),
                found.output.spell(output)
            );
        }
    }
    found
}

fn replayed(machine: Transducer, input: &str) -> String {
    let analysis = decompose(machine, &Source::default(), &Control::new()).unwrap();
    let (machine, mut runner) = (analysis.transducer(), analysis.runner().unwrap());
    let letters = machine.input().parse_word(input).unwrap().into_iter();
    let words = letters.map_while(|it| Some(machine.output().spell(runner.read(it).unwrap()?)));
    words.collect()
}

#[test]
fn deterministic_pairs_get_the_answer_of_brute_force() {
    let mut kinds = BTreeSet::new();
    for seed in 0..150 {
        let dice = &mut Dice::new(seed);
        let table = Table::random(dice);
        let retimed = table.retimed(dice);
        assert!(refereed([&table, &retimed], [0, 0]).is_equal(), "{seed}");
        let skip = [0, 1].map(|_| dice.below(3) * dice.below(2));
        for (other, skip) in [(retimed.planted(dice), [0, 0]), (Table::random(dice), skip)] {
            let found = refereed([&table, &other], skip).difference;
            kinds.insert(found.map(|it| format!("{:?}", it.kind)[..5].to_owned()));
        }
    }
    assert_eq!(kinds.len(), 4, "{kinds:?}");
}

#[test]
fn a_lead_may_grow_without_bound_where_the_output_is_periodic() {
    for seed in 0..50 {
        let dice = &mut Dice::new(seed);
        let (table, own, length) = (Table::random(dice), dice.below(3), 1 + dice.below(3));
        let period = dice.word(2, length);
        let [first, second] =
            [0, 1].map(|_| table.then_periodic(own, &period, &Table::random(dice)));
        let second = second.retimed(dice);
        assert!(refereed([&first, &second], [0, 0]).is_equal(), "{seed}");
        refereed([&first, &second.planted(dice)], [0, 0]);
        refereed([&first, &second], [dice.below(4), dice.below(4)]);
    }
}

#[test]
fn the_least_skip_is_found_unasked() {
    for seed in 0..100 {
        let dice = &mut Dice::new(seed);
        let (table, lengths) = (Table::random(dice), [dice.below(4), dice.below(4)]);
        let [first, second] = lengths.map(|length| table.after(&dice.word(2, length)).machine());
        let found = compared(first.clone(), second.clone(), false, [0, 0]);
        let mut skips = (0..=6).flat_map(|sum| (0..=sum).map(move |own| [own, sum - own]));
        let least = skips.find(|&it| compared(first.clone(), second.clone(), false, it).is_equal());
        let skip = found
            .agreement
            .map_or([0, 0], |it| it.skip_alone().unwrap());
        assert_eq!(Some(skip), least, "{seed}");
    }
}

#[test]
fn widths_meet_bit_by_bit() {
    for seed in 0..60 {
        let dice = &mut Dice::new(seed);
        let table = Table::random(dice);
        let other = table.planted(dice);
        let narrow = compared(table.machine(), other.machine(), false, [0, 0]);
        let wide = compared(table.widened(2), other.widened(3), false, [0, 0]);
        assert_eq!(narrow.is_equal(), wide.is_equal(), "{seed}");
    }
}

/// The start of the output on `prefix` and then `cycle` for ever, if the machine accepts that.
fn on_lasso(machine: &Transducer, prefix: &str, cycle: &str) -> Option<String> {
    let input = machine
        .input()
        .parse_word(&format!("{prefix}{cycle}"))
        .unwrap();
    let leaving = |(state, place): (borel::State, usize)| {
        let (letter, next) = (
            input[place],
            if place + 1 == input.len() {
                prefix.len()
            } else {
                place + 1
            },
        );
        let fitting =
            (machine.transitions().iter()).filter(move |it| it.from == state && it.read == letter);
        fitting.map(move |it| (it.write(), (it.to, next)))
    };
    let onward = |node| {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![node]);
        while let Some(node) = waiting.pop() {
            waiting.extend(leaving(node).map(|it| it.1).filter(|&it| seen.insert(it)));
        }
        seen
    };
    let nodes = machine
        .states()
        .flat_map(|state| (0..input.len()).map(move |it| (state, it)));
    let onward = BTreeMap::from_iter(nodes.map(|node| (node, onward(node))));
    let recurs =
        |node: &(borel::State, _)| machine.is_accepting(node.0) && onward[node].contains(node);
    let is_live = |node: &_| onward[node].iter().any(recurs);
    let starts = machine.states().filter(|&it| machine.is_initial(it));
    let (mut node, mut output) = (starts.map(|it| (it, 0)).find(is_live)?, String::new());
    for _ in 0..input.len() + 40 {
        let (word, next) = leaving(node).find(|it| is_live(&it.1))?;
        (node, output) = (next, output + &machine.output().spell(word));
    }
    Some(output)
}

/// The same machine, but that it writes each word one letter later, with `change` made to one word.
fn delayed(machine: &Transducer, change: Option<(usize, &str)>) -> Transducer {
    let mut late = Transducer::new(machine.input().clone(), machine.output().clone());
    let word = |place: usize| match change {
        Some((changed, word)) if changed == place => word.to_owned(),
        _ => machine.output().spell(machine.transitions()[place].write()),
    };
    let held = BTreeSet::from_iter(
        (0..machine.transitions().len())
            .map(word)
            .chain([String::new()]),
    );
    for (state, held) in machine
        .states()
        .flat_map(|state| held.iter().map(move |it| (state, it)))
    {
        let name = format!("{}:{held}", state.index());
        late.set_initial(&name, machine.is_initial(state) && held.is_empty());
        late.set_accepting(&name, machine.is_accepting(state));
        for (place, it) in (0..)
            .zip(machine.transitions())
            .filter(|it| it.1.from == state)
        {
            let to = format!("{}:{}", it.to.index(), word(place));
            late.add_transition(&name, machine.input().name(it.read), held, &to)
                .unwrap();
        }
    }
    late
}

#[test]
fn machines_that_guess_agree_with_their_outputs_on_short_lassos() {
    let (mut loops, mut domains) = (0, 0);
    for seed in 0..200 {
        let dice = &mut Dice::new(seed);
        let machine = dice.machine();
        let change = (
            dice.below(machine.transitions().len()),
            &*dice.word(2, seed as usize % 3),
        );
        let others = [
            delayed(&machine, None),
            delayed(&machine, Some(change)),
            dice.machine(),
        ];
        for (index, other) in others.into_iter().enumerate() {
            let options = CompareOptions::default();
            let found = match compare(machine.clone(), other.clone(), &options, &Control::new()) {
                Err(CompareError::Ambiguous(..)) => continue,
                found => found.unwrap(),
            };
            assert!(index > 0 || found.is_equal(), "{seed}");
            let outputs = |prefix: &str, cycle: &str| {
                [&machine, &other].map(|it| on_lasso(it, prefix, cycle))
            };
            let Some(difference) = found.difference else {
                for input in (1..=3).flat_map(words) {
                    assert_eq!(
                        can_read(&machine, &input),
                        can_read(&other, &input),
                        "{seed}"
                    );
                }
                for (prefix, cycle) in
                    words(2).flat_map(|it| ["0", "1", "01"].map(|cycle| (it.clone(), cycle)))
                {
                    if let [Some(own), Some(other)] = outputs(&prefix, cycle) {
                        assert!(own.starts_with(&other) || other.starts_with(&own), "{seed}");
                    }
                }
                continue;
            };
            let [input, cycle] =
                [&difference.input, &difference.cycle].map(|it| found.input.spell(it));
            match difference.kind {
                DifferenceKind::Domain(Some(side)) => {
                    let reads = [&machine, &other].map(|it| can_read(it, &input));
                    assert_eq!(reads, [side != 0, side != 1], "{seed}");
                    domains += 1;
                }
                _ if cycle.is_empty() => {}
                DifferenceKind::Output(places) => {
                    let [own, other] = outputs(&input, &cycle).map(Option::unwrap);
                    assert_ne!(
                        own.as_bytes()[places[0]],
                        other.as_bytes()[places[1]],
                        "{seed}"
                    );
                    loops += 1;
                }
                DifferenceKind::Stall(side) => {
                    let lengths = outputs(&input, &cycle).map(|it| it.unwrap().len());
                    assert!(lengths[side] < lengths[1 - side], "{seed}");
                }
                _ => {}
            }
        }
    }
    assert!(loops > 20 && domains > 5, "{loops} {domains}");
}

fn can_read(machine: &Transducer, input: &str) -> bool {
    let analysis = decompose(machine.clone(), &Source::default(), &Control::new()).unwrap();
    let (mut runner, word) = (
        analysis.runner().unwrap(),
        machine.input().parse_word(input),
    );
    word.is_ok_and(|word| {
        word.into_iter()
            .all(|it| runner.read(it).unwrap().is_some())
    })
}

/// A machine with one state that maps symbols of one width to symbols of another.
fn code(widths: [usize; 2], map: impl Fn(usize) -> Option<usize>) -> Transducer {
    let step = |_: &(), symbol| Some(([map(symbol)?], ()));
    Transducer::explore(
        bits(widths[0]),
        bits(widths[1]),
        (),
        step,
        1,
        &Control::new(),
    )
    .unwrap()
}

#[test]
fn a_slip_of_convention_is_named() {
    const WORDS: [usize; 4] = [0b001, 0b011, 0b010, 0b111];
    let reversed = |word: usize| word.reverse_bits() >> (usize::BITS - 3);
    let encoder = code([2, 3], |it| Some(WORDS[it]));
    let changes = |found: Comparison| {
        let both = found.agreement.unwrap().adjustments;
        both.map(|it| (it.reverses_input, it.reverses_output, it.inverts_output))
    };
    let none = (false, false, false);
    let other = code([2, 3], |it| Some(reversed(WORDS[it]) ^ 7));
    let found = compared(encoder.clone(), other, false, [0, 0]);
    assert!(found.to_json().contains(r#""equal_after":null,"equal_with":{"reversed_input":[false,false],"reversed_output":[false,true],"#));
    assert_eq!(changes(found), [none, (false, true, true)]);
    let other = code([2, 3], |it| Some(WORDS[reversed(it) >> 1]));
    let found = compared(encoder.clone(), other, false, [0, 0]);
    assert_eq!(changes(found), [none, (true, false, false)]);

    let decode = |word| WORDS.iter().position(|&it| it == word);
    assert!(compared(encoder.clone(), code([3, 2], decode), true, [0, 0]).is_equal());
    let found = compared(
        encoder,
        code([3, 2], |it| decode(reversed(it))),
        true,
        [0, 0],
    );
    assert_eq!(
        found.summary(),
        "The round trip fails: the second does not accept what the first machine writes on the input 00"
    );
    assert_eq!(changes(found), [(false, true, false), none]);

    // An encoder of twice the width, which takes its input from the other end.
    let twice = code([4, 6], |it| {
        let it = it.reverse_bits() >> (usize::BITS - 4);
        Some(WORDS[it >> 2] << 3 | WORDS[it & 3])
    });
    let found = compared(twice, code([3, 2], decode), true, [0, 0]);
    assert_eq!(changes(found), [(true, false, false), none]);
}

#[test]
fn a_machine_that_accepts_nothing_equals_only_another_such() {
    let (copy, dead) = (code([1, 1], Some), code([1, 1], |_| None));
    let kind = |first: &Transducer, second: &Transducer, round_trip| {
        let found = compared(first.clone(), second.clone(), round_trip, [0, 0]);
        found.difference.map(|it| it.kind)
    };
    assert_eq!(
        kind(&dead, &copy, false),
        Some(DifferenceKind::Domain(Some(0)))
    );
    assert_eq!(
        kind(&copy, &dead, false),
        Some(DifferenceKind::Domain(Some(1)))
    );
    assert_eq!(
        kind(&copy, &dead, true),
        Some(DifferenceKind::Domain(Some(0)))
    );
    assert_eq!(kind(&dead, &dead, false), None);
}

#[test]
fn an_encoder_that_falls_silent_stalls_its_round_trip() {
    let encoder = Table::explore(0, |&read, letter| match read {
        2 => Some((String::new(), 2)),
        _ => Some((letter.to_string(), read + 1)),
    });
    let found = compared(encoder.machine(), code([1, 1], Some), true, [0, 0]);
    assert_eq!(
        found.summary(),
        "The round trip fails: after the input 00, the round trip is silent for ever"
    );
}

#[test]
fn many_pairs_are_merged_or_refused() {
    let counter = |size: usize, mark: bool| {
        let step = |&count: &usize, letter| {
            let word = if mark {
                vec![0; 1 + usize::from(count == 0)]
            } else {
                vec![letter]
            };
            Some((word, (count + 1) % size))
        };
        Transducer::explore(bits(1), bits(1), 0, step, size, &Control::new()).unwrap()
    };
    let mut limits = Limits::default();
    limits.pair_moves = 1_000;
    let within_limits = |mark| {
        let (options, control) = (CompareOptions::default(), Control::with_limits(limits));
        compare(counter(100, mark), counter(101, mark), &options, &control)
    };
    assert!(within_limits(false).unwrap().is_equal());
    assert!(matches!(
        within_limits(true),
        Err(CompareError::Refused(Error::Limit(_)))
    ));
}
