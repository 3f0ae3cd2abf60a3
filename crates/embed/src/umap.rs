use spatial::{Approximate, Neighbours, Space};
use types::{Input, Metric, Monitor, PointBuf};

use crate::curve::Curve;
use crate::duplicates::Groups;
use crate::layout::{self, Schedule};
use crate::{Error, Graph, Search, UmapSettings, init, search};

/// The most rows that count as few, and so are trained for longer.
const FEW_ROWS: usize = 10_000;

/// The epochs of regional training in [`MANY_COMPONENTS`] or more. In fewer, points get in each
/// other's way, and need all the default epochs.
const SHORT_EPOCHS: usize = 100;
const MANY_COMPONENTS: usize = 5;

/// The parameters of UMAP. Their names, meanings and defaults are those of `umap-learn`.
///
/// [`fit`](Self::fit) is [`search`](Self::search), [`graph`](Self::graph) and
/// [`layout`](Self::layout) in a row. Call those to share work between settings.
#[derive(Clone, Debug)]
#[must_use]
pub struct Umap {
    n_neighbors: usize,
    n_components: usize,
    min_dist: f64,
    spread: f64,
    epochs: Option<usize>,
    metric: Metric,
    seed: u64,
    approximate: Option<Approximate>,
    monitor: Monitor,
}

impl Default for Umap {
    fn default() -> Self {
        Self {
            n_neighbors: 15,
            n_components: 2,
            min_dist: 0.1,
            spread: 1.0,
            epochs: None,
            metric: Metric::Euclidean,
            seed: 42,
            approximate: None,
            monitor: Monitor::new(),
        }
    }
}

impl Umap {
    /// The defaults: 15 neighbours, 2 components, `min_dist` 0.1, spread 1 and seed 42.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size of a row's neighbourhood, itself included. More keeps more of the global shape.
    pub fn n_neighbors(self, n_neighbors: usize) -> Self {
        Self { n_neighbors, ..self }
    }

    /// The dimension of the embedding, from 1 to 256.
    pub fn n_components(self, n_components: usize) -> Self {
        Self { n_components, ..self }
    }

    /// How closely the embedding may pack its points, from 0 to the spread.
    pub fn min_dist(self, min_dist: f64) -> Self {
        Self { min_dist, ..self }
    }

    /// The scale of distances in the embedding.
    pub fn spread(self, spread: f64) -> Self {
        Self { spread, ..self }
    }

    /// The length of training, in place of [the default](Self::default_epochs).
    pub fn epochs(self, epochs: impl Into<Option<usize>>) -> Self {
        Self { epochs: epochs.into(), ..self }
    }

    /// The distance between rows of the input. The embedding is always Euclidean.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// The seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Finds the neighbours approximately, where that is faster. Their recall is logged.
    /// Above 10,000 rows, the graph and the training then take faster ways too.
    pub fn approximate(self, approximate: impl Into<Option<Approximate>>) -> Self {
        Self { approximate: approximate.into(), ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The epochs that `rows` rows are trained for: 500 up to 10,000 rows, and 200 above. An
    /// [approximate](Self::approximate) fit in 5 or more components takes 100 in place of 200.
    pub fn default_epochs(rows: usize) -> usize {
        if rows <= FEW_ROWS { 500 } else { 200 }
    }

    /// Whether `rows` rows get regional training, which is faster. It changes a seed's embedding, so
    /// an exact fit never does.
    fn is_regional(&self, rows: usize) -> bool {
        self.approximate.is_some() && rows > FEW_ROWS
    }

    pub(crate) fn settings(&self) -> UmapSettings {
        let Self { metric, n_neighbors, min_dist, spread, seed, .. } = *self;
        let approximate = self.approximate.is_some();
        UmapSettings { metric, n_neighbors, min_dist, spread, seed, approximate }
    }

    /// Fails if a parameter is out of range, whatever the data.
    pub fn check(&self) -> Result<(), Error> {
        let require = |name, value: f64, range: std::ops::RangeInclusive<f64>, allowed| {
            range.contains(&value).then_some(()).ok_or(Error::Parameter { name, value, allowed })
        };
        self.approximate.iter().try_for_each(Approximate::check)?;
        require("n_neighbors", self.n_neighbors as f64, 2.0..=f64::MAX, "at least 2")?;
        require("n_components", self.n_components as f64, 1.0..=256.0, "from 1 to 256")?;
        require("epochs", self.epochs.unwrap_or(1) as f64, 1.0..=1e9, "from 1 to a billion")?;
        require("spread", self.spread, 0.001..=1000.0, "from 0.001 to 1000")?;
        require("min_dist", self.min_dist, 0.0..=self.spread, "from 0 to the spread (1 by default)")
    }

    /// Embeds the rows, as `f32` points in input order. Rows at distance 0 from each other are
    /// embedded as one, and get the same point.
    pub fn fit<'a>(&self, input: impl Into<Input<'a>>) -> Result<PointBuf, Error> {
        let graph = self.graph(&self.search(input)?)?;
        self.layout(&graph)
    }

    /// The only step that reads the data. It fixes the metric and the number of components, and
    /// serves any `n_neighbors` up to this one.
    pub fn search<'a>(&self, input: impl Into<Input<'a>>) -> Result<Search, Error> {
        let space = self.space(input.into())?;
        let (groups, neighbours) =
            search::nearest(&space, self.n_neighbors - 1, self.approximate, &self.monitor)?;
        self.finish_search(&space, groups, neighbours)
    }

    /// As [`search`](Self::search), with `neighbours` from elsewhere, exact or approximate. They
    /// must list at least `n_neighbors` − 1 other rows for each row of `input`, which is still
    /// needed for the first layout.
    ///
    /// ```
    /// use embed::{Neighbours, Points, Umap};
    ///
    /// // Twenty points on a circle, each of which lists the two beside it.
    /// let angles = (0..20).map(|step| f64::from(step) * std::f64::consts::TAU / 20.0);
    /// let values: Vec<f64> = angles.flat_map(|angle| [angle.cos(), angle.sin()]).collect();
    /// let rows: Vec<u32> = (0..20).flat_map(|row| [(row + 1) % 20, (row + 19) % 20]).collect();
    /// let neighbours = Neighbours::new(2, &rows, &[0.313; 40])?;
    ///
    /// let umap = Umap::new().n_neighbors(3);
    /// let search = umap.search_from(Points::new(&values, 2)?, &neighbours)?;
    /// assert_eq!(umap.layout(&umap.graph(&search)?)?.view().len(), 20);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "precomputed_knn")]
    pub fn search_from<'a>(
        &self,
        input: impl Into<Input<'a>>,
        neighbours: &Neighbours,
    ) -> Result<Search, Error> {
        let (space, others) = (self.space(input.into())?, self.n_neighbors - 1);
        neighbours.check(space.len(), others)?;
        let (groups, neighbours) = search::given(&space, neighbours, others, &self.monitor)?;
        self.finish_search(&space, groups, neighbours)
    }

    /// Checks, before any search, that `input` suits the parameters and its graph fits in memory.
    fn space<'a>(&self, input: Input<'a>) -> Result<Space<'a>, Error> {
        self.check()?;
        let (space, n_neighbors) = (Space::new(input, self.metric)?, self.n_neighbors);
        if n_neighbors > space.len() {
            return Err(Error::TooFewRows { n_neighbors, rows: space.len() });
        }
        spatial::check_memory(space.len(), n_neighbors, Graph::BYTES_PER_NEIGHBOUR)?;
        Ok(space)
    }

    fn finish_search(
        &self,
        space: &Space<'_>,
        groups: Groups,
        neighbours: Neighbours,
    ) -> Result<Search, Error> {
        let rows = groups.representatives();
        let rough_layout =
            init::pivot_mds(space, rows, self.n_components, self.seed, &self.monitor)?;
        Ok(Search { n_neighbors: self.n_neighbors, groups, neighbours, rough_layout })
    }

    /// Weighs the edges to the nearest `n_neighbors`. The graph serves any `min_dist`.
    #[doc(alias = "fuzzy_simplicial_set")]
    pub fn graph(&self, search: &Search) -> Result<Graph, Error> {
        self.check()?;
        let (wanted, searched) = (self.n_neighbors, search.n_neighbors);
        if wanted > searched {
            return Err(Error::NarrowSearch { wanted, searched });
        }
        let is_regional = self.is_regional(search.groups.of_row().len());
        Ok(Graph::new(search, wanted, is_regional, &self.monitor)?)
    }

    /// Trains the embedding, with this `min_dist`, spread, seed and number of epochs.
    #[doc(alias = "optimize_layout")]
    pub fn layout(&self, graph: &Graph) -> Result<PointBuf, Error> {
        self.check()?;
        let rows = graph.groups.of_row().len();
        let is_regional = self.is_regional(rows);
        let is_short = is_regional && graph.initial_layout.len() >= MANY_COMPONENTS;
        let epochs = if is_short { SHORT_EPOCHS } else { Self::default_epochs(rows) };
        let schedule = Schedule {
            curve: Curve::fit(self.min_dist, self.spread),
            epochs: self.epochs.unwrap_or(epochs),
            seed: self.seed,
            is_regional,
        };
        let values = layout::train(graph, &schedule, &self.monitor)?;
        Ok(PointBuf::new(values, graph.initial_layout.len())
            .expect("every step is clipped to be finite"))
    }
}
