"""Certificates and pictures of trapped walks."""
import shlex
import subprocess
import sys
from collections.abc import Callable

from reproduction.common import RESULTS, ROOT, ergosaw, replace

# Each becomes a certificate of its closed class, and a picture.
TRAPS = {
    "extended-reptation-3d-29": "-a extended-reptation ENNWWSSUEENNNWWSSEDDSSUUUNNND",
    "extended-reptation-slab-21": "-a extended-reptation -g slab:1 UENNNWWSSEDESSWWNNNEU",
    "extended-reptation-slab-26": "-a extended-reptation -g slab:2 UENNWWSSSSEENDNNWWSSEUUNND",
    "extended-reptation-tube-23": "-a extended-reptation -g tube:2,2 ENNWWUSUESDWDNEUNUWWSSE",
    "kink-kink-3d-17": "-a kink-kink ENUUWSSDDDNNUUSEE",
    "kink-kink-3d-18-paper": "-a kink-kink SSEUUWWDDDEENUUWSS",
    "kink-kink-4d-24": "-a kink-kink ENNWUASEDDWWUUKEENADWSKW",
    "kink-kink-beside-wall": "-a kink-kink -g strip:3 --origin 0,1 WSEE",
    "kink-kink-strip-1": "-a kink-kink -g strip:1 WWW",
    "kink-end-strip-2": "-a kink-end -g strip:2 ENENEESESEEE",
    "needs-l0-20": "-m BEE,B22 EENNWWSWSWSSESEENNWW",
    "needs-l0-22-paper": "-m BEE,B22 NNWWSSESEENNEESESSWWNN",
    "needs-b22-13-paper": "-m BEE,L0 NWSSEENEESSWN",
    "pivot-strip-1": "-a pivot -g strip:1 NEEE",
    "pivot-tube-8": "-a pivot -g tube:1,1 NUSEEEEE",
    "reptation-12": "-a reptation ENWWSWSSEENW",
    "ring-clockwise-6": "-a kink-kink -g strip:2 --origin 0,1 EESWWN",
    "ring-trefoil-24": "-a kink-kink DDDEEUUSWWWNNEEDSSSUUNNW",
    "ring-unknot-24": "-a kink-kink ENUEESDDWWWWUUEEEDNDWWUS",
    "verdier-stockmayer-11": "-a verdier-stockmayer ENWWSSSEENW",
}


def certificates() -> None:
    lines = []
    for name, trap in TRAPS.items():
        certificate = f"certificates/{name}.cert"
        (RESULTS / "certificates").mkdir(exist_ok=True)
        (RESULTS / "pictures").mkdir(exist_ok=True)
        drawing = shlex.split(trap)[2:]
        lines += [f"explore {trap} --all --certificate {certificate}",
                  f"draw {shlex.join(drawing)} --no-legend --svg pictures/{name}.svg"]
        for words in lines[-2:]:
            ergosaw(words)
        subprocess.run([sys.executable, ROOT / "scripts" / "check-certificate",
                        RESULTS / certificate], check=True)
    replace("certificates/commands.txt", "".join(f"ergosaw {line}\n" for line in lines))


JOBS: dict[str, Callable[[], None]] = {"certificates": certificates}
