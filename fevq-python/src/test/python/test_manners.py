import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

START = """
import fevq, numpy as np
x = np.random.default_rng(1).standard_normal((2000, 384), dtype="f4")
"""
ROOT = Path(__file__).parents[4]


def run(program):
    """With no Java on the path, and a clean exit with nothing on standard error."""
    done = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        timeout=120,
        env={"PATH": ""},
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_ctrl_c_stops_a_call_and_leaves_nothing():
    run(
        START
        + """
import os, signal
fevq.kernels()
press = lambda done: os.kill(os.getpid(), signal.SIGINT)
try:
    fevq.save("f.fevq", np.tile(x, (60, 1)), bits=4, effort="best", progress=press)
except KeyboardInterrupt:
    assert os.listdir() == [] and fevq.decompress(fevq.compress(x, bits=2)).shape == x.shape
else:
    raise AssertionError
"""
    )


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_works_before_the_first_call_and_names_spawn_after_it():
    run(
        START
        + """
import gc, multiprocessing, warnings
warnings.simplefilter("ignore", DeprecationWarning)
def attempt(_):
    gc.collect()
    try:
        return len(fevq.compress(x[:9], bits=4)) > 0
    except RuntimeError as fault:
        return "spawn" in str(fault) and "refused"
for expected in (True, "refused"):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(attempt, [0]).get(60) == [expected]
    fevq.kernels()
"""
    )


def test_no_thread_of_the_runtime_calls_python_while_that_ends():
    run(
        """
import atexit, jpype
def check():
    threads = jpype.JClass("java.lang.Thread").getAllStackTraces().keySet()
    for thread in [t for t in threads if "Python Reference" in str(t.getName())]:
        thread.join(5000)
        assert not thread.isAlive()
atexit.register(check)
"""
        + START
        + "fevq.compress(x[:9], bits=4)"
    )


def test_a_runtime_that_another_package_started_serves():
    run(
        START
        + """
import jpype, pathlib
library = next(pathlib.Path(fevq.__file__).parent.glob("_java/runtime/*/server/*jvm.*"))
jpype.startJVM(str(library), "--enable-native-access=ALL-UNNAMED")
assert abs(fevq.decompress(fevq.compress(x[:99], max_error=0.1)) - x[:99]).max() <= 0.1
assert len(fevq.sweep({"a": x[:9], "b": x[9:19]}, [2, 4], exact="a")) == 2
"""
    )


@pytest.mark.parametrize(
    "page",
    [
        p
        for p in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
        if "```python" in p.read_text()
    ],
    ids=lambda p: p.name,
)
def test_the_examples_in_the_docs_run(page):
    names = {}
    for code in re.findall(r"(?s)```python\n(.*?)```", page.read_text()):
        if "from_pretrained" in code and not os.environ.get("FEVQ_HUB_TESTS"):
            pytest.skip("it downloads a model; set FEVQ_HUB_TESTS=1")
        exec(compile(code, page.name, "exec"), names)
