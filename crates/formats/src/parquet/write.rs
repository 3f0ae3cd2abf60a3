use std::io;
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, FloatType, Int32Type, Int64Type};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::{Type, TypePtr};

use crate::output::OutputFile;
use crate::table::{Vector, VectorType};

/// Writes flat columns without nulls, compressed with Snappy.
pub(crate) struct Writer(pub(super) Box<SerializedFileWriter<OutputFile>>);

impl Writer {
    pub(crate) fn new<'a>(
        output: OutputFile,
        columns: impl Iterator<Item = (&'a String, VectorType)>,
    ) -> io::Result<Self> {
        let fields: Result<_> = columns.map(|(name, cells)| flat_field(name, cells)).collect();
        fields.and_then(|fields| Self::with_schema(output, fields, None)).map_err(unwritable)
    }

    pub(super) fn with_schema(
        output: OutputFile,
        fields: Vec<TypePtr>,
        metadata: Option<Vec<KeyValue>>,
    ) -> Result<Self> {
        let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_key_value_metadata(metadata)
            .build();
        SerializedFileWriter::new(output, schema.into(), properties.into()).map(Box::new).map(Self)
    }

    /// Appends rows, given column by column.
    pub(crate) fn row_group<'a>(
        &mut self,
        mut columns: impl Iterator<Item = Vector<'a>>,
    ) -> io::Result<()> {
        let mut write = || {
            let mut group = self.0.next_row_group()?;
            columns.try_for_each(|vector| write_column(&mut group, vector))?;
            group.close().map(drop)
        };
        write().map_err(unwritable)
    }

    pub(crate) fn finish(mut self) -> io::Result<OutputFile> {
        self.0.flush()?;
        self.0.into_inner().map_err(unwritable)
    }
}

pub(super) fn flat_field(name: &str, cells: VectorType) -> Result<TypePtr> {
    let (physical, logical) = match cells {
        VectorType::I32 => (Physical::INT32, None),
        VectorType::I64 => (Physical::INT64, None),
        VectorType::F32 => (Physical::FLOAT, None),
        VectorType::F64 => (Physical::DOUBLE, None),
        VectorType::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
    };
    let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
    field.with_repetition(Repetition::REQUIRED).build().map(Arc::new)
}

pub(super) fn write_column(
    group: &mut SerializedRowGroupWriter<'_, OutputFile>,
    vector: Vector<'_>,
) -> Result<()> {
    let Some(mut column) = group.next_column()? else { return Ok(()) };
    match vector {
        Vector::I32(all) => column.typed::<Int32Type>().write_batch(&all, None, None),
        Vector::I64(all) => column.typed::<Int64Type>().write_batch(&all, None, None),
        Vector::F32(all) => column.typed::<FloatType>().write_batch(&all, None, None),
        Vector::F64(all) => column.typed::<DoubleType>().write_batch(&all, None, None),
        Vector::Text(all) => {
            let all: Vec<_> = all.iter().map(|it| ByteArray::from(&**it)).collect();
            column.typed::<ByteArrayType>().write_batch(&all, None, None)
        }
    }?;
    column.close()
}

pub(super) fn unwritable(error: ParquetError) -> io::Error {
    match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
        other => io::Error::other(other),
    }
}
