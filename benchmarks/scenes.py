"""Inputs whose truth is known exactly."""
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Array = NDArray[np.float64]
Picture = Callable[[Array, Array], Array]
# The density, centre and radius of each disc, in half-widths of the image.
DISCS = ((1, 0, 0, 0.9), (-0.6, 0.02, -0.03, 0.8), (0.5, -0.3, 0.25, 0.25), (-0.3, 0.35, 0.1, 0.18),
         (0.8, 0.1, -0.5, 0.06), (0.4, -0.25, -0.35, 0.03))


@dataclass(frozen=True)
class Pair:
    """Two 8-bit frames, the flow right and down at the first one's pixels, and where that is judged."""

    label: str
    frames: NDArray[np.uint8]
    flow: Array
    judged: NDArray[np.bool_]

    def error(self, flow: Array) -> float:
        return float(np.linalg.norm(flow - self.flow, axis=0)[self.judged].mean())


def disc_image(size: int) -> Array:
    """The mean of 4 x 4 samples in each pixel."""
    line = (np.arange(4 * size) + 0.5) / (2 * size) - 1
    fine = np.sum([density * (np.hypot(line - x, -line[:, None] - y) < radius) for density, x, y, radius in DISCS], 0)
    return np.asarray(fine.reshape(size, 4, size, 4).mean((1, 3)))


def disc_sinogram(size: int, views: int) -> Array:
    """Exact line integrals over half a turn, on an odd number of bins that covers the diagonal."""
    reach = int(size / np.sqrt(2)) + 1
    position, angle = np.arange(-reach, reach + 1) * 2 / size, np.arange(views)[:, None] * np.pi / views
    chords = [density * np.sqrt(np.maximum(0, radius**2 - (position - x * np.cos(angle) - y * np.sin(angle))**2))
              for density, x, y, radius in DISCS]
    return np.asarray(size * np.sum(chords, 0))


def swirl(size: int, noise: float = 0) -> Pair:
    """A texture that deforms smoothly by up to 5 pixels."""
    y, x = np.indices((size, size), float)
    flow = np.array([1 + 3 * np.sin(2 * np.pi * y / size), -0.5 + 2.5 * np.cos(2 * np.pi * x / size)])
    texture = _texture(size, 1)
    frames = np.array([texture(x + flow[0], y + flow[1]), texture(x, y)])
    frames += np.random.default_rng(2).normal(0, noise, frames.shape)
    return Pair(f"{'Noisy swirl' if noise else 'Swirl'}, {size}²", _bytes(frames), flow, _inner(size))


def objects(size: int, label: str, radius: float, step: float, background: bool) -> Pair:
    """Four textured discs that each go their own way. Without a background, only they are judged."""
    y, x = np.indices((size, size), float)
    behind = _texture(size, 3)
    frames: Array = np.array([behind(x + 0.75, y), behind(x, y)]) * float(background)
    flow, covered = np.array([np.full_like(x, 0.75), np.zeros_like(x)]), np.zeros_like(x, bool)
    for index, (left, top) in enumerate(size * np.array([(0.3, 0.3), (0.7, 0.3), (0.3, 0.7), (0.7, 0.7)])):
        texture, move = _texture(size, 4 + index), step * np.array([np.cos(2 * index + 1), np.sin(2 * index + 1)])
        for frame, (right, down) in zip(frames, (0 * move, move)):
            share = np.clip(radius + 0.5 - np.hypot(x - right - left, y - down - top), 0, 1)
            frame += share * (texture(x - right, y - down) - frame)
        inside = np.hypot(x - left, y - top) < radius
        flow[:, inside], covered = move[:, None], covered | inside
    return Pair(f"{label}, {size}²", _bytes(frames), flow, _inner(size) if background else covered)


def _texture(size: int, seed: int) -> Picture:
    """Grey values with detail at three scales, which can be read anywhere."""
    random = np.random.default_rng(seed)
    grey = np.sum([scale * ndimage.gaussian_filter(random.normal(size=(size, size)), scale, mode="wrap")
                   for scale in (1.5, 4, 10)], 0)
    grey = 128 + 35 * (grey - grey.mean()) / grey.std()
    return lambda x, y: np.asarray(ndimage.map_coordinates(grey, [y, x], mode="grid-wrap"))


def _inner(size: int) -> NDArray[np.bool_]:
    """All but the border, where things leave the frame."""
    return np.pad(np.ones((size - 16, size - 16), bool), 8)


def _bytes(frames: Array) -> NDArray[np.uint8]:
    return np.asarray(np.clip(np.rint(frames), 0, 255), np.uint8)
