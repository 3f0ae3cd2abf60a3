//! New columns beside those of a Parquet table, whose chunks are copied without being decoded. So
//! they keep their types and values, whatever those are.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use parquet::column::writer::ColumnCloseResult;
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::{ColumnChunkMetaData, KeyValue};
use parquet::schema::types::{ColumnDescPtr, Type, TypePtr};
use serde_json::Value;

use super::arrow;
use super::declared::PANDAS_KEY;
use super::parts::Parts;
use super::write::{Writer, flat_field, unwritable, write_column};
use crate::output::OutputFile;
use crate::table::{Vector, VectorType};

/// The columns of a file that starts with `before`, goes on with the input's, and ends in `after`.
pub(crate) struct Extended<'a> {
    pub parts: &'a Parts,
    pub before: Vec<(String, VectorType)>,
    /// What each of the input's [fields](Parts::field_names) is called in the copy.
    pub names: Vec<String>,
    pub after: Vec<(String, VectorType)>,
}

impl Parts {
    /// The names of the outermost columns, unless the chunks cannot be copied: the parts differ in
    /// their types, or have changed since they were read.
    pub(crate) fn field_names(&self) -> Option<Vec<&str>> {
        let fields = self.first().schema().root_schema().get_fields();
        let mut parts = self.iter();
        parts
            .all(|part| part.schema().root_schema().get_fields() == fields && part.open().is_ok())
            .then(|| fields.iter().map(|field| field.name()).collect())
    }
}

impl Extended<'_> {
    /// `vector` gives some rows of a new column, by its position among the new ones.
    pub(crate) fn write<'v>(
        &self,
        output: OutputFile,
        vector: impl Fn(usize, Range<usize>) -> Vector<'v>,
    ) -> io::Result<OutputFile> {
        let write = || {
            let mut file = Writer::with_schema(output, self.fields()?, Some(self.metadata()))?;
            let leaves = file.0.schema_descr().columns()[self.before.len()..].to_vec();
            let mut rows = 0..0;
            for part in self.parts.iter() {
                let input = part.open().map_err(|error| ParquetError::External(error.into()))?;
                for stored in part.footer.row_groups().iter().filter(|it| it.num_rows() > 0) {
                    rows = rows.end..rows.end + stored.num_rows() as usize;
                    let mut group = file.0.next_row_group()?;
                    for column in 0..self.before.len() {
                        write_column(&mut group, vector(column, rows.clone()))?;
                    }
                    for (chunk, leaf) in stored.columns().iter().zip(&leaves) {
                        group.append_column(&*input, as_written(chunk, leaf, rows.len())?)?;
                    }
                    for column in (self.before.len()..).take(self.after.len()) {
                        write_column(&mut group, vector(column, rows.clone()))?;
                    }
                    group.close()?;
                }
            }
            Ok(file)
        };
        write().map_err(unwritable)?.finish()
    }

    fn stored_fields(&self) -> &[TypePtr] {
        self.parts.first().schema().root_schema().get_fields()
    }

    fn fields(&self) -> Result<Vec<TypePtr>> {
        let new = |(name, cells): &(String, _)| flat_field(name, *cells);
        let kept =
            self.stored_fields().iter().zip(&self.names).map(|(field, name)| renamed(field, name));
        self.before.iter().map(new).chain(kept).chain(self.after.iter().map(new)).collect()
    }

    /// Arrow's and pandas' accounts of the columns are brought up to date. Spark's and Avro's
    /// would hide the new columns, and are left out.
    fn metadata(&self) -> Vec<KeyValue> {
        let entries = self.parts.first().footer.file_metadata().key_value_metadata();
        let update = |KeyValue { key, value }: &KeyValue| {
            let value = match &key[..] {
                arrow::KEY => self.arrow_schema(value.as_deref()?)?,
                PANDAS_KEY => self.pandas_frame(value.as_deref()?)?,
                _ if key.starts_with("org.apache.spark.sql") || key.contains("avro") => {
                    return None;
                }
                _ => value.clone()?,
            };
            Some(KeyValue::new(key.clone(), value))
        };
        entries.into_iter().flatten().filter_map(update).collect()
    }

    fn arrow_schema(&self, text: &str) -> Option<String> {
        let mut schema = arrow::decode(text)?;
        let mut kept = schema.fields.filter(|fields| fields.len() == self.names.len())?;
        kept.iter_mut().zip(&self.names).for_each(|(field, name)| field.name = Some(name.clone()));
        let new = |(name, cells): &(String, _)| arrow::field(name, *cells);
        let (before, after) = (self.before.iter().map(new), self.after.iter().map(new));
        schema.fields = Some(before.chain(kept).chain(after).collect());
        for entry in schema.custom_metadata.iter_mut().flatten() {
            if entry.key.as_deref() == Some(PANDAS_KEY) {
                entry.value = Some(self.pandas_frame(entry.value.as_deref()?)?);
            }
        }
        Some(arrow::encode(schema))
    }

    fn pandas_frame(&self, json: &str) -> Option<String> {
        let mut frame: Value = serde_json::from_str(json).ok()?;
        let rename = |value: &mut Value| {
            let stored = self.stored_fields().iter().position(|field| *value == field.name());
            if let Some(at) = stored {
                *value = self.names[at].clone().into();
            }
        };
        frame.get_mut("index_columns")?.as_array_mut()?.iter_mut().for_each(rename);
        for column in frame.get_mut("columns")?.as_array_mut()? {
            for key in ["name", "field_name"] {
                column.get_mut(key).into_iter().for_each(rename);
            }
        }
        // It may say that all names are numbers or tuples, which ours are not.
        frame["column_indexes"] = Value::Array(Vec::new());
        Some(frame.to_string())
    }
}

