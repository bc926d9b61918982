"""States that are orbits, for programs that keep their first bond fixed."""
import sys

from support import Case

# Corner flips and turns of the last step, but never a change to the first bond.
FIRST_BOND_FIXED = """
import sys
for line in sys.stdin:
    w = [complex(*map(int, site.split(","))) for site in line.split()]
    made = [w[:i] + [w[i - 1] + w[i + 1] - w[i]] + w[i + 1:] for i in range(2, len(w) - 1)]
    made += [w[:-1] + [w[-2] + (w[-1] - w[-2]) * turn] for turn in %s]
    print(";".join(" ".join("%%d,%%d" %% (z.real, z.imag) for z in each) for each in made),
          flush=True)
"""


class Modulo(Case):
    def mover(self, turns="(1j, -1j, -1)"):
        (self.folder / "moves.py").write_text(FIRST_BOND_FIXED % turns)
        return f"--moves-command '{sys.executable} moves.py'"

    def test_a_fixed_first_bond_is_ergodic_modulo_rotations(self):
        words = f"classes -n 5 {self.mover()}"
        self.assertEqual(self.result(words)["classes"], 4)
        for modulo, states in (("rotations", 71), ("symmetries", 36)):
            found = self.result(words, "--modulo", modulo)
            self.assertEqual([found[key] for key in ("ergodic", "walks", "states", "reversible")],
                             [True, 284, states, True])

    def test_one_way_arcs_are_between_states(self):
        words = f"classes -n 2 {self.mover('(1j,)')}"
        rotations = self.result(words, "--modulo", "rotations")
        self.assertEqual((rotations["classes"], rotations["one_way_arcs"]), (3, 2))
        self.assertEqual(rotations["one_way_example"]["from"]["walk"], "EE")
        self.assertTrue(self.result(words, "--modulo", "symmetries")["ergodic"])

    def test_mirror_classes_join_only_under_reflections(self):
        rings = "classes -e ring -a kink-kink -n 10 --modulo"
        self.assertEqual(self.result(rings, "rotations")["classes"], 2)
        self.assertEqual(self.result(rings, "symmetries")["classes"], 1)
        found = self.result("classes -a verdier-stockmayer -n 11 --modulo rotations")
        self.assertEqual((found["classes"], found["frozen"], found["outside"]), (3, 8, 8))

    def test_states_on_another_lattice(self):
        # 138 walks: six rods, each its own mirror image, and the others in full orbits.
        for modulo, states in (("rotations", 138 // 6), ("symmetries", 1 + 132 // 12)):
            found = self.result("classes --lattice triangular -m L0 -n 3 --modulo", modulo)
            self.assertEqual(found["states"], states)

    def test_diff_compares_states(self):
        words = "diff -e free -m pivot --against pivot-rot90,pivot-rot180 -n 2"
        self.assertFalse(self.result(words, status=1)["same"])
        self.assertTrue(self.result(words, "--modulo", "symmetries")["same"])

    def test_refusals(self):
        self.refused("classes -m L0 -n 4 --modulo turns", "rotations or symmetries")
        self.refused("classes -m L0 -n 4 --modulo rotations --engine graph", "drop --engine")
