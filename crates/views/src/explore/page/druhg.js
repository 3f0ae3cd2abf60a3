// DRUHG's labels, as `Tree::relabel` in the crate `druhg` gives them.

// An edge counts as heavier than the chosen one from this ratio on.
const HEAVIER = 1.0001;

class Method {
  name = "DRUHG";
  excluded = new Set();

  constructor(tree, { clusters, min_size, max_size }) {
    this.tree = tree;
    this.isCluster = decode(clusters, Uint8Array);
    this.low = new Slider("min-size", "Smallest cluster", sizeScale(1, tree.length), min_size);
    this.high = new Slider("max-size", "Largest cluster", sizeScale(2, tree.length), max_size);
    this.edge = new Slider("edge", "Heaviest edge", edgeScale(tree.weights), null);
    this.fix = new Switch("fix-outliers", "Give noise to the clusters", false);
    this.controls = [this.low, this.high, this.edge, this.fix];

    // The two ends of the range push each other along.
    this.low.element.oninput = () => this.high.set(Math.max(this.low.value, this.high.value));
    this.high.element.oninput = () => this.low.set(Math.min(this.low.value, this.high.value));

    const groups = tree.length - tree.top;
    if (groups > 1) {
      this.note =
        `The points fall into ${count(groups)} separated groups, and none of them is reported ` +
        "whole. Make the page with --connect to test the groups too.";
    }
  }

  select() {
    const { tree, isCluster, excluded } = this;
    const { sizes, weights } = tree;
    const [low, high, edge] = [this.low.value, this.high.value, this.edge.value];
    const heaviest = edge === null ? Infinity : HEAVIER * weights[edge];
    const least = low > tree.length ? 0 : low;
    const owners = tree.owners(
      (node) => weights[node] <= heaviest,
      (node) => isCluster[node] && sizes[node] >= least && sizes[node] <= high && !excluded.has(node),
    );
    if (this.fix.value) adoptNoise(owners, tree.ends);
    this.edge.remark.textContent =
      edge === null ? "Clusters may span any edge" : `Edge number ${edge} weighs ${rounded(weights[edge])}`;

    const flags = ["--size-range", `${low},${high}`];
    if (edge !== null) flags.push("--edge", edge);
    if (excluded.size > 0) flags.push("--exclude", [...excluded].join(","));
    if (this.fix.value) flags.push("--fix-outliers");
    return { owners, flags, holds: (edge) => weights[edge] <= heaviest };
  }
}

// The numbers of the edges in order of weight, and then none.
function edgeScale(weights) {
  const order = new Int32Array(weights.length).map((_, edge) => edge);
  order.sort((a, b) => weights[a] - weights[b] || a - b);
  const ranks = edgeRanks(order.length);
  return {
    at: (share) => order[ranks.at(share)] ?? null,
    share: (edge) => (edge === null ? 1 : ranks.share(order.indexOf(edge))),
    accepts: (edge) => edge === null || (Number.isInteger(edge) && edge in order),
  };
}

// Replays the edges. Noise pools with noise, and a pool takes the first owner that it meets.
function adoptNoise(owners, ends) {
  const pools = new Sets(owners.length);
  for (let end = 0; end < ends.length; end += 2) {
    const a = pools.find(ends[end]);
    const b = pools.find(ends[end + 1]);
    if (owners[a] === NONE && owners[b] === NONE) pools.join(a, b);
    else if (owners[a] === NONE) owners[a] = owners[b];
    else if (owners[b] === NONE) owners[b] = owners[a];
  }
  for (let row = 0; row < owners.length; row++) owners[row] = owners[pools.find(row)];
}
