"""Time and memory at the sizes of real scans. DYNTOMO_SHRINK=4 shrinks every job, for a quick trial."""
import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import tifffile

import markdown
import product
from markdown import Row

SHRINK = int(os.environ.get("DYNTOMO_SHRINK", "1"))
NOISE = 0.01


def heart(size: int, frames: int, **keys: object) -> Path:
    scan = product.SCRATCH / "heart.tif"
    product.command("simulate", phantom="heart", size=size, frames=frames, noise=NOISE, output=scan, **keys)
    return scan


def growth_rows(label: str, small: product.Process, larger: str, large: product.Process) -> Iterator[Row]:
    yield [label, small.seconds, small.megabytes]
    yield [f"The same with {larger}: {markdown.number(large.seconds / small.seconds)} times as long", large.seconds,
           large.megabytes]


def plane_rows(size: int, frames: int) -> Iterator[Row]:
    small, large = (product.command("reconstruct", input=heart(side, frames), size=side, pixel=1)
                    for side in (size, 4 * size))
    return growth_rows(f"`reconstruct`, {size}² × {frames} frames", small, f"{4 * size}²", large)


def rows_of_heart(size: int, frames: int, rows: int) -> Path:
    """The heart, which winds from row to row."""
    truth, volume, scan = (product.SCRATCH / name for name in ("truth.tif", "volume.tif", "rows.tif"))
    heart(size, frames, truth=truth)
    movie = tifffile.imread(truth)
    planes = (np.roll(image, round(4 * np.sin(row / 8)), 0) for image in movie for row in range(rows))
    tifffile.imwrite(volume, planes, shape=(frames, rows, size, size), dtype=movie.dtype, imagej=True,
                     metadata={"axes": "TZYX"})
    product.command("simulate", input=volume, noise=NOISE, output=scan)
    return scan


def slice_rows(size: int, frames: int, rows: int) -> Iterator[Row]:
    few, many = (product.command("reconstruct", "-Xmx600m", input=rows_of_heart(size, frames, count), size=size,
                                 pixel=1, volume=True, model="flow") for count in (rows, 10 * rows))
    return growth_rows(f"`reconstruct`, a volume of {size}² × {rows} slices × {frames} frames, `-Xmx600m`", few,
                       f"{10 * rows} slices", many)


def live_row(size: int, frames: int) -> Row:
    run = product.command("live", input=heart(size, frames), size=size, pixel=1)
    return [f"`live`, {size}², one frame of {frames}", float(run.printed["seconds_per_frame"]), run.megabytes]


def learning_row(size: int, frames: int) -> Row:
    rank = 650 // SHRINK**2
    run = product.command("smooth", input=heart(size, frames), size=size, pixel=1, rank=rank, passes=2, em=True,
                          motion="patch-dmd", patch=5)
    return [f"EMIRKFS-M3, {size}² × {frames} frames, rank {rank}, 2 passes", run.seconds, run.megabytes]


def smoother_rows(size: int, frames: int, rows: int) -> Iterator[Row]:
    rank = 1000 // SHRINK**2
    keys = dict(size=size, pixel=1, rank=rank, nonnegative=False, sigma=0.1, length=1.5, model_noise=0.1, noise=0.1)
    one = product.command("smooth", input=heart(size, frames), **keys)
    many = product.command("smooth", input=rows_of_heart(size, frames, rows), **keys)
    return growth_rows(f"`smooth`, {size}² × {frames} frames, rank {rank}, one row", one, f"{rows} rows", many)


def all_rows() -> Iterator[Row]:
    yield from plane_rows(512 // SHRINK, 24)
    yield from slice_rows(64, 12, 64 // SHRINK)
    yield live_row(128 // SHRINK, 96)
    yield live_row(512 // SHRINK, 12)
    yield learning_row(400 // SHRINK, 31)
    yield from smoother_rows(128 // SHRINK, 24, 64)


def main() -> None:
    markdown.heading("Sizes")
    markdown.note("Whole processes on every core, with the default heap, on `simulate phantom=heart` with 5 views a "
                  "frame and 1 % noise. The time of `live` is the `seconds_per_frame` that it prints.")
    markdown.table(["Job", "Seconds", "Peak resident MB"], all_rows())


if __name__ == "__main__":
    main()
