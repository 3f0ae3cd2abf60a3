//! The three ways to write a parameter's values: one value, a list, or a range.

use serde::Deserialize;
use sweep::spacing::{geometric, significant};
use toml::Value as Toml;

use crate::{Error, MAX_SWEEP_ROWS, Value};

/// Few enough digits that three steps of 0.1 make 0.3.
const DIGITS: usize = 14;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Range {
    from: f64,
    to: f64,
    step: Option<f64>,
    count: Option<usize>,
    #[serde(default)]
    log: bool,
}

impl Range {
    fn values(&self) -> Result<Vec<f64>, String> {
        let Self { from, to, step, count, log } = *self;
        if !(from <= to && (to - from).is_finite()) {
            return Err("a range needs finite ends, with `from` not above `to`".to_owned());
        }
        let (count, step) = match (count, step) {
            (Some(count), None) => (count, (to - from) / count.saturating_sub(1).max(1) as f64),
            (None, step) if !log && step.is_none_or(|step| step > 0.0 && step.is_finite()) => {
                let step = step.unwrap_or(1.0);
                ((significant((to - from) / step, DIGITS - 2) + 1.0) as usize, step)
            }
            _ => {
                return Err(
                    "give a range a `step` above 0, or a `count`; `log` needs the latter".into()
                );
            }
        };
        if count > MAX_SWEEP_ROWS {
            return Err(Error::TooManyRows.to_string());
        }
        if log && from <= 0.0 {
            return Err("a range with `log` must start above 0".to_owned());
        }
        Ok(match log {
            true => geometric(from, to, count).map(|value| significant(value, 6)).collect(),
            false => (0..count).map(|at| significant(from + at as f64 * step, DIGITS)).collect(),
        })
    }
}

/// Spells out a range, and makes a list of a single value. Whole numbers come out as integers.
pub(super) fn list(written: Toml) -> Result<Vec<Toml>, String> {
    let number = |value: f64| match value as i64 {
        whole if whole as f64 == value => Toml::Integer(whole),
        _ => Toml::Float(value),
    };
    match written {
        Toml::Array(values) => Ok(values),
        Toml::Table(range) => {
            let range: Range = range.try_into().map_err(|error| error.message().to_owned())?;
            Ok(range.values()?.into_iter().map(number).collect())
        }
        value => Ok(vec![value]),
    }
}

pub(super) fn values(written: Toml) -> Result<Vec<Value>, String> {
    let value = |written| match written {
        Toml::Boolean(flag) => Ok(flag.into()),
        Toml::Integer(whole) => Ok(whole.into()),
        Toml::Float(real) => Ok(real.into()),
        Toml::String(word) => Ok(Value::Word(word)),
        other => Err(format!("a list holds numbers or words, not a {}", other.type_str())),
    };
    list(written)?.into_iter().map(value).collect()
}
