use std::fmt::Arguments;
use std::path::Path;

use types::Monitor;

use super::{Reader, source};
use crate::location::is_standard_stream;
use crate::table::names::{self, Names};
use crate::{Result, Table, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Points,
    Distances,
    Labels,
    Table,
}

/// One use of a [`Reader`] on one file: what the formats' own readers may ask about it.
pub(crate) struct Request<'a> {
    pub(super) reader: &'a Reader,
    pub(super) path: &'a Path,
    purpose: Purpose,
}

impl<'a> Request<'a> {
    pub(super) fn new(reader: &'a Reader, path: &'a Path, purpose: Purpose) -> Self {
        Self { reader, path, purpose }
    }

    pub(super) fn load<T>(&self, finish: impl FnOnce(Table, &Self) -> Result<T>) -> Result<T> {
        if self.purpose != Purpose::Table {
            crate::write::remember_input(self.path);
        }
        source::read(self)
            .and_then(|table| finish(Table { path: self.title().into(), ..table }, self))
            .map_err(|error| error.at(self.title()))
    }

    pub(crate) fn title(&self) -> &Path {
        if is_standard_stream(self.path) { "standard input".as_ref() } else { self.path }
    }

    pub(crate) fn text_options(&self) -> &text::Options {
        &self.reader.text
    }

    pub(crate) fn monitor(&self) -> &Monitor {
        &self.reader.monitor
    }

    pub(crate) fn skips_invalid(&self) -> bool {
        self.reader.skip_invalid && matches!(self.purpose, Purpose::Points | Purpose::Table)
    }

    pub(crate) fn wants_points(&self) -> bool {
        self.purpose == Purpose::Points
    }

    pub(crate) fn wants_labels(&self) -> bool {
        self.purpose == Purpose::Labels
    }

    /// Whether it is left to the reader which columns are coordinates.
    pub(crate) fn guesses_coordinates(&self) -> bool {
        self.wants_points() && self.reader.columns.is_empty()
    }

    /// Whether labels would be read from a column of this name.
    pub(crate) fn may_hold_labels(&self, name: &str) -> bool {
        let wanted = self.reader.truth_column.as_ref();
        wanted.map_or(names::means_label(name), |wanted| wanted.eq_ignore_ascii_case(name))
    }

    /// Which columns may end up as coordinates, going by their names alone. This lets a reader
    /// fail before a long pass, and lay the numbers out so that they need not be copied.
    pub(crate) fn possible_coordinates(&self, names: &[Option<&str>]) -> Result<Vec<bool>> {
        if matches!(self.purpose, Purpose::Labels | Purpose::Table) {
            return Ok(vec![false; names.len()]);
        }
        let lookup = Names::new(names.iter().copied());
        let is_plain = |name| !names::means_label(name) && !names::means_identifier(name);
        let mut possible: Vec<_> = names.iter().map(|name| name.is_none_or(is_plain)).collect();
        self.set_aside(&lookup)?.into_iter().for_each(|index| possible[index] = false);
        let chosen = match self.chosen(&lookup) {
            Err(_) if self.reader.columns_may_be_nameless => None,
            chosen => chosen?,
        };
        if let Some(chosen) = chosen {
            possible.fill(false);
            chosen.into_iter().for_each(|index| possible[index] = true);
        }
        Ok(possible)
    }

    /// The coordinates, if the caller has named them.
    pub(super) fn chosen(&self, names: &Names<'_>) -> Result<Option<Vec<usize>>> {
        let groups = self.reader.columns.iter().map(|wanted| names.find_several(wanted));
        let chosen = groups.collect::<Result<Vec<_>>>()?.concat();
        Ok(Some(chosen).filter(|chosen| !chosen.is_empty()))
    }

    pub(super) fn set_aside(&self, names: &Names<'_>) -> Result<Vec<usize>> {
        let Reader { truth_column, set_aside, numbers_set_aside, .. } = self.reader;
        let all = truth_column.iter().chain(set_aside).chain(numbers_set_aside);
        all.map(|wanted| names.find(wanted)).collect()
    }

    pub(crate) fn note(&self, message: Arguments<'_>) {
        log::info!("{}: {message}", self.title().display());
    }

    pub(crate) fn warn(&self, message: Arguments<'_>) {
        log::warn!("{}: {message}", self.title().display());
    }
}
