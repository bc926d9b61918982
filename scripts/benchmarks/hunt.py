"""The hunt for traps: the time within which nine seeds in ten find one."""
import shlex
import sys

from benchmarks.timing import ROOT, ergosaw, report

SEEDS = range(1, 11)
EXAMPLE = shlex.join([sys.executable, str(ROOT / "docs" / "examples" / "moves.py")])
# What is hunted, the options, the lengths, and the target in seconds.
CASES = [
    ("3D Verdier-Stockmayer", "-d 3 -a verdier-stockmayer", range(18, 19), 1),
    ("3D kink-kink", "-d 3 -a kink-kink", range(17, 61), 5),
    ("3D extended reptation", "-d 3 -a extended-reptation", range(29, 30), 60),
    ("4D kink-kink", "-d 4 -a kink-kink", range(24, 31), 60),
    ("3D Python example", f"-d 3 --moves-command {shlex.quote(EXAMPLE)}", range(24, 25), 30),
]


def ninth_of_ten(options: str, steps: int) -> float:
    return sorted(ergosaw(f"hunt {options} -n {steps} -j 2 --seed {seed} --time-limit 10m").seconds
                  for seed in SEEDS)[-2]


def hunt() -> None:
    print("Hunting on 2 threads: the ninth quickest of ten seeds, at the slowest length")
    for name, options, lengths, target in CASES:
        seconds, steps = max((ninth_of_ten(options, steps), steps) for steps in lengths)
        span = f"{lengths[0]}..{lengths[-1]}" if len(lengths) > 1 else str(steps)
        report(f"{name}, N={span}", f"{seconds:.2f} s at N={steps}", f"{target} s",
               seconds <= target)


PARTS = [hunt]
