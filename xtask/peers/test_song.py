"""The birdsong stages' files, written by PyTables and read by us, and the other way round."""

import ast
import hashlib
import json
import subprocess

import numpy as np
import pandas as pd
import pytest
import tables
from hdbscan import HDBSCAN
from numpy.testing import assert_array_equal
from sklearn import metrics

RUN = "birds/finch/default"
UMAP_ID = "euclidean_10neighbors_0.1dist"
GRID = ("--n-neighbors", 10, "--min-dist", 0.1)
LABELS = np.array([b"ab", b"ac", "\N{GREEK SMALL LETTER BETA}".encode()])
ROWS, BINS, TIMES = 45, 6, 5


def write(path, filters=None, **nodes):
    path.parent.mkdir(parents=True, exist_ok=True)
    with tables.open_file(path, "w") as file:
        for name, values in nodes.items():
            if filters:
                file.create_earray("/", name, obj=values, filters=filters)
            else:
                file.create_array("/", name, values)


def read(path):
    with tables.open_file(path) as file:
        assert all(isinstance(node, tables.Array) for node in file.root), "one is unsupported"
        return {node.name: node.read() for node in file.root}


def song(seed, dtype=np.float64):
    rng, kinds = np.random.default_rng(seed), np.arange(ROWS) % 3
    spectrograms = kinds[:, None, None] + 0.2 * rng.random((ROWS, BINS, TIMES))
    hashes = [hashlib.sha256(f"{seed} {row}".encode()).hexdigest() for row in range(ROWS)]
    return {
        "spectrograms": spectrograms.astype(dtype),
        "inst_freq": rng.random((ROWS, BINS, TIMES - 1), np.float32) / 10,
        "group_delay": rng.random((ROWS, BINS - 1, TIMES), np.float32) / 10,
        "durations": rng.uniform(0.03, 0.11, ROWS),
        "position_idxs": np.arange(ROWS),
        "hashes": np.array(hashes, "S64"),
        "manual": LABELS[kinds],
    }


def flattened(nodes, durations):
    channels = [nodes[name] for name in ("spectrograms", "inst_freq", "group_delay")]
    parts = [channel.reshape(ROWS, -1) for channel in channels]
    return np.hstack([*parts, np.tile(durations[:, None], BINS)]).astype(np.float32).T


def assert_same(found, expected):
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        assert_array_equal(found[name], values, strict=True, err_msg=name)


@pytest.fixture
def stages(tmp_path):
    return tmp_path / RUN / "stages"


@pytest.fixture
def songs(stages):
    """As the Python tool writes them, and then packed in two ways."""
    made = [song(0), song(1, np.float32), song(2)]
    packings = [None, tables.Filters(4, "zlib", fletcher32=True), tables.Filters(5, "blosc")]
    for number, (nodes, filters) in enumerate(zip(made, packings, strict=True)):
        write(stages / f"01_specs/syllables_finch_{number}.h5", filters, **nodes)
    return made


def test_pytables_reads_stage_b(clusterbench, stages, songs):
    clusterbench("song", "flatten", "birds", "--duration-weight", 0.7)
    for number, nodes in enumerate(songs):
        expected = {name: nodes[name] for name in ("position_idxs", "hashes", "durations")}
        expected["labels"] = nodes["manual"]
        expected["flattened_specs"] = flattened(nodes, 0.7 * nodes["durations"])
        assert_same(read(stages / f"02_features/flattened_finch_{number}.h5"), expected)


def test_durations_are_scaled_over_the_whole_bird(clusterbench, stages, songs):
    clusterbench("song", "flatten", "birds", "--duration-weight", 1, "--scale-durations")
    every = np.array([nodes["durations"] for nodes in songs])
    expected = flattened(songs[1], (every[1] - every.min()) / np.ptp(every))
    found = read(stages / "02_features/flattened_finch_1.h5")
    assert_array_equal(found["flattened_specs"], expected)


def test_a_song_may_have_only_the_required_nodes(clusterbench, stages):
    nodes = {name: song(0)[name] for name in ("spectrograms", "position_idxs", "hashes")}
    write(stages / "01_specs/syllables_bare.h5", **nodes)
    clusterbench("song", "flatten", "birds", "--duration-weight", 1)
    nodes["flattened_specs"] = nodes.pop("spectrograms").reshape(ROWS, -1).T.astype(np.float32)
    nodes["labels"] = np.zeros(ROWS, "S1")
    assert_same(read(stages / "02_features/flattened_bare.h5"), nodes)


