"""The named tests."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import SupportsIndex

from . import _native

TESTS: tuple[str, ...] = tuple(_native.tests())
"""The names that test() takes for a number of any form."""


@dataclass(frozen=True, repr=False)
class Tested:
    """What a test says, as in the command's JSON. It is true for a prime or a probable one."""

    verdict: str
    """One of "prime", "probable prime", "composite" and "not prime"."""
    detail: str | None
    """What a pass is worth, or why the number is composite."""
    factor: int | None
    witness: int | None
    """A base that shows the number to be composite."""
    working: tuple[str, ...]
    __test__ = False

    def __bool__(self) -> bool:
        return self.verdict in ("prime", "probable prime")

    def __repr__(self) -> str:
        detail = "" if self.detail is None else f": {self.detail}"
        return f"Tested({self.verdict}{detail})"


def test(
    n: SupportsIndex,
    method: str = "auto",
    *,
    bases: Iterable[SupportsIndex] | None = None,
    rounds: SupportsIndex | None = None,
    explain: bool = False,
) -> Tested:
    """Run one of TESTS. A named test runs alone, so its pseudoprimes show.

    It takes so many random rounds, or else the bases that are given. With explain, the result has
    the working, a line at a time.

    The methods "proth" and "lucas-lehmer" give a certain verdict on k * 2**n + 1 and k * 2**n - 1,
    with an odd k below 2**n. They raise RequestError for any other number, so TESTS omits them.
    """
    given = [] if bases is None else list(bases)
    verdict, detail, factor, witness, working = _native.test(n, method, given, rounds, explain)
    return Tested(verdict, detail, factor, witness, tuple(working))


# Or pytest would collect it and its result, in any test file that imports them by name.
vars(test)["__test__"] = False
