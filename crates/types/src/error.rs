use crate::MAX_ROWS;

/// Why some numbers are not valid input. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum InputError {
    #[error("the points have no coordinates; give at least one column")]
    NoColumns,
    #[error("{values} values do not fill whole rows of {dim}; check the number of columns")]
    PartialRow { values: usize, dim: usize },
    #[error("{rows} rows are more than the limit of {MAX_ROWS}")]
    TooManyRows { rows: usize },
    #[error(
        "row {row}, column {column} (counting from 0) is {value}; remove the row or fill it in"
    )]
    NotFinite { row: usize, column: usize, value: f64 },
    #[error("each point's coordinates must lie side by side in memory; make a row-major copy")]
    NotRowMajor,
    #[error("a distance matrix must be square, but this has {values} values in {columns} columns")]
    NotSquare { values: usize, columns: usize },
    #[error("the distance from row {a} to row {b} is {value}; distances must be 0 or more")]
    NotADistance { a: usize, b: usize, value: f64 },
    #[error("rows {a} and {b} are both {there} and {back} apart; distances must be symmetric")]
    Asymmetric { a: usize, b: usize, there: f64, back: f64 },
    #[error("a distance names row {row}, but there are only {rows} rows, counted from 0")]
    UnknownRow { row: usize, rows: usize },
    #[error("there are {labels} labels for {rows} rows; give one label for each row")]
    LabelCount { labels: usize, rows: usize },
}
