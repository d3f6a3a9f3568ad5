"""Diffie-Hellman groups."""

from dataclasses import dataclass, field
from typing import SupportsIndex

from . import _native
from ._native import Proved
from ._traps import seed_at


@dataclass(frozen=True)
class GroupReport:
    """What Group.check() found. It is true if the group is sound; its size is not judged."""

    fault: str | None
    """What is wrong, if anything is."""
    is_proved: bool
    """Whether p and q are prime for certain, and have not merely passed a test."""
    standard: str | None
    """The name of the standard group that has this p and g."""

    def __bool__(self) -> bool:
        return self.fault is None


@dataclass(frozen=True, repr=False)
class Group:
    """A modulus p, and a generator g of order q. Nothing is known of them until check() is called.

    Where q is None, p must be a safe prime. The last two fields are those that a file may add.
    """

    p: int
    q: int | None
    g: int
    private_bits: int | None = None
    cofactor: int | None = None

    def check(self, proof: Proved | None = None) -> GroupReport:
        """Check that p and q are prime, that q divides p - 1, and that g has order q.

        Without a q, g may have order p - 1 too. A prime that the proof covers is not tested.
        """
        return GroupReport(*_native.check_group(self, proof))

    def to_pem(self) -> str:
        """The group as OpenSSL writes it: PKCS #3 for a safe prime, and otherwise X9.42."""
        return _native.encode_group(self)[0]

    def to_der(self) -> bytes:
        """The same in DER."""
        return _native.encode_group(self)[1]

    def __repr__(self) -> str:
        def show(n: int | None) -> str:
            return "None" if n is None else "-" * (n < 0) + _native.abridged(abs(n))

        return f"{type(self).__name__}(p={show(self.p)}, q={show(self.q)}, g={show(self.g)})"


@dataclass(frozen=True, repr=False)
class ProvenGroup(Group):
    """A group with the proof of p, which covers q."""

    q: int
    proof: Proved = field(kw_only=True)

    def check(self, proof: Proved | None = None) -> GroupReport:
        """As Group.check(), with its own proof unless another is given."""
        return super().check(proof or self.proof)


@seed_at(1)
def proven_group(
    bits: SupportsIndex,
    seed: SupportsIndex | None = None,
    *,
    subgroup_bits: SupportsIndex | None = None,
    generator: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> ProvenGroup:
    """A group on a proven safe prime of exactly so many bits, with the generator 2 by default.

    With subgroup_bits, q has that size, as for DSA, and g follows from p and q.
    """
    (p, q, g, _, _), proof = _native.proven_group(bits, seed, subgroup_bits, generator, threads)
    assert q is not None
    return ProvenGroup(p, q, g, proof=proof)


def read_groups(text: str | bytes | bytearray) -> list[Group]:
    """The groups in a file's contents: PEM, DER, OpenSSL's text, moduli, or the command's JSON.

    It raises FormatError if there are none, or if any part is damaged.
    """
    return [Group(*fields) for fields in _native.read_groups(text)]
