"""NumPy, pandas, PyArrow, h5py and PyTables read what we write, and we read what they write."""

import gzip
import io
import subprocess

import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import tables
from numpy.testing import assert_array_equal
from sklearn.cluster import DBSCAN

POINTS = np.random.default_rng(0).normal(size=(300, 3)) * [1e-5, 1, 3]
FRAME = pd.DataFrame(POINTS, columns=["u", "v", "w"])
NOTES = [f'größe, "{row}"' for row in range(len(POINTS))]
RICH = FRAME.assign(note=NOTES, when=pd.Timestamp("2024-02-29"), label=np.arange(300) % 3)


@pytest.fixture
def assert_reads(clusterbench, tmp_path):
    """The file must give these very numbers, and the labels that they alone lead to."""

    def check(name, points=POINTS):
        clusterbench("cluster", "dbscan", name, "--eps", 1, "--keep-columns", "-o", "out.parquet")
        found = pd.read_parquet(tmp_path / "out.parquet")
        points = points.astype(float)
        assert_array_equal(found["label"], DBSCAN(1, algorithm="kd_tree").fit(points).labels_)
        # A column of lists stays one.
        kept = [np.stack(column).reshape(len(found), -1).T for _, column in found.items()]
        columns = [axis.tolist() for axes in kept for axis in axes]
        assert all(axis.tolist() in columns for axis in points.T)

    return check


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("code", ["?", "i1", "u1", "i2", "u4", "i8", "u8", "f2", "f4", "f8", "g"])
def test_numpy_writes_every_type(assert_reads, tmp_path, code, byte_order, order):
    values = np.abs(POINTS) if "u" in code else POINTS > 0 if code == "?" else POINTS
    array = np.asarray(values.astype(byte_order + code), order=order)
    np.save(tmp_path / "in.npy", array)
    assert_reads("in.npy", array)


def h5py_writer(**options):
    def write(path):
        with h5py.File(path, "w", libver=options.pop("libver", None)) as file:
            file.create_dataset("group/points", data=POINTS, **options)
            file["group/label"] = NOTES

    return write


def pytables_writer(library):
    def write(path):
        with tables.open_file(path, "w") as file:
            file.create_earray("/", "points", obj=POINTS, filters=tables.Filters(5, library))

    return write


def embeddings(kind):
    table = pa.table({"text": NOTES, "year": [2024] * 300, "at": pa.array(list(POINTS), kind)})
    return lambda path: pq.write_table(table, path, row_group_size=70)


