//! A block of queries, and the way to measure it against each kind of index.

use crate::aligned::Aligned;
use crate::filter;
use crate::index::Storage;
use crate::kernel::Scan;
use crate::mask::Mask;
use crate::panel::Panel;
use crate::search::{Hits, Radii};
use crate::tree::Node;
use crate::{Index, Space};

/// Up to a block of queries, laid out to be measured against the boxes and blocks of an index.
pub(crate) struct QueryBlock<'i> {
    index: &'i Index<'i>,
    rows: &'i [u32],
    /// One panel, or two of full width for a filtered index.
    values: Aligned<f64>,
    stride: usize,
    filtered: filter::Queries,
    /// The first query. It decides for all of them which child of a node is the nearer.
    pub(crate) first: Vec<f64>,
}

impl<'i> QueryBlock<'i> {
    pub(crate) fn new(index: &'i Index<'i>) -> Self {
        let dim = index.space.dim();
        let values = Aligned::zeroed(Mask::LANES * dim);
        Self {
            index,
            rows: &[],
            values,
            stride: 0,
            filtered: <_>::default(),
            first: vec![0.0; dim],
        }
    }

    /// Takes one of the index's own blocks as the queries.
    pub(crate) fn load_block(&mut self, block: usize) {
        let Index { space, tree, storage, .. } = self.index;
        self.rows = &tree.rows()[tree.block(block)];
        if let Storage::Exact(_, panels) = storage {
            let panel = panels.of(block);
            self.values[..panel.values.len()].copy_from_slice(panel.values);
            self.stride = panel.stride;
            self.copy_first();
        } else {
            self.load(space, self.rows, Some(block));
        }
    }

    /// Takes some rows of any space with the index's metric and dimension as the queries.
    pub(crate) fn load_rows(&mut self, space: &Space<'_>, rows: &[u32]) {
        self.load(space, rows, None);
    }

    fn load(&mut self, space: &Space<'_>, rows: &[u32], block: Option<usize>) {
        self.stride = Panel::stride_for(rows.len());
        if let Storage::Filtered(_, filter) = &self.index.storage {
            filter.load(&mut self.filtered, space, rows, block);
            self.stride = Panel::CAPACITY;
        }
        for (half, rows) in rows.chunks(Panel::CAPACITY).enumerate() {
            let values = &mut self.values[half * self.stride * space.dim()..];
            Panel::fill(values, self.stride, space, rows);
        }
        self.copy_first();
    }

    fn copy_first(&mut self) {
        let panel = Panel::new(&self.values, self.stride, self.first.len());
        self.first.iter_mut().enumerate().for_each(|(axis, x)| *x = panel.get(0, axis));
    }

    #[inline]
    fn panel(&self, half: usize) -> Panel<'_> {
        let dim = self.first.len();
        Panel::new(&self.values[half * self.stride * dim..], self.stride, dim)
    }

    /// Those `queries` that have some of the box of `node` within their radius.
    #[inline]
    pub(crate) fn test_box(&self, queries: Mask, radii: &Radii, node: Node) -> Mask {
        let Some(boxes) = self.index.boxes() else { return queries };
        let of_half = |half: usize| {
            let lane = half * Panel::CAPACITY;
            if (queries.0 >> lane) as u32 == 0 {
                return 0;
            }
            self.index.kernels.test_box(self.panel(half), &radii[lane..], boxes.of(node)).0 << lane
        };
        Mask(of_half(0) | of_half(1)) & queries
    }

    /// Finds the points of `block` within the radius of `queries`. Where measuring a pair is
    /// costly, `relevant` gets the chance to narrow down a query's candidates first.
    #[inline]
    pub(crate) fn scan(
        &self,
        queries: Mask,
        radii: &Radii,
        block: usize,
        relevant: impl Fn(usize, Mask) -> Mask,
        hits: &mut Hits,
    ) {
        let Index { tree, storage, kernels, .. } = self.index;
        let occupied = tree.lanes(block);
        match storage {
            Storage::Exact(_, panels) => {
                let scan = Scan { queries: self.panel(0), active: queries, occupied, radii, hits };
                kernels.scan(panels.of(block), scan);
            }
            Storage::Filtered(_, filter) => {
                let queries = filter.within_block_bound(&self.filtered, queries, block, radii);
                if queries.is_empty() {
                    return hits.clear();
                }
                let found = filter.candidates(&self.filtered, queries, block, occupied, radii);
                let mut candidates = [Mask::EMPTY; Mask::LANES];
                for query in queries.filter(|query| !found[query].is_empty()).iter() {
                    relevant(query, found[query])
                        .iter()
                        .for_each(|to| candidates[to] |= Mask::of(query));
                }
                self.verify(&candidates, radii, block, hits);
            }
            Storage::Dense(matrix) => {
                self.look_up(queries, radii, block, hits, &|a, b| matrix.get(a, b));
            }
            Storage::Sparse(list) => {
                self.look_up(queries, radii, block, hits, &|a, b| list.get(a, b))
            }
        }
    }

    /// Measures each point of `block` against the queries that it is a candidate for.
    fn verify(
        &self,
        candidates: &[Mask; Mask::LANES],
        radii: &Radii,
        block: usize,
        hits: &mut Hits,
    ) {
        let Index { space, tree, kernels, .. } = self.index;
        let rows = &tree.rows()[tree.block(block)];
        let wanted = tree.lanes(block).filter(|target| !candidates[target].is_empty());
        let mut targets = wanted.iter();
        hits.clear();
        space.for_each_row(wanted.iter().map(|target| rows[target]), |_, point| {
            let target = targets.next().expect("a lane for each row");
            let first_half = candidates[target] & Mask::below(Panel::CAPACITY);
            for (half, queries) in
                [first_half, candidates[target] - first_half].into_iter().enumerate()
            {
                if !queries.is_empty() {
                    let reduced = kernels.measure(point, self.panel(half));
                    for query in queries.iter() {
                        hits.offer(query, target, reduced[query % Panel::CAPACITY], radii);
                    }
                }
            }
        });
    }

    fn look_up(
        &self,
        queries: Mask,
        radii: &Radii,
        block: usize,
        hits: &mut Hits,
        distance: &impl Fn(usize, usize) -> f64,
    ) {
        hits.clear();
        for query in queries.iter() {
            for (target, row) in self.index.tree.block(block).enumerate() {
                hits.offer(query, target, distance(self.rows[query] as usize, row), radii);
            }
        }
    }
}
