import subprocess

from support import BUILD, SANITIZED, Case

CORRECTED = {"footnote-share", "footnote-s", "theorem-4", "within-knot-type", "kink-end-balance",
             "extended-reptation-3d", "extended-reptation-4d", "kink-kink-4d", "kink-kink-5d",
             "moving-root", "pivot-slab"}
QUICKEST = ["footnote-s", "kink-end-balance", "kink-kink-5d", "lemma-4", "strip-traps", "theorem-4"]


class Verify(Case):
    def test_every_claim_stands_as_recorded(self):
        listed = {each["claim"]: each for each in self.results("verify --list")}
        quick = [name for name, each in listed.items() if not each["deep_only"]]
        self.assertGreater(len(quick), 30)
        names = QUICKEST if SANITIZED else []
        found = self.results("verify", *names)
        self.assertEqual([each["claim"] for each in found], names or quick)
        for each in found:
            self.assertIs(each["passed"], True, each)
            self.assertEqual(each["verdict"], listed[each["claim"]]["verdict"])
        self.assertEqual({each["claim"] for each in found if each["verdict"] == "corrected"},
                         CORRECTED & set(names or CORRECTED))

    def test_a_line_gives_printed_computed_and_range(self):
        text = self.run_program("verify footnote-s").stdout
        for part in ("corrected", "printed 0.20%, 0.20%, 0.16%", "computed 0.20%, 0.20%, 0.20%",
                     "-n 11|13|15"):
            self.assertIn(part, text)

    def test_unknown_claim(self):
        self.refused("verify footnote-r theorm-3", "did you mean 'theorem-3'")

    def test_a_time_limit_is_undecided(self):
        self.refused("verify rings-24 --time-limit 0.3", "undecided", status=3)

    def test_a_broken_move_is_noticed(self):
        done = subprocess.run([BUILD / "tests" / "bin" / "ergosaw-broken", "verify", "footnote-r",
                               "reptation"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertRegex(done.stdout, r"footnote-r .* FAILED")
        self.assertNotRegex(done.stdout, r"reptation .* FAILED")
