use std::sync::Arc;

use types::Labels;

use crate::algorithm::{Clusterer, Origin};
use crate::algorithms::{self, Imported};
use crate::{Algorithm, Error, Parameter, Profile, SEED, Setting, Value};

/// The most rows that one sweep may have, over all its data sets, settings and seeds.
pub const MAX_SWEEP_ROWS: usize = 1_000_000;

/// An algorithm, and every combination of some values for its parameters.
///
/// ```
/// let grid = sweep::Grid::new("dbscan")?.axis("eps", [0.1, 0.2])?.axis("min_samples", 2..=4)?;
/// assert_eq!(grid.settings()[1].to_string(), "eps=0.1 min_samples=3");
/// # Ok::<(), sweep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid {
    pub(crate) algorithm: Arc<Clusterer>,
    /// The values of each of the algorithm's parameters; none where it keeps its default.
    axes: Vec<Vec<Value>>,
}

impl Grid {
    /// The grid that holds only the default setting of one of [`algorithm_names`].
    ///
    /// [`algorithm_names`]: crate::algorithm_names
    pub fn new(algorithm: &str) -> Result<Self, Error> {
        algorithms::find(algorithm).map(Self::empty)
    }

    /// The grid that holds only the default setting of an algorithm of your own.
    pub fn of(algorithm: impl Algorithm + 'static) -> Self {
        Self::empty(Arc::new(Clusterer::new(Box::new(algorithm), Origin::User)))
    }

    /// The grid whose one row has the `labels` that another `tool` made, in its own time if that is
    /// known. It is for one data set: see [`Sweep::data_with`](crate::Sweep::data_with).
    pub fn imported(tool: impl Into<String>, labels: Labels, seconds: Option<f64>) -> Self {
        let imported = Box::new(Imported { tool: tool.into(), labels });
        Self::empty(Arc::new(Clusterer::new(imported, Origin::Imported { seconds })))
    }

    fn empty(algorithm: Arc<Clusterer>) -> Self {
        Self { axes: vec![Vec::new(); algorithm.parameters().len()], algorithm }
    }

    /// Sets the values to try for one parameter.
    ///
    /// A value of the wrong kind is refused here. One that is out of range, which may depend on the
    /// data, makes a failed row.
    pub fn axis<V: Into<Value>>(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Result<Self, Error> {
        let algorithm = self.algorithm.name().to_owned();
        let parameters = self.algorithm.parameters();
        let Some(at) = parameters.iter().position(|known| known.name == name) else {
            let known = parameters.iter().map(|known| known.name).collect::<Vec<_>>().join(", ");
            return Err(Error::UnknownParameter { algorithm, name: name.to_owned(), known });
        };
        let Parameter { name, kind } = parameters[at];
        let refuse = |found: String| Error::ParameterValue {
            algorithm: algorithm.clone(),
            name,
            found,
            expected: kind.to_string(),
        };
        self.axes[at] = (values.into_iter().take(MAX_SWEEP_ROWS + 1).map(V::into))
            .map(|value| kind.accept(&value).ok_or_else(|| refuse(format!("`{value}`"))))
            .collect::<Result<_, _>>()?;
        if self.axes[at].is_empty() {
            return Err(refuse("an empty list".to_owned()));
        }
        if self.size() > MAX_SWEEP_ROWS {
            return Err(Error::TooManyRows);
        }
        Ok(self)
    }

    /// Repeats each setting for each seed, if the algorithm takes one and none is set yet.
    pub(crate) fn seeded(self, seeds: &[u64]) -> Result<Self, Error> {
        let mut axes = self.algorithm.parameters().iter().zip(&self.axes);
        if axes.any(|(parameter, values)| parameter.name == SEED && values.is_empty()) {
            self.axis(SEED, seeds.iter().copied())
        } else {
            Ok(self)
        }
    }

    /// Gives the main parameters that have no values yet some that suit the data.
    pub fn completed(&self, profile: &Profile) -> Result<Self, Error> {
        let mut grid = self.algorithm.suggest(Self::empty(self.algorithm.clone()), profile)?;
        for (suggested, given) in grid.axes.iter_mut().zip(&self.axes) {
            if !given.is_empty() {
                suggested.clone_from(given);
            }
        }
        Ok(grid)
    }

    /// The algorithm's name.
    pub fn algorithm(&self) -> &str {
        self.algorithm.name()
    }

    /// Text that differs whenever the algorithm's labels for the same data and setting could. It is
    /// what a [`Store`](crate::Store) knows the algorithm by.
    pub fn identity(&self) -> &str {
        &self.algorithm.identity
    }

    /// The parameters that have values.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &'static str> {
        let axes = self.algorithm.parameters().iter().zip(&self.axes);
        axes.filter(|(_, values)| !values.is_empty()).map(|(parameter, _)| parameter.name)
    }

    /// The number of settings.
    pub fn size(&self) -> usize {
        self.axes.iter().fold(1, |size, values| size.saturating_mul(values.len().max(1)))
    }

    /// Every setting. Parameters are in the algorithm's own order, and the last varies fastest.
    pub fn settings(&self) -> Vec<Setting> {
        let axes = self.algorithm.parameters().iter().zip(&self.axes);
        axes.filter(|(_, values)| !values.is_empty()).fold(
            vec![Setting::default()],
            |settings, (Parameter { name, .. }, values)| {
                (settings.iter())
                    .flat_map(|setting| values.iter().map(|value| setting.with(name, value)))
                    .collect()
            },
        )
    }
}
