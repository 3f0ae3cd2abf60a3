use std::ops::{BitAnd, BitOr, BitOrAssign, Sub, SubAssign};

/// A set of *lanes*: the points of one block, numbered from 0. Iterating yields them in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mask(pub(crate) u64);

impl Mask {
    /// The most points that a block can hold.
    pub const LANES: usize = 64;

    /// No lanes.
    pub const EMPTY: Self = Self(0);

    /// The lanes below `count`.
    #[inline]
    pub fn below(count: usize) -> Self {
        Self(!u64::MAX.unbounded_shl(count as u32))
    }

    /// One lane.
    #[inline]
    pub fn of(lane: usize) -> Self {
        Self(1 << lane)
    }

    /// The number of lanes.
    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `lane` is one of them.
    #[inline]
    pub fn contains(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    /// The lowest lane.
    #[inline]
    pub fn first(self) -> Option<usize> {
        (self.0 != 0).then(|| self.0.trailing_zeros() as usize)
    }

    /// The lanes that pass a test.
    #[inline]
    #[must_use]
    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        Self(self.iter().fold(0, |kept, lane| kept | u64::from(keep(lane)) << lane))
    }

    /// The lanes, in rising order.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lane = self.first()?;
            self.0 &= self.0 - 1;
            Some(lane)
        })
    }
}

impl BitAnd for Mask {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Mask {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Sub for Mask {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl SubAssign for Mask {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
