"""Threads, forks, exits, and calls that mean something else in other libraries."""

import copy
import os
import pickle
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import primelab
import pytest
import sympy

needs_unix = pytest.mark.skipif(os.name != "posix", reason="it needs fork and signals")


def python(script):
    command = [sys.executable, "-W", "ignore", "-c", script]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def test_threads_that_share_a_range_take_each_prime_once():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            shares = list(pool.map(list, [primelab.primes(0, 10**6)] * 4))
    finally:
        sys.setswitchinterval(before)
    assert sorted(p for share in shares for p in share) == list(sympy.sieve.primerange(10**6))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_a_range_goes_on_alone(duplicate):
    primes = primelab.primes(0, 30)
    assert [next(primes), next(primes)] == [2, 3]
    assert list(duplicate(primes)) == list(primes) == [5, 7, 11, 13, 17, 19, 23, 29]


def test_a_range_from_release_4d84062_is_unpickled():
    stored = bytes.fromhex(
        "80049582000000000000008c107072696d656c61622e5f72616e676573948c065072696d6573949394298194"
        "7d94288c065f7374617274944b0c8c045f656e64944b148c055f6b696e649428894e4e4b0174948c065f666f"
        "756e64948c0b636f6c6c656374696f6e73948c056465717565949394295294284b054b074b0b658c065f7368"
        "617265944b1075622e"
    )
    assert list(pickle.loads(stored)) == [5, 7, 11, 13, 17, 19]


@needs_unix
@pytest.mark.parametrize("delay", [0, 0.001, 0.005, 0.02])
@pytest.mark.parametrize(
    "call", ["proven_group(1024, seed=1)", "prove(2**255 - 19)", "rsa_key(2048)"]
)
def test_a_child_works_whenever_it_is_forked(call, delay):
    ran = python(f"""
import os, signal, threading, time, primelab
threading.Thread(target=lambda: primelab.{call}).start()
time.sleep({delay})
if os.fork() == 0:
    signal.alarm(60)
    primelab.{call}
    os._exit(0)
print(os.wait()[1])
""")
    assert (ran.stdout, ran.stderr) == ("0\n", "")


def test_a_daemon_thread_lets_the_interpreter_end_quietly():
    # The interpreter is held up as it ends, so that the thread is sure to wake meanwhile.
    ran = python("""
import threading, time, primelab
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
threading.Thread(target=primelab.safe_prime, args=[8192], daemon=True).start()
time.sleep(0.1)
primelab.slow = Slow()
""")
    assert (ran.returncode, ran.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_an_interrupted_search_by_trial_division_ends():
    # A search that went on would spend several seconds of the processor on its prime.
    ran = python("""
import os, signal, time, primelab
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    primelab.generate("trial-division", min=2**64 - 59, max=2**64 - 59)
except KeyboardInterrupt:
    start = time.process_time()
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.02)
    print(time.process_time() - start < 1)
""")
    assert ran.stdout == "True\n"


@pytest.mark.parametrize("name", ["random_prime", "safe_prime", "proven_prime", "proven_group"])
def test_a_seed_by_position_warns_and_keeps_its_result(name):
    function = getattr(primelab, name)
    with pytest.warns(UserWarning, match="min=a, max=b") as caught:
        assert function(128, 200) == function(128, seed=200)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_lone_bound_by_position_warns_and_keeps_its_result():
    with pytest.warns(UserWarning, match="max="):
        assert next(primelab.primes(100)) == 101
    with pytest.warns(UserWarning, match="seed="):
        primelab.generate("maurer", 64, 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert next(primelab.primes(min=100)) == next(primelab.primes(100, None)) == 101
        assert list(primelab.primes(max=7)) == list(primelab.primes(1, max=7)) == [2, 3, 5, 7]
        primelab.random_prime(64, None)
