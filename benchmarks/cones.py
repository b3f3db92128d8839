"""Back-projection of a cone beam, file to file: beside Plastimatch's, and in a small heap."""
import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import tifffile

import markdown
import product
from markdown import Row
from scenes import Array

SHRINK = int(os.environ.get("DYNTOMO_SHRINK", "1"))
SOD, SDD, DETECTOR, VOLUME = 1000, 1500, 400, 256
RADIUS, ATTENUATION, NOISE = 110, 0.01, 0.01


def ball_rows(size: int, views: int) -> Iterator[Array]:
    """The sinogram of each detector row, for a ball about the origin."""
    places = (np.arange(size) - (size - 1) / 2) * DETECTOR / size
    random = np.random.default_rng(0)
    for height in places:
        off_centre = places**2 + height**2
        chords = 2 * np.sqrt(np.maximum(0, RADIUS**2 - SOD**2 * off_centre / (SDD**2 + off_centre)))
        yield (ATTENUATION * chords + NOISE * random.standard_normal((views, size))).astype(np.float32)


def ball_scan(size: int, views: int, roll: float) -> Path:
    values, scan = product.SCRATCH / "values.tif", product.SCRATCH / "cone.tif"
    tifffile.imwrite(values, ball_rows(size, views), shape=(size, views, size), dtype=np.float32, imagej=True,
                     metadata={"axes": "ZYX"})
    product.command("geometry", input=values, output=scan, angles=f"0:{360 / views}", beam="cone", sod=SOD, sdd=SDD,
                    pitch=DETECTOR / size, roll=roll)
    values.unlink()
    return scan


def our_row(size: int, views: int, heap: str = "", roll: float = 0) -> Row:
    run = product.command("static", heap and f"-Xmx{heap}", input=ball_scan(size, views, roll), method="fbp", size=size,
                          slices=size, pixel=VOLUME / size)
    label = f"`fbp`, {size}³ from {views} views" + (f", `roll={roll}`" if roll else "")
    return [label + (f", `-Xmx{heap}`" if heap else ""), run.seconds, run.megabytes]


def plastimatch(*words: object) -> Row:
    """The seconds and the peak resident memory of one of its commands."""
    began = time.perf_counter()
    child = subprocess.Popen(["plastimatch", *map(str, words)], stdout=subprocess.DEVNULL, cwd=product.SCRATCH)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"plastimatch {words[0]} failed.")
    return [time.perf_counter() - began, usage.ru_maxrss / 1024]


def plastimatch_row(size: int, views: int) -> Row:
    plastimatch("synth", "--pattern", "sphere", "--dim", "16 16 16", "--output", "ball.mha")
    plastimatch("drr", "-t", "pfm", "-a", views, "-N", 360 / views, "-r", f"{size} {size}", "-z",
                f"{DETECTOR} {DETECTOR}", "-O", "views/view", "ball.mha")
    return [f"Plastimatch's `fdk`, {size}³ from {views} views",
            *plastimatch("fdk", "-I", "views", "-O", "volume.mha", "-r", f"{size} {size} {size}", "-z",
                         f"{VOLUME} {VOLUME} {VOLUME}")]


def all_rows() -> Iterator[Row]:
    size, views = 256 // SHRINK, 360 // SHRINK
    if shutil.which("plastimatch"):
        yield plastimatch_row(size, views)
    yield our_row(size, views)
    yield our_row(2 * size, 2 * views, "600m")
    yield our_row(2 * size, 2 * views, "170m", roll=2)


def main() -> None:
    markdown.heading("Cones")
    markdown.note("Whole processes on every core, from file to file. The detector is square, with as many bins as the "
                  "volume has voxels along a side. Plastimatch is left out if it is not installed.")
    markdown.table(["Job", "Seconds", "Peak resident MB"], all_rows())


if __name__ == "__main__":
    main()
