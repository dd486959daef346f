"""Hands borel's formulas to SymPy, Sage and LaTeX. Run by .ci/tools."""

import json
import subprocess
import sys
from pathlib import Path

import sympy
from harness import BOREL, Desk

MACHINES = Path(__file__).resolve().parents[2] / "bench" / "machines.py"
MARKOV = "a,1-a;1-b,b"


class Formulas(Desk):
    def answer(self, example, command, *arguments):
        machine = self.call(BOREL, "examples", example)
        return json.loads(self.call(BOREL, command, "-", "--json", *arguments, text=machine, codes=(0, 1)))

    def test_sympy_reads_matrices_that_obey_their_definitions(self):
        for source in ("p,1-p", "1/2+e,1/2-e", MARKOV):
            components = self.answer("paper-figure-2", "show", "--source", source)["components"]
            part = next(part for part in components if "mu" in part)
            E, star, M, hat = (sympy.Matrix(sympy.sympify(part[key])) for key in ("E", "E_star", "M", "P_hat"))
            alpha, start = (sympy.Matrix(sympy.sympify(part[key])) for key in ("alpha", "pi_hat"))
            one = sympy.eye(E.rows)
            for zero in (M * alpha - alpha, (one - E) * star - one, start.T * hat - start.T):
                self.assertTrue(zero.applyfunc(sympy.cancel).is_zero_matrix)

    def test_a_special_value_is_a_root_of_its_polynomial(self):
        (special,) = self.answer("and-gate", "check", "--source", "p,1-p")["preserves_at"]
        self.assertIn(sympy.expand(1 - 1 / sympy.sqrt(2)), sympy.solve(sympy.sympify(special["polynomial"])))

    def test_sympy_reads_a_long_formula_in_lowest_terms(self):
        machine = subprocess.check_output([sys.executable, "-B", MACHINES, "random", "160"], text=True)

        def frequency(*flags):
            answer = json.loads(self.call(BOREL, "freq", "-", "0", "--json", "--source=p,1-p", *flags, text=machine))
            return sympy.sympify(answer["components"][0]["frequencies"][0]["frequency"])

        formula = frequency()
        self.assertEqual(formula.subs("p", sympy.Rational(2, 7)), frequency("--at=p=2/7"))
        self.assertEqual(sympy.gcd(*sympy.fraction(formula)), 1)

    def test_sage_reads_a_formula(self):
        import passagemath_modules  # noqa: F401
        from sage.misc.parser import Parser
        from sage.rings.integer_ring import ZZ

        answer = self.answer("von-neumann", "freq", "0?1", "--source", MARKOV)
        names = ZZ[tuple(answer["parameters"])].gens_dict()
        formula = Parser(make_int=ZZ, make_var=names.get).parse(answer["components"][0]["frequencies"][0]["frequency"])
        self.assertEqual(formula, (names["a"] + names["b"]) / (names["a"] + names["b"] + 1) ** 2)

    def test_a_report_in_formulas_is_typeset(self):
        for example, source in (("and-gate", "p,1-p"), ("paper-figure-2", "p_1,1-p_1;1-stay,stay")):
            self.convert("-", "report.tex", "--source", source, text=self.call(BOREL, "examples", example))
            self.assertNotIn("U+", (self.folder / "report.tex").read_text())
            self.call("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex")
