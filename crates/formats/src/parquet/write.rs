use std::io;
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, FloatType, Int32Type, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;

use crate::OutputFile;
use crate::write::{Vector, VectorType};

/// Writes flat columns without nulls, compressed with Snappy.
pub(crate) struct Writer(Box<SerializedFileWriter<OutputFile>>);

impl Writer {
    pub(crate) fn new<'a>(
        output: OutputFile,
        columns: impl Iterator<Item = (&'a String, VectorType)>,
    ) -> io::Result<Self> {
        let field = |(name, cells): (&String, _)| {
            let (physical, logical) = match cells {
                VectorType::I32 => (Physical::INT32, None),
                VectorType::I64 => (Physical::INT64, None),
                VectorType::F32 => (Physical::FLOAT, None),
                VectorType::F64 => (Physical::DOUBLE, None),
                VectorType::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
            };
            let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
            field.with_repetition(Repetition::REQUIRED).build().map(Arc::new)
        };
        let start = || {
            let fields = columns.map(field).collect::<Result<_, _>>()?;
            let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
            let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
            SerializedFileWriter::new(output, schema.into(), properties.build().into())
        };
        start().map(Box::new).map(Self).map_err(unwritable)
    }

    /// Appends rows, given column by column.
    pub(crate) fn row_group<'a>(
        &mut self,
        columns: impl Iterator<Item = Vector<'a>>,
    ) -> io::Result<()> {
        let write = || {
            let mut group = self.0.next_row_group()?;
            for vector in columns {
                let Some(mut column) = group.next_column()? else { break };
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
                column.close()?;
            }
            group.close().map(drop)
        };
        write().map_err(unwritable)
    }

    pub(crate) fn finish(mut self) -> io::Result<OutputFile> {
        self.0.flush()?;
        self.0.into_inner().map_err(unwritable)
    }
}

fn unwritable(error: ParquetError) -> io::Error {
    match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
        other => io::Error::other(other),
    }
}
