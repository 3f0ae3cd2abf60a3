//! The best candidates so far for each point, which all threads improve at once.

use std::sync::{Mutex, MutexGuard, PoisonError};

use fearless_simd::Level;
use rayon::prelude::*;

use super::codes::{Codes, Tile};
use super::prefetch::prefetch;
use crate::vectorized;

/// How many lists ahead of the one in hand are prefetched.
const AHEAD: usize = 8;

/// An estimate, a point and whether it is new to its list, as one number that sorts in that order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate(u64);

impl Candidate {
    /// Pads a list. It sorts last, and is not new.
    pub(super) const NONE: Self = Self((f32::INFINITY.to_bits() as u64) << 32);

    /// `estimate` must be finite and not negative, so that its bits order as it does.
    #[inline(always)]
    pub(super) fn new(estimate: f32, point: u32) -> Self {
        Self(u64::from(estimate.to_bits()) << 32 | u64::from(point) << 1 | 1)
    }

    #[inline(always)]
    pub(super) fn estimate(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub(super) fn point(self) -> u32 {
        self.0 as u32 >> 1
    }

    #[inline(always)]
    pub(super) fn is_new(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(super) fn as_old(self) -> Self {
        Self(self.0 & !1)
    }

    /// The same pair, as the other end would list it. `owner` is the end that lists this.
    #[inline(always)]
    pub(super) fn reversed(self, owner: u32) -> Self {
        Self(self.0 & !0xffff_fffe | u64::from(owner) << 1)
    }
}

/// Puts `candidate` into a sorted list, unless it is too far. One that is there already stays new
/// only if both are.
#[inline(always)]
pub(super) fn insert(list: &mut [Candidate], candidate: Candidate) {
    // Counting vectorises, and has no branch to mispredict. The top bit is always clear.
    let key = candidate.as_old().0 as i64;
    let place = list.iter().filter(|other| (other.0 as i64) < key).count();
    match list.get_mut(place) {
        Some(same) if same.as_old() == candidate.as_old() => same.0 &= candidate.0,
        Some(_) => {
            list.copy_within(place..list.len() - 1, place + 1);
            list[place] = candidate;
        }
        None => {}
    }
}

/// Inserts each of `points` but `own` with its estimate, which is in a row of a [`Tile`].
#[inline(always)]
pub(super) fn offer(list: &mut [Candidate], estimates: &[f32], points: &[u32], own: Option<u32>) {
    const LANES: usize = 32;
    for (estimates, points) in estimates.as_chunks::<LANES>().0.iter().zip(points.chunks(LANES)) {
        let radius = list[list.len() - 1].estimate();
        let lanes = estimates.iter().enumerate();
        let mut hits = lanes.fold(0, |hits, (lane, &x)| hits | u32::from(x <= radius) << lane);
        hits &= u32::MAX >> (LANES - points.len());
        while hits != 0 {
            let lane = hits.trailing_zeros() as usize;
            hits &= hits - 1;
            if Some(points[lane]) != own {
                insert(list, Candidate::new(estimates[lane], points[lane]));
            }
        }
    }
}

/// A sorted list of one width for each point.
pub(super) struct Lists {
    width: usize,
    candidates: Vec<Candidate>,
}

impl Lists {
    pub(super) fn new(len: usize, width: usize) -> Self {
        Self { width, candidates: rayon::iter::repeat_n(Candidate::NONE, len * width).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.candidates.len() / self.width
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn of(&self, point: usize) -> &[Candidate] {
        &self.candidates[point * self.width..][..self.width]
    }

    pub(super) fn par_iter_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [Candidate]> {
        self.candidates.par_chunks_mut(self.width)
    }

    pub(super) fn share(&mut self) -> SharedLists<'_> {
        let (address, width) = (self.candidates.as_ptr().addr(), self.width);
        let lists = self.par_iter_mut().map(Mutex::new).collect();
        SharedLists { lists, address, width, level: Level::new() }
    }
}

/// The lists, each behind a lock.
pub(super) struct SharedLists<'a> {
    lists: Vec<Mutex<&'a mut [Candidate]>>,
    /// Where the first list is, so that any can be prefetched without its lock.
    address: usize,
    width: usize,
    level: Level,
}

impl<'a> SharedLists<'a> {
    #[inline(always)]
    pub(super) fn lock(&self, point: u32) -> MutexGuard<'_, &'a mut [Candidate]> {
        self.lists[point as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, point: u32) {
        let first = std::ptr::without_provenance::<Candidate>(self.address);
        prefetch(self.level, first.wrapping_add(point as usize * self.width), self.width);
        prefetch(self.level, &self.lists[point as usize], 1);
    }

    /// Offers to both ends every pair of `points` that has one of the first `new` in it.
    pub(super) fn join(&self, codes: &Codes<'_>, tile: &mut Tile, points: &[u32], new: usize) {
        codes.estimate_among(points, new, tile);
        vectorized(
            #[inline(always)]
            || {
                points.iter().take(AHEAD).for_each(|&point| self.prefetch(point));
                for (place, &point) in points.iter().enumerate() {
                    if let Some(&later) = points.get(place + AHEAD) {
                        self.prefetch(later);
                    }
                    let others = if place < new { points } else { &points[..new] };
                    offer(&mut self.lock(point), tile.row(place), others, Some(point));
                }
            },
        );
    }
}
