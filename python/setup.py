"""Puts the licence and the command's jar, built if need be, in the package."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup

HERE = Path(__file__).resolve().parent
BUILDER = HERE.parent / "tools" / "build-jar"
JAR = HERE / "src" / "cdo2" / "cdo2.jar"

# A source distribution has the jar already, and no checkout around it.
if BUILDER.exists():
    built = subprocess.run(["bash", BUILDER], stdout=subprocess.PIPE,
                           text=True)
    if built.returncode != 0:
        raise SystemExit("cdo2's jar could not be built; "
                         "that needs a JDK 25 and Maven")
    shutil.copyfile(built.stdout.strip(), JAR)
    shutil.copyfile(HERE.parent / "LICENSE", HERE / "LICENSE")
elif not JAR.exists():
    raise SystemExit("cdo2's jar is missing; install from a whole checkout, "
                     "a git URL or a wheel")

setup(license="Apache-2.0")
