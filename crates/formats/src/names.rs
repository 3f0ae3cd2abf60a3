//! Finding columns by what users call them, and what a name says about its column.

use std::collections::HashMap;

use crate::error::{listed, quoted};
use crate::{ErrorKind, Result};

/// The names of a table's columns.
pub(crate) struct Names<'a> {
    all: Vec<Option<&'a str>>,
    by_folded_name: HashMap<String, Vec<usize>>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(names: impl IntoIterator<Item = Option<&'a str>>) -> Self {
        let all: Vec<_> = names.into_iter().collect();
        let mut by_folded_name = HashMap::<_, Vec<_>>::new();
        for (index, name) in all.iter().enumerate() {
            if let Some(name) = name {
                by_folded_name.entry(fold(name)).or_default().push(index);
            }
        }
        Self { all, by_folded_name }
    }

    /// One column. A name holds over `last` and over a position.
    pub(crate) fn find(&self, wanted: &str) -> Result<usize> {
        let folded = fold(wanted);
        if let Some(alike) = self.by_folded_name.get(&folded) {
            let exact: Vec<_> = alike.iter().filter(|&&at| self.all[at] == Some(wanted)).collect();
            return match (&alike[..], &exact[..]) {
                (&[index], _) | (_, &[&index]) => Ok(index),
                _ => Err(ErrorKind::Ambiguous.because(format!(
                    "several columns are named {}; give one of their positions instead: {}",
                    quoted(wanted),
                    listed(alike.iter().map(usize::to_string))
                ))),
            };
        }
        let is_nameless = |&index: &usize| self.all.get(index) == Some(&None);
        let position = match folded.strip_prefix('x') {
            Some(digits) => digits.parse().ok().filter(is_nameless),
            None if folded == "last" => self.all.len().checked_sub(1),
            None => folded.parse().ok().filter(|&index| index < self.all.len()),
        };
        position.ok_or_else(|| {
            let last = self.all.len().saturating_sub(1);
            let names = match listed(self.all.iter().flatten().map(|name| quoted(name))) {
                none if none.is_empty() => "the columns have no names, so give".to_owned(),
                names => format!("give one of {names}, or"),
            };
            ErrorKind::Missing.because(format!(
                "there is no column {}; {names} a position from 0 to {last}",
                quoted(wanted)
            ))
        })
    }

    /// One column, those of a range such as `2-5`, or those that a list column was spread over.
    pub(crate) fn find_several(&self, wanted: &str) -> Result<Vec<usize>> {
        self.find(wanted).map(|index| vec![index]).or_else(|error| {
            let spread: Vec<_> =
                (0..).map_while(|item| self.find(&format!("{wanted}_{item}")).ok()).collect();
            let range = wanted.split_once('-').map(|(from, to)| (self.find(from), self.find(to)));
            match range {
                _ if !spread.is_empty() => Ok(spread),
                Some((Ok(from), Ok(to))) if from <= to => Ok((from..=to).collect()),
                _ => Err(error),
            }
        })
    }
}

fn fold(name: &str) -> String {
    name.trim().to_lowercase()
}

/// Whether a column of this name holds cluster labels.
pub(crate) fn means_label(name: &str) -> bool {
    matches!(
        fold(name).replace(['-', ' '], "_").as_str(),
        "label" | "labels" | "class" | "cluster" | "cluster_id" | "target"
    )
}

/// Whether an array of this name is the points, where there are several to choose from.
pub(crate) fn means_points(name: &str) -> bool {
    matches!(fold(name).as_str(), "points" | "data" | "x" | "features" | "embedding" | "embeddings")
}

/// Whether a column of lists with this name is the points.
pub(crate) fn means_embedding(name: &str) -> bool {
    const WORDS: [&str; 12] = [
        "coordinates",
        "coords",
        "emb",
        "embedding",
        "embeddings",
        "feature",
        "features",
        "latent",
        "points",
        "vec",
        "vector",
        "vectors",
    ];
    has_word(name, &WORDS)
}

/// Whether a column of this name is one that our commands write after `label`.
pub(crate) fn means_result(name: &str) -> bool {
    matches!(name, "core" | "probability" | "outlier_score" | "node")
        || name.strip_prefix("alternative_").is_some_and(|rank| rank.parse::<u32>().is_ok())
}