WRITERS = {
    "savez.npz": lambda path: np.savez(path, POINTS),
    "compressed.npz": lambda path: np.savez_compressed(path, X=POINTS, y=np.arange(300)),
    "records.npy": lambda path: np.save(path, FRAME.to_records()),
    "savetxt.txt": lambda path: np.savetxt(path, POINTS),
    "savetxt.csv.gz": lambda path: np.savetxt(path, POINTS, delimiter=",", header="u,v,w"),
    "frame.csv": RICH.to_csv,
    "bare.csv": pd.DataFrame(POINTS).to_csv,
    "bare_without_index.csv": lambda path: pd.DataFrame(POINTS).to_csv(path, index=False),
    "european.csv": lambda path: RICH.to_csv(path, sep=";", decimal=",", encoding="cp1252"),
    "quoted.tsv": lambda path: RICH.to_csv(path, sep="\t", quoting=1, encoding="utf-16"),
    "frame.parquet": RICH.set_axis(np.arange(300)[::-1] ** 2).to_parquet,
    "zstd.parquet": lambda path: RICH.to_parquet(path, compression="zstd", data_page_version="2.0"),
    "split.parquet": lambda path: FRAME.to_parquet(
        path, use_dictionary=False, use_byte_stream_split=True
    ),
    "list.parquet": embeddings(pa.list_(pa.float64())),
    "fixed.parquet": embeddings(pa.list_(pa.float64(), 3)),
    "large.parquet": embeddings(pa.large_list(pa.float64())),
    "frame.h5": lambda path: RICH.to_hdf(path, key="frame"),
    "plain.h5": h5py_writer(),
    "latest.h5": h5py_writer(libver="latest", chunks=(7, 2), maxshape=(None, 3)),
    "gzip.h5": h5py_writer(compression="gzip", shuffle=True, fletcher32=True),
    "lzf.h5": h5py_writer(compression="lzf", dtype=">f8"),
    "zlib.h5": pytables_writer("zlib"),
    "blosc.h5": pytables_writer("blosc:lz4"),
    "bzip2.h5": pytables_writer("bzip2"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_we_read_what_they_write(assert_reads, tmp_path, name):
    WRITERS[name](tmp_path / name)
    assert_reads(name)


def read_with_h5py(path):
    with h5py.File(path) as file:
        return {name: array[()] for name, array in file.items()}


def read_with_pytables(path):
    with tables.open_file(path) as file:
        return {array.name: array.read() for array in file.root}


READERS = [
    ("csv", pd.read_csv),
    ("csv.gz", pd.read_csv),
    ("tsv", lambda path: pd.read_csv(path, sep="\t")),
    ("parquet", pd.read_parquet),
    ("parquet", lambda path: pq.read_table(path).to_pydict()),
    ("npz", lambda path: dict(np.load(path))),
    ("h5", read_with_h5py),
    ("h5", read_with_pytables),
]


@pytest.mark.parametrize(("extension", "read"), READERS)
def test_they_read_our_labels_and_kept_columns(clusterbench, tmp_path, extension, read):
    FRAME.assign(note=NOTES).to_csv(tmp_path / "in.csv", index=False)
    clusterbench("cluster", "dbscan", "in.csv", "--keep-columns", "-o", f"out.{extension}")
    found = read(tmp_path / f"out.{extension}")
    assert set(found) == {"label", "core", "u", "v", "w", "note"}
    assert_array_equal(found["label"], DBSCAN().fit(POINTS).labels_)
    assert_array_equal(np.transpose([found[axis] for axis in "uvw"]), POINTS)
    assert [note.decode() if isinstance(note, bytes) else note for note in found["note"]] == NOTES


def test_numpy_reads_our_bare_labels(clusterbench, tmp_path):
    np.save(tmp_path / "in.npy", POINTS)
    for name in ["out.npy", "out.txt"]:
        clusterbench("cluster", "dbscan", "in.npy", "-o", name)
    expected = DBSCAN().fit(POINTS).labels_.astype(np.int32)
    assert_array_equal(np.load(tmp_path / "out.npy"), expected, strict=True)
    assert_array_equal(np.loadtxt(tmp_path / "out.txt", skiprows=1), expected)


@pytest.mark.parametrize(
    ("extension", "read"),
    [*READERS, ("npy", np.load), ("txt", lambda path: np.loadtxt(path, skiprows=1))],
)
def test_they_read_our_points(clusterbench, tmp_path, extension, read):
    generate = ["generate", "densired", "-n", 500, "--dim", 3, "--ratio-noise", 0.1]
    clusterbench(*generate, "-o", f"out.{extension}")
    found = read(tmp_path / f"out.{extension}")
    if not isinstance(found, np.ndarray):
        names = ["points"] if "points" in found else ["x0", "x1", "x2"]
        found = np.column_stack([found[name] for name in [*names, "label"]])
    assert_array_equal(found, pd.read_csv(io.StringIO(clusterbench(*generate))))


# The rest is too slow for a debug build, and so for `cargo test`.


def test_points_beyond_one_row_group_stay_in_order(clusterbench, tmp_path):
    for name in ["out.npy", "out.parquet"]:
        clusterbench("generate", "seed-spreader", "-n", 400_000, "-o", name)
    assert pq.read_metadata(tmp_path / "out.parquet").num_row_groups > 1
    assert_array_equal(pd.read_parquet(tmp_path / "out.parquet"), np.load(tmp_path / "out.npy"))


def run_in_a_gigabyte(binary, *arguments):
    command = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh", binary, "--threads", "2"]
    return subprocess.run([*command, *map(str, arguments)], capture_output=True, text=True)


@pytest.mark.parametrize("line", ["0\n", "0\n\n", "\n", "0,", '"', "#\n"])
def test_a_bomb_of_short_lines_is_refused(binary, tmp_path, line):
    bomb = gzip.compress(line.encode() * 1_000_000) * 4000
    (tmp_path / "in.gz").write_bytes(gzip.compress(b"1\n") + bomb)
    done = run_in_a_gigabyte(binary, "cluster", "dbscan", tmp_path / "in.gz")
    assert done.returncode == 2, done.stderr
    assert "the limit of" in done.stderr or "does not fit in memory" in done.stderr


def test_a_large_min_samples_takes_linear_memory(binary, tmp_path):
    """A table of 5000 neighbours for each point would take 2 GB."""
    points = np.random.default_rng(0).normal(size=(100_000, 2))
    points[50_000:] += 100
    np.save(tmp_path / "in.npy", points)
    flags = ["--min-cluster-size", 5000, "--min-samples", 5000, "-o", tmp_path / "out.npy"]
    done = run_in_a_gigabyte(binary, "cluster", "hdbscan", tmp_path / "in.npy", *flags)
    assert done.returncode == 0, done.stderr
    assert_array_equal(np.load(tmp_path / "out.npy"), np.repeat([0, 1], 50_000))
