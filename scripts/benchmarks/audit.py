"""What ergosaw itself costs beside the user's code."""
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import PROGRAM, ROOT, against_release, agree, report

MODEL = "-e free --sequence HPHHPPHH --epsilon 1"


def compile_c(source: Path, output: str, *flags: str) -> str:
    subprocess.run(["cc", "-O2", f"-I{ROOT}/src", *flags, "-o", output, source, "-lm"], check=True)
    return output


def own_seconds(words: str) -> float:
    """The processor time of ergosaw's process, without that of the processes which it starts."""
    with subprocess.Popen([PROGRAM, *shlex.split(words)], stdout=subprocess.DEVNULL) as process:
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    if process.returncode:
        sys.exit(f"bench: {words} ended with status {process.returncode}")
    user_ticks, system_ticks = fields[11:13]
    return (int(user_ticks) + int(system_ticks)) / os.sysconf("SC_CLK_TCK")


def audit() -> None:
    print("ergosaw's own processor time for a step of an audit at N=7, the tests included")
    steps, source = 2_000_000, ROOT / "tests" / "program" / "samplers" / "sampler.c"
    with tempfile.TemporaryDirectory() as folder:
        program = compile_c(source, f"{folder}/sampler")
        plugin = compile_c(source, f"{folder}/sampler.so", "-shared", "-fPIC")
        with open(f"{folder}/run.txt", "wb") as trajectory:
            subprocess.run([program, str(steps)], stdout=trajectory, check=True)
        for case, words in (("a step command", f"--step-command {program}"),
                            ("a plug-in, sampled", f"--method sampled --moves-plugin {plugin}"),
                            ("a trajectory of letters", f"--trajectory {folder}/run.txt")):
            micro = 1e6 / steps * min(own_seconds(f"audit {MODEL} --attempts {steps} {words}")
                                      for _ in range(3))
            report(case, f"{micro:.2f} microseconds", "< 3", micro < 3)


def user_moves() -> None:
    print("The example plug-in in one copy, with no symmetry assumed, against the release")
    with tempfile.TemporaryDirectory() as folder:
        plugin = compile_c(ROOT / "docs" / "examples" / "moves.c", f"{folder}/moves.so", "-shared",
                           "-fPIC")
        old, new = against_release(f"classes -d 3 -n 9 --moves-plugin {plugin}", 3)
    for key in ("walks", "classes", "one_way_arcs"):
        agree("the plug-in's classes", old.result[key], new.result[key])
    report("3D N=9", f"{new.seconds:.1f} s: {old.seconds / new.seconds:.2f} times as fast as "
           f"{old.seconds:.1f} s", ">= 1.5", old.seconds >= 1.5 * new.seconds)


PARTS = [audit, user_moves]
