"""Starts the JVM on first use, and waits for work inside it."""

import contextlib
import gc
import locale
import os
import re
import shlex
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jpype
import jpype.config

from ._errors import InvalidInput, JavaNotFound
from ._jdk import jvm_library

JAR = Path(__file__).with_name("cdo2.jar")

# Debian keeps JPype's own jar here, where JPype does not look for it.
DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")

OPTIONS = (
    "--add-modules=jdk.incubator.vector",
    "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
    "--enable-native-access=ALL-UNNAMED",
    # Signals stay with Python, so that Ctrl-C raises KeyboardInterrupt.
    "-Xrs",
)

# The JVM reads the last two itself.
USERS_OPTIONS = ("CDO2_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")
COLLECTOR = re.compile(
    r"-XX:(\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)|-UseSerial)GC\b")

_starting = threading.Lock()
_calls: Any = None
_forked = False


def _after_fork() -> None:
    global _forked, _starting
    _forked = _forked or _starting.locked() or bool(jpype.isJVMStarted())
    _starting = threading.Lock()
    if _forked:
        # JPype calls the JVM at exit and when Python collects its garbage,
        # and would wait for threads that the child does not have.
        jpype.config.onexit = False
        gc.callbacks[:] = [each for each in gc.callbacks
                           if getattr(each, "__module__", "") != "_jpype"]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def check_process() -> None:
    """Raises in a process that was forked from one with a JVM."""
    if _forked:
        raise RuntimeError("a JVM does not survive a fork; start processes "
                           "with multiprocessing's \"spawn\" method")


def options() -> list[str]:
    """The user's come last, so they win. Two collectors would not start."""
    given = " ".join(os.environ.get(name, "") for name in USERS_OPTIONS)
    collector = [] if COLLECTOR.search(given) else ["-XX:+UseSerialGC"]
    return [*OPTIONS, *collector,
            *shlex.split(os.environ.get("CDO2_JAVA_OPTS", ""))]


@contextlib.contextmanager
def _with_unicode_paths() -> Iterator[None]:
    """A JVM that starts in plain ASCII can open no other path."""
    if os.name != "posix" or locale.nl_langinfo(locale.CODESET) not in (
            "ANSI_X3.4-1968", "US-ASCII"):
        yield
        return
    kept, before = os.environ.get("LC_ALL"), locale.setlocale(locale.LC_ALL)
    os.environ["LC_ALL"] = "C.UTF-8"
    try:
        yield
    finally:
        del os.environ["LC_ALL"]
        if kept is not None:
            os.environ["LC_ALL"] = kept
        locale.setlocale(locale.LC_ALL, before)


@contextlib.contextmanager
def _without_incubator_notice() -> Iterator[None]:
    """The JVM's notice has no switch. Anything else that it says passes."""
    with tempfile.TemporaryFile() as caught:
        kept = os.dup(2)
        os.dup2(caught.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(kept, 2)
            os.close(kept)
            caught.seek(0)
            for line in caught:
                if not line.startswith(b"WARNING: Using incubator modules"):
                    os.write(2, line)


def _start() -> None:
    if jpype.isJVMStarted():
        if jpype.getJVMVersion()[0] < 25:
            raise JavaNotFound("this process already runs a Java before 25; "
                               "start it on a JDK 25, or use cdo2 first")
        jpype.addClassPath(str(JAR))
        return
    library = jvm_library()
    path = [str(JAR)]
    if jpype.__file__.startswith("/usr/lib/") and DEBIAN_JPYPE.exists():
        path.append(str(DEBIAN_JPYPE))
    with _without_incubator_notice(), _with_unicode_paths():
        jpype.startJVM(str(library), *options(), classpath=path,
                       convertStrings=False, interrupt=True)
    if threading.current_thread() is not threading.main_thread():
        # At exit the JVM waits for the thread that started it. Its next call
        # attaches this one again, as a daemon.
        jpype.JClass("java.lang.Thread").detach()


def calls() -> Any:
    """The Java class that starts work."""
    global _calls
    check_process()
    with _starting:
        if _calls is None:
            _start()
            _calls = jpype.JClass("dev.cdo2.cli.HostCall")
    return _calls


def working_folder() -> str:
    """What Java takes relative paths from, whatever os.chdir has done."""
    calls()
    return str(jpype.JClass("java.lang.System").getProperty("user.dir"))


def translated(error: Any) -> Exception:
    """The Python exception for one of Java's."""
    kind = {
        "dev.cdo2.InvalidInputException": InvalidInput,
        "java.lang.IndexOutOfBoundsException": IndexError,
    }.get(str(error.getClass().getName()), RuntimeError)
    return kind(str(error.getMessage() or error.toString()))


def wait(call: Any) -> Any:
    """The result of some work, which an interrupt stops."""
    try:
        while not call.endsWithin(50):
            pass
    except BaseException:
        call.cancel()
        while not call.endsWithin(50):
            pass
        raise
    try:
        return call.result()
    except jpype.JException as error:
        raise translated(error) from None
