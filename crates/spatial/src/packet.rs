use crate::aligned::Aligned;
use crate::filter;
use crate::index::Storage;
use crate::mask::Mask;
use crate::panel::Panel;
use crate::search::{Hits, Reach};
use crate::tree::Node;
use crate::{Index, Space};

/// Up to a block of queries, laid out to be measured against the boxes and blocks of an index.
pub(crate) struct Packet<'i> {
    index: &'i Index<'i>,
    rows: &'i [u32],
    /// One panel, or two of full width for a filtered index.
    values: Aligned<f64>,
    stride: usize,
    filtered: filter::Queries,
    /// One of the queries, which chooses the way for all of them.
    pub(crate) guide: Vec<f64>,
}

impl<'i> Packet<'i> {
    pub(crate) fn new(index: &'i Index<'i>) -> Self {
        let dim = index.space.dim();
        let values = Aligned::zeroed(Mask::LANES * dim);
        Self {
            index,
            rows: &[],
            values,
            stride: 0,
            filtered: <_>::default(),
            guide: vec![0.0; dim],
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
            self.choose_guide();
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
        self.choose_guide();
    }

    fn choose_guide(&mut self) {
        let panel = Panel::new(&self.values, self.stride, self.guide.len());
        self.guide.iter_mut().enumerate().for_each(|(axis, x)| *x = panel.get(0, axis));
    }

    #[inline]
    fn panel(&self, half: usize) -> Panel<'_> {
        let dim = self.guide.len();
        Panel::new(&self.values[half * self.stride * dim..], self.stride, dim)
    }

    /// Those `queries` that have some of the box of `node` within their reach.
    #[inline]
    pub(crate) fn reaching(&self, queries: Mask, reach: &Reach, node: Node) -> Mask {
        let Some(boxes) = self.index.boxes() else { return queries };
        let of_half = |half: usize| {
            let first = half * Panel::CAPACITY;
            if (queries.0 >> first) as u32 == 0 {
                return 0;
            }
            self.index.kernels.reaching(self.panel(half), &reach[first..], boxes.of(node)).0
                << first
        };
        Mask(of_half(0) | of_half(1)) & queries
    }

    /// Finds the points of `block` within reach of `queries`. Where measuring a pair is costly,
    /// `relevant` gets the chance to narrow down a query's candidates first.
    #[inline]
    pub(crate) fn scan(
        &self,
        queries: Mask,
        reach: &Reach,
        block: usize,
        relevant: impl Fn(usize, Mask) -> Mask,
        hits: &mut Hits,
    ) {
        let Index { tree, storage, kernels, .. } = self.index;
        let occupied = tree.lanes(block);
        match storage {
            Storage::Exact(_, panels) => {
                kernels.scan((self.panel(0), queries), (panels.of(block), occupied), reach, hits);
            }
            Storage::Filtered(_, filter) => {
                let queries = filter.crossing((&self.filtered, queries), block, reach);
                if queries.is_empty() {
                    return hits.clear();
                }
                let found = filter.candidates((&self.filtered, queries), (block, occupied), reach);
                let mut suitors = [Mask::EMPTY; Mask::LANES];
                for query in queries.filter(|query| !found[query].is_empty()).iter() {
                    relevant(query, found[query])
                        .iter()
                        .for_each(|to| suitors[to] |= Mask::of(query));
                }
                self.confirm(&suitors, reach, block, hits);
            }
            Storage::Dense(matrix) => {
                self.look_up(queries, reach, block, hits, &|a, b| matrix.get(a, b));
            }
            Storage::Sparse(list) => {
                self.look_up(queries, reach, block, hits, &|a, b| list.get(a, b))
            }
        }
    }

    /// Measures each point of `block` against its `suitors` among the queries.
    fn confirm(&self, suitors: &[Mask; Mask::LANES], reach: &Reach, block: usize, hits: &mut Hits) {
        let Index { space, tree, kernels, .. } = self.index;
        let rows = &tree.rows()[tree.block(block)];
        let courted = tree.lanes(block).filter(|target| !suitors[target].is_empty());
        let mut targets = courted.iter();
        hits.clear();
        space.for_each_row(courted.iter().map(|target| rows[target]), |_, point| {
            let target = targets.next().expect("a lane for each row");
            let first_half = suitors[target] & Mask::below(Panel::CAPACITY);
            for (half, queries) in
                [first_half, suitors[target] - first_half].into_iter().enumerate()
            {
                if !queries.is_empty() {
                    let reduced = kernels.measure(point, self.panel(half));
                    for query in queries.iter() {
                        hits.offer(query, target, reduced[query % Panel::CAPACITY], reach);
                    }
                }
            }
        });
    }

    fn look_up(
        &self,
        queries: Mask,
        reach: &Reach,
        block: usize,
        hits: &mut Hits,
        distance: &impl Fn(usize, usize) -> f64,
    ) {
        hits.clear();
        for query in queries.iter() {
            for (target, row) in self.index.tree.block(block).enumerate() {
                hits.offer(query, target, distance(self.rows[query] as usize, row), reach);
            }
        }
    }
}
