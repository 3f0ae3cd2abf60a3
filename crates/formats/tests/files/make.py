"""Writes the files in this folder with h5py, PyTables, NumPy, pandas and PyArrow."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import tables

HERE = Path(__file__).parent
POINTS = np.array([[15, 1], [0, 2], [3, 47], [8, 9]], dtype=float)
NAMES = ["a", "größe", "", "a"]


def write_hdf5() -> None:
    with h5py.File(HERE / "types.h5", "w", libver=("v108", "v108")) as file:
        for code in ["<f2", "<f4", ">f4", "<f8", ">f8", "i1", "u1", ">i2", "<u4", ">i8", "<u8"]:
            name = code.replace("<", "little_").replace(">", "big_")
            file[f"numbers/{name}"] = POINTS.astype(code)
        file["flags"] = [True, False]
        file["huge"] = np.array([2**64 - 1], dtype="u8")
        file["scalar"] = 0.5
        file["records"] = np.zeros(4, dtype=[("x", "f8"), ("y", "f8")])
        file["texts/variable"] = np.array(NAMES, dtype=h5py.string_dtype())
        file["texts/fixed"] = np.array([name.encode() for name in NAMES])
        file.create_dataset("elsewhere", (4,), "f8", external=[("absent.bin", 0, 32)])
        file.create_dataset("false_rows", (2**33, 2), "f8", chunks=(8, 2))
        file.create_dataset("false_size", (2**30, 64), "f8", chunks=(8, 2))
        file["texts/loop"] = file["texts"]
        file.attrs["note"] = "größe"
    with h5py.File(HERE / "filters.h5", "w", libver=("v110", "v110")) as file:
        file.create_dataset("gzip", data=POINTS, chunks=(3, 1), compression="gzip", shuffle=True)
        file.create_dataset("lzf", data=POINTS, chunks=(4, 2), compression="lzf")
        file.create_dataset("summed", data=POINTS, chunks=(3, 1), fletcher32=True)
    with h5py.File(HERE / "summed.h5", "w", libver=("v110", "v110")) as file:
        file.create_dataset("points", data=POINTS, chunks=(3, 2), fletcher32=True)
    with h5py.File(HERE / "user_block.h5", "w", userblock_size=512) as file:
        file["points"] = POINTS
    with tables.open_file(HERE / "pytables.h5", "w") as file:
        filters = tables.Filters(5, "zlib", fletcher32=True)
        file.create_earray("/", "points", obj=POINTS, chunkshape=(3, 2), filters=filters)
        file.create_array("/", "labels", np.array(["a", "bc", "", "a"]))
    with tables.open_file(HERE / "blosc.h5", "w") as file:
        many = np.tile(POINTS, (100, 1))
        file.create_carray("/", "points", obj=many, filters=tables.Filters(5, "blosc"))
    frame = pd.DataFrame({"x": POINTS[:, 0], "label": [0, 1, -1, 0], "y": POINTS[:, 1].astype(int)})
    frame.to_hdf(HERE / "pandas.h5", key="frame", mode="w")


def write_npz() -> None:
    np.savez(HERE / "plain.npz", POINTS)
    objects = np.array([{}, None, 1, "a"], dtype=object)
    np.savez_compressed(
        HERE / "mixed.npz", X=np.asfortranarray(POINTS), label=NAMES, extra=objects, seed=7
    )
    np.savez(HERE / "pickled.npz", things=objects)


def write_parquet() -> None:
    x, y = POINTS.T
    for codec in ["snappy", "zstd", "gzip", "lz4", "brotli"]:
        table = pa.table({"x": x, "y": y.astype("u1")})
        pq.write_table(table, HERE / f"{codec}.parquet", compression=codec, store_schema=False)
    frame = pd.DataFrame(
        {
            "x": x.astype("f4"),
            "when": pd.date_range("2024-02-28", periods=4),
            "y": y.astype("f2"),
            "class": pd.Categorical(["a", "größe", None, "a"]),
        },
        index=[7, 3, 9, 4],
    )
    frame.to_parquet(HERE / "pandas.parquet", row_group_size=3)
    lists = {
        "id": [2**60 + row for row in range(4)],
        "embedding": pa.array(POINTS.tolist(), pa.list_(pa.float32())),
        "fixed": pa.array(POINTS.tolist(), pa.list_(pa.float64(), 2)),
        "gaps": [None, [0.0, None], [3.0, 47.0], []],
        "ragged": [[1], [1, 2], [3, 4], [5, 6, 7]],
        "tags": [["a"], [], ["b", "c"], None],
        "money": pa.array([15, 0, 3, None], pa.decimal128(20, 0)).cast(pa.decimal128(22, 2)),
        "big": pa.array([2**32 - 1, 0, 1, 2], pa.uint32()),
        "place": [{"east": a, "north": b} for a, b in POINTS],
    }
    pq.write_table(pa.table(lists), HERE / "lists.parquet", row_group_size=3, store_schema=False)
    table = pa.table({"text": NAMES, "embedding": lists["embedding"]})
    pq.write_table(table, HERE / "summed.parquet", write_page_checksum=True, store_schema=False)


def write_conventions() -> None:
    """Files whose own attributes, links and metadata say how to read them."""
    x, y = POINTS.T
    labels = np.array([0, 1, -1, 0])
    with h5py.File(HERE / "links.h5", "w") as file:
        file["raw/first"] = POINTS
        file["points"] = h5py.SoftLink("/raw/first")
        file["latest"] = h5py.SoftLink("/raw")
    with h5py.File(HERE / "external.h5", "w") as file:
        file["centres"] = POINTS[:2]
        file["rows"] = h5py.ExternalLink("links.h5", "/raw/first")
    with h5py.File(HERE / "matlab.mat", "w", userblock_size=512) as file:
        for name, values in {"A": POINTS.T, "labels": [labels * 1.0], "seed": [[7.0]]}.items():
            file.create_dataset(name, data=values).attrs["MATLAB_class"] = np.bytes_("double")
    with (HERE / "matlab.mat").open("r+b") as header:
        header.write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64")
    for name in ["dense", "sparse"]:
        with h5py.File(HERE / f"{name}.h5ad", "w", libver=("v108", "v108")) as file:
            file.attrs["encoding-type"] = "anndata"
            if name == "dense":
                file["X"], file["raw/X"] = POINTS, np.ones((4, 3))
            else:
                file["X/data"], file["X/indices"], file["X/indptr"] = x, [0] * 4, np.arange(5)
            file["obsm/X_umap"] = POINTS[:, ::-1]
            file["obs/depth"] = [9.5, 8.5, 7.5, 6.5]
            file["obs/kind/codes"], file["obs/kind/categories"] = labels, ["T", "B"]
            file["var/_index"] = ["g1", "g2"]
    frame = pd.DataFrame({"x": x, "y": y})
    frame.set_axis(pd.MultiIndex.from_product([[1, 2], [3, 4]])).to_hdf(
        HERE / "frames.h5", key="levels", mode="w"
    )
    frame.set_axis(pd.MultiIndex.from_product([["a"], ["x", "y"]]), axis=1).to_hdf(
        HERE / "frames.h5", key="wide"
    )
    frame.to_hdf(HERE / "frames.h5", key="appendable", format="table", index=False)
    # pandas would make this file 2 MB long with its pickles.
    with h5py.File(HERE / "frames.h5", "a") as file:
        file.copy("levels", "mixed")
        del file["mixed/axis0"]
        file.create_dataset("mixed/axis0", (1,), h5py.vlen_dtype("u1"))
    np.savez(HERE / "csr.npz", data=x, indices=[0] * 4, indptr=range(5), shape=[4, 1], format="csr")
    np.savez(HERE / "coo.npz", data=x, row=range(4), col=[0] * 4, shape=[4, 1], format="coo")

    described = frame.assign(wait=pd.to_timedelta(x, "s"), month=pd.period_range("2024", periods=4))
    described.set_axis(pd.Index([100, 107, 114, 121], name="customer")).to_parquet(
        HERE / "indexed.parquet"
    )
    typed = {
        "x": x,
        "y": y,
        "wait": pa.array([1, 2, 3, 4], pa.duration("ms")),
        "counts": pa.array([[("p", 1), ("q", 2)]] * 4, pa.map_(pa.string(), pa.int32())),
        "blob": [b"\xff\x00", b"", None, b"a"],
        "at": pa.array([0, 1, 2, None], pa.timestamp("ms", "Asia/Tokyo")),
        "label": pa.array([2**60 + 1, None, 0, 0]),
        "core": [True, False, None, True],
    }
    pq.write_table(pa.table(typed), HERE / "typed.parquet", row_group_size=3)
    pq.write_table(pa.table({"x": x, "y": y, "size": [[640, 480]] * 4}), HERE / "short.parquet")


if __name__ == "__main__":
    write_hdf5()
    write_npz()
    write_parquet()
    write_conventions()
