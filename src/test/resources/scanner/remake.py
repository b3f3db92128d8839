#!/usr/bin/env python3
"""Writes the test files that the Java libraries cannot: links, missing chunks and a sparse MATLAB 5 matrix."""
from pathlib import Path

import h5py
import numpy as np
from scipy import io, sparse

HERE = Path(__file__).parent

with h5py.File(HERE / "images.h5", "w", libver=("v110", "v110")) as file:
    # A flat of 1000, and three projections. The second was never written.
    images = file.create_dataset("images", (4, 2, 64), "u2", chunks=(1, 2, 64), compression="lzf")
    images[0], images[1], images[3] = 1000, 500, 250

with h5py.File(HERE / "links.nxs", "w", libver=("v110", "v110")) as file:
    file["angles"] = [0.0, 0.0, 60.0, 120.0]
    file["keys"] = [1, 0, 0, 0]
    file["entry/instrument/camera/data"] = h5py.ExternalLink("/where/it/was/measured/images.h5", "/images")
    file["entry/instrument/camera/image_key"] = h5py.SoftLink("/keys")
    file["entry/plot/data"] = h5py.SoftLink("/entry/instrument/camera/data")
    file["entry/plot/stage_theta"] = file["angles"]
    file["entry/plot/home"] = file["entry"]
    file["loop"] = h5py.SoftLink("loop")
    file["circle"] = h5py.ExternalLink("links.nxs", "/circle")
    file["remote"] = h5py.ExternalLink("file://images.h5", "/images")

with h5py.File(HERE / "hollow.h5", "w", libver=("v110", "v110")) as file:
    file.create_dataset("exchange/data", (5000, 4000, 4000), "f4", chunks=(1, 1, 4000),
                        maxshape=(None, None, 4000))[0, 0] = 1
    file.create_dataset("exchange_1/data", (2**20, 2**20, 2**20), "u1", chunks=(1, 1, 1))
    gapped = file.create_dataset("gapped", (8, 3), "u1", chunks=(1, 3), maxshape=(None, 3))
    gapped[:5], gapped[6:] = 1, 2
    file.create_dataset("widening", data=np.eye(4), chunks=(2, 2), maxshape=(4, None))

# Two frames of 2 x 2 pixels. The first sums the image's columns, and the second doubles the sums of its rows.
blocks = [np.kron(np.eye(2), [1, 1]), 2 * np.kron([1, 1], np.eye(2))]
io.savemat(HERE / "matrix.mat", {"A": sparse.block_diag(blocks, "csc"), "f": np.array([[4, 6], [6, 14]], "u1"),
                                 "angles": [0.0, 90.0]}, do_compression=True)
