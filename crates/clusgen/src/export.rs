//! The `clusgen` program's own kinds of output.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use types::{Cancelled, Labels};

use crate::{Cluster, Sample, Source};

const XML_VERSION: u32 = 1;

/// A kind of text output. Each number is the shortest decimal that reads back exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A point on each line, with no header or label.
    Raw,
    /// A coordinate on each line: the point's number, the axis and the value.
    Vertical,
    /// The parameters, then each cluster's box and points.
    Xml,
}

/// Why the output was not finished.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants are named for their causes")]
pub enum WriteError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Sample {
    /// Writes the points as text, in constant memory. The writer need not be buffered.
    pub fn write(&self, layout: Layout, writer: impl Write) -> Result<(), WriteError> {
        let mut out = BufWriter::new(writer);
        match layout {
            Layout::Raw => self.write_rows(|_, point, _| writeln!(out, "{}", Line(point)))?,
            Layout::Vertical => self.write_rows(|id, point, _| {
                point.iter().enumerate().try_for_each(|(axis, x)| writeln!(out, "{id} {axis} {x}"))
            })?,
            Layout::Xml => self.write_xml(&mut out)?,
        }
        Ok(out.flush()?)
    }

    fn write_rows(
        &self,
        mut write: impl FnMut(usize, &[f64], i32) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let mut written = 0;
        self.try_for_each(|point, label| {
            write(written, point, label)?;
            written += 1;
            Ok(())
        })
    }

    fn write_xml(&self, out: &mut impl Write) -> Result<(), WriteError> {
        let (points, clusters, dim) = (self.rows(), self.clusters().len(), self.dim());
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(out, r#"<dataset version="{XML_VERSION}" points="{points}""#)?;
        writeln!(out, r#" clusters="{clusters}" dimensions="{dim}">"#)?;
        self.write_parameters(out)?;

        // Every cluster has a member, so each opens where its label first appears.
        let mut next = 0;
        self.write_rows(|id, point, label| {
            if usize::try_from(label) == Ok(next) {
                if next > 0 {
                    writeln!(out, "  </cluster>")?;
                }
                open_cluster(next, &self.clusters()[next], out)?;
                next += 1;
            }
            let outlier = label == Labels::NOISE;
            writeln!(out, r#"    <point id="{id}" outlier="{outlier}">{}</point>"#, Line(point))
        })?;
        Ok(writeln!(out, "  </cluster>\n</dataset>")?)
    }

    /// Names each parameter by its long flag.
    fn write_parameters(&self, out: &mut impl Write) -> io::Result<()> {
        let params = &self.params;
        let attributes: [(&str, &dyn Display); _] = [
            ("number-of-clusters", &params.clusters),
            ("number-of-points", &params.n),
            ("number-of-data-dimensions", &params.dim),
            ("number-of-space-dimensions", &params.space()),
            ("number-of-noise-dimensions", &params.noise_dim),
            ("density-level", &params.density_level),
            ("no-cluster-truncation", &!params.truncate),
            ("fast", &params.fast),
            ("percentage-outliers", &params.outliers),
            ("multiply-variances-for-outliers-by", &params.outlier_variance),
            ("error-perturbation", &params.error),
            ("random-noise", &params.random_noise),
            ("standardize-dimensions", &params.standardize),
            ("translate-clusters-by", &params.translate),
            ("randomize-vector-lengths", &params.random_lengths),
            ("seed", &params.seed),
        ];
        write!(out, "  <parameters")?;
        attributes.iter().try_for_each(|(name, value)| write!(out, "\n    {name}=\"{value}\""))?;
        writeln!(out, "/>")
    }
}

fn open_cluster(id: usize, cluster: &Cluster, out: &mut impl Write) -> io::Result<()> {
    let (size, outliers) = (cluster.size(), cluster.outliers());
    writeln!(out, r#"  <cluster id="{id}" size="{size}" outliers="{outliers}">"#)?;
    cluster.axes().iter().try_for_each(|axis| {
        let (index, lower, upper) = (axis.index(), axis.lower(), axis.upper());
        write!(out, r#"    <axis index="{index}" lower="{lower}" upper="{upper}""#)?;
        writeln!(out, r#" mean="{}" sd="{}"/>"#, axis.mean(), axis.sigma())
    })
}

/// A point's coordinates with a space between them.
struct Line<'a>(&'a [f64]);

impl Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gap = |at| if at == 0 { "" } else { " " };
        self.0.iter().enumerate().try_for_each(|(at, x)| write!(f, "{}{x}", gap(at)))
    }
}
