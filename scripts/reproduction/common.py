"""Running the program, and writing the files of results/."""
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent.parent
RESULTS = ROOT / "results"
Result = dict[str, Any]

UNTIL = "--first-failure --no-totals"


def ergosaw(words: str, *more: str, allowed: tuple[int, ...] = (0,)) -> str:
    program = os.environ.get("ERGOSAW", str(ROOT / "scripts" / "run"))
    done = subprocess.run([program, *shlex.split(words), *more], stdout=subprocess.PIPE,
                          text=True, cwd=RESULTS, check=False)
    if done.returncode not in allowed:
        sys.exit(f"reproduce: 'ergosaw {words}' ended with status {done.returncode}")
    return done.stdout


def results(words: str, allowed: tuple[int, ...] = (0,)) -> list[Result]:
    return [json.loads(line) for line in ergosaw(words, "--json", allowed=allowed).splitlines()]


def journal(name: str) -> str:
    """The option that lets a long job resume, if ERGOSAW_JOURNALS names a folder for that."""
    folder = os.environ.get("ERGOSAW_JOURNALS")
    return f" --journal {shlex.quote(str(Path(folder).resolve() / name))}.journal" if folder else ""


def replace(name: str, text: str) -> None:
    path = RESULTS / name
    draft = path.with_name(path.name + ".tmp")
    draft.write_text(text)
    draft.replace(path)


def cell(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(cell, value))
    if isinstance(value, float):
        return f"{value:.9g}"
    return "-" if value is None else str(value)


def write_table(name: str, comment: str, rows: list[Result]) -> None:
    """Leaves out the columns that are empty throughout."""
    keys = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    lines = ["\t".join(keys)] + ["\t".join(cell(row[key]) for key in keys) for row in rows]
    replace(name, "\n".join([f"# {comment}", *lines, ""]))


def least_witness(found: Result) -> str | None:
    for witness in found["witnesses"]:
        placed = found["origin"] is None and found["geometry"] != "free"
        return (cell(witness["origin"]) + ":" if placed else "") + str(witness["walk"])
    return None


def last_verdict(model: str, seconds: int) -> Result:
    """The result at the first failure, or at the greatest length decided in the time."""
    words = f"classes {model} -n 3..60 {UNTIL} --witnesses 1 --time-limit {seconds}"
    return [each for each in results(words, (0, 3)) if each["ergodic"] is not None][-1]


def failure_columns(last: Result) -> Result:
    return {"ergodic_from_3_to": last["steps"] if last["ergodic"] else None,
            "first_failure": None if last["ergodic"] else last["steps"]}


def model_columns(found: Result) -> Result:
    return {key: found[key] for key in ("dim", "geometry", "ensemble", "origin", "moves")}


def verbatim(name: str, words: str) -> None:
    replace(name, f"# ergosaw {words}\n{ergosaw(words)}")
