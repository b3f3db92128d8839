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


def reconstruct_row(size: int, frames: int) -> Row:
    run = product.command("reconstruct", input=heart(size, frames), size=size, pixel=1)
    return [f"`reconstruct`, {size}² × {frames} frames", run.seconds, run.megabytes]


def live_row(size: int, frames: int) -> Row:
    run = product.command("live", input=heart(size, frames), size=size, pixel=1)
    return [f"`live`, {size}², one frame of {frames}", float(run.printed["seconds_per_frame"]), run.megabytes]


def learning_row(size: int, frames: int) -> Row:
    rank = 650 // SHRINK**2
    run = product.command("smooth", input=heart(size, frames), size=size, pixel=1, rank=rank, passes=2, em=True,
                          motion="patch-dmd", patch=5)
    return [f"EMIRKFS-M3, {size}² × {frames} frames, rank {rank}, 2 passes", run.seconds, run.megabytes]


def volume_rows(size: int, frames: int, rows: int) -> Iterator[Row]:
    truth, volume, scan = (product.SCRATCH / name for name in ("truth.tif", "volume.tif", "rows.tif"))
    rank = 1000 // SHRINK**2
    keys = dict(size=size, pixel=1, rank=rank, nonnegative=False, sigma=0.1, length=1.5, model_noise=0.1, noise=0.1)
    one = product.command("smooth", input=heart(size, frames, truth=truth), **keys)
    yield [f"`smooth`, {size}² × {frames} frames, rank {rank}, one row", one.seconds, one.megabytes]
    movie = tifffile.imread(truth)
    planes = (np.roll(image, row, 0) for image in movie for row in range(rows))
    tifffile.imwrite(volume, planes, shape=(frames, rows, size, size), dtype=movie.dtype, imagej=True,
                     metadata={"axes": "TZYX"})
    product.command("simulate", input=volume, noise=NOISE, output=scan)
    many = product.command("smooth", input=scan, **keys)
    ratio = markdown.number(many.seconds / one.seconds)
    yield [f"The same with {rows} rows: {ratio} times as long", many.seconds, many.megabytes]


def all_rows() -> Iterator[Row]:
    yield reconstruct_row(512 // SHRINK, 100 // SHRINK)
    yield live_row(128 // SHRINK, 24)
    yield live_row(512 // SHRINK, 12)
    yield learning_row(400 // SHRINK, 31)
    yield from volume_rows(128 // SHRINK, 24, 64)


def main() -> None:
    markdown.heading("Sizes")
    markdown.note("Whole processes on every core, with the default heap, on `simulate phantom=heart` with 5 views a "
                  "frame and 1 % noise. The time of `live` is the `seconds_per_frame` that it prints.")
    markdown.table(["Job", "Seconds", "Peak resident MB"], all_rows())


if __name__ == "__main__":
    main()
