"""The answers, against gmpy2, SymPy and PyCryptodome."""

import io
import itertools
import os
import random
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy
import paramiko
import primelab
import pytest
import rsa
import sympy
from Crypto.PublicKey import RSA


def test_is_prime_agrees_on_small_and_random_numbers():
    draws = random.Random(1)
    sizes = [31, 32, 33, 63, 64, 65, 127, 128, 300]
    numbers = [*range(-20, 20000), *(draws.getrandbits(b) | 1 for b in sizes for _ in range(2000))]
    for n in numbers:
        expected = sympy.isprime(n)
        assert primelab.is_prime(n) is expected
        assert primelab.is_safe_prime(n) is (expected and n % 2 == 1 and sympy.isprime(n // 2))


@pytest.mark.parametrize("n", [561, 3215031751, 3825123056546413051, 318665857834031151167461])
def test_pseudoprimes_are_composite(n):
    assert not primelab.is_prime(n)
    with pytest.raises(primelab.NotPrimeError, match="composite"):
        primelab.prove(n)


@pytest.mark.parametrize("n", [3, 4, 113, 2**32, 2**64 - 59, 2**64, 10**40, 2**600])
def test_neighbours(n):
    assert primelab.next_prime(n) == gmpy2.next_prime(n)
    assert primelab.previous_prime(n) == sympy.prevprime(n)


@pytest.mark.parametrize(
    "low, high", [(-5, 300000), (7, 7), (20, 10), (-9, -2), (2**64 - 3000, 2**64 + 3000)]
)
def test_ranges_and_classes(low, high):
    expected = [n for n in range(low, high + 1) if sympy.isprime(n)]
    assert list(primelab.primes(low, high)) == expected
    safe = [p for p in expected if p % 2 and sympy.isprime(p // 2)]
    assert list(primelab.primes(low, high, safe=True, threads=2)) == safe
    for residue, modulus in [(-1, 12), (2, 4), (3, 9), (4, 8), (0, 1)]:
        found = primelab.primes(low, high, residue=residue, modulus=modulus)
        assert list(found) == [p for p in expected if (p - residue) % modulus == 0]


def test_counting():
    for n in [-5, *range(200), 10**5, 2**24 + 43, 10**8]:
        assert primelab.prime_count(n) == sympy.primepi(n)
    for n in [*range(1, 200), 10**5]:
        assert primelab.nth_prime(n) == sympy.prime(n)


def test_are_prime_takes_any_iterable():
    numbers = [*range(-5, 40_000), *range(2**64 - 99, 2**64 + 99), *range(2**700, 2**700 + 2000)]
    random.Random(1).shuffle(numbers)
    expected = [n > 1 and gmpy2.is_prime(n) for n in numbers]
    assert primelab.are_prime(numbers) == primelab.are_prime(map(gmpy2.mpz, numbers)) == expected
    for kind in (numpy.int16, numpy.uint64, object):
        assert sum(primelab.are_prime(numpy.arange(1 << 14, dtype=kind))) == sympy.primepi(1 << 14)
    assert primelab.are_prime([]) == []
    with pytest.raises(TypeError):
        primelab.are_prime(numpy.array([7.0]))


def test_a_range_becomes_an_array_that_numpy_shares():
    found = primelab.primes(max=10**8).to_array()
    shared = numpy.asarray(found)
    # OEIS A006880 and A046731.
    assert (len(found), found.typecode, shared.sum()) == (5_761_455, "Q", 279_209_790_387_276)
    assert shared.ctypes.data == found.buffer_info()[0]

    begun = primelab.primes(0, 30)
    assert [next(begun), next(begun)] == [2, 3]
    assert list(begun.to_array()) == list(begun) == list(sympy.primerange(5, 31))
    assert list(primelab.primes(0, 60, safe=True).to_array()) == [5, 7, 11, 23, 47, 59]
    assert list(primelab.primes(0, 30, residue=1, modulus=4).to_array()) == [5, 13, 17, 29]
    assert list(primelab.primes(2**64 - 60, 2**64 - 1).to_array()) == [2**64 - 59]
    assert not primelab.primes(2**70, 5).to_array()
    for end in (None, 2**64):
        with pytest.raises(primelab.RequestError, match="below 2"):
            primelab.primes(min=5, max=end).to_array()


def test_named_tests_show_their_pseudoprimes():
    # 2047 = 23 * 89 is the least strong pseudoprime to base 2, and 341 = 11 * 31 Fermat's.
    assert primelab.test(2047, method="miller-rabin", bases=[2]).verdict == "probable prime"
    assert primelab.test(341, "fermat", bases=[2]) and not primelab.test(341, "fermat", bases=[3])
    exposed = primelab.test(2047, "miller-rabin", bases=(2, 3), explain=True)
    assert (exposed.verdict, exposed.witness, exposed.factor) == ("composite", 3, None)
    assert "2046 = 2^1·1023" in " ".join(exposed.working)
    assert primelab.test(2047).factor == 23 and primelab.test(-7).verdict == "not prime"
    assert all(primelab.test(97, method) for method in primelab.TESTS)


def test_special_forms_get_certain_verdicts():
    # OEIS A000043 and A002253.
    assert primelab.test(2**1279 - 1, "lucas-lehmer").verdict == "prime"
    assert primelab.test(2**1277 - 1, "lucas-lehmer").verdict == "composite"
    assert primelab.test(3 * 2**534 + 1, "proth", explain=True).verdict == "prime"
    assert primelab.test(2**32 + 1, "proth").witness == 3
    with pytest.raises(primelab.RequestError, match="odd k below"):
        primelab.test(19, "proth")
    assert not {"proth", "lucas-lehmer"} & set(primelab.TESTS)


def test_the_settings_of_a_race_change_the_work_and_not_the_prime():
    def run(**settings):
        return primelab.generate("maurer", 512, seed=1, **settings)

    plain, shallow, pretested = run(), run(cutoff=64), run(pretest=True)
    assert shallow.divisions < plain.divisions == run(cutoff="study").divisions
    assert shallow.exponentiations > plain.exponentiations != pretested.exponentiations
    assert {r.number for r in (shallow, pretested, run(cutoff="best"))} == {plain.number}


@pytest.mark.parametrize("q", [(1 / 3, 0.5), (Fraction(1, 3), Fraction(1, 2)), "1/3-1/2"])
def test_q_sets_the_size_of_the_factor(q):
    found = primelab.generate("maurer", 60, seed=1, q=q, base_case=40, certificate=True)
    assert found.number == primelab.generate("maurer", 60, seed=1, q="1/3-0.5", base_case=40).number
    assert any(21 <= p.bit_length() <= 30 for p in sympy.primefactors(found.number - 1))
    assert primelab.verify(found.proof.certificate).number == found.number


def test_a_fixed_q_and_one_that_is_refused():
    number = primelab.generate("maurer", 80, seed=1, q=0.7).number
    assert max(sympy.primefactors(number - 1)).bit_length() == 57
    for method, q, advice in [("maurer", 0.3, "from 1/3"), ("proven", 0.5, "use maurer")]:
        with pytest.raises(ValueError, match=advice):
            primelab.generate(method, 80, q=q)


def test_an_endless_range_is_lazy():
    assert list(itertools.islice(primelab.primes(min=0), 10000))[-1] == sympy.prime(10000)
    assert next(primelab.primes(10**100, 10**200)) == gmpy2.next_prime(10**100)


@pytest.mark.parametrize("method", primelab.METHODS)
def test_every_method_gives_a_prime_and_counts_its_work(method):
    bits = 32 if method == "trial-division" else 200
    found, again = (primelab.generate(method, bits, seed=5) for _ in range(2))
    assert found.number.bit_length() == bits and gmpy2.is_prime(found.number)
    assert (found.number, found.candidates) == (again.number, again.candidates)
    assert found.candidates > 0 and found.divisions + found.exponentiations > 0


def test_generators_keep_to_their_ranges_and_classes():
    assert {primelab.random_prime(min=10, max=20, seed=s) for s in range(99)} == {11, 13, 17, 19}
    p = primelab.safe_prime(128, residue=7, modulus=8)
    assert p % 8 == 7 and gmpy2.is_prime(p) and gmpy2.is_prime(p // 2)
    p = primelab.proven_prime(256, safe=True).number
    assert p.bit_length() == 256 and gmpy2.is_prime(p) and gmpy2.is_prime(p // 2)


@pytest.mark.skipif("PRIMELAB" not in os.environ, reason="PRIMELAB does not name the command")
def test_a_seed_is_the_commands():
    def command(*arguments):
        line = [os.environ["PRIMELAB"], *arguments, "--bits", "256", "--seed", "7"]
        return subprocess.check_output(line, text=True)

    assert primelab.random_prime(256, seed=7) == int(command("generate"))
    assert primelab.safe_prime(256, seed=7) == int(command("generate", "--safe"))
    assert primelab.proven_prime(256, seed=7).number == int(
        command("generate", "--method", "proven")
    )
    assert primelab.proven_group(256, seed=7).to_pem() == command("group", "generate")


def test_each_format_of_proof_verifies_and_a_forgery_does_not():
    p = 2**255 - 19
    for text in primelab.prove(p, format="primo").primo, primelab.prove(p, format="pari").pari:
        assert primelab.verify(text).number == primelab.verify(text.encode("utf-16")).number == p
    with pytest.raises(primelab.InvalidCertificateError):
        primelab.verify(primelab.prove(p).certificate.replace(str(p), str(p + 2)))


@pytest.mark.parametrize("options", [{}, {"generator": 5}, {"subgroup_bits": 64}])
def test_groups(options):
    group = primelab.proven_group(256, **options)
    assert gmpy2.is_prime(group.p) and gmpy2.is_prime(group.q)
    assert group.g > 1 and pow(group.g, group.q, group.p) == 1
    assert group.check() and group.check().is_proved
    for file in group.to_pem(), group.to_der():
        (read,) = primelab.read_groups(file)
        assert (read.p, read.g) == (group.p, group.g) and read.check()
        assert read.check(group.proof).is_proved and not read.check().is_proved
    report = primelab.Group(group.p, group.q, group.p - group.g).check()
    assert not report and report.fault == "g does not have order q"


def test_a_key_is_read_by_another_library():
    key = primelab.rsa_key(2048, threads=2)
    read = RSA.import_key(key.private_pem)
    assert read.size_in_bits() == 2048 and gmpy2.is_prime(read.p) and gmpy2.is_prime(read.q)
    assert RSA.import_key(key.public_pem).n == read.p * read.q
    assert repr(key) == "RsaKey(2048 bits)"


def test_a_key_in_pkcs1_is_read_by_those_that_refuse_pkcs8():
    key = primelab.rsa_key(2048, format="pkcs1")
    private = rsa.PrivateKey.load_pkcs1(key.private_pem.encode())
    assert rsa.PublicKey.load_pkcs1(key.public_pem.encode()).n == private.p * private.q
    assert paramiko.RSAKey.from_private_key(io.StringIO(key.private_pem)).get_bits() == 2048
    with pytest.raises(ValueError, match="pkcs1"):
        primelab.rsa_key(2048, format="jwk")


def test_the_readme_runs(capsys):
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    for block in re.findall(r"```python\n(.*?)```", readme, re.DOTALL):
        exec(block, {})
    powers = [int(n) for n in re.findall(r"(\d+) exponentiations", capsys.readouterr().out)]
    # Maurer's algorithm builds a chain of primes, so it needs more at each size.
    assert len(powers) == 6 and all(powers[i] < powers[i + 1] for i in (0, 2, 4))
