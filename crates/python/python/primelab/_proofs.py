"""Proving and verifying."""

from typing import Literal, SupportsIndex

from . import _native
from ._native import Proved


def prove(
    n: SupportsIndex, *, format: Literal["mpu", "primo", "pari"] = "mpu", threads: SupportsIndex = 1
) -> Proved:
    """Prove a prime of up to 8192 bits, or raise NotPrimeError.

    In the format "mpu" it may have up to 65,536 bits, if small primes make up a third of the bits
    of n - 1. They do for a Proth number.

    With format="primo" or "pari", the proof keeps to that tool's rules, and the result's attribute
    of that name has it.
    """
    return _native.prove(n, format, threads)


def verify(text: str | bytes | bytearray, *, threads: SupportsIndex = 1) -> Proved:
    """Check one certificate from primelab, Math::Prime::Util, Primo or PARI/GP.

    Give its contents, and not the name of its file. Then see that .number is the one you expected.
    It raises InvalidCertificateError or FormatError if nothing is proved.
    """
    return _native.verify(text, threads)
