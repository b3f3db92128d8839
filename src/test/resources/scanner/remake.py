#!/usr/bin/env python3
"""Writes the test files that the Java libraries cannot, such as links, virtual datasets and missing chunks."""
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


def counted(shape, start=0, dtype="u2"):
    return (start + np.arange(np.prod(shape))).reshape(shape).astype(dtype)


def space(shape, *slabs):
    """Each slab is a start, a count, a stride and a block. With none, the selection is "all"."""
    made = h5py.h5s.create_simple(shape, (ENDLESS,) * len(shape))
    for index, slab in enumerate(slabs):
        made.select_hyperslab(*slab, op=h5py.h5s.SELECT_OR if index else h5py.h5s.SELECT_SET)
    return made


def virtual(group, name, shape, *mappings):
    """Each mapping is the target's slabs, a file, a dataset and the source's selection."""
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    plist.set_fill_value(np.array(np.nan, "f4"))
    for slabs, file, dataset, source in mappings:
        plist.set_virtual(space(shape, *slabs), file.encode(), dataset.encode(), source)
    h5py.h5d.create(group.id, name.encode(), h5py.h5t.IEEE_F32LE, space(shape), dcpl=plist)


def rows(start, count, stride=1):
    return (start, 0, 0), (count, 1, 1), (stride, 1, 1), (1, 3, 4)


def write_virtual(path, libver):
    with h5py.File(path, "w", libver=libver) as file:
        file["own"] = counted((2, 3, 4), 500, ">i4")
        sound, broken = file.create_group("sound"), file.create_group("broken")
        stack, own, picture = space((5, 3, 4)), space((2, 3, 4)), space((3, 4))
        virtual(sound, "whole", (5, 3, 4), ([], "sources.h5", "stack", stack))
        virtual(sound, "joined", (8, 3, 4), ([rows(0, 2)], ".", "/own", own),
                ([rows(3, 4)], "sources.h5", "/stack", space((5, 3, 4), rows(1, 4))),
                ([rows(7, 1)], "sources.h5", "picture_0", picture))
        virtual(sound, "interleaved", (5, 3, 4), ([rows(1, 2, 2)], ".", "own", own),
                ([rows(0, 3, 2)], "sources.h5", "stack", space((5, 3, 4), rows(0, 3, 2))))
        virtual(sound, "reshaped", (7, 15), ([((1, 0), (3, 5), (2, 3), (2, 2))], "sources.h5", "stack", stack))
        virtual(sound, "irregular", (4, 6), ([((0, 1), (2, 2)), ((1, 2), (2, 3)), ((3, 0), (1, 1))], "sources.h5",
                                             "stack", space((5, 3, 4), ((0, 0, 1), (1, 2, 3)), ((4, 1, 0), (1, 1, 4)))))
        virtual(sound, "nested", (3, 3, 4), ([], ".", "sound/joined", space((8, 3, 4), rows(1, 3))))
        virtual(sound, "growing", (1, 3, 4),
                ([rows(0, ENDLESS, 2)], "sources.h5", "stack", space((5, 3, 4), rows(0, ENDLESS))),
                ([rows(1, ENDLESS, 2)], ".", "own", space((2, 3, 4), ((0, 0, 0), (1, 1, 1), None, (ENDLESS, 3, 4)))))
        virtual(sound, "series", (1, 3, 4), ([rows(0, ENDLESS)], "sources.h5", "picture_%b", picture))
        virtual(broken, "no_file", (5, 3, 4), ([], "lost.h5", "stack", stack))
        virtual(broken, "no_dataset", (5, 3, 4), ([], "sources.h5", "lost", stack))
        virtual(broken, "short", (5, 3, 4), ([], ".", "own", space((5, 3, 4), rows(0, 5))))
        virtual(broken, "short_all", (5, 3, 4), ([], ".", "own", stack))
        virtual(broken, "remote", (5, 3, 4), ([], "file://sources.h5", "stack", stack))
        virtual(broken, "hen", (5, 3, 4), ([], ".", "broken/egg", stack))
        virtual(broken, "egg", (5, 3, 4), ([], ".", "broken/hen", stack))
        virtual(broken, "gap", (5, 3, 4), ([rows(0, ENDLESS)], "sources.h5", "picture_%b", picture))
        virtual(file, "many", (1, 3, 4), ([rows(0, ENDLESS)], "part_%b.h5", "picture_0", picture))
    # What HDF5 itself reads is the answer.
    with h5py.File(path) as file:
        answers = {name: dataset[()] for name, dataset in file["sound"].items()}
    with h5py.File(path, "a", libver=libver) as file:
        for name, values in answers.items():
            file["answers/" + name] = values


