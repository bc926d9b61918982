"""The samplers, and their exact matrices."""
from benchmarks.timing import against_release, agree, baseline, ergosaw, report


def chain() -> None:
    print("The exact audit on 2 threads")
    for algorithm in ("kink-kink", "extended-reptation", "kink-end"):
        run = ergosaw(f"chain -a {algorithm} -n 13 -j 2")
        report(f"2D {algorithm}, N=13", f"{run.seconds:.1f} s", "60 s", run.seconds <= 60)


def sample() -> None:
    print("An attempt in 2D at N=10,000, against one at N=100 and against bare reptation")
    attempts = 3e7
    bare = baseline("bare_reptation", "10000", f"{attempts:.0f}", repeats=3).seconds
    for algorithm in ("kink-kink", "reptation", "reptation-persistent", "extended-reptation",
                      "extended-reptation-persistent", "kink-end-1", "kink-end-2", "kink-end-l0"):
        short, long = (ergosaw(f"sample -a {algorithm} -n {steps} --attempts {attempts:.0f} "
                               "--burn-in 0", 3).seconds for steps in (100, 10000))
        report(algorithm, f"{1e9 * long / attempts:.1f} ns: {long / short:.2f} times "
               f"{1e9 * short / attempts:.1f} ns, {long / bare:.2f} times "
               f"{1e9 * bare / attempts:.1f} ns", "<= 2, <= 3",
               long <= 2 * short and long <= 3 * bare)


def plain_samplers() -> None:
    print("Samplers without an energy, against the release")
    for words in ("-a kink-kink -n 1000 --attempts 3e7",
                  "-a reptation -n 1000 --attempts 3e7",
                  "-a reptation -n 14 --attempts 5e6",
                  "-a extended-reptation -n 100 --epsilon 0.3 --attempts 2e7",
                  "-a kink-end -d 3 -n 1000 --attempts 3e7",
                  "-a verdier-stockmayer -n 100 --attempts 3e7",
                  "-a pivot -n 100 --attempts 1e6"):
        old, new = against_release(f"sample {words}", 5)
        for name, figures in old.result["observables"].items():
            agree(words, figures, new.result["observables"][name])
        report(words.partition(" --attempts")[0].removeprefix("-a ")[:36],
               f"{new.seconds:.2f} s: {new.seconds / old.seconds:.2f} times {old.seconds:.2f} s",
               "<= 1.05", new.seconds <= 1.05 * old.seconds)


def sequences() -> None:
    print("A local attempt with a sequence at N=10,000, against one at N=100")
    attempts = 1e7
    for moves, start in (("-a verdier-stockmayer", "EN"), ("-m L0,L00,L1", "EN"),
                         ("--lattice triangular -m L0,L1 -e free", "ab")):
        # On a staircase moves succeed at once, as they would not on a long rod.
        short, long = (ergosaw(f"sample {moves} --sequence (HP){steps // 2}H --epsilon 0.5 "
                               f"--start {start * (steps // 2)} --attempts {attempts:.0f} "
                               "--burn-in 0", 3).seconds for steps in (100, 10000))
        report(moves.removeprefix("--lattice "), f"{1e9 * long / attempts:.1f} ns: "
               f"{long / short:.2f} times {1e9 * short / attempts:.1f} ns", "<= 2",
               long <= 2 * short)


PARTS = [chain, sample, plain_samplers, sequences]
