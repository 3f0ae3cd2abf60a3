"""What pandas, polars, DuckDB, PyArrow, Dask, h5py and SciPy write is read as they read it."""

import json
import subprocess

import dask.dataframe as dd
import duckdb
import h5py
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_array_equal
from sklearn.cluster import DBSCAN
from sklearn.datasets import dump_svmlight_file

RANDOM = np.random.default_rng(15)
ROWS = np.arange(60)
POINTS = RANDOM.normal(size=(60, 2)) * 0.2 + 5 * (ROWS // 20)[:, None]
PLAIN = pd.DataFrame(POINTS, columns=["a", "b"])
WORDS = np.resize(["#3 hit", "oak", 'a 5" nail', "# 1, two", "größe", "two\nlines", "NA"], 60)
RICH = pd.concat([pd.DataFrame({"title": WORDS}), PLAIN], axis=1).assign(
    objid=1_237_648_720_693_755_918 + ROWS,
    when=pd.date_range("2024-02-29", periods=60, tz="Asia/Tokyo"),
    wet=ROWS % 2 == 0,
)
TIMED = RICH.assign(wait=pd.to_timedelta(ROWS, "s"))
CUSTOMERS = pd.Index(100 + 7 * ROWS, name="customer")


@pytest.fixture
def assert_reads(clusterbench, tmp_path):
    """The file must give these rows, in this order, and no other coordinate."""

    def check(name, points=POINTS):
        clusterbench("cluster", "dbscan", name, "--keep-columns", "-o", "out.npz")
        found = dict(np.load(tmp_path / "out.npz"))
        assert_array_equal(found["label"], DBSCAN().fit(points).labels_)
        assert all(any(np.array_equal(axis, kept) for kept in found.values()) for axis in points.T)
        assert f"60 points have {points.shape[1]} coordinates" in clusterbench("describe", name)

    return check


def with_duckdb(query, options):
    def write(path):
        connection = duckdb.connect()
        connection.register("timed", pa.table(TIMED))
        connection.execute(f"COPY ({query}) TO '{path}' ({options})")

    return write


def with_h5py(arrays):
    def write(path):
        with h5py.File(path, "w") as file:
            file.update(arrays)

    return write


def with_pyarrow(**columns):
    table = pa.table({"a": POINTS[:, 0], "b": POINTS[:, 1], **columns})
    return lambda path: pq.write_table(table, path, row_group_size=25)


def with_names(names, **options):
    return lambda path: PLAIN.set_axis(names, axis=1).to_csv(path, **options)


WRITERS = {
    "pandas.csv": lambda path: RICH.to_csv(path, index=False),
    "pandas_index.tsv": lambda path: RICH.set_axis(ROWS[::-1] * 3).to_csv(path, sep="\t"),
    "pandas_escaped.csv": lambda path: RICH.to_csv(
        path, index=False, quoting=2, doublequote=False, escapechar="\\"
    ),
    "pandas_like_r.txt": lambda path: PLAIN.set_axis(CUSTOMERS).to_csv(
        path, sep=" ", index_label=False
    ),
    "pandas_years.csv": with_names([2019, 2020], index=False),
    "pandas_wavelengths.csv": with_names([400.5, 401.5]),
    "pandas_levels.csv": PLAIN.set_axis(pd.MultiIndex.from_arrays([ROWS // 7, ROWS % 7])).to_csv,
    "pandas.parquet": TIMED.set_axis(CUSTOMERS).to_parquet,
    "pandas_levels.parquet": TIMED.assign(k=ROWS // 7, n=ROWS % 7).set_index(["k", "n"]).to_parquet,
    "pandas_levels.h5": lambda path: PLAIN.set_axis(
        pd.MultiIndex.from_arrays([ROWS // 7, ROWS % 7])
    ).to_hdf(path, key="frame"),
    "pandas_partitions": lambda path: TIMED.assign(year=8 + ROWS // 20).to_parquet(
        path, partition_cols=["year"]
    ),
    "dask": lambda path: dd.from_pandas(TIMED, npartitions=12).to_parquet(path),
    "polars.csv": pl.from_pandas(RICH).write_csv,
    "polars_quoted.csv": lambda path: pl.from_pandas(RICH).write_csv(path, quote_style="always"),
    "polars_european.csv": lambda path: pl.from_pandas(RICH).write_csv(
        path, separator=";", decimal_comma=True
    ),
    "polars.parquet": pl.from_pandas(TIMED).with_row_index().write_parquet,
    "polars_array.parquet": pl.DataFrame({"n": ROWS % 7, "embedding": POINTS}).write_parquet,
    "polars_partitions": lambda path: pl.from_pandas(
        TIMED.assign(year=8 + ROWS // 20)
    ).write_parquet(path, partition_by="year"),
    "duckdb.csv": with_duckdb("FROM timed", "FORMAT csv"),
    "duckdb.parquet": with_duckdb(
        "SELECT *, MAP {'p': 1, 'q': 2} AS m, uuid() AS u, TIME '12:30' AS t FROM timed",
        "FORMAT parquet",
    ),
    "duckdb_partitions": with_duckdb(
        "SELECT *, 8 + round(a / 5)::int AS year FROM timed", "FORMAT parquet, PARTITION_BY year"
    ),
    "pyarrow.parquet": with_pyarrow(
        wait=pa.array(ROWS.tolist(), pa.duration("ms")),
        nested=pa.array(
            [{"wait": row} for row in range(60)], pa.struct({"wait": pa.duration("s")})
        ),
        empty=pa.nulls(60),
        ragged=[[0.5] * (row % 4) for row in ROWS],
    ),
    "h5py.h5": with_h5py({"run/rows": POINTS, "run/labels": (ROWS // 20)[:, None], "seed": 7}),
    "h5py_named.h5": with_h5py({"points": POINTS, "centres": POINTS[:3], "loss": np.ones(99)}),
    "h5py_vectors.h5": with_h5py({"a": POINTS[:, 0], "b": POINTS[:, 1]}),
    "h5py_link.h5": with_h5py({"v1": POINTS[:9], "v2": POINTS, "points": h5py.SoftLink("/v2")}),
}


@pytest.mark.parametrize("name", WRITERS)
def test_we_read_the_rows_and_columns_that_they_wrote(assert_reads, tmp_path, name):
    WRITERS[name](tmp_path / name)
    assert_reads(name)


@pytest.mark.parametrize("name", [name for name in WRITERS if name.endswith(".parquet")])
def test_kept_columns_read_back_as_the_input_does(clusterbench, tmp_path, name):
    before, after = tmp_path / name, tmp_path / "out.parquet"
    WRITERS[name](before)
    clusterbench("cluster", "dbscan", name, "--keep-columns", "-o", after)
    ours = ["label", "core"]
    assert pq.read_table(after).drop_columns(ours).equals(pq.read_table(before))
    pd.testing.assert_frame_equal(
        pd.read_parquet(after).drop(columns=ours), pd.read_parquet(before)
    )
    if not name.startswith("duckdb"):  # polars does not read DuckDB's intervals.
        assert pl.read_parquet(after).drop(ours).equals(pl.read_parquet(before))
    difference = f"SELECT * EXCLUDE (label, core) FROM '{after}' EXCEPT ALL FROM '{before}'"
    assert duckdb.sql(f"SELECT count(*) FROM ({difference})").fetchall() == [(0,)]


def test_kept_columns_of_every_type_survive_new_names(clusterbench, tmp_path):
    frame = PLAIN.set_axis(CUSTOMERS.rename("core")).assign(
        label=pd.Categorical(WORDS),
        blob=[bytes([255, row]) for row in ROWS],
        count=pd.array([2**60 + 1, None] * 30, "Int64"),
        flag=pd.array([True, None, False] * 20, "boolean"),
        tags=[["x"] * (row % 3) for row in ROWS],
    )
    frame.to_parquet(tmp_path / "in.parquet")
    flags = ["--columns", "a,b", "--keep-columns", "-o", "out.parquet"]
    clusterbench("cluster", "dbscan", "in.parquet", *flags)
    expected = pd.read_parquet(tmp_path / "in.parquet").rename(columns={"label": "input_label"})
    found = pd.read_parquet(tmp_path / "out.parquet").drop(columns=["label", "core"])
    pd.testing.assert_frame_equal(found, expected.rename_axis("input_core"))


def test_kept_text_keeps_its_spelling(clusterbench, tmp_path):
    RICH.to_csv(tmp_path / "in.csv", index=False, float_format="%.5E")
    clusterbench("cluster", "dbscan", "in.csv", "--keep-columns", "-o", "out.tsv")
    found = pd.read_csv(tmp_path / "out.tsv", sep="\t", dtype=str).drop(columns=["label", "core"])
    pd.testing.assert_frame_equal(found, pd.read_csv(tmp_path / "in.csv", dtype=str))


SPARSE = scipy.sparse.csr_array(POINTS)
REFUSED = {
    **{
        f"{layout}.npz": (
            lambda path, layout=layout: scipy.sparse.save_npz(path, SPARSE.asformat(layout)),
            "sparse",
        )
        for layout in ["csr", "csc", "coo", "bsr", "dia"]
    },
    "in.mtx": (lambda path: scipy.io.mmwrite(path, SPARSE), "MatrixMarket"),
    "in.mat": (lambda path: scipy.io.savemat(path, {"X": POINTS}), "-v7.3"),
    "in.svm": (lambda path: dump_svmlight_file(POINTS, ROWS % 2, str(path)), "libsvm"),
    "in.jsonl": (pl.from_pandas(PLAIN).write_ndjson, "JSON"),
    "in.json": (lambda path: path.write_text(json.dumps(POINTS.tolist(), indent=1)), "JSON"),
    "in.feather": (PLAIN.to_feather, "Feather"),
    "table.h5": (lambda path: PLAIN.to_hdf(path, key="frame", format="table"), "`table` layout"),
    "mixed.h5": (lambda path: PLAIN.set_axis(["a", 1], axis=1).to_hdf(path, key="f"), "pickled"),
}


def run(binary, *arguments):
    return subprocess.run([binary, *map(str, arguments)], capture_output=True, text=True)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", REFUSED)
def test_what_we_do_not_read_is_refused_by_name(binary, tmp_path, name):
    write, words = REFUSED[name]
    write(tmp_path / name)
    for suffix in ["", ":data"] if name.endswith(".npz") else [""]:
        done = run(binary, "cluster", "dbscan", f"{tmp_path / name}{suffix}")
        assert (done.returncode, done.stdout) == (2, "")
        assert words in done.stderr


def test_matrices_of_few_values_are_no_bombs(clusterbench, tmp_path):
    onehot = np.eye(1000, dtype="f4")[np.arange(20_000) % 1000]
    np.savez_compressed(tmp_path / "in.npz", onehot)
    lists = pa.FixedSizeListArray.from_arrays(onehot.ravel(), 1000)
    pq.write_table(pa.table({"e": lists}), tmp_path / "in.parquet")
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.create_dataset("X", data=onehot, compression="gzip", chunks=(1000, 1000))
    for name in ["in.npz", "in.parquet", "in.h5"]:
        assert (tmp_path / name).stat().st_size * 200 < onehot.nbytes
        assert "20000 points have 1000 coordinates" in clusterbench("describe", name)


# The reference files, each with the flags that it needs. These hold the points of `control.csv`.
LIKE_CONTROL = [
    "column_labels.npz",
    "dask_dir.parquet",
    "hash_rows.csv",
    "header_0_1_species.csv",
    "header_wavelengths.csv",
    "header_years.csv",
    "map.parquet",
    "matlab.h5",
    "matlab.mat",
    "named_index.parquet",
    "pandas_multiindex.h5",
    "short_list.parquet --columns a,b",
    "side_matrix.h5 --columns lat,lon",
    "soft.h5:points",
    "sparse.h5ad:obsm/X_umap",
    "timedelta.parquet",
]


@pytest.mark.parametrize("case", LIKE_CONTROL)
def test_reference_files_go_through_hdbscan_tune_and_bench(clusterbench, reference, tmp_path, case):
    name, *flags = case.split()
    path, control = reference / "files" / name, reference / "files/control.csv"
    expected = clusterbench("cluster", "hdbscan", control)
    assert clusterbench("cluster", "hdbscan", path, *flags) == expected
    clusterbench("tune", path, *flags, "-o", "tuned")
    assert_array_equal(pd.read_csv(tmp_path / "tuned/labels.csv")["label"], np.repeat([0, 1], 20))

    columns = json.dumps(flags[1].split(",") if flags else [])
    suite = f"[[dataset]]\nfile = '{path}'\ncolumns = {columns}\ntruth = 'tuned/labels.csv'\n"
    (tmp_path / "suite.toml").write_text(suite + "[[algorithm]]\nname = 'dbscan'\n")
    clusterbench("bench", "suite.toml", "-o", "out")
    assert pd.read_csv(tmp_path / "out/results.csv")["ari"].tolist() == [1]


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("header_ints.csv", 0, "40 points have 5 coordinates"),
        ("r_years.csv", 0, "5 points have 16 coordinates"),
        ("r_subset.txt", 0, "100 points have 4 coordinates"),
        ("r_subset.tsv", 0, "100 points have 4 coordinates"),
        ("r_quote.txt", 0, "6 points have 2 coordinates"),
        ("dask_dir.parquet/part.1.parquet", 0, "20 points have 2 coordinates"),
        ("comment.arff", 0, "p to q"),
        ("weights.arff", 0, "3 points have 2 coordinates"),
        ("escape.arff", 0, "it's"),
        ("onehot.npz", 0, "100000 points have 100 coordinates"),
        ("one_percent.npz", 0, "10000 points have 1000 coordinates"),
        ("onehot_uncompressed.parquet", 0, "20000 points have"),
        ("repeated_no_annotation.parquet", 2, "6 rows and 3 columns"),
        ("dict-page-offset-zero.parquet", 2, "unsupported"),
        ("short_list.parquet", 2, "--columns"),
        ("side_matrix.h5", 2, "--columns lat,lon"),
        ("external.h5", 2, "target.h5:/points"),
        ("sparse.h5ad", 2, "sparse"),
        ("libsvm.txt", 2, "libsvm text"),
        ("rows.jsonl", 2, "JSON"),
        ("matrix.mtx", 2, "MatrixMarket"),
        ("pandas_table.h5", 2, "`table` layout"),
        ("pandas_mixed_names.h5", 2, "pickled column names"),
    ],
)
def test_the_other_reference_files_are_read_or_refused(binary, reference, name, status, words):
    done = run(binary, "describe", reference / "files" / name)
    assert done.returncode == status, done.stderr
    assert words in done.stdout + done.stderr
    assert "damaged" not in done.stderr
