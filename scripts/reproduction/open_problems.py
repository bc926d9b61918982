"""The traps that settle the paper's open problems, and runs of hunt that find such traps anew."""
import resource

from reproduction.common import Result, results, write_table

BEAM = "a beam as in hunt, with its weights set by hand"
RING_BEAM = "a beam over rings, kept to knot determinant 1"
# The algorithm, the walk, the search that found it, and its CPU seconds; each had seed 1. Only
# a run with --limit repeats exactly: the others ended at a time limit, or were tuned differently.
TRAPS = [
    ("kink-kink", "KNNAASSIKKNDDAAUUKOOSDINWIIEEOOOWWSIIENN", "hunt -d 5 -n 25..70", 30),
    ("kink-kink", "UWWDDSOONNIIUEODSWUNQDEIPSSUWQDNNKEEUUWWSDDEAAUUKKDNWASOENIISSOOPNIQE",
     "hunt -d 6 -n 25..90", 30),
    ("extended-reptation", "ENUUSSDDWWNNEUSADDKKUUSAAENNWWKKEESSDWWNNEESEUAW", BEAM, 5),
    ("extended-reptation",
     "AWWKKEEEASDWNNUUSSDWNUAEEDDKKSUUAAWWKUUAAWWSKKEEDDAWNUESSWWNNUESADDDKKUUA",
     "hunt -d 4 -n 30..100", 20),
    ("extended-reptation",
     "EOOWWIIIEEUOOWDDIIIUUOONDKSSAANNUIKKOOAASIIDNNEKKSDDAAUUKWNNDDSSUENAAWWKKKEEOAAWIIKKKOOAAI",
     "hunt -d 5 -n 60..120 --limit 3e5", 5),
    ("extended-reptation",
     "KIIAAOOOKKNIIASSOUNNDDSSPUNEQQWWPPDEESUUWWDDQNNUUSSIENNWDSSOONNEEIIIWWSUOANIKESAWDNEU"
     "PADQEKPWSAENUKQQSSSPPAANNKKDQAAPSKKUUAAIDDQQUUKPPDOOQQIIPAUOKKDDAAUNKKESSAWWNNNEESSW",
     "hunt -d 6 -n 400, with the long run cut short", 153),
    ("kink-kink", "EENNWUNNDDSSSUWNNEEUSSWWNNNDDSSSSU", RING_BEAM, 4),
    ("kink-kink", "ENEUUWWDDDDEEUSUUWNNDDSSDEEUUUUWWWDD", RING_BEAM, 5),
]
HUNTS = [
    "-d 4 -a extended-reptation -n 30..100 --limit 1e6",
    "-d 5 -a extended-reptation -n 60..120 --limit 3e5",
    "-d 5 -a kink-kink -n 25..60 --limit 1e6",
    "-d 6 -a kink-kink -n 40..90 --limit 1e6",
]


def confirm(algorithm: str, walk: str, search: str, seconds: float) -> Result:
    (found,) = results(f"explore -a {algorithm} {walk}")
    return {"algorithm": algorithm, "dim": found["dim"], "ensemble": found["ensemble"],
            "N": found["steps"], "closed": found["closed"], "reaches_rod": found["reaches_rod"],
            "size": found["size"], "walk": walk, "found_by": search, "cpu_seconds": seconds}


def traps() -> None:
    write_table("open-problems.tsv",
                "ergosaw explore -a ALGORITHM WALK; the last two columns record how each walk was "
                "found, with seed 1", [confirm(*trap) for trap in TRAPS])


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def hunt(options: str) -> Result:
    before = cpu_seconds()
    (found,) = results(f"hunt -j 1 --seed 1 {options}", allowed=(0, 3))
    return {"options": options, "cpu_seconds": round(cpu_seconds() - before, 1),
            "N": found["steps"] if found["trapped"] else None, "size": found["size"],
            "walk": found["walk"]}


def hunts() -> None:
    write_table("hunts.tsv", "ergosaw hunt -j 1 --seed 1 OPTIONS", list(map(hunt, HUNTS)))


JOBS = {"open-problems.tsv": traps, "hunts.tsv": hunts}
