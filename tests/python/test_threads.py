"""The rest of the process, while a thread is fitting. Each test has a Python of its own."""

import sys

import pytest
import support

START = """
import os, signal, sys, tempfile, threading, time, warnings
import numpy, pexsbm
warnings.simplefilter("ignore")
ties = 1 - numpy.eye(9)
"""


def python(code, *values):
    return support.run(sys.executable, "-c", START + code, *values)


@pytest.mark.parametrize("options", ["sweeps=10**9, thin=10**6", "sweeps=20"])
@pytest.mark.parametrize("out", ["None", "sys.argv[1]"])
def test_python_exits_quietly_while_a_daemon_thread_is_fitting(tmp_path, options, out):
    done = python(
        f"""
def work():
    while True:
        pexsbm.fit(ties, {options}, out={out}, quiet=True).similarity
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
shutdown = Slow()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.5)
""",
        tmp_path,
    )
    assert done.stderr == ""


def test_python_exits_quietly_while_a_daemon_thread_holds_a_fit():
    code = """
fit = pexsbm.fit(ties, sweeps=20, quiet=True)
threading.Thread(target=lambda held: time.sleep(60), args=[fit], daemon=True).start()
"""
    assert python(code).stderr == ""


def test_an_exit_handler_can_still_fit():
    code = "import atexit; atexit.register(lambda: print(pexsbm.fit(ties, quiet=True).chains))\n"
    assert support.run(sys.executable, "-c", code + START).stdout == "4\n"


def test_a_child_that_is_forked_during_a_fit_can_fit_too(tmp_path):
    done = python(
        """
def work(name):
    fit = pexsbm.fit(ties, sweeps=20, seed=1, threads=2, out=f"{sys.argv[1]}/{name}", quiet=True)
    fit.save(f"{sys.argv[1]}/{name}.h5")
    return pexsbm.load(f"{sys.argv[1]}/{name}.h5", quiet=True).similarity.sum().sum()
def keep_working():
    for count in range(10**6):
        work(f"parent{count}")
expected = work("first")
threading.Thread(target=keep_working, daemon=True).start()
for count in range(40):
    time.sleep(count / 4000)
    if os.fork() == 0:
        signal.alarm(60)
        sys.exit(int(work(f"child{count}") != expected))
    print(os.wait()[1], end="", flush=True)
""",
        tmp_path,
    )
    assert done.stdout == "0" * 40
