// HDBSCAN's labels, as `CondensedTree::select` and `cut` in the crate `hdbscan-tree` give them.

// Stabilities this close, relatively, are a tie, which the parent wins.
const ROUNDING = 1e-12;

class Method {
  name = "HDBSCAN";

  constructor(tree, { min_cluster_size }) {
    this.tree = tree;
    this.pieces = piecesOf(tree);
    const sizes = sizeScale(2, Math.max(tree.length >> 1, 2));
    this.size = new Slider("min-cluster-size", "Smallest cluster", sizes, min_cluster_size);
    this.cut = new Slider("cut", "Cut at distance", cutScale(tree.weights), null);
    this.leaves = new Switch("leaf", "Take the finest clusters (leaves)", false);
    this.controls = [this.size, this.cut, this.leaves];
  }

  select() {
    const { tree } = this;
    const [size, cut] = [this.size.value, this.cut.value];
    this.leaves.input.disabled = cut !== null;
    const flags = ["--min-cluster-size", size];
    if (cut !== null) {
      const holds = (edge) => tree.weights[edge] < cut;
      const owners = tree.owners(holds, (node) => tree.sizes[node] >= size);
      const gone = tree.top - countBelow(tree.weights, cut);
      this.cut.remark.textContent = `It cuts ${plural(gone, "edge")}`;
      return { owners, flags: [...flags, "--cut", cut], holds };
    }
    this.cut.remark.textContent = "Each cluster is taken at its own level";
    if (this.leaves.value) flags.push("--selection", "leaf");
    const condensed = condense(tree, this.pieces, size);
    const chosen = choose(condensed, this.leaves.value);
    const owners = tree.homes.map((home) => chosen[condensed.clusterOf[this.pieces[home]]]);
    return { owners, flags, holds: () => true };
  }
}

// Equal weights are cut together. For each node: the highest above it, or itself, of its weight.
function piecesOf({ top, parents, weights }) {
  const pieces = new Int32Array(top + 1).fill(top);
  for (let node = top - 1; node >= 0; node--) {
    const parent = parents[node];
    pieces[node] = (weights[parent] ?? Infinity) === weights[node] ? pieces[parent] : node;
  }
  return pieces;
}

// The candidate clusters, parents first, and the last of them that each piece belongs to.
function condense({ top, parents, sizes, weights }, pieces, least) {
  const largeChildren = new Int32Array(top + 1);
  const inLargeChildren = new Int32Array(top + 1);
  for (let node = 0; node < top; node++) {
    if (pieces[node] !== node || sizes[node] < least) continue;
    largeChildren[pieces[parents[node]]]++;
    inLargeChildren[pieces[parents[node]]] += sizes[node];
  }

  const density = (piece) => (piece === top ? 0 : 1 / weights[piece]);
  const [above, births, stabilities] = [[NONE], [0], [0]];
  const clusterOf = new Int32Array(top + 1);
  for (let piece = top - 1; piece >= 0; piece--) {
    if (pieces[piece] !== piece) continue;
    const parent = pieces[parents[piece]];
    clusterOf[piece] = clusterOf[parent];
    if (sizes[piece] < least) continue;
    if (largeChildren[parent] > 1) {
      clusterOf[piece] = above.push(clusterOf[parent]) - 1;
      births.push(density(parent));
      stabilities.push(0);
    }
    const cluster = clusterOf[piece];
    const leaving = sizes[piece] - (largeChildren[piece] === 1 ? inLargeChildren[piece] : 0);
    stabilities[cluster] += leaving * (density(piece) - births[cluster]);
  }
  return { above, stabilities, clusterOf };
}

// For each candidate, the selected cluster that it is or lies in. The root is never selected.
function choose({ above, stabilities }, leavesOnly) {
  const below = new Float64Array(above.length);
  const splits = new Uint8Array(above.length);
  const chosen = new Int32Array(above.length).fill(NONE);
  for (let cluster = above.length - 1; cluster > 0; cluster--) {
    const own = stabilities[cluster];
    const wins = own >= below[cluster] || below[cluster] - own <= ROUNDING * own;
    if (leavesOnly ? !splits[cluster] : wins) chosen[cluster] = cluster;
    below[above[cluster]] += Math.max(own, below[cluster]);
    splits[above[cluster]] = 1;
  }
  for (let cluster = 1; cluster < above.length; cluster++) {
    if (chosen[above[cluster]] !== NONE) chosen[cluster] = chosen[above[cluster]];
  }
  return chosen;
}

// Short numbers that lie between the rising `weights`, and then none.
function cutScale(weights) {
  const ranks = edgeRanks(weights.length);
  const between = (low, high) => {
    for (let digits = 1; digits <= 17; digits++) {
      const short = Number((low / 2 + high / 2).toPrecision(digits));
      if (low < short && short <= high) return short;
    }
    return high;
  };
  const at = (share) => {
    const weight = weights[ranks.at(share)];
    if (weight === undefined) return null;
    return between(weights[countBelow(weights, weight) - 1] ?? 0, weight || Number.MIN_VALUE);
  };
  return {
    at,
    share: (cut) => (cut === null ? 1 : ranks.share(countBelow(weights, cut))),
    accepts: (cut) => cut === null || (Number.isFinite(cut) && cut > 0),
  };
}
