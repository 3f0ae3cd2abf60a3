"""Real data, made from packages on first use. Each set's classes are saved beside it.

- `images` is Fashion-MNIST (Xiao, Rasul and Vollgraf, 2017), labelled by Zalando.
- `texts` is the glosses of WordNet's nouns (Princeton University), with their lexicographer files
  as classes, embedded by all-MiniLM-L6-v2 (Reimers and others) as Xenova converted it.
"""

import gzip
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Vectors = NDArray[np.float32]

TEXTS = 82_115
MODEL = "Xenova/all-MiniLM-L6-v2"


def from_debian(package: str, *paths: str) -> list[bytes]:
    """Files of a package, which is unpacked and not installed."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "download", package], cwd=folder, check=True)
        subprocess.run(["dpkg-deb", "--extract", *Path(folder).glob("*.deb"), folder], check=True)
        return [Path(folder, path).read_bytes() for path in paths]


def images(dim: int, rows: int) -> Vectors:
    def joined(files: list[bytes], header_bytes: int) -> NDArray[np.uint8]:
        return np.frombuffer(b"".join(gzip.decompress(one)[header_bytes:] for one in files), "u1")

    kinds, parts = ["images-idx3", "labels-idx1"], ["train", "t10k"]
    paths = [f"usr/share/datasets/fashion-mnist/{p}-{k}-ubyte.gz" for k in kinds for p in parts]
    files = from_debian("dataset-fashion-mnist", *paths)
    np.save(f"images-{dim}-{rows}.labels.npy", joined(files[2:], 8)[:rows].astype(np.int32))
    return joined(files[:2], 16).reshape(-1, dim)[:rows].astype(np.float32)


def texts(dim: int, rows: int) -> Vectors:
    (nouns,) = from_debian("wordnet-base", "usr/share/wordnet/data.noun")
    # The licence at the top is indented.
    lines = [line for line in nouns.decode().splitlines() if not line.startswith(" ")][:rows]
    np.save(f"texts-{dim}-{rows}.labels.npy", np.array([line.split()[1] for line in lines], "i4"))
    return embedded([line.partition(" | ")[2].strip() for line in lines], dim)


def embedded(sentences: list[str], dim: int) -> Vectors:
    """The mean of each sentence's token vectors, scaled to length 1."""
    from huggingface_hub import hf_hub_download
    from onnxruntime import InferenceSession
    from tokenizers import Tokenizer

    model = InferenceSession(hf_hub_download(MODEL, "onnx/model_quantized.onnx"))
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.no_padding()
    tokens = [encoding.ids for encoding in tokenizer.encode_batch(sentences)]
    lengths = np.array([len(ids) for ids in tokens])
    vectors = np.empty((len(tokens), dim), np.float32)
    # Sentences of one length need no padding.
    for length in np.unique(lengths):
        rows = np.flatnonzero(lengths == length)
        for batch in np.array_split(rows, -(-len(rows) // 32)):
            ids = np.array([tokens[row] for row in batch])
            given = {"input_ids": ids, "attention_mask": ids * 0 + 1, "token_type_ids": ids * 0}
            vectors[batch] = model.run(None, given)[0].mean(axis=1)
    return normalised(vectors)


def mixed(dim: int, rows: int) -> Vectors:
    """Each row is a random mix of a text and two of its 30 nearest, with a little noise."""
    from pynndescent import NNDescent

    path = Path(f"texts-{dim}-{TEXTS}.npy")
    if not path.exists():
        np.save(path, texts(dim, TEXTS))
    source = np.load(path)
    random = np.random.default_rng(2024)
    kept = Path("texts.neighbours.npy")
    if not kept.exists():
        np.save(kept, NNDescent(source, n_neighbors=31, random_state=0).neighbor_graph[0][:, 1:])
    nearest, made = np.load(kept), np.empty((rows, dim), np.float32)
    for part in np.array_split(made, max(1, rows // 20_000)):
        first = random.integers(0, len(source), len(part))
        others = nearest[first[:, None], random.integers(0, nearest.shape[1], (len(part), 2))]
        weights = random.dirichlet([1, 1, 1], len(part)).astype(np.float32)
        part[:] = np.einsum("nk,nkd->nd", weights, source[np.column_stack([first, others])])
        part += 0.01 * random.standard_normal(part.shape, np.float32)
        normalised(part)
    return made


def normalised(vectors: Vectors) -> Vectors:
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors
