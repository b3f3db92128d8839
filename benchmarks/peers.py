"""Back-projection beside scikit-image's, and optical flow beside OpenCV's, on the same inputs."""
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import skimage
import tifffile
from skimage.transform import iradon

import markdown
import product
import scenes
import timing
from markdown import Row
from scenes import Array, Pair


def result_of(file: Path, *shape: int) -> Array:
    return np.fromfile(f"{file}.result", ">f4").reshape(shape).astype(float)


def back_projection_row(size: int, views: int, planes: int) -> Row:
    """The size is odd, since only then do both put the axis on the same pixel."""
    truth, file = scenes.disc_image(size), product.SCRATCH / "sinograms.tif"
    sinograms = np.tile(scenes.disc_sinogram(size, views).astype(np.float32), (planes, 1, 1))
    tifffile.imwrite(file, sinograms, imagej=True, metadata={"axes": "TYX"})
    (ours,) = product.warm_times("fbp", size, file)
    degrees = np.arange(views) * 180 / views
    theirs, images = timing.warm(lambda: [iradon(each.T, degrees, size, circle=False) for each in sinograms])
    errors = [float(np.linalg.norm(image - truth) / np.linalg.norm(truth))
              for image in (result_of(file, planes, size, size)[-1], images[-1])]
    label = f"{size}², {views} views" + (f", {planes} frames" if planes > 1 else "")
    return [label, 1e3 * ours, 1e3 * theirs, theirs / ours, *errors]


def flow_cell(pair: Pair, seconds: float, flow: Array) -> str:
    return f"{pair.error(flow):.3f} in {markdown.number(1e3 * seconds, 2)} ms"


def our_flow_rows(pairs: list[Pair]) -> Iterator[Row]:
    files = [product.SCRATCH / f"pair-{index}.tif" for index in range(len(pairs))]
    for pair, file in zip(pairs, files):
        tifffile.imwrite(file, pair.frames, imagej=True, metadata={"axes": "TYX"})
    for method in "quick", "large-displacement", "mmgks", "auto":
        times = product.warm_times("motion", method, *files)
        yield [f"`{method}`", *(flow_cell(pair, seconds, result_of(file, *pair.flow.shape))
                                for pair, file, seconds in zip(pairs, files, times))]


def dis_row(pairs: list[Pair], label: str, preset: int, full_size: bool = False) -> Row:
    cells = [f"DIS, {label}"]
    for pair in pairs:
        estimator = cv2.DISOpticalFlow_create(preset)
        if full_size:
            estimator.setFinestScale(0)
        seconds, flow = timing.warm(lambda: estimator.calc(pair.frames[0], pair.frames[1], None))
        cells.append(flow_cell(pair, seconds, np.moveaxis(flow, 2, 0)))
    return cells


def flow_rows(pairs: list[Pair]) -> Iterator[Row]:
    yield from our_flow_rows(pairs)
    yield dis_row(pairs, "fast", cv2.DISOPTICAL_FLOW_PRESET_FAST)
    yield dis_row(pairs, "medium", cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
    yield dis_row(pairs, "medium at full size", cv2.DISOPTICAL_FLOW_PRESET_MEDIUM, full_size=True)


def main() -> None:
    cv2.setNumThreads(1)
    markdown.heading("Peers")
    markdown.note("Both sides run on one thread, in a warm process, with their input in memory. Back-projection gets "
                  f"exact line integrals of discs and the ramp filter, beside scikit-image {skimage.__version__}. The "
                  "error is the norm of the difference over that of the truth.")
    markdown.table(["Scan", "`fbp`, ms", "`iradon`, ms", "Times as fast", "`fbp`, error", "`iradon`, error"],
                   (back_projection_row(*case) for case in ((127, 180, 1), (511, 720, 1), (127, 5, 256))))
    markdown.note(f"`motion` gets the same pair of 8-bit frames as the DIS flow of OpenCV {cv2.__version__}. The error "
                  "is the mean distance from the true flow, in pixels. The swirl deforms a texture by up to 5 pixels, "
                  "and its noise is 0.3 of the texture's contrast. Four discs slide 3 pixels over a drifting texture, "
                  "or jump 12 pixels in the dark.")
    pairs = [scenes.swirl(128), scenes.swirl(128, noise=10.5), scenes.objects(128, "Sliding", 18, 3, background=True),
             scenes.objects(128, "Jumping", 10, 12, background=False), scenes.swirl(512)]
    markdown.table(["Method", *(pair.label for pair in pairs)], flow_rows(pairs))


if __name__ == "__main__":
    main()
