//! One leaf column, from its physical values and levels to cells.

use std::collections::{HashMap, VecDeque};
use std::fs::File;
use std::sync::Arc;

use parquet::basic::{ConvertedType, LogicalType, Type as Physical};
use parquet::column::reader::{get_column_reader, get_typed_column_reader};
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::{ColumnDescriptor, SchemaDescriptor};
use types::Stage;

use super::parts::{Part, Parts};
use super::values::{Meaning, push};
use super::{damaged, declared, unreadable};
use crate::table::{Cell, CellType, Cells, Declared, Texts};
use crate::{Result, limits};

const BATCH_ROWS: usize = 1024;

pub(super) struct Column {
    pub name: String,
    pub cells: Cells,
    /// For a column of lists, the number of cells in each row.
    pub lengths: Option<Vec<usize>>,
    pub declared: Option<Declared>,
    /// Its position among the leaves of each part.
    leaves: Vec<usize>,
}

impl Column {
    /// The columns of the first part, without rows, in types that hold those of all parts.
    pub(super) fn all_of(parts: &Parts) -> Result<Vec<Self>> {
        let first = parts.first().schema();
        let mut leaves = vec![Vec::new(); first.num_columns()];
        for part in parts.iter() {
            let mut by_name = HashMap::<_, VecDeque<_>>::new();
            let key = |about: &ColumnDescriptor| (name_of(about), about.max_rep_level());
            for (leaf, about) in part.schema().columns().iter().enumerate() {
                by_name.entry(key(about)).or_default().push_back(leaf);
            }
            for (about, leaves) in first.columns().iter().zip(&mut leaves) {
                let leaf = by_name.get_mut(&key(about)).and_then(VecDeque::pop_front);
                leaves.push(leaf.ok_or_else(|| parts.mismatch(part, &name_of(about)))?);
            }
            if let Some(extra) = by_name.into_values().flatten().min() {
                return Err(parts.mismatch(part, &name_of(&part.schema().column(extra))));
            }
        }
        let by_path = declared::by_path(parts.first());
        let column = |(leaf, leaves)| {
            let about = first.column(leaf);
            let path = about.path().parts();
            let said = (1..=path.len()).find_map(|len| by_path.get(&path[..len]).copied());
            Self::new(parts, leaves, said.or(is_in_map(first, leaf).then_some(Declared::Map)))
        };
        Ok(leaves.into_iter().enumerate().map(column).collect())
    }

    fn new(parts: &Parts, leaves: Vec<usize>, said: Option<Declared>) -> Self {
        let about = parts.first().schema().column(leaves[0]);
        let all = parts.iter().zip(&leaves).map(|(part, &leaf)| part.schema().column(leaf));
        // A part in which a column has only nulls may give it no type.
        let typed = all.filter(|about| about.logical_type_ref() != Some(&LogicalType::Unknown));
        let types = typed.map(|about| Meaning::of(&about).cells(about.physical_type()));
        let widest = types.reduce(|a, b| match (a.0, b.0) {
            (CellType::Text, _) => a,
            (_, CellType::Text) => b,
            _ if a.0 == b.0 => a,
            _ => (CellType::F64, None),
        });
        let (cell_type, declared) = widest.unwrap_or((CellType::Text, None));
        let is_list = about.max_rep_level() > 0;
        let cells = match cell_type {
            CellType::F32 => Cells::F32(Vec::new()),
            CellType::F64 => Cells::F64(Vec::new()),
            CellType::Integer => Cells::Integers(Vec::new()),
            CellType::Text => Cells::Texts(Texts::default()),
        };
        let (name, lengths) = (name_of(&about), is_list.then(Vec::new));
        Self { name, cells, lengths, declared: said.or(declared), leaves }
    }