ENDLESS = h5py.h5s.UNLIMITED
RECENT = ("v110", "v110")
with h5py.File(HERE / "sources.h5", "w", libver=RECENT) as file:
    file.create_dataset("stack", data=counted((5, 3, 4)), chunks=(2, 2, 3), compression="gzip")
    for index in range(3):
        file[f"picture_{index}"] = counted((3, 4), 100 * (index + 1), "f8")
write_virtual(HERE / "virtual.h5", ("earliest", "v110"))
write_virtual(HERE / "virtual-latest.h5", "latest")

with h5py.File(HERE / "kinds.h5", "w", libver=RECENT) as file:
    for code in "u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8".split():
        for order, name in ("<", "little"), (">", "big"):
            ends = [np.iinfo(code).min, 1, np.iinfo(code).max] if code[0] != "f" else [-2.0 ** -24, 1, 65504]
            file[f"{name}/{code}"] = np.array(ends, order + code)
    file["named_type"] = np.dtype(">u2")
    file.create_dataset("of_named_type", data=[40000], dtype=file["named_type"])
    for name, value in {"true": True, "false": False, "scalar": np.float32(1.3), "fixed": np.bytes_("µm".encode()),
                        "variable": "µm", "one_fixed": np.array([b"mm  "], "S9"),
                        "one_variable": np.array(["mm"], h5py.string_dtype()), "compound": np.zeros(1, "u1,f4"),
                        "enum": np.array([-1], h5py.enum_dtype({"align": -1, "view": 0}, ">i2"))}.items():
        file[name] = file.attrs[name] = value
    file.create_dataset("chunked_text", data=["Half"], chunks=(4,), maxshape=(None,), dtype=h5py.string_dtype())
    file.create_dataset("unwritten", (1, 2048, 2048), "u2")
    file.create_dataset("unwritten_chunks", (2, 512, 512), "u2", chunks=(1, 256, 256))
    file.create_dataset("unwritten_chunk", (1, 64, 64), "u2", chunks=(1, 64, 64), compression="gzip")
    file.create_dataset("raw", (2, 3), ">u2", external=[("first.raw", 2, 5), ("second.raw", 0, h5py.h5f.UNLIMITED)])
    for name, filters in {"deflate": dict(compression="gzip", shuffle=True), "lzf": dict(compression="lzf"),
                          "fletcher": dict(fletcher32=True), "scaleoffset": dict(scaleoffset=0)}.items():
        file.create_dataset(name, data=counted((3, 50), 60000) // 4 * 4, chunks=(2, 45), **filters)
    file["deflate"].id.write_direct_chunk((0, 0), file["deflate"][:2, :45].tobytes(), filter_mask=3)
    file.create_dataset("zstd", (2, 2), "u1", chunks=(2, 2), compression=32015, allow_unknown_filter=True)
    # A value in each part of the indexes that number their chunks, with gaps between.
    for name, length, largest in ("fixed_index", 1100, 1200), ("extensible_index", 140_000, None):
        listed = file.create_dataset(name, (length,), "u4", chunks=(1,), maxshape=(largest,))
        for index in 2, 5, 100, 1050, length - 1:
            listed[index] = index

frames = np.array([[("gel", counted((2, 3), 10 * index, "f8"), {"angles": [index, 90.0]}) for index in (row, row + 2)]
                   for row in range(2)], [("type", "O"), ("sinogram", "O"), ("parameters", "O")])
io.savemat(HERE / "frames-5.mat", {"frames": frames}, do_compression=True)

with h5py.File(HERE / "frames-73.mat", "w", userblock_size=512, libver=RECENT) as file:
    def put(group, name, value):
        if isinstance(value, dict):
            made, kind = group.create_group(name), "struct"
            for field, inner in value.items():
                put(made, field, inner)
        elif isinstance(value, str):
            made, kind = group.create_dataset(name, data=[[ord(letter)] for letter in value], dtype="u2"), "char"
        else:
            made, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
        made.attrs["MATLAB_class"] = np.bytes_(kind)
        return made

    hidden, array = file.create_group("#refs#"), put(file, "frames", {})
    for field in frames.dtype.names:
        made = [put(hidden, f"{field}{index}", value).ref for index, value in enumerate(frames[field].T.flat)]
        array[field] = np.array(made, h5py.ref_dtype).reshape(2, 2)
    cells = put(file, "plain", {})
    cells["cell"] = np.array([made], h5py.ref_dtype)
    cells["cell"].attrs["MATLAB_class"] = np.bytes_("cell")
with open(HERE / "frames-73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file")
