"""The table of known verdicts: that it follows from results/, and what the commands make of it."""
import sys

from support import SOURCE, Case

sys.path.insert(0, str(SOURCE / "scripts"))
from reproduction import verdicts  # noqa: E402
from reproduction.lengths import Lengths  # noqa: E402

CERTAIN, UNSETTLED = "is not ergodic here:", "is not settled"


class Known(Case):
    def test_the_generated_tables_are_current(self):
        findings = verdicts.Findings()
        advice = "run scripts/reproduce families.tsv known"
        self.assertTrue(verdicts.known_table_text(findings) == verdicts.KNOWN_TABLE.read_text(),
                        advice)
        self.assertEqual(verdicts.families_text(findings),
                         (SOURCE / "results" / "families.tsv").read_text(), advice)

    def test_lengths_are_written_as_they_are_read(self):
        for text in "-", "3", "3-10,12", "11,13+1", "4-5,12+2", "9,20+3,21+3":
            self.assertEqual(str(Lengths.read(text)), text)
        self.assertEqual(sorted(Lengths.read("2,4-6,9+3"))[:7], [2, 4, 5, 6, 9, 12, 15])

    def warning(self, words):
        found = self.result(f"sample --attempts 1 --burn-in 0 {words}")
        return "".join(text for text in found["warnings"] if "ergodic" in text)

    def test_sample_warns_where_a_trap_is_known(self):
        for words in ("-a reptation -g strip:3 -n 10", "-a reptation -g tube:2,2 -n 13",
                      "-a reptation -g slab:1 -n 15", "-a reptation -d 4 -n 31",
                      "-a kink-kink -d 3 -n 100000", "-a kink-kink -g slab:1 -n 17",
                      "-a kink-kink -d 3 -e free -n 18", "-a extended-reptation -g slab:2 -n 26",
                      "-a extended-reptation -g tube:2,2 -n 23", "-a verdier-stockmayer -d 3 -n 17",
                      "-a kink-end -g strip:3 -n 72", "-a kink-kink -d 3 -e ring -n 60",
                      # A mirrored origin, exchanged axes, and fewer moves.
                      "-a pivot -g strip:3 --origin 7,3 -n 14",
                      "-a extended-reptation -g tube:2,1 -n 21", "-m L0,BEE -d 3 -n 29",
                      # Models that have no row.
                      "-a reptation -g strip:7 -n 12", "-a reptation -g strip:7 -n 5001",
                      "-a kink-kink -g slab:9 --origin 0,0,4 -n 1000",
                      "-a kink-kink -g strip:9 --origin 0,8 -n 30",
                      "-a extended-reptation -g slab:5 -n 29", "-a reptation -g torus:9,9 -n 20",
                      "-m L0,L1 -g box:9,9 --origin 4,4 -n 14", "-m L0,L00,L1 -d 3 -n 50",
                      "-m L0,L1 --lattice triangular -n 10"):
            self.assertIn(CERTAIN, self.warning(words), words)

    def test_sample_is_silent_on_ergodic_models(self):
        for words in ("-a kink-kink -d 3 -e free -n 17", "-a extended-reptation -g slab:1 -n 22",
                      "-a kink-kink -g slab:1 -n 19", "-a verdier-stockmayer -n 12",
                      "-a kink-kink -g strip:3 --origin 0,1 -n 21", "-a kink-end -g strip:1 -n 25",
                      "-a kink-end -g strip:2 --origin 0,1 -n 17", "-a extended-reptation -n 500",
                      "-a kink-end -g slab:1 -n 60", "-a pivot -e free -g strip:1 -n 5",
                      "-a reptation --lattice fcc -n 7", "-a kink-kink -n 100"):
            self.assertEqual(self.warning(words), "", words)

    def test_a_length_past_the_table_is_not_called_a_failure(self):
        warning = self.warning("-a pivot -g tube:1,1 -n 30")
        self.assertIn("N=30 " + UNSETTLED, warning)
        self.assertNotIn(CERTAIN, warning)

    def test_an_ergodic_verdict_short_of_a_trap_says_so_once(self):
        mover = f"--moves-command '{sys.executable} {SOURCE}/docs/examples/moves.py'"
        for words, note in (("-a kink-kink -d 3 -n 3..6", "at N=6, but"),
                            ("-a kink-kink -d 3 -n 5", "fail here at N=17;"),
                            ("-a verdier-stockmayer -n 12", "fail here at N=13;"),
                            ("-m L0,L00,L1 -g slab:9 --origin 0,0,4 -n 4", "fail here at N=17;"),
                            (f"-d 3 -n 2..3 {mover}", "29 for extended-reptation")):
            notes = self.run_program(f"classes {words}").stderr
            self.assertIn(note, notes, words)
            self.assertEqual(notes.count("'ergosaw hunt'"), 1, words)
        for words in "-a kink-kink -n 8", "-a kink-end -d 3 -n 5", "-a reptation -n 11..12":
            self.assertNotIn("hunt", self.run_program(f"classes {words}").stderr, words)
