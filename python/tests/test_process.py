"""What shows only in a process of its own: the start, and Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

import cdo2
from cdo2 import _jdk
from cdo2._arguments import _plain

INTERRUPTED = """
import sys, cdo2
cdo2.price(sys.argv[1], engine="mc", paths=1000)
try:
    print("started", flush=True)
    cdo2.price(sys.argv[1], engine="mc", paths=10 ** 11)
except KeyboardInterrupt:
    print(len(cdo2.price(sys.argv[1], engine="mc", paths=1000)))
"""


def test_the_jvm_starts_on_first_use_quietly_and_with_vectors(examples):
    done = subprocess.run([sys.executable, "-c", (
        "import sys, cdo2, jpype; assert not jpype.isJVMStarted(); "
        "print(cdo2.price(sys.argv[1], backend='simd').attrs['backend'])"),
        examples / "plain-cdo.json"], capture_output=True, text=True)
    assert (done.stdout, done.stderr, done.returncode) == ("simd\n", "", 0)


def test_ctrl_c_stops_a_simulation_and_the_next_call_works(examples):
    child = subprocess.Popen(
        [sys.executable, "-c", INTERRUPTED, examples / "cdo-squared.json"],
        stdout=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        assert child.stdout.readline() == "started\n"
        time.sleep(1)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120)[0] == "4\n"
    finally:
        child.kill()


def test_a_missing_jdk_gets_the_remedy(tmp_path, monkeypatch):
    (tmp_path / "release").write_text('JAVA_VERSION="17.0.2"')
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(_jdk, "PATTERNS", ())
    with pytest.raises(cdo2.JavaNotFound, match="install one.*JAVA_HOME"):
        _jdk.jvm_library()


def run(script, *arguments, folder=None, **environment):
    return subprocess.run([sys.executable, "-c", script, *arguments],
                          capture_output=True, text=True, timeout=120,
                          cwd=folder, env={**os.environ, **environment})


def test_the_interpreter_exits_after_calls_from_other_threads(examples):
    done = run("""
import sys, cdo2
from concurrent.futures import ThreadPoolExecutor
with ThreadPoolExecutor(2) as pool:
    print(len(list(pool.map(cdo2.price, [sys.argv[1]] * 4))))
""", examples / "plain-cdo.json")
    assert (done.stdout, done.returncode) == ("4\n", 0)


def test_every_call_after_a_fork_raises(examples):
    done = run("""
import os, signal, sys, cdo2
p = cdo2.Pricer(sys.argv[1], warm=False, backend="scalar")
if os.fork() == 0:
    signal.alarm(30)
    for call in (p.price, p.price_array, p.cs01, p.measure_error, p.close,
                 lambda: p.update_recovery(0, 0.3),
                 lambda: p.sweep(recoveries=[0.3]),
                 lambda: cdo2.price(sys.argv[1])):
        try:
            call()
        except RuntimeError as error:
            print("spawn" in str(error), flush=True)
    sys.exit()
print(os.wait()[1] == 0 and len(p.price()) > 0)
""", examples / "plain-cdo.json")
    assert done.stdout == "True\n" * 9


def test_a_jvm_that_is_already_running_serves(examples):
    done = run("""
import json, jpype, cdo2
from cdo2 import _jdk, _jvm
jpype.startJVM(str(_jdk.jvm_library()), "--add-modules=jdk.incubator.vector",
               classpath=[str(_jvm.DEBIAN_JPYPE)])
deal = json.load(open("index.json"))
deal["trade"]["schedule"]["holidays"] = "USNY"
print(cdo2.price(deal, backend="simd").attrs["backend"])
""", folder=examples / "desk")
    assert done.stdout == "simd\n", done.stderr


def test_any_path_opens_in_the_c_locale(tmp_path, deal):
    folder = tmp_path / "d\u00e9j\u00e0"
    folder.mkdir()
    (folder / "caf\u00e9.json").write_text(json.dumps(deal, default=_plain))
    done = run("""
import os, cdo2
print(len(cdo2.price("caf\\u00e9.json")) > 0, os.environ["LC_ALL"])
""", folder=folder, LC_ALL="C")
    assert done.stdout == "True C\n", done.stderr


@pytest.mark.parametrize("variable", ["CDO2_JAVA_OPTS", "JAVA_TOOL_OPTIONS"])
def test_the_users_collector_and_log_are_kept(examples, variable):
    options = {variable: "-XX:+UseParallelGC -Xlog:gc"}
    deal = examples / "plain-cdo.json"
    launched = subprocess.run([examples.parent / "cdo2", "price", deal],
                              capture_output=True, text=True,
                              env={**os.environ, **options})
    called = run("import sys, cdo2; cdo2.price(sys.argv[1])", deal, **options)
    for done in launched, called:
        assert done.returncode == 0, done.stderr
        assert "Using Parallel" in done.stdout
