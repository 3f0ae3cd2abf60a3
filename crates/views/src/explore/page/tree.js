// The hierarchy that a list of edges makes. Edge number t makes node number t.

const NONE = -1;

class Tree {
  constructor(length, ends, weights) {
    const top = weights.length;
    this.length = length;
    this.ends = ends;
    this.weights = weights;
    // One more node, `top`, stands above the roots and the lone points.
    this.top = top;
    this.parents = new Int32Array(top).fill(top);
    this.sizes = new Int32Array(top + 1).fill(length);
    this.homes = new Int32Array(length).fill(top);

    const sets = new Sets(length);
    const nodeOfSet = new Int32Array(length).fill(NONE);
    for (let node = 0; node < top; node++) {
      const pair = [sets.find(ends[2 * node]), sets.find(ends[2 * node + 1])];
      for (const set of pair) {
        if (nodeOfSet[set] === NONE) this.homes[set] = node;
        else this.parents[nodeOfSet[set]] = node;
      }
      const union = sets.join(...pair);
      nodeOfSet[union] = node;
      this.sizes[node] = sets.sizes[union];
    }
  }

  // For each point, the highest node above it that `allows` accepts, or NONE. A node that is not
  // `open` ends the climb.
  owners(open, allows) {
    const owners = new Int32Array(this.top + 1).fill(NONE);
    for (let node = this.top - 1; node >= 0; node--) {
      if (!open(node)) continue;
      const above = owners[this.parents[node]];
      owners[node] = above === NONE && allows(node) ? node : above;
    }
    return this.homes.map((home) => owners[home]);
  }

  // Numbers the owners from 0 in the order of their lowest rows, as the command does.
  clustering(owners) {
    const labelOf = new Int32Array(this.top + 1).fill(NONE);
    const [nodes, sizes] = [[], []];
    const labels = owners.map((owner) => {
      if (owner === NONE) return NONE;
      if (labelOf[owner] === NONE) {
        labelOf[owner] = nodes.push(owner) - 1;
        sizes.push(0);
      }
      sizes[labelOf[owner]]++;
      return labelOf[owner];
    });
    return { labels, nodes, sizes };
  }
}

// Disjoint sets of numbers, joined by size with paths halved.
class Sets {
  constructor(length) {
    this.links = new Int32Array(length).map((_, member) => member);
    this.sizes = new Int32Array(length).fill(1);
  }

  find(member) {
    const links = this.links;
    while (links[member] !== member) member = links[member] = links[links[member]];
    return member;
  }

  // Takes two different sets, as `find` gives them, and returns their union.
  join(a, b) {
    const large = this.sizes[a] < this.sizes[b] ? b : a;
    const small = a + b - large;
    this.links[small] = large;
    this.sizes[large] += this.sizes[small];
    return large;
  }
}
