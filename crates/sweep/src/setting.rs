//! Parameters, their values, and one choice of them.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The name of the parameter that seeds an algorithm's random draws. An algorithm that has it is
/// run once for each of the sweep's [seeds](crate::Sweep::seeds).
pub const SEED: &str = "seed";

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// A whole number, 0 or more.
    Count(u64),
    /// Any other number.
    Real(f64),
    /// One of several named choices.
    Word(String),
}

impl Value {
    /// The value as a number, if it is one.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Real(real) => Some(real),
            Self::Flag(_) | Self::Word(_) => None,
        }
    }
}

/// Numbers print in the shortest form that reads back to the same bits.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Count(count) => count.fmt(f),
            Self::Real(real) if *real == 0.0 || (1e-5..1e15).contains(&real.abs()) => real.fmt(f),
            Self::Real(real) => write!(f, "{real:e}"),
            Self::Word(word) => word.fmt(f),
        }
    }
}

macro_rules! value_from {
    ($($from:ty => $make:expr,)*) => {
        $(impl From<$from> for Value {
            fn from(value: $from) -> Self {
                $make(value)
            }
        })*
    };
}

value_from! {
    bool => Self::Flag,
    u64 => Self::Count,
    usize => |count| Self::Count(count as u64),
    i64 => |whole| u64::try_from(whole).map_or(Self::Real(whole as f64), Self::Count),
    i32 => |whole| Self::from(i64::from(whole)),
    f64 => Self::Real,
    &str => |word: &str| Self::Word(word.to_owned()),
}

/// The values that a parameter can take. Its range is for the algorithm itself to check.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Flag,
    Count,
    Real,
    Word(&'static [&'static str]),
}

impl Kind {
    /// `value` in this kind's own form, so that 1 and 1.0 make the same setting.
    pub(crate) fn accept(self, value: &Value) -> Option<Value> {
        match (self, value) {
            (Self::Flag, Value::Flag(_)) | (Self::Count, Value::Count(_)) => Some(value.clone()),
            (Self::Count, &Value::Real(real)) => {
                (real as u64 as f64 == real).then_some(Value::Count(real as u64))
            }
            (Self::Real, _) => value.number().filter(|real| real.is_finite()).map(Value::Real),
            (Self::Word(words), Value::Word(word)) => {
                words.contains(&word.as_str()).then(|| value.clone())
            }
            _ => None,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => f.write_str("true or false"),
            Self::Count => f.write_str("a whole number, 0 or more"),
            Self::Real => f.write_str("a finite number"),
            Self::Word(words) => write!(f, "one of {}", words.join(", ")),
        }
    }
}

/// A parameter of an [`Algorithm`](crate::Algorithm). Its name is also that of its column.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
}

impl Parameter {
    /// One that is on or off.
    pub const fn flag(name: &'static str) -> Self {
        Self { name, kind: Kind::Flag }
    }

    /// One that is a whole number, 0 or more.
    pub const fn count(name: &'static str) -> Self {
        Self { name, kind: Kind::Count }
    }

    /// One that is a finite number.
    pub const fn real(name: &'static str) -> Self {
        Self { name, kind: Kind::Real }
    }

    /// One that is one of these `words`.
    pub const fn word(name: &'static str, words: &'static [&'static str]) -> Self {
        Self { name, kind: Kind::Word(words) }
    }
}

/// A value for some of an algorithm's parameters. The others keep their defaults.
///
/// It prints as `eps=0.1 min_samples=5`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting(Vec<(&'static str, Value)>);

impl Setting {
    pub(crate) fn with(&self, name: &'static str, value: &Value) -> Self {
        Self(self.0.iter().cloned().chain([(name, value.clone())]).collect())
    }

    /// With these parameters alone.
    #[must_use]
    pub fn only(&self, names: &[&str]) -> Self {
        Self(self.0.iter().filter(|(name, _)| names.contains(name)).cloned().collect())
    }

    /// With all parameters but this one.
    #[must_use]
    pub fn without(&self, name: &str) -> Self {
        Self(self.0.iter().filter(|(other, _)| *other != name).cloned().collect())
    }

    /// The value of a parameter, unless it was left at its default.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find_map(|(other, value)| (other == name).then_some(value))
    }

    /// The parameters that were set, in the algorithm's own order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.0.iter().map(|(name, value)| (*name, value))
    }

    /// Whether a flag is set, and on.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name) == Some(&Value::Flag(true))
    }

    /// The value of a count, if it is set.
    pub fn count(&self, name: &str) -> Option<usize> {
        match self.get(name)? {
            Value::Count(count) => Some(usize::try_from(*count).unwrap_or(usize::MAX)),
            _ => None,
        }
    }

    /// The value of a number, if it is set.
    pub fn real(&self, name: &str) -> Option<f64> {
        self.get(name)?.number()
    }

    /// The value of a word, if it is set.
    pub fn word(&self, name: &str) -> Option<&str> {
        match self.get(name)? {
            Value::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The value of [`SEED`], or 0 if it is not set.
    pub fn seed(&self) -> u64 {
        match self.get(SEED) {
            Some(Value::Count(seed)) => *seed,
            _ => 0,
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> = self.iter().map(|(name, value)| format!("{name}={value}")).collect();
        f.pad(&pairs.join(" "))
    }
}
