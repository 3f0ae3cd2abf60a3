use types::{Cancelled, InputError, Metric};

/// Why some input cannot be measured or searched. Rows count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the metric {metric} is newer than this library; upgrade it")]
    UnknownMetric { metric: Metric },
    #[error("the Minkowski exponent is {p}; it must be finite and at least 1")]
    Exponent { p: f64 },
    #[error(
        "row {row} (counting from 0) is all zeros, so it has no direction for the cosine \
         distance; remove it or use another metric"
    )]
    ZeroRow { row: usize },
    #[error(
        "the haversine distance needs two columns, latitude and longitude, but there are {dim}"
    )]
    NotGeographic { dim: usize },
    #[error(
        "row {row} (counting from 0) has latitude {value}, outside -90 to 90; \
         give latitude first, then longitude, in degrees"
    )]
    Latitude { row: usize, value: f64 },
    #[error("row {row} (counting from 0) has longitude {value}, outside -360 to 360; give degrees")]
    Longitude { row: usize, value: f64 },
    #[error("new points cannot be placed among precomputed distances; start from coordinates")]
    NoCoordinates,
    #[error("the new points have {found} coordinates, but the known ones have {expected}")]
    Dimension { expected: usize, found: usize },
    #[error(
        "{rows} rows with {neighbours} neighbours each need {:.1} GB of memory, which is more \
         than is free; ask for fewer neighbours, or use fewer rows",
        *bytes as f64 / 1e9
    )]
    OutOfMemory { rows: usize, neighbours: usize, bytes: u64 },
    #[error("the radius is {radius}; it must be 0 or more")]
    Radius { radius: f64 },
    #[error("alpha is {alpha}; it must be above 0")]
    Alpha { alpha: f64 },
    #[error("there are {groups} group numbers for {rows} rows; give one for each row")]
    GroupCount { groups: usize, rows: usize },
    #[error("row {row} (counting from 0) is in group {group}; number the groups below {rows}")]
    Group { row: usize, group: u32, rows: usize },
    #[error(
        "{rows} rows and {distances} distances do not make lists of {k}; give the same number of \
         both, at least 1, for each row"
    )]
    ListShape { k: usize, rows: usize, distances: usize },
    #[error("row {row} (counting from 0) lists row {neighbour} twice; list each neighbour once")]
    RepeatedNeighbour { row: usize, neighbour: usize },
    #[error("the neighbour lists are not those of these {rows} rows among themselves")]
    ForeignNeighbours { rows: usize },
    #[error("{wanted} neighbours are needed, but the lists have {listed}; search for more")]
    TooFewNeighbours { wanted: usize, listed: usize },
    #[error("row {row} (counting from 0) has core distance {value}; it must be 0 or more")]
    CoreDistance { row: usize, value: f64 },
    #[error("edge {edge} (counting from 0) closes a cycle; give a spanning tree or forest")]
    Cycle { edge: usize },
    #[error(
        "edge {edge} (counting from 0) is lighter than the core distance of one of its ends; \
         weigh the edges by mutual reachability"
    )]
    BelowCoreDistance { edge: usize },
    #[error("the recall is {recall}; it must be above 0 and at most 1")]
    Recall { recall: f64 },
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
