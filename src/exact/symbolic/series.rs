//! Ratios `(u·x) / (v·x)` for the vector `x = M x`, in one variable, with no gcd of polynomials.
//!
//! Modulo a prime, `x` is lifted as a power series around a point: one factorisation, and then one
//! sparse solve for each order. Padé's approximant turns the ratio's series into a fraction in
//! lowest terms, and the fractions of several primes give a guess `N/D` over the integers.
//!
//! The proof: `x` is a vector of minors, so the ratio is `N*/D*` with known bounds on the degrees and
//! the coefficients. The series are long enough that `N D* − D N*` is 0 modulo each prime. The guess
//! is accepted once the primes' product is above every coefficient that this polynomial can have.

use num_rational::BigRational;
use rayon::prelude::*;

use super::budget::Budget;
use super::function::Function;
use super::joining::{Image, Joined};
use super::polynomial::Polynomial;
use super::residues::{image, pade, series_quotient, shifted};
use super::vector::FunctionVector;
use crate::exact::int::{Int, bits, int, log2_above};
use crate::exact::matrix::Matrix;
use crate::exact::prime::{Prime, out_of_primes, primes};
use crate::exact::solve::Solver;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::formulas::SERIES_WORK_FACTOR;

/// About the bits that each prime adds to the modulus.
const PRIME_BITS: f64 = 27.0;
/// Primes that are worked on side by side, between two reports of progress.
const BATCH: usize = 16;

/// Polynomials in variable 0, by place.
type Form = Vec<(u32, Polynomial)>;

/// The equations `(I − M) x = 0` but for the last, with `x` 1 in its last place.
#[derive(Debug)]
pub(super) struct Series {
    equations: Vec<Form>,
    point: BigRational,
    /// For the equations at the point, each times this power of the point's denominator.
    solver: Solver,
    scale: Int,
    /// No minor has a higher degree, nor a magnitude above `2^minor_bits` on the unit circle.
    minor_degree: usize,
    minor_bits: f64,
}

fn degree(form: &Form) -> usize {
    form.iter().map(|it| it.1.degree()).max().unwrap_or(0)
}

fn norm_bits(form: &Form) -> f64 {
    log2_above(&form.iter().map(|it| it.1.norm()).sum())
}

impl Series {
    /// At `point`, the matrix is irreducible and not negative, and has radius 1.
    pub fn new(rows: &[FunctionVector], point: &BigRational, budget: &Budget) -> Result<Self> {
        let (size, mut equations) = (rows.len() - 1, Vec::new());
        for (row, index) in rows[..size].iter().zip(0..) {
            let mut equation = FunctionVector::unit(index);
            equation.add_multiple(&-Function::one(), row, budget)?;
            equations.push(equation.over_one_denominator(budget)?.0);
        }
        let scale = int(point.denom()).pow(equations.iter().map(degree).max().unwrap_or(0));
        let at_point = Matrix::from_rows(size, budget.control, |index, row| {
            let unknowns = equations[index].iter().filter(|it| (it.0 as usize) < size);
            row.extend(unknowns.map(|(place, entry)| {
                let (above, below) = entry.unreduced_at(std::slice::from_ref(point));
                (*place, above * &scale / below)
            }));
        })?;
        // Hadamard's bound holds by rows and by columns, and so does the sum of the degrees.
        let mut lines = [vec![(0, Int::ZERO); size], vec![(0, Int::ZERO); size + 1]];
        for (index, equation) in equations.iter().enumerate() {
            for (place, entry) in equation {
                for (lines, index) in lines.iter_mut().zip([index, *place as usize]) {
                    let (degree, squares) = &mut lines[index];
                    *degree = entry.degree().max(*degree);
                    *squares += entry.norm().sqr();
                }
            }
        }
        let degrees = (lines.each_ref()).map(|all| all.iter().map(|it| it.0).sum::<usize>());
        let sizes = lines.map(|all| all.iter().map(|it| log2_above(&it.1) / 2.0).sum::<f64>());
        Ok(Self {
            solver: Solver::new(&at_point, budget.control)?,
            equations,
            point: point.clone(),
            scale,
            minor_degree: degrees[0].min(degrees[1]),
            minor_bits: sizes[0].min(sizes[1]),
        })
    }

    /// `(u·x) / (below·x)` for each `u` of `above`. At the point, `below·x` is not 0.
    pub fn ratios(
        &self,
        above: &[FunctionVector],
        below: &FunctionVector,
        control: &Control,
    ) -> Result<Vec<Function>> {
        let cleared = |it: &FunctionVector| it.over_one_denominator(&Budget::new(control));
        let (below, its_denominator) = cleared(below)?;
        let (above, denominators): (Vec<_>, Vec<_>) =
            above.iter().map(cleared).collect::<Result<_>>()?;
        let restored = |(ratio, denominator): (Function, Polynomial)| {
            let budget = Budget::new(control);
            let factor =
                Function::from(its_denominator.clone()).over(&denominator.into(), &budget)?;
            ratio.times(&factor, &budget)
        };
        let ratios = self.ratios_of_forms(&above, &below, control)?;
        ratios.into_iter().zip(denominators).map(restored).collect()
    }

