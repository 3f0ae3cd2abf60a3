//! Formats that are not read. Each is refused by name, since some could pass for a text table.

use crate::encoding::lenient;
use crate::npy::PICKLE_REFUSAL;
use crate::{ErrorKind, Result};

/// The most bytes that a signature takes.
pub(crate) const SIGNATURE_BYTES: usize = 32;

const AS_TABLE: &str = "save its rows as CSV, Parquet or .npy";
const AS_DENSE: &str = "save it as a dense array, in .npy or CSV";
const UNPACK: &str = "of compressed files only gzip is read, so unpack it first";

/// The first bytes, what such a file is, and what to do with it.
const SIGNATURES: [(&[u8], &str, &str); 31] = [
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save it as CSV"),
    (b"BZh9", "packed with bzip2", UNPACK),
    (b"\xfd7z", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"%%MatrixMarket", "a MatrixMarket file", AS_DENSE),
    (b"SIMPLE  =", "a FITS file", AS_TABLE),
    (b"ply\nformat ", "a PLY file", AS_TABLE),
    (b"ply\r\nformat ", "a PLY file", AS_TABLE),
    (b"ply\ncomment ", "a PLY file", AS_TABLE),
    (b"LASF", "a LAS or LAZ point cloud", AS_TABLE),
    (b"# .PCD", "a PCD point cloud", AS_TABLE),
    (b"ASTM-E57", "an E57 point cloud", AS_TABLE),
    (b"# vtk DataFile", "a VTK file", AS_TABLE),
    (b"ITEM: TIMESTEP", "a LAMMPS dump", AS_TABLE),
    (b"ARROW1\0", "an Arrow or Feather file", "save it as Parquet"),
    (b"FEA1\0", "a Feather file", "save it as Parquet"),
    (b"Obj\x01", "an Avro file", AS_TABLE),
    (b"ORC\x0a", "an ORC file", AS_TABLE),
    (b"CDF\x01", "a classic NetCDF file", "save it as NetCDF-4, which is HDF5"),
    (b"CDF\x02", "a classic NetCDF file", "save it as NetCDF-4, which is HDF5"),
    (b"MATLAB 5.0", "a MATLAB file of version 7 or older", "save it with -v7.3"),
    (b"RDX2\n", "an R workspace", AS_TABLE),
    (b"RDX3\n", "an R workspace", AS_TABLE),
    (b"X\n\0\0\0", "an R object", AS_TABLE),
    (b"SQLite format 3", "an SQLite database", AS_TABLE),
    (b"$FL2", "an SPSS file", AS_TABLE),
    (b"<stata_dta>", "a Stata file", AS_TABLE),
    (b"%PDF-", "a PDF document", AS_TABLE),
    (b"\x89PNG", "a PNG picture", AS_TABLE),
    (b"\xff\xd8\xff", "a JPEG picture", AS_TABLE),
];

/// Text formats: what such a file is, what to do with it, and how its first lines show it.
type TextFormat = (&'static str, &'static str, fn(&[&str]) -> bool);

const TEXT_FORMATS: [TextFormat; 6] = [
    ("libsvm text, whose rows are sparse", AS_DENSE, is_libsvm),
    ("JSON or JSON Lines", AS_TABLE, is_json),
    ("XML or HTML", AS_TABLE, is_markup),
    ("an OFF mesh", AS_TABLE, |lines| {
        matches!(lines[0], "OFF" | "COFF" | "NOFF") && starts_with_counts(lines)
    }),
    ("an STL mesh", AS_TABLE, |lines| {
        lines.get(1).is_some_and(|it| it.starts_with("facet normal"))
    }),
    ("an OBJ mesh", AS_TABLE, is_obj),
];

pub(crate) fn check_signature(start: &[u8]) -> Result<()> {
    if let [0x80, 2..=5, ..] = start {
        return Err(ErrorKind::Unsupported.because(PICKLE_REFUSAL));
    }
    // bzip2's digit, the size of its blocks, varies.
    let start = if let [b'B', b'Z', b'h', b'1'..=b'9', ..] = start { b"BZh9" } else { start };
    match SIGNATURES.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some((_, what, remedy)) => refuse(&format!("this is {what}, which is not read; {remedy}")),
        None => Ok(()),
    }
}

/// For the start of a text, after it has been decoded.
pub(crate) fn check_text(start: &[u8]) -> Result<()> {
    const MOST_BYTES: usize = 256 << 10;
    let text = lenient(&start[..start.len().min(MOST_BYTES)]);
    let lines = text.split(['\n', '\r']).map(str::trim);
    let lines: Vec<_> = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    match TEXT_FORMATS.iter().find(|(.., is_it)| !lines.is_empty() && is_it(&lines)) {
        Some((what, remedy, _)) => refuse(&format!(
            "this is {what}, and is not read; {remedy}, or pass --delimiter if it is a table"
        )),
        None => Ok(()),
    }
}

fn refuse(message: &str) -> Result<()> {
    Err(ErrorKind::Unsupported.because(message))
}

/// After its label, each line has only cells like `7:0.25`. The last may be cut off anywhere.
fn is_libsvm(lines: &[&str]) -> bool {
    let is_pair = |cell: &str| {
        cell.split_once(':').is_some_and(|(index, value)| {
            (index == "qid" || index.parse::<u64>().is_ok()) && value.parse::<f64>().is_ok()
        })
    };
    let cells = lines.iter().take(50).flat_map(|line| {
        line.split('#').next().unwrap_or_default().split_whitespace().skip(1).take(50)
    });
    let cells: Vec<_> = cells.collect();
    match &cells[..] {
        [] => false,
        [only] => is_pair(only),
        [whole @ .., _] => whole.iter().all(|cell| is_pair(cell)),
    }
}

/// A header such as `[x],[y]` starts with a bracket too, but not with a value in it.
fn is_json(lines: &[&str]) -> bool {
    let Some(rest) = lines[0].strip_prefix(['[', '{']) else { return false };
    let is_object = lines[0].starts_with('{');
    let is_value = match rest.trim_start().chars().next() {
        None | Some('"') => true,
        Some(first) => !is_object && (first.is_ascii_digit() || "[{-".contains(first)),
    };
    let is_closed = lines[0].trim_end_matches(',').ends_with([']', '}']);
    is_value && (is_closed || !lines[0].contains([']', '}']) || lines.len() == 1)
}

fn is_markup(lines: &[&str]) -> bool {
    let first = lines[0].to_ascii_lowercase();
    ["<?xml", "<!doctype", "<html", "<table"].iter().any(|start| first.starts_with(start))
}

fn starts_with_counts(lines: &[&str]) -> bool {
    lines.get(1).is_some_and(|line| line.split_whitespace().all(|it| it.parse::<u64>().is_ok()))
}

/// Vertices alone would make a table, but faces and normals would join them as rows.
fn is_obj(lines: &[&str]) -> bool {
    let starts_with =
        |keys: &[&str]| lines.iter().any(|it| keys.iter().any(|key| it.starts_with(key)));
    let keys = ["v ", "f ", "vn ", "vt ", "o ", "g ", "s ", "l ", "mtllib ", "usemtl "];
    starts_with(&keys[..1])
        && starts_with(&keys[1..4])
        && lines[..lines.len() - 1].iter().all(|line| keys.iter().any(|key| line.starts_with(key)))
}
