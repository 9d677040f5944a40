"""Finds a Java 25, in the places where the command's launcher looks."""

import glob
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from ._errors import JavaNotFound

PATTERNS = (
    "/usr/lib/jvm/*", "/usr/java/*", "/opt/java/*", "/opt/*jdk*",
    "/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "~/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "/opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    "/usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    os.path.join(os.environ.get("ProgramFiles", "C:/Program Files"), "*", "*"),
    "~/AppData/Local/Programs/*/*", "~/scoop/apps/*/current",
    os.path.join(sys.prefix, "Library", "lib", "jvm"),
    "~/.sdkman/candidates/java/*", "~/.jdks/*",
    os.path.join(sys.prefix, "lib", "jvm"),
)
LIBRARIES = ("lib/server/libjvm.so", "lib/server/libjvm.dylib",
             "bin/server/jvm.dll")


def _homes() -> Iterator[Path]:
    if os.environ.get("JAVA_HOME"):
        yield Path(os.environ["JAVA_HOME"])
    if java := shutil.which("java"):
        yield Path(java).resolve().parent.parent
    for pattern in PATTERNS:
        yield from map(Path, sorted(glob.glob(os.path.expanduser(pattern))))


def _is_25(home: Path) -> bool:
    try:
        release = (home / "release").read_bytes()
    except OSError:
        return False
    return re.search(rb'^JAVA_VERSION="25[."]', release, re.M) is not None


def jvm_library() -> Path:
    """The shared library of the first Java 25 found."""
    for home in filter(_is_25, _homes()):
        for library in LIBRARIES:
            if (home / library).exists():
                return home / library
    raise JavaNotFound("no JDK 25 found; install one (https://adoptium.net) "
                       "and set JAVA_HOME to it")
