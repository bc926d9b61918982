"""The published results must keep standing: their certificates, and their quicker rows."""
import subprocess
import sys

from support import SOURCE, Case

RESULTS = SOURCE / "results"


class Results(Case):
    def test_certificates_are_accepted(self):
        certificates = sorted((RESULTS / "certificates").glob("*.cert"))
        self.assertGreater(len(certificates), 10)
        done = subprocess.run([sys.executable, SOURCE / "scripts" / "check-certificate",
                               *certificates], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_the_short_rows_of_each_table_recompute(self):
        for name, longest in (("verdier-stockmayer", 15), ("reptation", 15), ("needs-l0", 14),
                              ("extended-reptation-3d", 9), ("pivot-slab-1", 9)):
            lines = (RESULTS / f"{name}.tsv").read_text().splitlines(keepends=True)
            # A comment, the heading, then the lengths from 3.
            done = self.run_program("check -", input="".join(lines[:longest]))
            self.assertEqual(done.stdout.count("\nok "), longest - 2)
