use std::path::Path;
use std::sync::Arc;

use types::{DenseDistances, Input, InputError, Labels, PointBuf, Points, SparseDistances, Values};

use crate::Result;
use crate::location::{Location, file_behind, is_same_file};
use crate::parquet::Parts;
use crate::table::{Cells, Table};

/// What a [`Reader`](crate::Reader) made of a file: points or distances, and the other columns.
///
/// If invalid rows were skipped, everything here is about the rows that were kept, except for the
/// [`table`](Self::table), which has them all.
#[derive(Clone, Debug)]
pub struct Data {
    pub(super) table: Table,
    pub(super) content: Content,
    pub(super) kept: Option<Vec<u32>>,
    pub(super) coordinates: Vec<usize>,
    pub(super) truth: Option<usize>,
    /// The Parquet files that the table was read from, whose columns can be copied as they are.
    pub(crate) parquet: Option<Arc<Parts>>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Points(PointBuf),
    PointsInTable { block: usize },
    Matrix(Cells),
    MatrixInTable { block: usize },
    Sparse(SparseDistances),
}

impl Data {
    /// The number of points.
    pub fn len(&self) -> usize {
        self.kept.as_ref().map_or(self.table.len(), Vec::len)
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What to cluster. For a dense matrix this takes a pass over it, so keep the result.
    pub fn input(&self) -> Input<'_> {
        match (&self.content, self.points(), self.matrix()) {
            (Content::Sparse(list), ..) => list.into(),
            (_, Some(points), _) => points.into(),
            (.., matrix) => matrix
                .and_then(|values| dense(values, self.len()).ok())
                .expect("the matrix was checked when it was read")
                .into(),
        }
    }

    /// The points, unless distances were read.
    pub fn points(&self) -> Option<Points<'_>> {
        match &self.content {
            Content::Points(points) => Some(points.view()),
            Content::PointsInTable { block } => match &self.table.blocks[*block].cells {
                Cells::Points(points) => Some(points.view()),
                _ => None,
            },
            _ => None,
        }
    }

    /// The points alone, unless distances were read.
    pub fn into_points(mut self) -> Option<PointBuf> {
        match self.content {
            Content::Points(points) => Some(points),
            Content::PointsInTable { block } => match self.table.blocks.swap_remove(block).cells {
                Cells::Points(points) => Some(points),
                _ => None,
            },
            _ => None,
        }
    }

    /// The [name](crate::Column::name) of each coordinate.
    pub fn coordinate_names(&self) -> Vec<String> {
        self.coordinates.iter().map(|&index| self.table.column_at(index).name().into()).collect()
    }

    /// Whether the file gave every coordinate a name.
    pub fn has_coordinate_names(&self) -> bool {
        self.coordinates.iter().all(|&index| self.table.fields[index].name.is_some())
    }

    /// The labels in the truth column, or else in one named `label`, `class`, `cluster` or `target`.
    pub fn truth(&self) -> Result<Option<Labels>> {
        let labels = |index| Ok(self.keep(&self.table.column_at(index).labels()?)?.into());
        self.truth.map(labels).transpose()
    }

    /// Whether labels that are read from `path`, out of `column` if that is given, would be the
    /// very [`truth`](Self::truth) of this data, which was read from `input`.
    #[doc(hidden)]
    pub fn has_truth_in(&self, input: &Path, path: &Path, column: Option<&str>) -> bool {
        let location = Location::of_input(path);
        let array = location.array.as_deref().and_then(|name| name.rsplit('/').next());
        let is_truth = |name: &str| self.table.column(name).ok().map(|it| it.index()) == self.truth;
        let is_same_array = || location.array == Location::of_input(input).array;
        is_same_file(&file_behind(input), &file_behind(path))
            && match column {
                Some(name) => is_truth(name),
                None => array.is_none_or(is_truth) || is_same_array(),
            }
    }

    /// A [label](crate::Column::labels) for each point, from any column.
    pub fn labels(&self, column: &str) -> Result<Labels> {
        Ok(self.keep(&self.table.column(column)?.labels()?)?.into())
    }

    /// A finite number for each point, from any column.
    pub fn numbers(&self, column: &str) -> Result<Vec<f64>> {
        self.table.column(column)?.numbers_in((0..self.len()).map(|point| self.input_row(point)))
    }

    /// Every row and column of the file. For a list of pairs, a row for each point and no columns.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The row of the table that a point came from. Panics if there is no such point.
    pub fn input_row(&self, point: usize) -> usize {
        assert!(point < self.len());
        self.kept.as_ref().map_or(point, |kept| kept[point] as usize)
    }

    /// From a value for each row of the table, such as another file's labels, to one for each point.
    pub fn keep<T: Clone>(&self, per_row: &[T]) -> Result<Vec<T>> {
        if per_row.len() != self.table.len() {
            let error = InputError::LabelCount { labels: per_row.len(), rows: self.table.len() };
            return Err(self.table.blame(error));
        }
        Ok((0..self.len()).map(|point| per_row[self.input_row(point)].clone()).collect())
    }

    /// From a value for each point to one for each row of the table, with `fill` in skipped rows.
    /// Panics if there are more values than points.
    pub fn spread<T: Clone>(&self, per_point: &[T], fill: T) -> Vec<T> {
        let mut per_row = vec![fill; self.table.len()];
        for (point, value) in per_point.iter().enumerate() {
            per_row[self.input_row(point)] = value.clone();
        }
        per_row
    }

    /// Keeps only the points numbered in `kept`, which rise, and gives them the coordinates in
    /// `points`, one for each. The others count as skipped rows. Panics if one does not exist.
    #[doc(hidden)]
    #[must_use]
    pub fn with_points(self, kept: &[usize], points: PointBuf) -> Self {
        assert_eq!(kept.len(), points.view().len());
        let kept = kept.iter().map(|&point| self.input_row(point) as u32).collect();
        Self { kept: Some(kept), content: Content::Points(points), ..self }
    }

    pub(super) fn matrix(&self) -> Option<Values<'_>> {
        match &self.content {
            Content::Matrix(cells) => cells.floats(),
            Content::MatrixInTable { block } => self.table.blocks[*block].cells.floats(),
            _ => None,
        }
    }
}

pub(super) fn dense(values: Values<'_>, len: usize) -> Result<DenseDistances<'_>, InputError> {
    match values {
        Values::F32(values) => DenseDistances::new(values, len),
        Values::F64(values) => DenseDistances::new(values, len),
    }
}
