"""Linear circuits in Verilog, against answers that were computed independently."""

import json
import shutil
from pathlib import Path

from harness import BOREL, Desk

CASES = Path(__file__).parents[1] / "linear"


def holds(found, wanted):
    """A decimal must be met to six digits, by a number or by both ends of a pair of bounds."""
    if isinstance(wanted, dict):
        return all(holds(found.get(key), value) for key, value in wanted.items())
    if isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(holds, found, wanted))
    if isinstance(wanted, float):
        return all(abs(end - wanted) <= 1e-6 * wanted for end in (found if isinstance(found, list) else [found]))
    return found == wanted


class Linear(Desk):
    def setUp(self):
        super().setUp()
        shutil.copytree(CASES, self.folder, dirs_exist_ok=True)

    def test_each_case_is_answered_or_refused_by_name(self):
        for path in sorted(CASES.glob("*.json")):
            with self.subTest(case=path.name):
                case = json.loads(path.read_text())
                command, *flags = case["command"]
                done = self.run_command(BOREL, command, case["file"], *flags, "--json", codes=(0, 1, 2))
                if "refuse" in case:
                    self.assertEqual(done.returncode, 2)
                    self.assertIn(case["refuse"], done.stderr)
                else:
                    self.assertTrue(holds(json.loads(done.stdout), case["want"]), done.stdout)

    def test_a_bch_corrector_needs_the_published_min_entropy(self):
        """Grujić and Verbauwhede, arXiv 2304.05306. The unit tests have the codes that are quick to count."""
        found = json.loads(self.call(BOREL, "stats", "bch-255-29.v", "--json"))
        self.assertTrue(holds(found["components"][0]["corrector"]["input_min_entropy"], 0.15506571), found)

    def test_the_report_of_a_corrector_gives_what_a_designer_asks(self):
        flags = ["--source", "0.8,0.2", "--loss", "2^-20"]
        for file in ["crc-8-of-64.v", "bch-255-21.v"]:
            text = self.call(BOREL, "stats", file, *flags, "--only", "min_entropy")
            self.assertRegex(text, r"min-entropy +1 − \d.*\n +corrector +\d+ to \d+ bits")
            self.assertIn("for a loss of 9.53674e-7", text)
        self.assertIn("1,corrector.distance,,111,111.0,111.0,\n", self.call(BOREL, "stats", file, *flags, "--csv"))
