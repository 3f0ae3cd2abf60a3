use std::sync::Arc;

use super::setting::{SEED, Setting, Value};
use crate::Error;
use crate::algorithms::{self, Algorithm, Profile};

/// The most rows that one sweep may have, over all its data sets, settings and seeds.
pub const MAX_SWEEP_ROWS: usize = 1_000_000;

/// An algorithm, and every combination of some values for its parameters.
///
/// ```
/// let grid = pipeline::Grid::new("dbscan")?.axis("eps", [0.1, 0.2])?.axis("min_samples", 2..=4)?;
/// assert_eq!(grid.settings()[1].to_string(), "eps=0.1 min_samples=3");
/// # Ok::<(), pipeline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid {
    pub(crate) algorithm: Arc<dyn Algorithm>,
    /// The values of each of the algorithm's parameters; none where it keeps its default.
    axes: Vec<Vec<Value>>,
}

impl Grid {
    /// The grid that holds only the default setting of one of [`algorithm_names`].
    ///
    /// [`algorithm_names`]: crate::algorithm_names
    pub fn new(algorithm: &str) -> Result<Self, Error> {
        algorithms::find(algorithm).map(Self::of)
    }

    pub(crate) fn of(algorithm: Arc<dyn Algorithm>) -> Self {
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
        let Some(at) = parameters.iter().position(|(known, _)| *known == name) else {
            let known = parameters.iter().map(|(known, _)| *known).collect::<Vec<_>>().join(", ");
            return Err(Error::UnknownParameter { algorithm, name: name.to_owned(), known });
        };
        let (name, kind) = parameters[at];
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
        if axes.any(|((name, _), values)| *name == SEED && values.is_empty()) {
            self.axis(SEED, seeds.iter().copied())
        } else {
            Ok(self)
        }
    }

    /// Gives the main parameters that have no values yet some that suit the data.
    pub(crate) fn completed(&self, profile: &Profile) -> Result<Self, Error> {
        let mut grid = self.algorithm.suggest(Self::of(self.algorithm.clone()), profile)?;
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

    /// The parameters that have values.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &'static str> {
        let axes = self.algorithm.parameters().iter().zip(&self.axes);
        axes.filter(|(_, values)| !values.is_empty()).map(|((name, _), _)| *name)
    }

    pub(crate) fn size(&self) -> usize {
        self.axes.iter().fold(1, |size, values| size.saturating_mul(values.len().max(1)))
    }

    /// Every setting. Parameters are in the algorithm's own order, and the last varies fastest.
    pub fn settings(&self) -> Vec<Setting> {
        let axes = self.algorithm.parameters().iter().zip(&self.axes);
        axes.filter(|(_, values)| !values.is_empty()).fold(
            vec![Setting::default()],
            |settings, ((name, _), values)| {
                (settings.iter())
                    .flat_map(|setting| values.iter().map(|value| setting.with(name, value)))
                    .collect()
            },
        )
    }
}
