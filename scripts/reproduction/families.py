"""Certificates that some walk is trapped at every length, grown from family_seeds.tsv."""
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from reproduction.common import RESULTS, ROOT, ergosaw, replace

SEEDS = Path(__file__).with_name("family_seeds.tsv")
FOLDER = "certificates/families"


def seeds() -> list[list[str]]:
    """For each certificate its name, the options of its model, and walks with blanks between."""
    return [line.split("\t") for line in SEEDS.read_text().splitlines() if line[0] != "#"]


def certificates() -> None:
    (RESULTS / FOLDER).mkdir(exist_ok=True)
    for name, options, walks in seeds():
        certificate = f"{FOLDER}/{name}.cert"
        replace("seeds.tmp", walks.replace(" ", "\n"))
        try:
            ergosaw(f"explore {options} --notation paper --file seeds.tmp --family "
                    f"--certificate {certificate}")
        finally:
            (RESULTS / "seeds.tmp").unlink()
        subprocess.run([sys.executable, ROOT / "scripts" / "check-certificate",
                        RESULTS / certificate], check=True)


JOBS: dict[str, Callable[[], None]] = {FOLDER: certificates}
