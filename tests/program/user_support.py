"""The example move sets, with faults planted in them, and small programs that misbehave."""
import os
import shlex
import subprocess
import sys

from support import PREFIX, SOURCE, Case

EXAMPLES = SOURCE / "docs" / "examples"

# For each fault, what to replace in moves.py and in moves.c.
FAULTS = {
    "missing direction": (
        ("for sign in (1, -1):", "for sign in (1, -1) if axis == 0 else (1,):"),
        ("direction < 2 * dim;", "direction < 2 * dim - 1;")),
    "off by one": (
        ("range(1, steps)", "range(1, steps - 1)"),
        ("i < steps;", "i < steps - 1;")),
    "one way": (
        ("if corner != walk[i]:", "if corner[0] > walk[i][0]:"),
        ("memcmp(moved, sites, walk_size) != 0", "moved[dim * i] > sites[dim * i]")),
    "wrong probability": (
        ('f"1/{steps}"', 'f"1/{steps * (2 if corner[0] > walk[i][0] else 1)}"'),
        ("1.0 / steps", "(moved[dim * i] > sites[dim * i] ? 0.5 : 1.0) / steps")),
}

# A loop that prints answer(walk, line) for each request; `show` writes a walk.
LOOP = """import os, sys, time
def show(walk): return " ".join(",".join(map(str, site)) for site in walk)
def shift(walk, *by): return [tuple(a + b for a, b in zip(site, by)) for site in walk]
{}
for line in sys.stdin:
    walk = [tuple(map(int, word.split(","))) for word in line.split()]
    print(answer(walk, line.strip()), flush=True)
"""


class UserCase(Case):
    """Each maker returns the two words of the option that runs what it made."""

    def example(self, name, change):
        text = (EXAMPLES / name).read_text()
        if change:
            self.assertEqual(text.count(change[0]), 1, change[0])
            text = text.replace(*change)
        return text

    def script(self, text):
        (self.folder / "moves.py").write_text(text)
        return "--moves-command", f"{shlex.quote(sys.executable)} -S moves.py"

    def python_example(self, fault=None):
        return self.script(self.example("moves.py", fault and FAULTS[fault][0]))

    def answering(self, expression, before=""):
        return self.script(LOOP.format(f"{before}\ndef answer(walk, line): return {expression}"))

    def compile(self, *words):
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC",
                        f"-I{PREFIX}/include", *words], cwd=self.folder, check=True)

    def plugin(self, text):
        (self.folder / "moves.c").write_text(text)
        self.compile("-o", "moves.so", "moves.c", "-lm")
        return "--moves-plugin", "moves.so"

    def c_example(self, fault=None):
        return self.plugin(self.example("moves.c", fault and FAULTS[fault][1]))

    def both_examples(self, fault=None):
        return self.python_example(fault), self.c_example(fault)