/// Whether a column of this name identifies its rows. `Unnamed: 0` is pandas' index, read back.
pub(crate) fn means_identifier(name: &str) -> bool {
    let (folded, words) = (fold(name), words(name));
    let is_id = |word: Option<&String>| word.is_some_and(|word| word == "id");
    is_id(words.first())
        || is_id(words.last())
        || matches!(folded.as_str(), "index" | "idx" | "#" | "rownames" | "level_0")
        || folded.starts_with("unnamed: 0")
        || folded.starts_with("__index_level_")
        || folded == "__null_dask_index__"
}

/// Whether a name such as `objid` may be that of identifiers, as `humid` and `lipid` are not.
pub(crate) fn may_mean_identifier(name: &str) -> bool {
    const WORDS: [&str; 10] =
        ["acid", "bid", "grid", "humid", "lipid", "mid", "oid", "paid", "solid", "uid"];
    let is_word = |last: &String| match last.as_str() {
        "oid" | "uid" | "uuid" | "guid" | "geoid" => false,
        _ => WORDS.iter().any(|word| last.ends_with(word)),
    };
    words(name).last().is_some_and(|last| last.ends_with("id") && !is_word(last))
}

/// Whether a column of this name holds times.
pub(crate) fn means_time(name: &str) -> bool {
    has_word(name, &["t", "ts", "time", "timestamp", "date", "datetime", "epoch", "ns"])
}

pub(crate) fn means_latitude(name: &str) -> bool {
    has_word(name, &["lat", "lats", "latitude", "latitudes", "latitud", "breite"])
}

pub(crate) fn means_longitude(name: &str) -> bool {
    has_word(name, &["lon", "lons", "lng", "long", "longitude", "longitudes", "longitud", "länge"])
}

/// Whether a cell like this nearly always heads a column.
pub(crate) fn is_telling_heading(cell: &str) -> bool {
    means_label(cell) || matches!(fold(cell).as_str(), "id" | "name" | "index")
}

/// Whether a cell like this often heads a column of names.
pub(crate) fn is_usual_heading(cell: &str) -> bool {
    const WORDS: [&str; 20] = [
        "category", "city", "code", "country", "date", "entity", "gene", "group", "id", "item",
        "name", "product", "region", "sample", "site", "species", "state", "station", "time",
        "type",
    ];
    !cell.contains(|letter: char| letter.is_ascii_digit()) && has_word(cell, &WORDS)
}

fn has_word(name: &str, among: &[&str]) -> bool {
    words(name).iter().any(|word| among.contains(&word.trim_end_matches(char::is_numeric)))
}

/// The words of `user_id`, `userId` or `IDNumber`, in lower case.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<_> = name.chars().collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let follows_lower = at > 0 && letters[at - 1].is_lowercase();
        let leads_lower = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (follows_lower || leads_lower) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Sorts as people count, with `part.2` before `part.10`.
pub(crate) fn natural_order(name: &str) -> impl Ord + use<> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| match run[0].is_ascii_digit() {
        true => {
            let digits: Vec<_> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (false, digits.len(), digits)
        }
        false => (true, 0, run.to_vec()),
    };
    (runs.map(key).collect::<Vec<_>>(), name.to_owned())
}

/// Whether a row with this in a cell sums up the rows above it.
pub(crate) fn means_summary(cell: &str) -> bool {
    matches!(
        fold(cell).trim_end_matches(':'),
        "total" | "totals" | "grand total" | "sum" | "mean" | "average"
    )
}

/// Whether a column of this name is an axis, even if its values count the rows.
pub(crate) fn means_axis(name: &str) -> bool {
    let folded = fold(name);
    matches!(folded.trim_end_matches(|letter: char| letter.is_ascii_digit()), "x" | "y" | "z")
}

/// Whether two columns of these names hold the ends of pairs.
pub(crate) fn mean_pair(first: &str, second: &str) -> bool {
    matches!(
        (fold(first).as_str(), fold(second).as_str()),
        ("i", "j") | ("row", "col" | "column") | ("from", "to") | ("source", "target") | ("u", "v")
    )
}
