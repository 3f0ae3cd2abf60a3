//! What pandas and Arrow say of the columns, in the footer.

use std::collections::HashMap;

use polars_arrow_format::ipc::{Field, Type};
use serde_json::Value;

use super::arrow;
use super::parts::Part;
use crate::table::Declared;

pub(super) const PANDAS_KEY: &str = "pandas";

/// By the path of a column, which also covers those nested in it. Metadata that is garbled is
/// passed over, as the file can be read without it.
pub(super) fn by_path(part: &Part) -> HashMap<Vec<String>, Declared> {
    let mut declared = HashMap::new();
    let schema = part.metadata(arrow::KEY).and_then(arrow::decode).unwrap_or_default();
    add_arrow(&schema.fields.unwrap_or_default(), &[], &mut declared);
    let frame = part.metadata(PANDAS_KEY).and_then(|json| serde_json::from_str(json).ok());
    add_pandas(&frame.unwrap_or_default(), &mut declared);
    declared
}

fn add_arrow(fields: &[Field], parent: &[String], declared: &mut HashMap<Vec<String>, Declared>) {
    for field in fields {
        let path = [parent, field.name.as_slice()].concat();
        let items = field
            .children
            .iter()
            .flatten()
            .filter(|_| !matches!(field.type_, Some(Type::Struct(_))));
        if items.chain([field]).any(|field| matches!(field.type_, Some(Type::Duration(_)))) {
            declared.insert(path, Declared::Time);
        } else if let Some(children) = &field.children {
            add_arrow(children, &path, declared);
        }
    }
}

fn add_pandas(frame: &Value, declared: &mut HashMap<Vec<String>, Declared>) {
    let items = |key: &str| frame[key].as_array().into_iter().flatten();
    for column in items("columns") {
        let Some(name) = column["field_name"].as_str().or(column["name"].as_str()) else {
            continue;
        };
        let dtype = column["numpy_type"].as_str().unwrap_or_default();
        if ["timedelta", "duration", "period"].iter().any(|time| dtype.starts_with(time)) {
            declared.insert(vec![name.to_owned()], Declared::Time);
        } else if column["pandas_type"] == "categorical" {
            declared.insert(vec![name.to_owned()], Declared::Category);
        }
    }
    // A range index is an object here, and has no column.
    let index = items("index_columns").filter_map(Value::as_str);
    declared.extend(index.map(|name| (vec![name.to_owned()], Declared::Index)));
}
