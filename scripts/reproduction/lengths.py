"""Sets of lengths as the tables write them. In 11,13-20,24+2 the last is 24, 26, 28 and so on."""
from collections.abc import Iterable, Iterator
from itertools import groupby

# Every set is periodic well before this length, with a period of at most LONGEST_PERIOD.
HORIZON, LONGEST_PERIOD = 1000, 60


class Lengths(frozenset[int]):
    """The lengths below the horizon. A set that comes near it goes on for ever."""

    @classmethod
    def progression(cls, first: int, every: int) -> "Lengths":
        return cls(range(first, HORIZON, every) if every else [first])

    @classmethod
    def read(cls, text: str) -> "Lengths":
        def each(item: str) -> Iterable[int]:
            if "+" in item:
                first, every = item.split("+")
                return range(int(first), HORIZON, int(every))
            first, _, last = item.partition("-")
            return range(int(first), int(last or first) + 1)
        return cls(n for item in text.split(",") if text != "-" for n in each(item))

    def progressions(self) -> Iterator[tuple[int, int]]:
        """The first length and the difference of some progressions that hold all the far ones."""
        left = {n for n in self if n >= HORIZON // 2}
        for every in range(1, LONGEST_PERIOD + 1):
            for first in range(HORIZON // 2, HORIZON // 2 + every) if left else ():
                far = range(first, HORIZON, every)
                if self.issuperset(far) and not left.isdisjoint(far):
                    left.difference_update(far)
                    while first - every in self:
                        first -= every
                    yield first, every

    def __str__(self) -> str:
        endless = sorted(self.progressions())
        rest = sorted(self.difference(*(self.progression(*each) for each in endless)))
        runs = [[n for _, n in run] for _, run in groupby(enumerate(rest), lambda x: x[1] - x[0])]
        items = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
        return ",".join(items + [f"{first}+{every}" for first, every in endless]) or "-"
