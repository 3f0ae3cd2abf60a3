//! The arrays of an HDF5 file, with what AnnData's and MATLAB's conventions say of them.

use super::{File, Kind, Link, damaged, pandas};
use crate::Result;
use crate::array::{self, Array, Container, Entry, EntryKind, Status, is_within, join, parent};
use crate::table::{Cells, Declared, Texts};

impl Container for File {
    fn entries(&mut self) -> Result<Vec<Entry>> {
        let mut entries: Vec<_> = self.names().iter().map(|name| self.entry(name)).collect();
        for (name, link) in &self.links {
            match (link, self.names().binary_search(name)) {
                (Link::Soft, Ok(at)) => entries[at].status = Status::Alias,
                (Link::Soft, Err(_)) => entries.extend(self.entries_behind(name)),
                (Link::External(target), _) => {
                    let error = super::in_another_file(target.as_deref()).in_array(name);
                    entries.push(Entry::unreadable(name, None, "link to another file", error));
                }
            }
        }
        self.attempt(|| {
            array::mark_sparse(&mut entries);
            pandas::mark_frames(self, &mut entries);
            self.mark_anndata(&mut entries);
            Ok(entries)
        })
    }

    fn load(&mut self, entry: &Entry) -> Result<Array> {
        let shape = entry.shape.clone().unwrap_or_default();
        match entry.kind {
            EntryKind::Records => self.attempt(|| pandas::read_frame(self, &entry.name)),
            EntryKind::Categories => {
                let mut array = Array::plain(shape, self.categories(&entry.name)?);
                array.parts[0].declared = Some(Declared::Category);
                Ok(array)
            }
            _ => Ok(Array::plain(shape, self.array(&entry.name)?.cells()?)),
        }
    }
}

impl File {
    fn entry(&self, name: &str) -> Entry {
        let array = match self.array(name) {
            Ok(array) => array,
            Err(error) => return Entry::unreadable(name, None, "not read", error),
        };
        let kind = match array.about.kind {
            Kind::Text => EntryKind::Text,
            Kind::Other => {
                let error = super::neither_numbers_nor_text().in_array(name);
                EntryKind::Unreadable("records or objects", error)
            }
            _ => EntryKind::Numbers,
        };
        let mut entry = Entry::new(name, Some(array.shape().to_vec()), kind);
        if let Ok(Some(class)) = self.attempt(|| Ok(array.dataset.attribute("MATLAB_class"))) {
            let is_empty = array.dataset.has_attribute("MATLAB_empty").unwrap_or(false);
            mark_matlab(&mut entry, is_empty || class == "char");
        }
        entry
    }

    /// The backends list no arrays under a link to a group, so those of every group are tried.
    fn entries_behind(&self, link: &str) -> Vec<Entry> {
        let mut leaves: Vec<_> =
            self.names().iter().filter_map(|it| it.rsplit('/').next()).collect();
        leaves.sort_unstable();
        leaves.dedup();
        let names = leaves.into_iter().map(|leaf| join(link, leaf));
        let names = names.filter(|name| self.array(name).is_ok());
        names.map(|name| Entry { status: Status::Alias, ..self.entry(&name) }).collect()
    }

    /// AnnData's data is `X`. The columns of `obs` describe its rows, as they do those of `layers`
    /// and `obsm`.
    fn mark_anndata(&self, entries: &mut Vec<Entry>) {
        let has = |group| entries.iter().any(|entry| is_within(&entry.name, group));
        let is_declared =
            self.attribute("encoding-type").is_ok_and(|it| it.is_some_and(|it| it == "anndata"));
        if !(is_declared || has("obs") && has("var") && entries.iter().any(|it| it.name == "X")) {
            return;
        }
        let codes = entries.iter().filter(|entry| entry.leaf() == "codes");
        let categorical = |codes: &Entry| {
            let name = parent(&codes.name);
            let is_whole = self.contains(&self.categories_of(name));
            is_whole.then(|| Entry::new(name, codes.shape.clone(), EntryKind::Categories))
        };
        let categorical: Vec<_> = codes.filter_map(categorical).collect();
        entries.retain(|entry| !categorical.iter().any(|it| is_within(&entry.name, &it.name)));
        entries.extend(categorical);
        for entry in entries {
            if entry.name == "X" || matches!(&entry.group[..], "layers" | "obsm" | "raw") {
                entry.group = "obs".to_owned();
            }
            entry.status = match &entry.name[..] {
                "X" => Status::Main,
                _ if entry.group == "obs" || is_within(&entry.name, "obsm") => entry.status,
                _ => Status::Auxiliary,
            };
        }
    }

    /// Text that may have gaps is a group, with the text in `values`.
    fn categories_of(&self, group: &str) -> String {
        let plain = join(group, "categories");
        if self.contains(&plain) { plain } else { join(&plain, "values") }
    }

    /// A code of −1 is a missing value.
    fn categories(&self, group: &str) -> Result<Cells> {
        let categories = self.array(&self.categories_of(group))?;
        let (count, names) = (categories.rows(), categories.cells()?);
        let codes = self.array(&join(group, "codes"))?.read::<i64>()?;
        if codes.iter().any(|&code| code >= count as i64) || categories.shape().len() != 1 {
            return Err(damaged("a code has no category").in_array(group));
        }
        let name = |&code| usize::try_from(code).map_or("".into(), |at| names.get(at).text());
        Texts::collect(codes.iter().map(name)).map(Cells::Texts)
    }
}

/// MATLAB stores columns first, and has no arrays of fewer than two axes.
fn mark_matlab(entry: &mut Entry, holds_no_numbers: bool) {
    match entry.shape.as_deref() {
        Some([1, 1]) => entry.shape = Some(Vec::new()),
        Some(&[1, len] | &[len, 1]) => entry.shape = Some(vec![len]),
        _ => entry.is_column_major = true,
    }
    // The contents of cell arrays and objects are kept under `#refs#` and `#subsystem#`.
    if holds_no_numbers || entry.name.starts_with('#') {
        entry.status = Status::Auxiliary;
    }
}
