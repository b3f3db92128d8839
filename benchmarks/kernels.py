"""Runs JMH, and sets each kernel beside the machine's limit."""
import itertools
import json
import math
from collections.abc import Iterator

import markdown
import product
from markdown import Row

ORDER = 1024
CACHED, UNCACHED = 2**15, 2**26
# A ray meets two pixels on each line that it crosses, and a view has max(|cos|, |sin|) rays for each pixel of a line.
ENTRIES_PER_PIXEL_AND_VIEW = 2 * 2 * math.sqrt(2) / math.pi


class Scores:
    """The seconds of every JMH benchmark, from one run."""

    def __init__(self) -> None:
        file = product.SCRATCH / "jmh.json"
        product.java("org.openjdk.jmh.Main", "-bm", "avgt", "-tu", "s", "-f", 1, "-wi", 3, "-w", "400ms", "-i", 3,
                     "-r", "300ms", "-foe", "true", "-rf", "json", "-rff", file)
        self._results = json.loads(file.read_text())

    def seconds(self, name: str, **parameters: object) -> float:
        """The median of a benchmark's iterations."""
        (result,) = (each for each in self._results if each["benchmark"].endswith("." + name)
                     and all(each["params"][key] == str(value) for key, value in parameters.items()))
        return float(result["primaryMetric"]["scorePercentiles"]["50.0"])


def dense_rows(scores: Scores, limit: float) -> Iterator[Row]:
    for label, name, count, share in (("Product", "product", "2n³", 2), ("Gram matrix", "gram", "n³", 1),
                                      ("Cholesky", "cholesky", "n³/3", 1 / 3)):
        native, java = (scores.seconds(f"DenseBenchmark.{name}", blas=blas) for blas in ("openblas", "java"))
        flop = share * ORDER**3 / 1e9
        yield [label, count, 1e3 * native, flop / native, 100 * flop / native / limit, flop / java, java / native]


def streaming_jobs(scores: Scores) -> Iterator[tuple[str, str, float, float]]:
    """The label, the byte count in words and as a number, and the seconds."""
    for beam, size, views in itertools.product(("parallel", "fan"), (128, 512), (120, 5)):
        seconds = sum(scores.seconds(name, beam=beam, size=size, views=views) for name in ("forward", "back"))
        entries = ENTRIES_PER_PIXEL_AND_VIEW * views * size**2
        yield f"Projector, forward and back, {beam}, {size}², {views} views", "12e", 12 * entries, seconds
    for size in 128, 512:
        count = (12 * ENTRIES_PER_PIXEL_AND_VIEW * 5 + 44) * size**2
        yield f"Primal-dual step, a frame of {size}², 5 views", "12e + 44p", count, scores.seconds("step", size=size)
    for method in "quick", "large-displacement", "mmgks":
        seconds = scores.seconds("flow", method=method.upper().replace("-", "_"))
        yield f"Flow, `{method}`, 128²", "16p", 16 * 128**2, seconds


def streaming_rows(scores: Scores, cache: float, memory: float) -> Iterator[Row]:
    for label, words, count, seconds in streaming_jobs(scores):
        speed = count / 1e9 / seconds
        yield [label, words, 1e3 * seconds, speed, 100 * speed / cache, 100 * speed / memory]


def main() -> None:
    scores = Scores()
    flops = 2 * ORDER**3 / 1e9 / scores.seconds("LimitBenchmark.product")
    cache, memory = (12 * length / 1e9 / scores.seconds("stream", length=length) for length in (CACHED, UNCACHED))
    markdown.heading("Kernels")
    markdown.note(f"JMH, on one thread. The matrices are doubles with n = {ORDER}. Their limit is OpenBLAS's own "
                  f"product off the heap, {flops:.0f} GFLOP/s. The Java kernels are those of `-Ddyntomo.blas=java`.")
    markdown.table(["Kernel", "Flop", "ms", "GFLOP/s", "% of limit", "Java, GFLOP/s", "Java's time over OpenBLAS's"],
                   dense_rows(scores, flops))
    markdown.note(f"Adding one float array to another moves {cache:.0f} GB/s in the cache (256 kB) and {memory:.0f} "
                  "GB/s in memory (512 MB). The bytes below are for p pixels and e = 1.8 × views × p entries of H. An "
                  "entry reads a pixel, or reads and writes it. A step also updates five planes and reads a sixth. "
                  "Flow counts only its two frames and its result, although it passes over them many times.")
    markdown.table(["Kernel", "Bytes", "ms", "GB/s", "% of cache", "% of memory"],
                   streaming_rows(scores, cache, memory))


if __name__ == "__main__":
    main()
