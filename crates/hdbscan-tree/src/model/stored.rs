//! The stored form of a model, which the project's manual describes field by field.
//!
//! It holds the spanning tree rather than the trees that follow from it. Those are rebuilt on
//! reading, so they are sound whatever the bytes were.

use std::io::{self, Read, Write};

use spatial::{Edge, Space};
use types::{MAX_ROWS, Metric, PointBuf, Values};

use super::Model;
use crate::ancestry::Ancestry;
use crate::hierarchy::{Forest, Reachability};
use crate::{Clustering, Hierarchy};

const MAGIC: &[u8; 8] = b"HDBSCAN\0";
const VERSION: u32 = 1;

/// Why a stored model could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum ReadError {
    #[error("this is not an HDBSCAN model; give a file that a fit saved")]
    NotAModel,
    #[error("the model has format version {0}, but only version {VERSION} is known here; upgrade")]
    Version(u32),
    #[error("the model is damaged: {0}; copy it again or refit it")]
    Damaged(&'static str),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Model {
    /// Writes the model in a binary, versioned form that is the same on every machine.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let (points, tree) = (self.points(), self.clustering.tree());
        let hierarchy = tree.hierarchy();
        let mut out = Sink::new(out);
        out.put(MAGIC)?;
        out.put(&VERSION.to_le_bytes())?;

        out.blob(self.metric.to_string().as_bytes())?;
        out.count(hierarchy.reachability().neighbours)?;
        out.float(hierarchy.reachability().alpha)?;
        out.count(tree.min_cluster_size())?;

        out.count(points.len())?;
        out.count(points.dim())?;
        match points.values() {
            Values::F32(values) => {
                out.count(4)?;
                values.iter().try_for_each(|value| out.put(&value.to_le_bytes()))?;
            }
            Values::F64(values) => {
                out.count(8)?;
                values.iter().try_for_each(|&value| out.float(value))?;
            }
        }
        hierarchy.core_distances().iter().try_for_each(|&core| out.float(core))?;

        out.count(hierarchy.edges().len())?;
        for edge in hierarchy.edges() {
            out.row(edge.ends().0)?;
            out.row(edge.ends().1)?;
            out.float(edge.weight())?;
        }

        out.float(self.clustering.reach())?;
        out.count(self.clustering.cluster_count())?;
        for (members, &node) in self.clustering.members().iter().zip(self.clustering.selected()) {
            out.row(members[0])?;
            out.float(tree.nodes()[node].death())?;
        }
        out.blob(&self.metadata)?;
        out.finish()
    }

    /// Reads to the end of `input`, and checks all of it. Memory is only ever set aside for bytes
    /// that are there.
    pub fn read(mut input: impl Read) -> Result<Self, ReadError> {
        let mut bytes = Vec::new();
        input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes != MAGIC {
            return Err(ReadError::NotAModel);
        }
        input.read_to_end(&mut bytes)?;
        let mut source = Source(&bytes[MAGIC.len()..]);
        match u32::from_le_bytes(source.array()?) {
            VERSION => {}
            other => return Err(ReadError::Version(other)),
        }
        let (body, checksum) = source.0.split_last_chunk().ok_or(SHORT)?;
        let summed = &bytes[..bytes.len() - checksum.len()];
        let intact = crc32fast::hash(summed) == u32::from_le_bytes(*checksum);
        require(intact, "it is cut short or altered, as its checksum shows")?;
        Source(body).model()
    }
}

const SHORT: ReadError = ReadError::Damaged("it ends too soon");

fn require(holds: bool, otherwise: &'static str) -> Result<(), ReadError> {
    if holds { Ok(()) } else { Err(ReadError::Damaged(otherwise)) }
}

/// The bytes that are yet to be read.
struct Source<'a>(&'a [u8]);

