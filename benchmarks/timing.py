"""Times a function in this process, by the rule that WarmTimes.java applies to ours."""
import statistics
import time
from collections.abc import Callable
from typing import TypeVar

WARM_SECONDS = 1.0
TIMED_SECONDS = 0.5
Result = TypeVar("Result")


def warm(work: Callable[[], Result]) -> tuple[float, Result]:
    """The median seconds after warming up, and the result."""
    _repeated(work, WARM_SECONDS)
    times, result = _repeated(work, TIMED_SECONDS)
    return statistics.median_high(times), result


def _repeated(work: Callable[[], Result], seconds: float) -> tuple[list[float], Result]:
    times, spent = [], 0.0
    while True:
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
        spent += times[-1]
        if spent >= seconds:
            return times, result
