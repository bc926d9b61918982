"""The samplers, and their exact matrices."""
from benchmarks.timing import baseline, ergosaw, report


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


PARTS = [chain, sample]
