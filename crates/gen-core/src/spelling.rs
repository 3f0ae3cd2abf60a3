//! How settings are spelled. Text and serialised data both pass through [`Value`], so a command
//! line and a configuration file accept the same things.

use std::fmt;
use std::str::FromStr;

use crate::{Connections, CoreCount, Distribution, Distributions, Edition, PerGroup, Start};

/// Some text is not a spelling of the setting asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}, but found `{found}`")]
pub struct ParseError {
    expected: &'static str,
    found: String,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(untagged, expecting = "expected a number, a string or a list"))]
enum Value {
    Count(usize),
    Number(f64),
    Word(String),
    List(Vec<Value>),
}

impl Value {
    fn parse(text: &str) -> Self {
        if text.contains(',') {
            return Self::List(text.split(',').map(Self::parse).collect());
        }
        let text = text.trim();
        let number = text.parse().map(Self::Count).or_else(|_| text.parse().map(Self::Number));
        number.unwrap_or_else(|_| Self::Word(text.to_owned()))
    }

    fn count(&self) -> Option<usize> {
        if let Self::Count(count) = self { Some(*count) } else { None }
    }

    fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { Some(self.count()? as f64) }
    }

    fn word(&self) -> Option<String> {
        if let Self::Word(word) = self { Some(word.to_lowercase()) } else { None }
    }

    fn is_random(&self) -> bool {
        self.word().is_some_and(|word| word == "random")
    }

    /// Reads every item of a list. Anything else counts as a list of one.
    fn items<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        match self {
            Self::List(items) => items.iter().map(read).collect(),
            one => Some(vec![read(one)?]),
        }
    }

    fn list<T>(items: &[T], write: impl Fn(&T) -> Self) -> Self {
        Self::List(items.iter().map(write).collect())
    }
}

impl From<&str> for Value {
    fn from(word: &str) -> Self {
        Self::Word(word.to_owned())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::List(items) => {
                items.iter().map(Self::to_string).collect::<Vec<_>>().join(",").fmt(f)
            }
        }
    }
}

trait Spelled: Sized {
    const EXPECTED: &str;

    fn read(value: &Value) -> Option<Self>;

    fn write(&self) -> Value;

    fn from_value(value: &Value) -> Result<Self, ParseError> {
        Self::read(value)
            .ok_or_else(|| ParseError { expected: Self::EXPECTED, found: value.to_string() })
    }
}

impl Spelled for Edition {
    const EXPECTED: &str = "current or paper";

    fn read(value: &Value) -> Option<Self> {
        match value.word()?.as_str() {
            "current" => Some(Self::Current),
            "paper" => Some(Self::Paper),
            _ => None,
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Current => "current".into(),
            Self::Paper => "paper".into(),
        }
    }
}

impl Spelled for PerGroup {
    const EXPECTED: &str = "a number, a list of numbers or random";

    fn read(value: &Value) -> Option<Self> {
        if value.is_random() {
            return Some(Self::Random);
        }
        value.number().map(Self::All).or_else(|| value.items(Value::number).map(Self::Each))
    }

    fn write(&self) -> Value {
        match self {
            Self::All(number) => Value::Number(*number),
            Self::Each(numbers) => Value::list(numbers, |&number| Value::Number(number)),
            Self::Random => "random".into(),
        }
    }
}

impl Spelled for CoreCount {
    const EXPECTED: &str = "a whole number or a list of them";

    fn read(value: &Value) -> Option<Self> {
        value.count().map(Self::Total).or_else(|| value.items(Value::count).map(Self::Each))
    }

    fn write(&self) -> Value {
        match self {
            Self::Total(count) => Value::Count(*count),
            Self::Each(counts) => Value::list(counts, |&count| Value::Count(count)),
        }
    }
}

impl Spelled for Connections {
    const EXPECTED: &str = "a count, or a list of pairs of clusters such as 0;1";

    fn read(value: &Value) -> Option<Self> {
        let pair = |value: &Value| {
            let word = value.word()?;
            let (from, to) = word.split_once(';')?;
            Some((from.trim().parse().ok()?, to.trim().parse().ok()?))
        };
        value.count().map(Self::Random).or_else(|| value.items(pair).map(Self::Pairs))
    }

    fn write(&self) -> Value {
        match self {
            Self::Random(count) => Value::Count(*count),
            Self::Pairs(pairs) => Value::list(pairs, |(a, b)| Value::Word(format!("{a};{b}"))),
        }
    }
}

impl Spelled for Distribution {
    const EXPECTED: &str = "uniform, paper, gaussian, studentt or a number of degrees of freedom";

    fn read(value: &Value) -> Option<Self> {
        match value.word().as_deref() {
            Some("uniform") => Some(Self::Uniform),
            Some("paper") => Some(Self::Paper),
            Some("gaussian") => Some(Self::Gaussian),
            Some("studentt" | "tdist") => Some(Self::StudentT(2.0)),
            _ => value.number().map(Self::StudentT),
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Uniform => "uniform".into(),
            Self::Paper => "paper".into(),
            Self::Gaussian => "gaussian".into(),
            Self::StudentT(degrees) => Value::Number(*degrees),
        }
    }
}

impl Spelled for Distributions {
    const EXPECTED: &str =
        "uniform, paper, gaussian, studentt, a number of degrees of freedom, or a list of these";

    fn read(value: &Value) -> Option<Self> {
        let all = Distribution::read(value).map(Self::All);
        all.or_else(|| value.items(Distribution::read).map(Self::Each))
    }

    fn write(&self) -> Value {
        match self {
            Self::All(distribution) => distribution.write(),
            Self::Each(distributions) => Value::list(distributions, Distribution::write),
        }
    }
}

impl Spelled for Start {
    const EXPECTED: &str = "a list of coordinates or random";

    fn read(value: &Value) -> Option<Self> {
        if value.is_random() {
            Some(Self::Random)
        } else {
            value.items(Value::number).map(Self::At)
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::At(position) => Value::list(position, |&number| Value::Number(number)),
            Self::Random => "random".into(),
        }
    }
}

macro_rules! spell {
    ($($type:ty),*) => {$(
        impl FromStr for $type {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                Self::from_value(&Value::parse(text))
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.write().fmt(f)
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.write().serialize(serializer)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_value(&Value::deserialize(deserializer)?).map_err(serde::de::Error::custom)
            }
        }
    )*};
}

spell!(Edition, PerGroup, CoreCount, Connections, Distribution, Distributions, Start);
