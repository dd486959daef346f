use num_rational::BigRational;

use super::series::Series;
use super::*;
use crate::analysis::tests::machines::Dice;
use crate::exact::{Bounds, Int, ratio};
use crate::support::control::Control;
use crate::support::error::Error;

fn fraction(above: usize, below: usize) -> BigRational {
    ratio(&above.into(), &below.into())
}

fn of_coefficients(coefficients: &[i64]) -> Polynomial {
    Polynomial::from_coefficients(coefficients.iter().map(|&it| it.into()))
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Polynomial>) -> Polynomial {
    let control = Control::new();
    let times =
        |product: Polynomial, factor| product.times(factor, &Budget::new(&control)).unwrap();
    factors.into_iter().fold(Polynomial::one(), times)
}

/// It is not 0.
fn random_polynomial(dice: &mut Dice, variables: usize) -> Polynomial {
    let terms = 1 + dice.below(4);
    let term = |_| {
        let powers = (0..variables).map(|variable| Monomial::power(variable, dice.below(3)));
        let monomial = powers.fold(Monomial::ONE, Monomial::times);
        (
            monomial,
            Int::from(dice.below(9) as i64 - 4) << (70 * dice.below(2)),
        )
    };
    Some(Polynomial::new((0..terms).map(term)))
        .filter(|it| !it.is_zero())
        .unwrap_or_else(Polynomial::one)
}

/// With the prime 3, most images are unlucky.
fn controls() -> [Control; 2] {
    [Control::new(), Control::with_primes_from(3)]
}

#[test]
fn a_common_factor_is_found_whole() {
    for (seed, control) in (0..400).zip(controls().iter().cycle()) {
        let (mut dice, budget) = (Dice::new(seed), Budget::new(control));
        let variables = 1 + dice.below(3);
        let [common, left, right] = [(); 3].map(|()| random_polynomial(&mut dice, variables));
        // These two differ by 1, so they are coprime.
        let left = product([&left, &right]).plus(&Polynomial::one());
        let found = polynomial_gcd(
            &product([&common, &left]),
            &product([&common, &right]),
            &budget,
        )
        .unwrap();
        assert!(found == common || found == -common, "seed {seed}");
    }
}

#[test]
fn arithmetic_commutes_with_evaluation_and_has_one_form_for_each_function() {
    let point = [fraction(17, 101), fraction(29, 53), fraction(71, 13)];
    for (seed, control) in (0..200).zip(controls().iter().cycle()) {
        let (mut dice, budget) = (Dice::new(seed), &Budget::new(control));
        let variables = 1 + dice.below(3);
        let [a, b, c, d] =
            [(); 4].map(|()| Function::from(random_polynomial(&mut dice, variables)));
        let (x, y) = (
            a.over(&b, budget).unwrap(),
            c.over(&b.times(&d, budget).unwrap(), budget).unwrap(),
        );
        let (sum, times) = (x.plus(&y, budget).unwrap(), x.times(&y, budget).unwrap());
        let at = |function: &Function| function.at(&point).unwrap();
        assert_eq!((at(&sum), at(&times)), (at(&x) + at(&y), at(&x) * at(&y)));
        assert_eq!(sum.minus(&y, budget).unwrap(), x, "seed {seed}");
        assert_eq!(times.over(&y, budget).unwrap(), x, "seed {seed}");
    }
}

#[test]
fn small_polynomials_are_factored_completely() {
    let in_two = |terms: &[(usize, usize, i64)]| {
        let monomial = |a, b| Monomial::power(0, a).times(Monomial::power(1, b));
        Polynomial::new(terms.iter().map(|&(a, b, c)| (monomial(a, b), c.into())))
    };
    let of_one = [
        &[1, -2, 4][..],
        &[1, 2, 4],
        &[-1, 2],
        &[-1, 2],
        &[-3, 3, -2, 1],
    ];
    let of_two = [
        &[(1, 0, 1), (0, 1, 1)][..],
        &[(1, 0, 1), (0, 1, 1), (0, 0, -2)],
        &[(0, 1, 1), (0, 0, -1)],
    ];
    for mut factors in [
        of_one.map(of_coefficients).to_vec(),
        of_two.map(in_two).to_vec(),
    ] {
        let found = Factored::new(&product(&factors)).factors;
        let found = found.into_iter().flat_map(|(it, power)| vec![it; power]);
        factors.sort();
        assert_eq!(Vec::from_iter(found), factors);
    }
}

