use super::*;
use crate::analysis::Verdict;
use crate::analysis::tests::machines::{Dice, from_table};
use crate::exact::symbolic::{Budget, Function, Monomial};
use crate::machine::Source;
use crate::support::control::Control;

/// The product of some polynomials over that of others. A term is its coefficient and exponents.
type Parts<'a> = [&'a [&'a [(i64, [usize; 2])]]; 2];

fn formula(source: &str, [above, below]: Parts) -> Formula {
    let control = Control::new();
    let budget = &Budget::new(&control);
    let term = |&(coefficient, exponents): &(i64, [usize; 2])| {
        let power = |variable: usize, coefficient: i64| {
            let coefficient = num_rational::BigRational::from_integer(coefficient.into());
            Function::from_terms([(Monomial::power(variable, exponents[variable]), coefficient)])
        };
        power(0, coefficient).times(&power(1, 1), budget).unwrap()
    };
    let sum = |terms: &&[_]| {
        (terms.iter().map(term)).fold(Function::default(), |sum, it| {
            sum.plus(&it, budget).unwrap()
        })
    };
    let product = |factors: &[&[_]]| {
        (factors.iter().map(sum)).fold(Function::one(), |all, it| all.times(&it, budget).unwrap())
    };
    let function = product(above).over(&product(below), budget).unwrap();
    Formula::new(
        function,
        Source::with_parameters(source).unwrap().family().unwrap(),
    )
}

#[test]
fn formulas_are_written_as_a_person_would() {
    let (a, b, one) = ([1, 0], [0, 1], [0, 0]);
    let (a_less_1, b_less_1) = (&[(1, a), (-1, one)][..], &[(1, b), (-1, one)][..]);
    let spelled = |parts: Parts| {
        let formula = formula("a,1-a;1-b,b", parts);
        [formula.to_string(), formula.readable(), formula.latex()]
    };
    assert_eq!(
        spelled([&[&[(-1, [2, 0])], a_less_1, a_less_1, a_less_1], &[]]),
        ["a^2*(1 - a)^3", "a²(1 − a)³", "a^{2}(1 - a)^{3}"]
    );
    assert_eq!(
        spelled([&[], &[&[(2, a), (2, b), (2, one)]]]),
        [
            "1/(2*(a + b + 1))",
            "1/(2(a + b + 1))",
            "\\frac{1}{2(a + b + 1)}"
        ]
    );
    let readable = |parts: Parts| spelled(parts)[1].clone();
    assert_eq!(
        readable([&[a_less_1, b_less_1], &[&[(-1, a), (-1, b), (2, one)]]]),
        "(1 − a)(1 − b)/(2 − a − b)"
    );
    assert_eq!(readable([&[a_less_1], &[&[(3, one)]]]), "(a − 1)/3");
    assert_eq!(
        readable([&[a_less_1, &[(-1, a), (-1, one)]], &[]]),
        "1 − a²"
    );
    assert_eq!(readable([&[&[(-3, a)]], &[&[(2, b)]]]), "−3a/(2b)");
    let named = formula("p_1,bias,1-p_1-bias", [&[&[(2, [1, 2])]], &[]]);
    assert_eq!(
        [named.readable(), named.latex()],
        ["2·bias·p_1²", "2\\,\\mathit{bias}\\,p_{1}^{2}"]
    );
}

#[test]
fn unlucky_primes_change_no_formula() {
    let coin = Source::with_parameters("p,1-p").unwrap();
    for seed in 0..3 {
        let mut dice = Dice::new(seed);
        let steps = dice.table(45, 2);
        let machine = from_table(&steps, 2, |(from, ..)| dice.word(2, from % 3));
        let [usual, unlucky] = [Control::new(), Control::with_primes_from(3)].map(|control| {
            let analysis = analyse_parametric(machine.clone(), &coin, &control).unwrap();
            assert_eq!(analysis.verdict(), Verdict::DoesNotPreserve);
            assert!(
                control
                    .history()
                    .contains(&"finding a formula modulo primes")
            );
            analysis.components().next().unwrap().witness().cloned()
        });
        assert_eq!(usual, unlucky);
    }
}
