use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use crate::{Error, parser};

/// Which parts of a skeleton a stream draws from, and when.
///
/// | syntax | meaning |
/// |---|---|
/// | `0#2#11` | a block: clusters 0, 2 and 11 |
/// | `0[1,4:7]` | only cores 1 and 4 to 7 of cluster 0 |
/// | `0#n`, `0n` | with noise, at the skeleton's share of it |
/// | `-2`, `0c1` | a connection, by its label or by its ends in either order |
/// | `A\|B` | block A for the default duration, then B |
/// | `A\|{500}B`, `A{500}\|B` | A for 500 points, then B |
/// | `(A\|B){3}` | three times; groups nest |
/// | `(A\|B)` | twice, or for ever if it ends the schedule |
///
/// The stream stays in the last block. If the schedule ends in a group with a count, it starts
/// over instead. Spaces between the parts are ignored.
#[derive(Clone, Debug)]
pub struct Schedule {
    pub(crate) text: String,
    /// The blocks, in the order written.
    pub(crate) blocks: Vec<BlockSyntax>,
    pub(crate) items: Vec<Item>,
    pub(crate) default_duration: u64,
}

impl Schedule {
    /// How deep groups may nest.
    pub const MAX_DEPTH: usize = 64;

    /// Reads a schedule. Whether the skeleton has what it names is checked by
    /// [`Stream::new`](crate::Stream::new).
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (blocks, items) = parser::parse(text).map_err(|fault| Error::new(text, fault))?;
        Ok(Self { text: text.to_owned(), blocks, items, default_duration: 1000 })
    }

    /// The number of points in a block that gives none. Default: 1000.
    #[must_use]
    pub fn default_duration(self, default_duration: u64) -> Self {
        Self { default_duration, ..self }
    }
}

impl FromStr for Schedule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

// Each `at` and `span` below counts bytes of the text.

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Block(usize),
    Group { at: usize, items: Vec<Item>, count: Option<u64> },
}

#[derive(Clone, Debug)]
pub(crate) struct BlockSyntax {
    pub(crate) span: Range<usize>,
    pub(crate) terms: Vec<Term>,
    pub(crate) noise: bool,
    pub(crate) duration: Option<u64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) at: usize,
    pub(crate) name: Name,
    /// Each range with its place in the text. None stands for all cores.
    pub(crate) cores: Vec<(usize, RangeInclusive<usize>)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Name {
    Cluster(usize),
    /// A connection by its label, without the minus.
    Connection(u32),
    Between(usize, usize),
}