fn renamed(field: &TypePtr, name: &str) -> Result<TypePtr> {
    if field.name() == name {
        return Ok(Arc::clone(field));
    }
    let about = field.get_basic_info();
    let (logical, id) = (about.logical_type_ref().cloned(), about.has_id().then(|| about.id()));
    let renamed = match &**field {
        &Type::PrimitiveType { physical_type, type_length, scale, precision, .. } => {
            Type::primitive_type_builder(name, physical_type)
                .with_length(type_length)
                .with_scale(scale)
                .with_precision(precision)
                .with_repetition(about.repetition())
                .with_converted_type(about.converted_type())
                .with_logical_type(logical)
                .with_id(id)
                .build()
        }
        Type::GroupType { fields, .. } => Type::group_type_builder(name)
            .with_fields(fields.clone())
            .with_repetition(about.repetition())
            .with_converted_type(about.converted_type())
            .with_logical_type(logical)
            .with_id(id)
            .build(),
    };
    renamed.map(Arc::new)
}

/// A stored chunk as a writer would have closed it. Its statistics are left out, as those of old
/// writers can be in another order than our footer declares.
fn as_written(
    chunk: &ColumnChunkMetaData,
    leaf: &ColumnDescPtr,
    rows: usize,
) -> Result<ColumnCloseResult> {
    let metadata = ColumnChunkMetaData::builder(Arc::clone(leaf))
        .set_compression(chunk.compression())
        .set_encodings_mask(*chunk.encodings_mask())
        .set_num_values(chunk.num_values())
        .set_total_compressed_size(chunk.compressed_size())
        .set_total_uncompressed_size(chunk.uncompressed_size())
        .set_data_page_offset(chunk.data_page_offset())
        .set_dictionary_page_offset(chunk.dictionary_page_offset())
        .build()?;
    Ok(ColumnCloseResult {
        bytes_written: chunk.compressed_size() as u64,
        rows_written: rows as u64,
        metadata,
        bloom_filter: None,
        column_index: None,
        offset_index: None,
    })
}
