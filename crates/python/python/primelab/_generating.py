"""Random primes."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, SupportsIndex, TypedDict, cast

from . import _native
from ._native import Proved
from ._traps import seed_at

METHODS: tuple[str, ...] = tuple(_native.methods())
"""The names that generate() takes."""

Share = float | Fraction | str


@dataclass(frozen=True, repr=False)
class Generated:
    """A prime, and the work that it took. The counts follow from the seed and the trial bound."""

    number: int
    proof: Proved | None
    candidates: int
    divisions: int
    exponentiations: int
    seconds: float

    def __repr__(self) -> str:
        return (
            f"Generated({_native.abridged(self.number)}, candidates={self.candidates}, "
            f"divisions={self.divisions}, exponentiations={self.exponentiations}, "
            f"seconds={self.seconds:.3g})"
        )


class Request(TypedDict):
    """The arguments of generate(), as the native half takes them."""

    method: str
    bits: SupportsIndex | None
    seed: SupportsIndex | None
    min: SupportsIndex | None
    max: SupportsIndex | None
    residue: SupportsIndex | None
    modulus: SupportsIndex | None
    index: SupportsIndex
    safe: bool
    certificate: bool
    rounds: SupportsIndex | None
    trial_bound: SupportsIndex | None
    cutoff: SupportsIndex | Literal["study", "best"] | None
    pretest: bool
    q: str | None
    base_case: SupportsIndex | None
    backend: str | None
    threads: SupportsIndex


def _spelled(share: Share) -> str:
    # 0 and 1 are refused like any number beyond them, and a huge one has no float.
    return share if isinstance(share, str) else str(float(max(0, min(share, 1))))


def _as_text(q: Share | tuple[Share, Share] | None) -> str | None:
    """A share or a range of them, as `primelab study race` spells it."""
    if isinstance(q, (tuple, list)):
        return "-".join(map(_spelled, q))
    return None if q is None else _spelled(q)


@seed_at(2)
def generate(
    method: str,
    bits: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    *,
    min: SupportsIndex | None = None,
    max: SupportsIndex | None = None,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    index: SupportsIndex = 0,
    safe: bool = False,
    certificate: bool = False,
    rounds: SupportsIndex | None = None,
    trial_bound: SupportsIndex | None = None,
    cutoff: SupportsIndex | Literal["study", "best"] | None = None,
    pretest: bool = False,
    q: Share | tuple[Share, Share] | None = None,
    base_case: SupportsIndex | None = None,
    backend: str | None = None,
    threads: SupportsIndex = 1,
) -> Generated:
    """Run one of METHODS, and return its prime with the counts of its work.

    A seed defines a sequence of primes, and index picks one. rounds is for the two Miller-Rabin
    methods; with only a few, a composite may get through. trial_bound is the largest trial divisor.
    backend names the arithmetic, such as "portable". The rest is as for random_prime().

    cutoff, rounds and pretest are the settings of `primelab study race`. A cutoff is the trial
    bound at the full size, which Maurer's smaller levels scale down; "best" is timed afresh at each
    call. pretest has Maurer's algorithm try a strong test to base 2 before each proof.

    q and base_case are for "maurer", which builds each prime on a smaller one, q. Here q is that
    prime's share of the bits, from 1/3 and below 1: a number such as 0.5, or a range to draw it
    from, such as (1/3, 1/2) or "1/3-1/2". Below base_case bits, from 5 to 40, trial division takes
    over. Both change the prime that a seed gives.
    """
    request = Request(
        method=method,
        bits=bits,
        seed=seed,
        min=min,
        max=max,
        residue=residue,
        modulus=modulus,
        index=index,
        safe=safe,
        certificate=certificate,
        rounds=rounds,
        trial_bound=trial_bound,
        cutoff=cutoff,
        pretest=pretest,
        q=_as_text(q),
        base_case=base_case,
        backend=backend,
        threads=threads,
    )
    return Generated(*_native.generate(request))


@seed_at(1)
def random_prime(
    bits: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    *,
    min: SupportsIndex | None = None,
    max: SupportsIndex | None = None,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> int:
    """A prime of exactly so many bits, or from min to max inclusive. Each is equally likely.

    It has passed the Baillie-PSW test. With residue and modulus, it is in that class. A seed from 0
    to 2**64 - 1 gives the prime of the command's --seed, and so gives the prime away.
    """
    found = generate(
        "uniform",
        bits,
        seed=seed,
        min=min,
        max=max,
        residue=residue,
        modulus=modulus,
        threads=threads,
    )
    return found.number


@seed_at(1)
def safe_prime(
    bits: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    *,
    min: SupportsIndex | None = None,
    max: SupportsIndex | None = None,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> int:
    """As random_prime(), with (p - 1) // 2 prime too. proven_group() is far quicker."""
    found = generate(
        "uniform",
        bits,
        seed=seed,
        min=min,
        max=max,
        residue=residue,
        modulus=modulus,
        threads=threads,
        safe=True,
    )
    return found.number


@seed_at(1)
def proven_prime(
    bits: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    *,
    min: SupportsIndex | None = None,
    max: SupportsIndex | None = None,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    safe: bool = False,
    threads: SupportsIndex = 1,
) -> Proved:
    """A prime with its certificate, in about the time of a probable one.

    It takes the arguments of random_prime(). p - 1 has a prime factor of a third of the size, so it
    is not uniform; for a prime that is both, prove() a random_prime().
    """
    found = generate(
        "proven",
        bits,
        seed=seed,
        min=min,
        max=max,
        residue=residue,
        modulus=modulus,
        threads=threads,
        safe=safe,
    )
    return cast(Proved, found.proof)
