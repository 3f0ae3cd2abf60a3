//! Files of several named arrays, and which of them make the table.

use super::Request;
use super::arrays::{self, Array};
use crate::error::{listed, quoted};
use crate::table::names;
use crate::{ErrorKind, Result, Table};

/// An `.npz` or HDF5 file.
pub(crate) trait Bundle {
    /// Every array, with its outline or the reason why it cannot be read.
    fn outlines(&mut self) -> Vec<(String, Result<Outline>)>;

    fn load(&mut self, name: &str) -> Result<Array>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Scalar,
    Vector { rows: usize },
    Matrix,
}

impl Outline {
    pub(crate) fn of(shape: &[usize]) -> Self {
        match *shape {
            [] => Self::Scalar,
            [rows] => Self::Vector { rows },
            _ => Self::Matrix,
        }
    }
}

/// The table is one array with the vectors beside it, or else all the vectors side by side.
pub(crate) fn read(
    bundle: &mut impl Bundle,
    wanted: Option<&str>,
    request: &Request<'_>,
) -> Result<Table> {
    let mut all = bundle.outlines();
    // Shorter first, so that `x2` comes before `x10`.
    all.sort_by_cached_key(|(name, _)| {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (!names::means_label(leaf(name)), stem.to_owned(), name.len(), name.clone())
    });
    let wanted = wanted.unwrap_or_default().trim_matches('/');
    let main = match all.iter().find(|(name, _)| name == wanted) {
        Some((name, _)) => name,
        None => match pick(&all, wanted, request)? {
            Pick::Array(name) => name,
            Pick::Columns { names, rows } => {
                let mut table = Table::with_rows(rows);
                names.into_iter().try_for_each(|name| append(&mut table, bundle, name))?;
                return Ok(table);
            }
        },
    };
    let mut table = arrays::one(bundle.load(main)?, request)?;
    if let [field] = &mut table.fields[..]
        && request.wants_labels()
    {
        field.name = Some(leaf(main).into());
    }
    let (width, beside) = (table.fields.len(), Outline::Vector { rows: table.len() });
    for (name, outline) in &all {
        let is_beside = outline.as_ref().is_ok_and(|&outline| outline == beside);
        if is_beside && name != main && group(name) == group(main) && !request.wants_labels() {
            append(&mut table, bundle, name)?;
        }
    }
    table.fields[width..].iter_mut().for_each(|field| field.is_annotation = true);
    Ok(table)
}

enum Pick<'a> {
    Array(&'a str),
    Columns { names: Vec<&'a str>, rows: usize },
}

fn pick<'a>(
    all: &'a [(String, Result<Outline>)],
    scope: &str,
    request: &Request<'_>,
) -> Result<Pick<'a>> {
    let (mut matrices, mut vectors, mut refusal) = (Vec::new(), Vec::new(), None);
    for (name, outline) in all.iter().filter(|(name, _)| is_within(name, scope)) {
        match outline {
            Ok(Outline::Matrix) => matrices.push(name.as_str()),
            Ok(Outline::Vector { rows }) => vectors.push((name.as_str(), *rows)),
            Ok(Outline::Scalar) => {}
            // The damaged one may be the very array that is wanted.
            Err(error) if error.kind() == ErrorKind::Damaged => return Err(error.clone()),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    let has_labels = |&&(name, _): &&(&str, _)| request.may_hold_labels(leaf(name));
    let labels: Vec<_> = vectors.iter().filter(has_labels).collect();
    if let (&[&(name, _)], _) | ([], &[(name, _)]) = (&labels[..], &vectors[..])
        && request.wants_labels()
    {
        return Ok(Pick::Array(name));
    }
    let usual: Vec<_> = matrices.iter().filter(|name| names::means_points(leaf(name))).collect();
    let present = listed(all.iter().map(|(name, _)| quoted(name)));
    match (&matrices[..], &usual[..], &vectors[..]) {
        (&[name], ..) if refusal.is_none() => Ok(Pick::Array(name)),
        (&[name], ..) | (_, &[&name], _) => {
            let taken = quoted(name);
            request.note(format_args!("read {taken} among {present}; FILE:NAME picks another"));
            Ok(Pick::Array(name))
        }
        ([], ..) if let Some(error) = refusal => Err(error.clone()),
        ([], _, []) => Err(ErrorKind::Missing.because(match scope {
            "" => "it holds no array of rows; check the file".to_owned(),
            _ => format!("there is no array {}; give one of {present}", quoted(scope)),
        })),
        ([], _, &[(first, rows), ..])
            if vectors.iter().all(|&(name, len)| len == rows && group(name) == group(first)) =>
        {
            Ok(Pick::Columns { names: vectors.iter().map(|&(name, _)| name).collect(), rows })
        }
        _ => Err(ErrorKind::Ambiguous
            .because(format!("it holds {present}; name the array after a colon, as FILE:NAME"))),
    }
}

fn append(table: &mut Table, bundle: &mut impl Bundle, name: &str) -> Result<()> {
    let parts = bundle.load(name)?.parts;
    parts.into_iter().try_for_each(|part| table.push(Some(leaf(name)), part.cells, part.width))
}

fn is_within(name: &str, group: &str) -> bool {
    group.is_empty() || name.strip_prefix(group).is_some_and(|rest| rest.starts_with('/'))
}

fn group(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(group, _)| group)
}

fn leaf(name: &str) -> &str {
    name.rsplit_once('/').map_or(name, |(_, leaf)| leaf)
}
