//! An embedding's `processing_metadata`: a Python literal, with the keys of the Python tool.

use std::time::{SystemTime, UNIX_EPOCH};

use super::Embed;
use crate::Bird;
use crate::corpus::Corpus;
use crate::names::python_bool;

pub(super) fn describe(stage: &Embed, bird: &Bird, corpus: &Corpus) -> String {
    let was_subsampled = corpus.passed_over > 0;
    let or_none = |value: Option<String>| value.unwrap_or("None".to_owned());
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs());
    let entries = [
        ("original_samples", (corpus.len() + corpus.passed_over).to_string()),
        ("final_samples", corpus.len().to_string()),
        ("was_subsampled", python_bool(was_subsampled).to_owned()),
        ("subsample_seed", or_none(was_subsampled.then(|| stage.seed.to_string()))),
        ("max_samples_limit", or_none(stage.max_samples.map(|limit| limit.to_string()))),
        ("memory_per_worker_gb", or_none(None)),
        ("processing_date", python_text(&iso_time(seconds))),
        ("bird_id", python_text(bird.name())),
    ];
    format!("{{{}}}", entries.map(|(key, value)| format!("'{key}': {value}")).join(", "))
}

/// The Python tool evaluates the metadata, so no name may end its string.
fn python_text(text: &str) -> String {
    let escape = |letter: char| match letter {
        ' '..='~' if !matches!(letter, '\'' | '\\') => letter.to_string(),
        _ => format!("\\U{:08x}", u32::from(letter)),
    };
    format!("'{}'", String::from_iter(text.chars().map(escape)))
}

/// The time in UTC, some seconds after the start of 1970.
fn iso_time(seconds: u64) -> String {
    let is_leap = |year: u64| year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    let (mut year, mut month, mut day) = (1970, 1, seconds / 86_400);
    loop {
        let days = match month {
            2 => 28 + u64::from(is_leap(year)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < days {
            break;
        }
        (year, month, day) = (year + month / 12, month % 12 + 1, day - days);
    }
    let [hour, minute, second] = [seconds / 3600 % 24, seconds / 60 % 60, seconds % 60];
    format!("{year}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}+00:00", day + 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_stays_inside_its_quotes() {
        assert_eq!(super::python_text("o'b\\é"), r"'o\U00000027b\U0000005c\U000000e9'");
    }

    #[test]
    fn dates_know_leap_years() {
        assert_eq!(super::iso_time(951_868_799), "2000-02-29T23:59:59+00:00");
        assert_eq!(super::iso_time(4_107_542_400), "2100-03-01T00:00:00+00:00");
    }
}
