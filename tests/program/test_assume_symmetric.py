"""The user's moves on one walk of each orbit."""
import subprocess
import sys

from support import SOURCE, Case

# Corner flips and turns of the last step, as far as a condition on the corner's steps allows.
MOVES = """
import sys
for line in sys.stdin:
    w = [complex(*map(int, site.split(","))) for site in line.split()]
    made = [w[:i] + [w[i - 1] + w[i + 1] - w[i]] + w[i + 1:] for i in range(1, len(w) - 1)
            for a, b in [(w[i] - w[i - 1], w[i + 1] - w[i])] if %s]
    made += [w[:-1] + [w[-2] + (w[-1] - w[-2]) * turn] for turn in (1j, -1j) if w[0] != w[-1]]
    print(";".join(" ".join("%%d,%%d" %% (z.real, z.imag) for z in each) for each in made),
          flush=True)
"""


class AssumeSymmetric(Case):
    def mover(self, condition="True"):
        (self.folder / "moves.py").write_text(MOVES % condition)
        return f"--moves-command '{sys.executable} moves.py'"

    def same_with_and_without(self, words, engine):
        assumed, plain = self.result(words, "--assume-symmetric"), self.result(words)
        self.assertEqual((assumed.pop("assume_symmetric"), assumed.pop("engine")), (True, engine))
        del plain["engine"]
        # Without the assumption, each class is its own witness.
        self.assertEqual(*(sum(each["copies"] for each in result.pop("witnesses"))
                           for result in (assumed, plain)))
        self.assertEqual(assumed, plain)
        return plain

    def test_the_result_is_that_of_the_reference_engine(self):
        for model in ("-n 6", "-g strip:2 -e free -n 7", "-e ring -n 10", "-g box:2,2 -e free -n 6",
                      "-g strip:2 --origin 0,1 --sequence HPHHPPHH"):
            self.same_with_and_without(f"classes {model} {self.mover()}", "graph")

    def test_a_plug_in_in_three_dimensions(self):
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-I", SOURCE / "src", "-o",
                        self.folder / "moves.so", SOURCE / "docs/examples/moves.c"], check=True)
        words = "classes -g tube:1,1 -n 8 --moves-plugin moves.so"
        self.assertFalse(self.same_with_and_without(words, "graph")["ergodic"])
        self.assertIn("assumed symmetric", self.run_program(words, "--assume-symmetric").stdout)

    def test_one_way_moves_are_still_found(self):
        words = f"classes -n 5 {self.mover('i == 1 or a == w[i - 1] - w[i - 2]')}"
        self.assertGreater(self.same_with_and_without(words, "reference")["one_way_arcs"], 0)

    def test_a_broken_symmetry_is_named(self):
        for steps in (4, 12):
            self.refused(f"classes -n {steps} --assume-symmetric {self.mover('a + b != -1 - 1j')}",
                         "not symmetric: the symmetry E->", "takes the walk", "drop --assume")