    /// Reads its rows in the part at `position`.
    pub(super) fn append(
        &mut self,
        position: usize,
        part: &Part,
        file: &Arc<File>,
        stage: &Stage<'_>,
    ) -> Result<()> {
        let leaf = self.leaves[position];
        let about = part.schema().column(leaf);
        let meaning = Meaning::of(&about);
        let scan = Scan { part, file, leaf, stage, column: self };
        let found = match about.physical_type() {
            Physical::FLOAT => scan.run::<FloatType>(|&x, to| push(to, Some(Cell::F32(x)))),
            Physical::DOUBLE => scan.run::<DoubleType>(|&x, to| push(to, Some(Cell::F64(x)))),
            Physical::BOOLEAN => scan.run::<BoolType>(|&x, to| meaning.push_integer(x.into(), to)),
            Physical::INT32 => scan.run::<Int32Type>(|&x, to| match meaning {
                Meaning::Unsigned => meaning.push_integer(x.cast_unsigned().into(), to),
                _ => meaning.push_integer(x.into(), to),
            }),
            Physical::INT64 => scan.run::<Int64Type>(|&x, to| meaning.push_integer(x, to)),
            Physical::INT96 => {
                scan.run::<Int96Type>(|x, to| meaning.push_integer(x.to_micros(), to))
            }
            Physical::BYTE_ARRAY => {
                scan.run::<ByteArrayType>(|x, to| meaning.push_bytes(x.data(), to))
            }
            Physical::FIXED_LEN_BYTE_ARRAY => {
                scan.run::<FixedLenByteArrayType>(|x, to| meaning.push_bytes(x.data(), to))
            }
        }?;
        match found == part.rows {
            true => Ok(()),
            false => {
                Err(damaged(format!("it claims {} rows, and a column has {found}", part.rows)))
            }
        }
    }
}

fn is_in_map(schema: &SchemaDescriptor, leaf: usize) -> bool {
    let mut node = schema.get_column_root(leaf);
    for name in &schema.column(leaf).path().parts()[1..] {
        let kind = node.get_basic_info().converted_type();
        if matches!(kind, ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE) {
            return true;
        }
        let Some(child) = node.get_fields().iter().find(|it| it.name() == name) else { break };
        node = child;
    }
    false
}

/// The path of a column, without the levels that only spell out a list.
fn name_of(about: &ColumnDescriptor) -> String {
    let is_filler = |part: &str| {
        about.max_rep_level() > 0 && matches!(part, "list" | "element" | "item" | "array" | "bag")
    };
    let parts = about.path().parts().iter().enumerate();
    let kept = parts.filter(|&(depth, part)| depth == 0 || !is_filler(part));
    kept.map(|(_, part)| part.as_str()).collect::<Vec<_>>().join(".")
}

struct Scan<'a> {
    part: &'a Part,
    file: &'a Arc<File>,
    leaf: usize,
    stage: &'a Stage<'a>,
    column: &'a mut Column,
}

impl Scan<'_> {
    /// Hands each value to `take`, marks the missing ones, and returns the number of rows.
    fn run<T: DataType>(self, take: impl Fn(&T::T, &mut Cells) -> Result<()>) -> Result<usize> {
        let Column { cells, lengths, .. } = self.column;
        let about = self.part.schema().column(self.leaf);
        let (has_value, has_cell) = (about.max_def_level(), about.repeated_ancestor_def_level());
        let (mut definitions, mut repetitions, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (mut rows, lists_before) = (0, lengths.as_ref().map_or(0, Vec::len));
        // The chunks of an empty group may have no pages at all.
        for group in self.part.footer.row_groups().iter().filter(|group| group.num_rows() > 0) {
            let (chunk, len) = (group.column(self.leaf), group.num_rows() as usize);
            let pages = SerializedPageReader::new(Arc::clone(self.file), chunk, len, None);
            let reader = get_column_reader(about.clone(), Box::new(pages.map_err(unreadable)?));
            let mut reader = get_typed_column_reader::<T>(reader);
            let mut unread_levels = chunk.num_values() as usize;
            loop {
                definitions.clear();
                repetitions.clear();
                let (defined, repeated) = (Some(&mut definitions), Some(&mut repetitions));
                let (batch_rows, _, levels) = reader
                    .read_records(BATCH_ROWS, defined, repeated, &mut values)
                    .map_err(unreadable)?;
                if levels == 0 {
                    break;
                }
                let too_many = || damaged("a column has more values than it claims");
                unread_levels = unread_levels.checked_sub(levels).ok_or_else(too_many)?;
                let mut values = values.drain(..);
                for level in 0..levels {
                    let definition = definitions.get(level).map_or(has_value, |&found| found);
                    if let Some(lengths) = lengths {
                        if repetitions.get(level) == Some(&0) {
                            limits::push(lengths, 0)?;
                        }
                        let length = lengths.last_mut().ok_or_else(too_many)?;
                        *length += usize::from(definition >= has_cell);
                    }
                    if definition == has_value {
                        take(&values.next().ok_or_else(|| damaged("a value is lost"))?, cells)?;
                    } else if definition >= has_cell {
                        push(cells, None)?;
                    }
                }
                rows += batch_rows;
                self.stage.advance(batch_rows)?;
            }
        }
        Ok(lengths.as_ref().map_or(rows, |lengths| lengths.len() - lists_before))
    }
}
