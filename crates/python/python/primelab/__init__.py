"""Large primes, fast: generate them, test them, prove them, and check other tools' proofs.

A number may be anything with __index__, and results are ints. Long calls release the GIL, and stop
on Ctrl-C.

A Python int cannot be kept secret: the interpreter copies it, never wipes it, and works on it in a
time that depends on its value. Only rsa_key() searches in constant time.
"""

from . import _native
from ._errors import (
    Error,
    FormatError,
    InvalidCertificateError,
    NoPrimeError,
    NotPrimeError,
    RequestError,
)
from ._generating import METHODS, Generated, generate, proven_prime, random_prime, safe_prime
from ._groups import Group, GroupReport, ProvenGroup, proven_group, read_groups
from ._keys import RsaKey, rsa_key
from ._native import (
    Proved,
    are_prime,
    is_prime,
    is_safe_prime,
    next_prime,
    nth_prime,
    previous_prime,
    prime_count,
)
from ._proofs import prove, verify
from ._ranges import primes
from ._testing import TESTS, Tested, test

__version__ = _native.version()

__all__ = [
    "METHODS",
    "TESTS",
    "Error",
    "FormatError",
    "Generated",
    "Group",
    "GroupReport",
    "InvalidCertificateError",
    "NoPrimeError",
    "NotPrimeError",
    "Proved",
    "ProvenGroup",
    "RequestError",
    "RsaKey",
    "Tested",
    "are_prime",
    "generate",
    "is_prime",
    "is_safe_prime",
    "next_prime",
    "nth_prime",
    "previous_prime",
    "prime_count",
    "primes",
    "prove",
    "proven_group",
    "proven_prime",
    "random_prime",
    "read_groups",
    "rsa_key",
    "safe_prime",
    "test",
    "verify",
]

# Tracebacks and pickles then use the public names, which will last.
for _name in set(__all__) - {"METHODS", "TESTS", "Proved"}:
    globals()[_name].__module__ = __name__