#[test]
fn roots_are_isolated_and_the_rational_ones_are_exact() {
    // Roots at both ends, at a midpoint, at 1/3 and 10⁻⁹ from it, at ±1/√2, and none that is real.
    let factors = [
        &[0, 1][..],
        &[-1, 1],
        &[-1, 2],
        &[-1, 3],
        &[-1_000_000_003, 3_000_000_000],
        &[-1, 0, 2],
        &[1, 0, 1],
    ];
    let (whole, control) = (product(&factors.map(of_coefficients)), Control::new());
    let unit = Bounds {
        lower: fraction(0, 1),
        upper: fraction(1, 1),
    };
    let mut roots = real_roots(&whole, &unit, &control).unwrap();
    for root in &mut roots {
        root.refine(&whole, 50, &control).unwrap();
    }
    let exact = roots
        .iter()
        .map(|it| it.bounds.exact().map(ToString::to_string));
    let expected = [
        Some("1/3"),
        Some("1000000003/3000000000"),
        Some("1/2"),
        None,
    ];
    assert_eq!(
        Vec::from_iter(exact),
        expected.map(|it| it.map(String::from))
    );
    assert!((roots[3].bounds.middle() - 0.5f64.sqrt()).abs() < 1e-14);
}

#[test]
fn a_divisor_of_zero_splits_the_modulus() {
    let (control, factors) = (
        Control::new(),
        [&[-2, 0, 1][..], &[-1, -1, 0, 1]].map(of_coefficients),
    );
    let (modulus, budget) = (Modulus::new(product(&factors)), &Budget::new(&control));
    let unit = Function::from(of_coefficients(&[3, 1, 2]));
    let inverse = modulus.reduce(&unit.inverse().unwrap(), budget).unwrap();
    assert!(
        modulus
            .reduce(&inverse.times(&unit, budget).unwrap(), budget)
            .unwrap()
            .is_one()
    );
    assert_eq!(modulus.parts(budget), Ok(None));

    let divisor = Function::from(product([&factors[0], unit.numerator()]));
    assert!(modulus.reduce(&divisor.inverse().unwrap(), budget).is_err());
    assert_eq!(modulus.parts(budget), Ok(Some(factors)));
}

/// The transpose of a random Markov chain, whose two letters have the chances `x/2` and `1 − x/2`.
fn random_chain(dice: &mut Dice, size: usize, budget: &Budget) -> Vec<FunctionVector> {
    let first = Function::from_terms([(Monomial::power(0, 1), fraction(1, 2))]);
    let chances = [Function::one().minus(&first, budget).unwrap(), first];
    let mut rows = vec![FunctionVector::default(); size];
    for (from, letter, to) in dice.table(size, 2) {
        rows[to]
            .add(from as u32, chances[letter].clone(), budget)
            .unwrap();
    }
    rows
}

#[test]
fn the_series_agrees_with_elimination_whatever_the_primes() {
    for (seed, control) in (0..60).zip(controls().iter().cycle()) {
        let (mut dice, budget) = (Dice::new(seed), &Budget::new(control));
        let size = 2 + dice.below(14);
        let rows = random_chain(&mut dice, size, budget);
        let vector = Elimination::new(rows.clone(), budget)
            .unwrap()
            .fixed_vector(budget)
            .unwrap();
        let image = (0..).zip(rows.iter().map(|row| row.dot(&vector, budget).unwrap()));
        assert_eq!(FunctionVector::from_iter(image), vector);

        let ones: FunctionVector = (0..size as u32).map(|it| (it, Function::one())).collect();
        let entry = |place| (place, Function::from(random_polynomial(&mut dice, 1)));
        let forms = [
            (0..size as u32).map(entry).collect(),
            FunctionVector::default(),
            ones.clone(),
        ];
        let total = vector.sum(budget).unwrap();
        let expected =
            (forms.iter()).map(|it: &FunctionVector| it.dot(&vector, budget)?.over(&total, budget));
        let series = Series::new(&rows, &fraction(2, 3), budget).unwrap();
        assert_eq!(
            series.ratios(&forms, &ones, control),
            expected.collect(),
            "seed {seed}"
        );
    }
}

#[test]
fn work_stops_at_its_budget_or_when_it_is_cancelled() {
    let control = Control::new();
    let rows = random_chain(&mut Dice::new(1), 40, &Budget::new(&control));
    let refused = Elimination::new(rows.clone(), &Budget::of(1_000, &control));
    assert!(matches!(refused, Err(Error::Limit(cause)) if cause.ends_with("fix a parameter")));
    control.cancel();
    let cancelled = Elimination::new(rows, &Budget::new(&control));
    assert!(matches!(cancelled, Err(Error::Cancelled)));
}
