"""Primes in order."""

import builtins
import copy
from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from operator import index
from typing import Any, SupportsIndex

from . import _native
from ._errors import RequestError
from ._traps import warns

_LARGEST_SHARE = 1 << 16
# Whether the primes are safe, their residue and modulus, and the threads.
_Kind = tuple[bool, SupportsIndex | None, SupportsIndex | None, SupportsIndex]


class _Share:
    """The primes of a range that have been found and not yet taken, up to `start`."""

    def __init__(self, found: Iterable[int], start: int, size: int) -> None:
        self.found, self.start, self.size = deque(found), start, size
        self.after: dict[None, _Share] = {}


class Primes(Iterator[int]):
    """Threads may share it. It has no lock, so it goes on after a fork or a Ctrl-C."""

    def __init__(self, start: int, end: int | None, kind: _Kind) -> None:
        self._last, self._end, self._kind = _Share([], start, 1), end, kind

    def __next__(self) -> int:
        while True:
            share = self._last
            try:
                return share.found.popleft()
            except IndexError:
                pass
            self._last = share.after.get(None) or self._follow(share)

    def _follow(self, share: _Share) -> _Share:
        found = _native.some_primes((share.start, self._end), share.size, *self._kind)
        if not found:
            raise StopIteration
        # Several threads may have found these. setdefault is atomic, so all take the same copy.
        size = min(4 * share.size, _LARGEST_SHARE)
        return share.after.setdefault(None, _Share(found, found[-1] + 1, size))

    def to_array(self) -> "array[int]":
        """The primes that have not been taken, as an array.array("Q"). It takes none itself.

        numpy.asarray() shares its memory, with no copy. The range must end below 2**64.
        """
        if self._end is None or self._end >= 1 << 64:
            raise RequestError("an array holds only primes below 2**64; give primes() such a max")
        safe, _, modulus, _ = self._kind
        if safe or modulus is not None:
            return array("Q", copy.copy(self))
        state = self.__getstate__()
        result, start = array("Q", state["_found"]), state["_start"]
        while start <= self._end and (packed := _native.packed_primes(start, self._end)):
            result.frombytes(packed)
            start = result[-1] + 1
        return result

    def __getstate__(self) -> dict[str, Any]:
        """For pickles and for copies, each of which has primes of its own to take."""
        share = self._last
        while None in share.after:
            share = share.after[None]
        place = {"_found": share.found.copy(), "_start": share.start, "_share": share.size}
        return {**place, "_end": self._end, "_kind": self._kind}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._last = _Share(state["_found"], state["_start"], state["_share"])
        self._end, self._kind = state["_end"], state["_kind"]

    def __repr__(self) -> str:
        state = self.__getstate__()
        start = _native.abridged(next(iter(state["_found"]), state["_start"]))
        end = "" if self._end is None else f" to {_native.abridged(self._end)}"
        return f"<primes from {start}{end}>"


@warns(
    lambda args, kwargs: len(args) == 1 and "max" not in kwargs,
    "a lone bound is where the primes start, and they never end. Write min=... if you mean that, "
    "or max=... for the primes up to it.",
)
def primes(
    min: SupportsIndex = 0,
    max: SupportsIndex | None = None,
    *,
    safe: bool = False,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Primes:
    """The primes from min to max inclusive, or without end. Each is found when it is asked for.

    They can be only the safe primes, or only those that are residue modulo modulus. Each has passed
    the test of is_prime(). The result is an iterator, and its to_array() gives them all at once.
    """
    start = builtins.max(index(min), 0)
    end = None if max is None else builtins.max(index(max), 0)
    kind = (safe, residue, modulus, threads)
    # An empty range, so that a bad argument is refused here and not at the first prime.
    _native.some_primes((0, 0), 1, *kind)
    return Primes(start, end, kind)
