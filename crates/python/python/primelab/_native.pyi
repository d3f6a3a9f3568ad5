from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias, final

from ._generating import Request
from ._groups import Group

__all__ = [
    "Proved",
    "abridged",
    "are_prime",
    "check_group",
    "encode_group",
    "generate",
    "is_prime",
    "is_safe_prime",
    "methods",
    "next_prime",
    "nth_prime",
    "packed_primes",
    "previous_prime",
    "prime_count",
    "prove",
    "proven_group",
    "read_groups",
    "rsa_key",
    "some_primes",
    "test",
    "tests",
    "verify",
    "version",
]

_Fields: TypeAlias = tuple[int, int | None, int, int | None, int | None]

@final
class Proved:
    """A number that has been proved prime, with its certificate. Unpickling verifies it again."""

    @property
    def number(self) -> int: ...
    @property
    def certificate(self) -> str: ...
    @property
    def primo(self) -> str | None: ...
    @property
    def pari(self) -> str | None: ...
    def __index__(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

def is_prime(n: SupportsIndex) -> bool:
    """Whether n is prime: for certain below 2**64, and by Baillie-PSW and random bases above."""

def are_prime(numbers: Iterable[SupportsIndex]) -> list[bool]:
    """is_prime() for each of the numbers, such as a NumPy array, in less time than a loop."""

def is_safe_prime(n: SupportsIndex) -> bool:
    """Whether n and (n - 1) // 2 are both prime."""

def next_prime(
    n: SupportsIndex,
    *,
    safe: bool = False,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> int:
    """The least prime above n, with the options of primes()."""

def previous_prime(
    n: SupportsIndex,
    *,
    safe: bool = False,
    residue: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> int:
    """The greatest prime below n, with the options of primes(). It raises NoPrimeError for none."""

def prime_count(max: SupportsIndex) -> int:
    """How many primes there are up to max, inclusive. The limit is 10**15."""

def nth_prime(n: SupportsIndex) -> int:
    """Prime number n, where 2 is the first. It may be up to 10**15."""

def test(
    n: SupportsIndex,
    method: str,
    bases: list[SupportsIndex],
    rounds: SupportsIndex | None,
    explain: bool,
) -> tuple[str, str | None, int | None, int | None, list[str]]: ...
def version() -> str: ...
def packed_primes(min: int, max: int) -> bytes: ...
def tests() -> list[str]: ...
def abridged(n: SupportsIndex) -> str: ...
def methods() -> list[str]: ...
def generate(asked: Request) -> tuple[int, Proved | None, int, int, int, float]: ...
def rsa_key(bits: SupportsIndex, threads: SupportsIndex, format: str) -> tuple[str, str]: ...
def prove(n: SupportsIndex, format: str, threads: SupportsIndex) -> Proved: ...
def verify(text: str | bytes | bytearray, threads: SupportsIndex) -> Proved: ...
def some_primes(
    ends: tuple[int, int | None],
    most: int,
    safe: bool,
    residue: SupportsIndex | None,
    modulus: SupportsIndex | None,
    threads: SupportsIndex,
) -> list[int]: ...
def proven_group(
    bits: SupportsIndex,
    seed: SupportsIndex | None,
    subgroup_bits: SupportsIndex | None,
    generator: SupportsIndex | None,
    threads: SupportsIndex,
) -> tuple[_Fields, Proved]: ...
def read_groups(text: str | bytes | bytearray) -> list[_Fields]: ...
def check_group(group: Group, proof: Proved | None) -> tuple[str | None, bool, str | None]: ...
def encode_group(group: Group) -> tuple[str, bytes]: ...