impl<'a> Source<'a> {
    fn model(mut self) -> Result<Model, ReadError> {
        let metric = str::from_utf8(self.blob()?).ok().and_then(|name| name.parse().ok());
        let metric: Metric = metric.ok_or(ReadError::Damaged("its metric is unknown"))?;
        let (neighbours, alpha, min_cluster_size) = (self.count()?, self.float()?, self.count()?);
        let points = self.points()?;
        let rows = points.view().len();
        require(Space::new(&points, metric).is_ok(), "its metric cannot measure its points")?;
        require(neighbours <= rows && alpha > 0.0 && alpha.is_finite(), BAD_PARAMETER)?;

        let core_distances = (0..rows).map(|_| self.weight()).collect::<Result<_, _>>()?;
        let reachability = Reachability { metric: Some(metric), neighbours, alpha };
        let hierarchy = Hierarchy::new(reachability, core_distances, self.edges(rows)?);
        let tree =
            hierarchy.condense(min_cluster_size).or(Err(ReadError::Damaged(BAD_PARAMETER)))?;

        let (reach, clusters) = (self.float()?, self.count()?);
        let ancestry = Ancestry::new(tree.nodes());
        let mut marks = vec![false; tree.nodes().len()];
        for _ in 0..clusters {
            let (home, death) = (tree.place(self.row(rows)?).home, self.weight()?);
            let node = ancestry.climb(home, |node| tree.nodes()[node].death() >= death);
            require(tree.nodes()[node].death() == death, "a cluster is not in its tree")?;
            marks[node] = true;
        }
        let clustering = Clustering::new(&tree, &marks, reach);
        require(clustering.cluster_count() == clusters, "its clusters overlap or are empty")?;

        let metadata = self.blob()?.to_vec();
        require(self.0.is_empty(), "it has bytes to spare")?;
        Ok(Model { points, metric, clustering, metadata })
    }

    fn points(&mut self) -> Result<PointBuf, ReadError> {
        let (rows, dim, width) = (self.count()?, self.count()?, self.count()?);
        require(rows <= MAX_ROWS && matches!(width, 4 | 8), BAD_PARAMETER)?;
        let bytes = self.take(rows.saturating_mul(dim).saturating_mul(width))?;
        let points = if width == 4 {
            PointBuf::new(bytes.as_chunks().0.iter().map(|&x| f32::from_le_bytes(x)).collect(), dim)
        } else {
            PointBuf::new(bytes.as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(), dim)
        };
        points.or(Err(ReadError::Damaged("its points are not a table of finite numbers")))
    }

    fn edges(&mut self, rows: usize) -> Result<Vec<Edge>, ReadError> {
        let mut forest = Forest::new(rows);
        let (mut edges, mut previous) = (Vec::new(), 0.0);
        for _ in 0..self.count()? {
            let (a, b, weight) = (self.row(rows)?, self.row(rows)?, self.weight()?);
            let in_order = (previous..f64::INFINITY).contains(&weight);
            require(in_order && forest.join((a, b)).is_some(), "its edges are not a sorted tree")?;
            edges.push(Edge::new(a, b, weight));
            previous = weight;
        }
        Ok(edges)
    }

    fn take(&mut self, len: usize) -> Result<&'a [u8], ReadError> {
        self.0.split_off(..len).ok_or(SHORT)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        self.take(N)?.try_into().or(Err(SHORT))
    }

    fn count(&mut self) -> Result<usize, ReadError> {
        u64::from_le_bytes(self.array()?).try_into().or(Err(SHORT))
    }

    fn row(&mut self, rows: usize) -> Result<usize, ReadError> {
        let row = u32::from_le_bytes(self.array()?) as usize;
        require(row < rows, "it names a row that it does not have").map(|()| row)
    }

    fn float(&mut self) -> Result<f64, ReadError> {
        self.array().map(f64::from_le_bytes)
    }

    fn weight(&mut self) -> Result<f64, ReadError> {
        let weight = self.float()?;
        require(weight >= 0.0, "a distance is negative or not a number").map(|()| weight.abs())
    }

    fn blob(&mut self) -> Result<&'a [u8], ReadError> {
        let len = self.count()?;
        self.take(len)
    }
}

const BAD_PARAMETER: &str = "a parameter is out of range";

/// Writes in large chunks, and ends with their checksum.
struct Sink<W> {
    out: W,
    pending: Vec<u8>,
    checksum: crc32fast::Hasher,
}

impl<W: Write> Sink<W> {
    const CHUNK: usize = 1 << 16;

    fn new(out: W) -> Self {
        Self { out, pending: Vec::new(), checksum: crc32fast::Hasher::new() }
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() < Self::CHUNK { Ok(()) } else { self.drain() }
    }

    fn count(&mut self, count: usize) -> io::Result<()> {
        self.put(&(count as u64).to_le_bytes())
    }

    fn row(&mut self, row: usize) -> io::Result<()> {
        self.put(&(row as u32).to_le_bytes())
    }

    fn float(&mut self, value: f64) -> io::Result<()> {
        self.put(&value.to_le_bytes())
    }

    fn blob(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.count(bytes.len())?;
        self.put(bytes)
    }

    fn drain(&mut self) -> io::Result<()> {
        self.checksum.update(&self.pending);
        self.out.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.drain()?;
        self.out.write_all(&self.checksum.finalize().to_le_bytes())?;
        self.out.flush()
    }
}
