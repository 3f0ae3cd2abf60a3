use std::fmt::Debug;
use std::ops::Deref;

use crate::{Error, FitError, Grid, Parameter, Profile, Setting, Work};

/// A clusterer that a sweep can run. [`Grid::of`] takes one of your own.
///
/// ```
/// use metrics::Score;
/// use sweep::{Algorithm, Data, FitError, Grid, Parameter, ScoreSet, Sweep, Work};
///
/// /// Cuts the first axis into bins.
/// #[derive(Debug)]
/// struct Bins;
///
/// impl Algorithm for Bins {
///     fn name(&self) -> &str {
///         "bins"
///     }
///
///     fn revision(&self) -> u32 {
///         1
///     }
///
///     fn parameters(&self) -> &'static [Parameter] {
///         const { &[Parameter::real("width")] }
///     }
///
///     fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
///         let points = work.data().points();
///         work.fit_each(|setting| {
///             let width = setting.real("width").unwrap_or(1.0);
///             Ok(points.rows().map(|row| (row.get(0) / width) as i32).collect())
///         })
///     }
/// }
///
/// let points = types::PointBuf::new(vec![0.0, 2.0, 10.0, 12.0], 1)?;
/// let data = Data::new("line", points).with_truth(vec![0, 0, 1, 1].into())?;
/// let grid = Grid::of(Bins).axis("width", [1, 5])?;
/// let results = Sweep::new(ScoreSet::new([Score::Ari])).data(data).grid(grid).run()?;
/// assert_eq!(results.rows()[1].scores(), [Some(1.0)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// `examples/own_algorithm.rs` also shares work between settings, and ranks them.
pub trait Algorithm: Debug + Send + Sync {
    /// Its name in tables. A built-in one has it in suites and after `clusterbench cluster` too.
    fn name(&self) -> &str;

    /// Starts at 1. Raise it with every change that can alter the labels or a default, so that a
    /// [`Store`](crate::Store) does not answer with the old rows.
    fn revision(&self) -> u32;

    /// In the order of the columns. The first varies slowest in a grid.
    fn parameters(&self) -> &'static [Parameter];

    /// Gives every setting of `work` the labels that a fit on its own would, and the same each
    /// time.
    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError>;

    /// Whatever else the labels depend on, such as the values of its own fields. Stored rows are
    /// reused only if this is the same. By default there is nothing.
    fn configuration(&self) -> String {
        String::new()
    }

    /// Settings for which this is equal share their costly part, and reach [`Algorithm::fit`]
    /// together. By default nothing is shared.
    fn shared_part(&self, setting: &Setting) -> String {
        setting.to_string()
    }

    /// Fills an empty grid with values that suit the data, for [`Grid::completed`]. By default
    /// every parameter keeps its default.
    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        _ = profile;
        Ok(grid)
    }
}

/// An algorithm, with what only the engine needs to know of it.
#[derive(Debug)]
pub(crate) struct Clusterer {
    algorithm: Box<dyn Algorithm>,
    pub(crate) origin: Origin,
    /// Text that differs whenever the labels for the same data and setting could.
    pub(crate) identity: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    BuiltIn,
    User,
    /// Another tool made the labels, in this time if the user gave it.
    Imported {
        seconds: Option<f64>,
    },
}

impl Clusterer {
    pub(crate) fn new(algorithm: Box<dyn Algorithm>, origin: Origin) -> Self {
        let name = crate::revised(algorithm.name(), algorithm.revision());
        let identity = match origin {
            Origin::BuiltIn => name,
            // The prefix keeps it apart from a built-in one of the same name.
            Origin::User => format!("user {name:?} {}", algorithm.configuration()),
            Origin::Imported { seconds } => {
                format!("imported {} {}", algorithm.configuration(), seconds.unwrap_or(f64::NAN))
            }
        };
        Self { algorithm, origin, identity }
    }

    /// The time to report for labels that took `measured` seconds here.
    pub(crate) fn reported_seconds(&self, measured: f64) -> Option<f64> {
        match self.origin {
            Origin::Imported { seconds } => seconds,
            Origin::BuiltIn | Origin::User => Some(measured),
        }
    }
}

impl Deref for Clusterer {
    type Target = dyn Algorithm;

    fn deref(&self) -> &Self::Target {
        &*self.algorithm
    }
}
