"""What a Python programmer takes for granted."""

import inspect
import itertools
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from importlib.metadata import version

import gmpy2
import numpy
import primelab
import pytest
import sympy

needs_unix = pytest.mark.skipif(os.name != "posix", reason="it needs fork and signals")


class Seven:
    def __index__(self):
        return 7


@pytest.mark.parametrize(
    "seven", [Seven(), gmpy2.mpz(7), numpy.int8(7), sympy.Integer(7), primelab.prove(7)]
)
def test_anything_with_an_index_is_a_number(seven):
    results = [
        primelab.next_prime(seven),
        primelab.random_prime(seven, seed=seven, threads=seven),
        primelab.prove(seven).number,
        *primelab.primes(seven, seven, residue=seven, modulus=seven),
    ]
    assert primelab.is_prime(seven) and [type(n) for n in results] == [int] * 4


@pytest.mark.parametrize("value", [7.0, "7", b"7", None, [7], 1e300])
@pytest.mark.parametrize(
    "name", ["is_prime", "is_safe_prime", "next_prime", "prove", "prime_count"]
)
def test_anything_else_is_a_type_error(name, value):
    with pytest.raises(TypeError):
        getattr(primelab, name)(value)


def test_the_limit_on_digits_never_bites():
    n = 10**5000
    assert not primelab.is_prime(n) and not primelab.is_prime(-n)
    group = primelab.Group(n, None, 2)
    assert primelab.read_groups(group.to_der())[0].p == n
    assert "5001 digits" in repr(group) and "5001 digits" in repr(primelab.primes(min=n))


@pytest.mark.parametrize(
    "call, error",
    [
        (lambda: primelab.previous_prime(2), primelab.NoPrimeError),
        (lambda: primelab.next_prime(9, residue=2, modulus=4), primelab.NoPrimeError),
        (lambda: primelab.random_prime(min=24, max=28), primelab.NoPrimeError),
        (lambda: primelab.random_prime(), primelab.RequestError),
        (lambda: primelab.random_prime(64, seed=-1), primelab.RequestError),
        (lambda: primelab.primes(1, 9, residue=1), primelab.RequestError),
        (lambda: primelab.generate("guess", 64), primelab.RequestError),
        (lambda: primelab.is_prime(1 << 10**6), primelab.RequestError),
        (lambda: primelab.prime_count(10**15 + 1), primelab.RequestError),
        (lambda: primelab.nth_prime(0), primelab.RequestError),
        (lambda: primelab.test(7, "guess"), primelab.RequestError),
        (lambda: primelab.test(7, "aks", bases=[2]), primelab.RequestError),
        (lambda: primelab.generate("miller-rabin", 64, cutoff=9), primelab.RequestError),
        (lambda: primelab.rsa_key(512), primelab.RequestError),
        (lambda: primelab.prove(-7), primelab.NotPrimeError),
        (lambda: primelab.verify("\ud800"), primelab.FormatError),
        (lambda: primelab.read_groups(b"23"), primelab.FormatError),
    ],
)
def test_errors_are_typed_and_can_be_pickled(call, error):
    with pytest.raises(error) as caught:
        call()
    assert type(pickle.loads(pickle.dumps(caught.value))) is error
    assert " --" not in str(caught.value)


def test_no_argument_breaks_the_interpreter():
    sound = {"method": "uniform", "bits": 128, "n": 97, "max": 97, "text": "x", "numbers": [7]}
    odd = [-(2**70), -1, 0, 1, 2**32, 2**64, 2**70000, 0.5, "", b"\xff", None, object()]
    functions = [f for f in vars(primelab).values() if inspect.isroutine(f)]
    assert len(functions) == 18
    for function in functions:
        parameters = inspect.signature(function).parameters
        needed = [n for n, p in parameters.items() if p.default is p.empty or n == "bits"]
        for name, value in itertools.product(parameters, odd):
            try:
                function(**{**{n: sound[n] for n in needed}, name: value})
            except (primelab.Error, TypeError):
                pass


def test_results_can_be_pickled():
    results = [
        primelab.proven_prime(200),
        primelab.generate("maurer", 100, certificate=True),
        primelab.proven_group(128),
        primelab.Group(23, 11, 2).check(),
        primelab.rsa_key(2048),
        primelab.test(561, explain=True),
    ]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result and hash(copy) == hash(result)
        assert repr(result).startswith(type(result).__name__ + "(")
    primes = primelab.primes(0, 20)
    assert [next(primes), next(primes)] == [2, 3]
    assert list(pickle.loads(pickle.dumps(primes))) == list(primes) == [5, 7, 11, 13, 17, 19]


def test_a_proof_cannot_be_forged():
    with pytest.raises(TypeError):
        primelab.Proved()
    stored = pickle.dumps(primelab.prove(1000003)).replace(b"1000003", b"1000001")
    with pytest.raises(primelab.InvalidCertificateError):
        pickle.loads(stored)


def draw(_):
    return primelab.random_prime(600, threads=2)


@needs_unix
def test_forked_children_work_and_draw_their_own_primes():
    first = draw(0)
    with multiprocessing.get_context("fork").Pool(4, maxtasksperchild=1) as pool:
        found = pool.map_async(draw, range(8), chunksize=1).get(timeout=120)
    assert len({first, draw(0), *found}) == 10


@needs_unix
@pytest.mark.parametrize(
    "call",
    [
        "safe_prime(16384, threads=2)",
        "proven_group(16384)",
        "prove(2**4096 - 2549)",
        "next_prime(2**16000, safe=True)",
        "is_prime(2**44497 - 1)",
        "prime_count(10**15)",
        "are_prime([2**9689 - 1] * 1000)",
        "are_prime(range(10**12))",
        "primes(10**18, 2 * 10**18).to_array()",
    ],
)
def test_a_long_call_lets_threads_run_and_stops_on_ctrl_c(call):
    # Each call would take minutes. The timer can speak only if the call has let go of the GIL.
    script = f"""
import signal, threading, primelab
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, lambda: print("running", flush=True)).start()
try:
    primelab.{call}
except KeyboardInterrupt:
    print(primelab.next_prime(7))
"""
    child = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)
    try:
        assert child.stdout.readline() == "running\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=20)[0] == "11\n" and child.returncode == 0
    finally:
        child.kill()


@pytest.mark.parametrize("many", [numpy.arange(5), [2, 3], range(5)])
def test_is_prime_sends_many_numbers_to_are_prime(many):
    with pytest.raises(TypeError, match="are_prime"):
        primelab.is_prime(many)


def test_the_version_is_that_of_the_distribution():
    assert primelab.__version__ == version("primelab")


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a cap on memory that is enforced")
@pytest.mark.parametrize("call", ["prime_count(10**15)", "nth_prime(29 * 10**12)"])
@pytest.mark.parametrize("megabytes", [60, 150, 250])
def test_a_count_that_gets_no_memory_raises(call, megabytes):
    script = f"""
import resource, primelab
resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20,) * 2)
try:
    primelab.{call}
except MemoryError:
    print(primelab.prime_count(100))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "25\n"
