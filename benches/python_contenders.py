"""The contenders in Python. Each line of input names a turn, and gets a count and a time."""

import functools
import random
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import gmpy2
import primelab
import sympy
from Crypto.Util.number import getPrime

Call = Callable[..., Any]

TESTS: dict[str, Call] = {
    "primelab": primelab.is_prime,
    "gmpy2": gmpy2.is_prime,
    "SymPy": sympy.isprime,
}
NEXT: dict[str, Call] = {"primelab": primelab.next_prime, "gmpy2": gmpy2.next_prime}
SEARCHES: dict[str, Callable[[int, int], Any]] = {
    "primelab": lambda bits, seed: primelab.random_prime(bits, seed=seed),
    "gmpy2": lambda bits, seed: gmpy2.next_prime(draw(bits, random.Random(seed))),
    "SymPy": lambda bits, _: sympy.randprime(1 << bits - 1, 1 << bits),
    "PyCryptodome": lambda bits, _: getPrime(bits),
}


def draw(bits: int, draws: random.Random) -> int:
    return draws.getrandbits(bits) | 1 << bits - 1


@functools.cache
def numbers(kind: str, bits: int, sample: int) -> list[int]:
    """Enough numbers of a kind for some milliseconds."""
    draws, count = random.Random(sample), max(1, min(2000, 2**24 // bits**2 // 8))
    if kind == "consecutive":
        start = draw(bits, draws)
        return [start + i % 2 ** (bits - 1) for i in range(max(20 * count, 100))]
    if kind == "even":
        return [draw(bits, draws) & ~1 for _ in range(2000)]
    if kind == "primes":
        return [primelab.random_prime(bits, seed=seed) for seed in range(count)]
    return [draw(bits, draws) | 1 for _ in range(count)]


def calls(name: str, kind: str, bits: int, sample: int) -> tuple[int, int]:
    inputs = numbers(kind, bits, 0 if kind == "primes" else sample)
    call = NEXT[name] if kind == "next" else TESTS[name]
    # GMP counts the Baillie-PSW test as 24 rounds. Above a word we run it and 8 random bases.
    rounds = [[32] * len(inputs)] if call is gmpy2.is_prime and bits > 64 else []
    start = time.perf_counter_ns()
    answers = list(map(call, inputs, *rounds))
    elapsed = time.perf_counter_ns() - start
    expected = gmpy2.next_prime if kind == "next" else gmpy2.is_prime
    assert name == "gmpy2" or all(
        a == expected(n) for a, n in zip(answers[:20], inputs, strict=False)
    )
    return len(inputs), elapsed


def search(name: str, bits: int, sample: int) -> tuple[int, int]:
    start = time.perf_counter_ns()
    prime = SEARCHES[name](bits, sample)
    elapsed = time.perf_counter_ns() - start
    assert int(prime).bit_length() == bits and gmpy2.is_prime(prime)
    return 1, elapsed


def turn(line: str) -> tuple[int, int]:
    bits, sample, contender = line.strip().split(" ", 2)
    name, _, kind = contender.partition(" on ")
    if kind:
        return calls(name, kind, int(bits), int(sample))
    return search(name, int(bits), int(sample))


if __name__ == "__main__":
    if sys.argv[1] == "versions":
        packages = [f"{name} {version(name)}" for name in ("gmpy2", "SymPy", "PyCryptodome")]
        print(", ".join([f"Python {sys.version.split()[0]}", *packages]))
    else:
        for request in sys.stdin:
            print(*turn(request), flush=True)
