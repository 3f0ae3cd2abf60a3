use types::{Monitor, Points};

use super::Origin;
use crate::search::{Searcher, Tree, Visitor};
use crate::{Error, Index, Space};

/// The points that a search finds neighbours for, in blocks.
#[allow(clippy::large_enum_variant, reason = "a search has only one")]
pub(crate) enum Queries<'a> {
    /// The rows of the index. None of them is its own neighbour.
    Own(&'a Tree),
    New {
        space: Space<'a>,
        blocks: Tree,
    },
}

impl<'a> Queries<'a> {
    /// Checks that `points` can be measured against `index`, and cuts them into blocks.
    pub(super) fn new(
        index: &Index<'_>,
        points: Points<'a>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let expected = index.space.input().points().ok_or(Error::NoCoordinates)?.dim();
        if points.dim() != expected {
            return Err(Error::Dimension { expected, found: points.dim() });
        }
        let space = Space::new(points, index.space.metric())?;
        Ok(Self::New { blocks: index.blocks_for(&space, &monitor.silent())?, space })
    }

    pub(crate) fn blocks(&self) -> &Tree {
        match self {
            Self::Own(blocks) => blocks,
            Self::New { blocks, .. } => blocks,
        }
    }

    /// The block of the index in which the queries of `block` would find themselves.
    pub(crate) fn own_block(&self, block: usize) -> Option<usize> {
        matches!(self, Self::Own(_)).then_some(block)
    }

    pub(super) fn origin(&self) -> Origin {
        match self {
            Self::Own(_) => Origin::OwnRows,
            Self::New { .. } => Origin::NewPoints,
        }
    }

    /// Searches the whole index for the queries of `block`.
    pub(crate) fn search(
        &self,
        searcher: &mut Searcher<'_>,
        block: usize,
        visitor: &mut impl Visitor,
    ) {
        match self {
            Self::Own(blocks) => searcher.around(block, blocks.lanes(block), visitor),
            Self::New { space, blocks } => {
                searcher.toward(space, &blocks.rows()[blocks.block(block)], visitor);
            }
        }
    }
}
