"""Starts the launcher and the Java benchmarks, from the project's root."""
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

JAVA = str(Path(os.environ["JAVA_HOME"], "bin", "java")) if os.environ.get("JAVA_HOME") else "java"
_SCRATCH = tempfile.TemporaryDirectory(prefix="dyntomo-benchmark-")
SCRATCH = Path(_SCRATCH.name)


@dataclass(frozen=True)
class Process:
    """A finished command: its time with start-up, its peak resident memory, and the keys that it printed."""

    seconds: float
    megabytes: float
    printed: dict[str, str]


def command(name: str, java_options: str = "", /, **keys: object) -> Process:
    """Runs a command, and ends the benchmark if it fails. Its output goes to a scratch file unless one is named."""
    keys.setdefault("output", SCRATCH / "output.tif")
    Path(str(keys["output"])).unlink(missing_ok=True)
    words = [f"{key}={str(value).lower() if isinstance(value, bool) else value}" for key, value in keys.items()]
    environment = dict(os.environ)
    if java_options:
        environment["JAVA_TOOL_OPTIONS"] = f"{environment.get('JAVA_TOOL_OPTIONS', '')} {java_options}"
    printed, messages = SCRATCH / "printed", SCRATCH / "messages"
    with printed.open("w") as stdout, messages.open("w") as stderr:
        began = time.perf_counter()
        child = subprocess.Popen(["./dyntomo", name, *words], stdout=stdout, stderr=stderr, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{name} failed: {messages.read_text()}")
    pairs = (line.partition("=") for line in printed.read_text().splitlines())
    return Process(seconds, usage.ru_maxrss / 1024, {key: value for key, _, value in pairs})


def java(main: str, *arguments: object) -> str:
    """Runs a class with the launcher's options, and returns what it printed."""
    classpath = Path("target/benchmarks/classpath").read_text().strip()
    options = ["@config/java.options", "-XX:+UseSerialGC", "-Djava.awt.headless=true", "-cp", classpath]
    done = subprocess.run([JAVA, *options, main, *map(str, arguments)], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"{main} failed: {done.stdout[-2000:]}")
    return done.stdout


def warm_times(*arguments: object) -> list[float]:
    """The seconds of each case of a job of WarmTimes.java."""
    return [float(line) for line in java("dyntomo.benchmark.WarmTimes", *arguments).split()]
