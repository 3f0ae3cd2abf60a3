//! Arrow's schema, which its writers store in the footer to say what Parquet's types cannot.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use polars_arrow_format::ipc::planus::{Builder, ReadAsRoot};
use polars_arrow_format::ipc::{
    Field, FieldRef, FloatingPoint, Int, Message, MessageHeader, MessageHeaderRef, MessageRef,
    MetadataVersion, Precision, Schema, Type, Utf8,
};

use crate::table::VectorType;

pub(super) const KEY: &str = "ARROW:schema";

/// A message starts with this, and then with its length.
const CONTINUATION: [u8; 4] = [0xff; 4];
const MAX_DEPTH: usize = 64;

pub(super) fn decode(text: &str) -> Option<Schema> {
    let bytes = BASE64.decode(text).ok()?;
    let message = bytes.strip_prefix(&CONTINUATION).unwrap_or(&bytes).get(4..)?;
    let header = MessageRef::read_as_root(message).ok()?.header().ok()??;
    let MessageHeaderRef::Schema(schema) = header else { return None };
    // Fields can share their children and names, so a small message could unfold without bound.
    let mut budget = bytes.len().saturating_mul(16);
    let mut fields = schema.fields().ok()??.into_iter();
    fields.try_for_each(|field| spend(field.ok()?, MAX_DEPTH, &mut budget))?;
    schema.try_into().ok()
}

/// `None` if the field is deeper than `depth`, or its copy larger than `budget`.
fn spend(field: FieldRef<'_>, depth: usize, budget: &mut usize) -> Option<()> {
    let mut size = 16 + field.name().ok()?.map_or(0, str::len);
    for entry in field.custom_metadata().ok()?.into_iter().flatten() {
        let entry = entry.ok()?;
        size += 16
            + [entry.key().ok()?, entry.value().ok()?]
                .into_iter()
                .flatten()
                .map(str::len)
                .sum::<usize>();
    }
    *budget = budget.checked_sub(size)?;
    let mut children = field.children().ok()?.into_iter().flatten();
    children.try_for_each(|child| spend(child.ok()?, depth.checked_sub(1)?, budget))
}

pub(super) fn encode(schema: Schema) -> String {
    let header = Some(MessageHeader::Schema(Box::new(schema)));
    let message = Message { version: MetadataVersion::V5, header, ..Message::default() };
    let mut bytes = Builder::new().finish(&message, None).to_vec();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    BASE64.encode([&CONTINUATION, &(bytes.len() as u32).to_le_bytes(), &bytes[..]].concat())
}

/// A flat column without nulls.
pub(super) fn field(name: &str, cells: VectorType) -> Field {
    let integer = |bit_width| Type::Int(Box::new(Int { bit_width, is_signed: true }));
    let float = |precision| Type::FloatingPoint(Box::new(FloatingPoint { precision }));
    let type_ = Some(match cells {
        VectorType::I32 => integer(32),
        VectorType::I64 => integer(64),
        VectorType::F32 => float(Precision::Single),
        VectorType::F64 => float(Precision::Double),
        VectorType::Text => Type::Utf8(Box::new(Utf8 {})),
    });
    Field { name: Some(name.to_owned()), type_, children: Some(Vec::new()), ..Field::default() }
}