def test_pytables_and_pandas_read_stages_c_and_d(clusterbench, tmp_path, stages, songs):
    clusterbench("song", "run", "birds", *GRID, "--metrics", "silhouette,nmi,log-likelihood")
    rows, path = 3 * ROWS, stages / f"03_embeddings/{UMAP_ID}_full{3 * ROWS}.h5"
    embedded = read(path)
    points = embedded.pop("embeddings")
    assert (points.shape, points.dtype) == ((rows, 2), np.float32)
    (text,) = embedded.pop("processing_metadata")
    metadata = ast.literal_eval(text.decode())
    assert list(metadata.values())[:5] == [rows, rows, False, None, None]
    assert pd.Timestamp(metadata["processing_date"]).year >= 2025
    assert metadata["bird_id"] == "finch"
    hashes = np.concatenate([nodes["hashes"] for nodes in songs])
    assert_same(embedded, {"hashes": hashes, "labels": np.tile(LABELS, ROWS)})
    with tables.open_file(path) as file:
        assert json.loads(file.root._v_attrs.clusterbench)["version"] == 1

    summary = pd.read_csv(tmp_path / RUN / "results/master_summary.csv")
    assert (len(summary), summary.nmi[0], summary.n_syls[0]) == (6, 1, 3)
    for _, row in summary.iterrows():
        nodes = read(tmp_path / row.label_path)
        assert_array_equal(nodes.pop("hashes"), hashes, strict=True)
        labels = nodes.pop("labels")
        assert (labels.shape, labels.dtype, labels.max() + 1) == ((rows,), np.int64, row.n_syls)
        assert all(np.shape(value) == () for value in nodes.values())
        assert nodes == row[["silhouette", "nmi", "log-likelihood"]].dropna().to_dict()
        assert (tmp_path / row.png_path).read_bytes().startswith(b"\xff\xd8")


def test_the_report_has_a_page_of_text_for_each_row(clusterbench, tmp_path, songs):
    clusterbench("song", "run", "birds", *GRID, "--top", 3)
    report = tmp_path / RUN / "results/plots/finch_cluster_summary.pdf"
    *pages, _ = subprocess.check_output(["pdftotext", report, "-"], text=True).split("\f")
    assert len(pages) == 3
    for rank, page in enumerate(pages, 1):
        assert all(text in page for text in (f"Rank {rank} of 3", "min_dist=0.1", "silhouette"))


def test_we_embed_the_features_of_pytables(clusterbench, stages):
    """The songs that the limit lets in are those that NumPy's shuffle puts first."""
    made = [song(seed) for seed in range(5)]
    for number, nodes in enumerate(made):
        write(
            stages / f"02_features/flattened_{number}.h5",
            flattened_specs=flattened(nodes, nodes["durations"]),
            labels=nodes["manual"],
            position_idxs=nodes["position_idxs"],
            hashes=nodes["hashes"],
        )
    clusterbench("song", "embed", "birds", *GRID, "--max-samples", 2 * ROWS + 9, "--seed", 7)
    found = read(stages / f"03_embeddings/{UMAP_ID}_subsample{2 * ROWS}_seed7.h5")
    chosen = sorted(np.random.default_rng(7).permutation(5)[:2])
    assert_array_equal(found["hashes"], np.concatenate([made[at]["hashes"] for at in chosen]))
    clusters = HDBSCAN(20).fit_predict(found["embeddings"])
    assert metrics.adjusted_rand_score(np.char.decode(found["labels"]), clusters) == 1


@pytest.mark.parametrize("is_stale", [False, True])
def test_we_keep_the_labels_of_pytables_if_they_fit(clusterbench, tmp_path, stages, is_stale):
    nodes, rng = song(0), np.random.default_rng(0)
    points = (9 * (np.arange(ROWS) % 3)[:, None] + rng.normal(size=(ROWS, 2))).astype(np.float32)
    embedded = {"embeddings": points, "hashes": nodes["hashes"], "labels": nodes["manual"]}
    write(stages / f"03_embeddings/{UMAP_ID}.h5", tables.Filters(), **embedded)

    labels = np.arange(ROWS) % 3 - 1
    silhouette = metrics.silhouette_score(points**2 if is_stale else points, labels)
    name = f"{UMAP_ID}/hdbscan/hdbscan_min_cluster_size5_min_samples5_labels.h5"
    path = stages / "04_labels" / name
    write(path, labels=labels, hashes=nodes["hashes"], silhouette=np.float64(silhouette))
    before = path.read_bytes()

    flags = ("--min-cluster-size", 5, "--min-samples", 5, "--scoring", "upstream")
    clusterbench("song", "label", "birds", *flags, "--metrics", "ch,nmi", "--no-plots")
    assert (path.read_bytes() != before) == is_stale
    labels, row = read(path)["labels"], pd.read_csv(tmp_path / RUN / "results/master_summary.csv")
    assert row.ch[0] == pytest.approx(metrics.calinski_harabasz_score(points, labels), rel=1e-5)
    assert row.nmi[0] == pytest.approx(
        metrics.normalized_mutual_info_score(np.arange(ROWS) % 3, labels)
    )
