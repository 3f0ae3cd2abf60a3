//! A block of queries, and the way to measure it against each kind of index.

use std::borrow::Cow;

use crate::aligned::Aligned;
use crate::cascade::{self, Cascade, Pairs};
use crate::filter;
use crate::index::Storage;
use crate::kernel::{Scan, measure_pairs};
use crate::mask::Mask;
use crate::panel::Panel;
use crate::search::{Hits, Radii};
use crate::tree::Node;
use crate::{Index, Space};

/// From this many queries on, a target is measured against their whole panel.
const MIN_PANEL_QUERIES: usize = 5;

/// Up to a block of queries, laid out to be measured against the boxes and blocks of an index.
pub(crate) struct QueryBlock<'i> {
    index: &'i Index<'i>,
    /// Empty if the queries are not the index's own.
    rows: Cow<'i, [u32]>,
    /// Whether a search takes the blocks in their own order, rather than near ones first.
    is_in_order: bool,
    /// One panel, or two of full width for a filtered index.
    values: Aligned<f64>,
    stride: usize,
    filtered: filter::Queries,
    cascaded: cascade::Queries,
    /// Whether `values` holds the queries. A cascade seldom needs them, so it loads them late.
    has_panels: bool,
    /// Scratch space for measuring single pairs.
    squares: Vec<f64>,
    /// The first query. It decides for all of them which child of a node is the nearer.
    first: Vec<f64>,
}

impl<'i> QueryBlock<'i> {
    pub(crate) fn new(index: &'i Index<'i>) -> Self {
        let dim = index.space.dim();
        let values = Aligned::zeroed(Mask::LANES * dim);
        Self {
            index,
            rows: Cow::Borrowed(&[]),
            is_in_order: false,
            values,
            stride: 0,
            filtered: <_>::default(),
            cascaded: <_>::default(),
            has_panels: false,
            squares: Vec::new(),
            first: vec![0.0; dim],
        }
    }

    /// Takes one of the index's own blocks as the queries.
    pub(crate) fn load_block(&mut self, block: usize) {
        let Index { space, tree, storage, .. } = self.index;
        let rows = &tree.rows()[tree.block(block)];
        (self.rows, self.is_in_order) = (rows.into(), false);
        if let Storage::Exact(_, panels) = storage {
            let panel = panels.of(block);
            self.values[..panel.values.len()].copy_from_slice(panel.values);
            self.stride = panel.stride;
            self.copy_first();
        } else if let Storage::Cascade(cascade) = storage {
            cascade.load(&mut self.cascaded, space, rows, Some(block));
            self.has_panels = false;
        } else {
            self.load(space, rows, Some(block));
        }
    }

    /// Takes any rows of a cascade as the queries, for a search in the order of its blocks.
    pub(crate) fn load_own_rows(&mut self, rows: &[u32], block: Option<usize>) {
        self.cascade().load(&mut self.cascaded, &self.index.space, rows, block);
        (self.rows, self.is_in_order, self.has_panels) = (rows.to_vec().into(), true, false);
    }

    fn cascade(&self) -> &'i Cascade {
        let Storage::Cascade(cascade) = &self.index.storage else { unreachable!("not a cascade") };
        cascade
    }

    /// Takes some rows of any space with the index's metric and dimension as the queries.
    pub(crate) fn load_rows(&mut self, space: &Space<'_>, rows: &[u32]) {
        if let Storage::Cascade(cascade) = &self.index.storage {
            cascade.load(&mut self.cascaded, space, rows, None);
        }
        (self.rows, self.is_in_order) = (Cow::default(), false);
        self.load(space, rows, None);
    }

    fn load(&mut self, space: &Space<'_>, rows: &[u32], block: Option<usize>) {
        self.stride = Panel::stride_for(rows.len());
        if let Storage::Filtered(_, filter) = &self.index.storage {
            filter.load(&mut self.filtered, space, rows, block);
        }
        if self.index.is_all_pairs() {
            self.stride = Panel::CAPACITY;
        }
        self.has_panels = true;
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

    /// The children of `node`, with the one that is likely nearer to the queries first.
    #[inline]
    pub(crate) fn nearer_first(&self, node: Node, children: [Node; 2]) -> [Node; 2] {
        match &self.index.storage {
            Storage::Exact(boxes, _) | Storage::Filtered(boxes, _) => {
                boxes.nearer_first(node, children, &self.first)
            }
            Storage::Cascade(_) if self.is_in_order => children,
            Storage::Cascade(cascade) => cascade.nearer_first(&self.cascaded, children),
            Storage::Dense(_) | Storage::Sparse(_) => children,
        }
    }

    /// Those `queries` that have some of the box of `node` within their radius.
    #[inline]
    pub(crate) fn test_box(&self, queries: Mask, radii: &Radii, node: Node) -> Mask {
        let boxes = match &self.index.storage {
            Storage::Exact(boxes, _) | Storage::Filtered(boxes, _) => boxes,
            Storage::Cascade(cascade) => {
                return cascade.test_box(&self.cascaded, queries, radii, node);
            }
            Storage::Dense(_) | Storage::Sparse(_) => return queries,
        };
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
        &mut self,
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
                hits.clear();
                self.verify(&candidates, radii, block, hits);
            }
            Storage::Cascade(_) => {
                self.sift(
                    Pairs { queries, block, radii, target_radii: None },
                    &relevant,
                    radii,
                    hits,
                );
            }
            Storage::Dense(matrix) => {
                self.look_up(queries, radii, block, hits, &|a, b| matrix.get(a, b));
            }
            Storage::Sparse(list) => {
                self.look_up(queries, radii, block, hits, &|a, b| list.get(a, b))
            }
        }
    }

    /// Measures the `pairs` that the index's cascade does not rule out, and reports those within
    /// `radii`.
    pub(crate) fn sift(
        &mut self,
        pairs: Pairs<'_>,
        relevant: &dyn Fn(usize, Mask) -> Mask,
        radii: &Radii,
        hits: &mut Hits,
    ) {
        let Index { space, tree, .. } = self.index;
        let (mut candidates, mut targets) = ([Mask::EMPTY; Mask::LANES], Mask::EMPTY);
        self.cascade().candidates(&mut self.cascaded, pairs, relevant, &mut |query, found| {
            found.iter().for_each(|target| candidates[target] |= Mask::of(query));
            targets |= found;
        });
        hits.clear();

        // New points are only at hand as panels.
        let (mut lanes, are_own) = (Vec::new(), !self.rows.is_empty());
        let mut needs_panels = false;
        for target in targets.iter() {
            let first_half = candidates[target] & Mask::below(Panel::CAPACITY);
            for queries in [first_half, candidates[target] - first_half] {
                if are_own && queries.len() < MIN_PANEL_QUERIES {
                    lanes.extend(queries.iter().map(|query| (query, target)));
                    candidates[target] -= queries;
                } else {
                    needs_panels = true;
                }
            }
        }
        if !lanes.is_empty() {
            let rows = &tree.rows()[tree.block(pairs.block)];
            let rows = Vec::from_iter(lanes.iter().map(|&(from, to)| [self.rows[from], rows[to]]));
            measure_pairs(space, &rows, &mut self.squares, |place, reduced| {
                hits.offer(lanes[place].0, lanes[place].1, reduced, radii);
            });
        }
        if needs_panels {
            if !self.has_panels {
                self.load(space, &self.rows.clone(), None);
            }
            self.verify(&candidates, radii, pairs.block, hits);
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
