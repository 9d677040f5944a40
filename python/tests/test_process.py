"""What shows only in a process of its own: the start, and Ctrl-C."""

import signal
import subprocess
import sys
import time

import pytest

import cdo2
from cdo2 import _jdk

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