    fn ratios_of_forms(
        &self,
        above: &[Form],
        below: &Form,
        control: &Control,
    ) -> Result<Vec<Function>> {
        let forms: Vec<&Form> = [below].into_iter().chain(above).collect();
        let highest = forms.iter().map(|it| degree(it)).max().unwrap_or(0);
        let length = self.minor_degree + highest + 1;
        let widest = forms.iter().map(|it| norm_bits(it)).fold(0.0, f64::max);
        let known_bits = self.minor_bits + widest + 2.0;
        let expected_primes = 1.6 * known_bits / PRIME_BITS + 1.0;
        let for_each_order = 40 * self.equations.len() + 4 * length * above.len();
        let most = SERIES_WORK_FACTOR * control.tuning().formula_work as f64;
        if expected_primes * 2.0 * length as f64 * for_each_order as f64 > most {
            return Err(Budget::refusal());
        }
        control.begin("finding a formula modulo primes", expected_primes as u64);

        let (mut primes, mut used) = (primes(control), 0);
        let mut joined = vec![Joined::default(); above.len()];
        let (mut found, mut missing_bits) = (vec![None; above.len()], known_bits);
        while found.contains(&None) {
            let count = (missing_bits / PRIME_BITS) as usize + 1;
            let batch: Vec<Prime> = primes.by_ref().take(count.min(BATCH)).collect();
            if batch.is_empty() {
                return Err(out_of_primes());
            }
            let of_prime = |&prime: &Prime| self.images(&forms, length, prime, control);
            let images: Vec<_> = batch.par_iter().map(of_prime).collect::<Result<_>>()?;
            for (&prime, images) in batch.iter().zip(images) {
                for (joined, image) in joined.iter_mut().zip(images.into_iter().flatten()) {
                    joined.join(image, prime);
                }
                missing_bits -= prime.bits();
            }
            used += batch.len() as u64;
            control.reach(used.min(expected_primes as u64))?;
            if missing_bits > 0.0 {
                continue;
            }
            for (joined, found) in joined.iter().zip(&mut found).filter(|it| it.1.is_none()) {
                let (guess, modulus_bits) =
                    (joined.guess(control)?, bits(&joined.modulus) as f64 - 1.0);
                let needed = guess.as_ref().map_or(1.2 * modulus_bits + 2.0, |it| {
                    known_bits + log2_above(&it.numerator().norm().max(it.denominator().norm()))
                });
                missing_bits = missing_bits.max(needed - modulus_bits);
                *found = guess.filter(|_| needed < modulus_bits);
            }
        }
        Ok(found.into_iter().flatten().collect())
    }

    /// Of each later form's ratio to the first, whose parts have at most `length` coefficients.
    /// `None` for an unlucky prime.
    fn images(
        &self,
        forms: &[&Form],
        length: usize,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Vec<Image>>> {
        let [above, below] =
            [self.point.numer(), self.point.denom()].map(|it| prime.residue(&int(it)));
        let Some(point) = prime.invert(below).map(|it| prime.multiply(above, it)) else {
            return Ok(None);
        };
        let Some(series) = self.lift(forms, 2 * length - 1, point, prime, control)? else {
            return Ok(None);
        };
        let mut images = Vec::new();
        for above in &series[1..] {
            let Some(ratio) = series_quotient(above, &series[0], prime) else {
                return Ok(None);
            };
            let [mut coefficients, below] = pade(ratio, length, prime, control)?
                .map(|part| shifted(&part, prime.negate(point), prime));
            let monic = prime.invert(below[below.len() - 1]).unwrap_or_default();
            coefficients.resize(length, 0);
            coefficients.extend(&below);
            images.push(Image {
                coefficients: Vec::from_iter(
                    coefficients.iter().map(|&it| prime.multiply(it, monic)),
                ),
                below: below.len(),
            });
        }
        Ok(Some(images))
    }

    /// The series of `form·x` around the point, for each form.
    fn lift(
        &self,
        forms: &[&Form],
        orders: usize,
        point: u32,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Vec<Vec<u32>>>> {
        let Some(factors) = self.solver.factor(prime, control)? else {
            return Ok(None);
        };
        // `window` holds the last orders of `x`, the newest first, so a form is one sparse product.
        let size = self.equations.len() + 1;
        let flattened = |form: &Form, factor: u32| {
            let mut entries = Vec::new();
            for (place, entry) in form {
                let around = shifted(&image(entry, 0, prime), point, prime);
                let terms = (*place..).step_by(size).zip(around);
                entries.extend(terms.map(|(index, value)| (index, prime.multiply(value, factor))));
            }
            entries.retain(|entry| entry.1 != 0);
            entries
        };
        let all = self.equations.iter().chain(forms.iter().copied());
        let mut window = vec![0; size * (all.map(degree).max().unwrap_or(0) + 1)];
        let minus_scale = prime.negate(prime.residue(&self.scale));
        let unknown = 0..size as u32 - 1;
        let known_parts = self.equations.iter().map(|equation| {
            let mut entries = flattened(equation, minus_scale);
            entries.retain(|entry| !unknown.contains(&entry.0));
            entries
        });
        let known_parts: Vec<_> = known_parts.collect();
        let forms: Vec<_> = forms.iter().map(|form| flattened(form, 1)).collect();

        let (mut series, mut right) = (vec![Vec::new(); forms.len()], Vec::new());
        for order in 0..orders {
            control.check()?;
            window.rotate_right(size);
            window[size - 1] = u32::from(order == 0);
            right.clear();
            right.extend(
                known_parts
                    .iter()
                    .map(|it| prime.sparse_dot(0, it, &window)),
            );
            window[..size - 1].copy_from_slice(&self.solver.solve_modulo(&factors, &right));
            for (series, form) in series.iter_mut().zip(&forms) {
                series.push(prime.sparse_dot(0, form, &window));
            }
        }
        Ok(Some(series))
    }
}
