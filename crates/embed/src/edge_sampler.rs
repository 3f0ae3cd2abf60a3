//! Samples a neighbour in proportion to its weight, in constant time, by Walker's alias method.

use rayon::prelude::*;

use crate::graph::Edges;
use crate::regions::Regions;

/// The rows are renumbered into *positions*, by falling weighted degree, so that rows which are
/// trained side by side need about as many draws. That is done within each region, and regions follow each other.
#[derive(Clone, Debug)]
pub(crate) struct EdgeSampler {
    rows: Vec<u32>,
    positions: Vec<u32>,
    degrees: Vec<f32>,
    /// The first slot of each position, then the number of slots.
    starts: Vec<usize>,
    slots: Vec<Slot>,
}

/// Stands for `positions[0]` with a chance of `threshold` in 2³², and for `positions[1]` otherwise.
#[derive(Clone, Copy, Debug)]
struct Slot {
    threshold: u32,
    positions: [u32; 2],
}

impl EdgeSampler {
    pub(crate) fn new(edges: &Edges, Regions { mut rows, len }: Regions) -> Self {
        let degrees: Vec<f32> = edges.iter().map(|edges| edges.iter().map(|e| e.1).sum()).collect();
        rows.par_chunks_mut(len).for_each(|region| {
            let degree = |row: u32| degrees[row as usize];
            region.sort_unstable_by(|&a, &b| degree(b).total_cmp(&degree(a)).then(a.cmp(&b)));
        });
        let mut positions = vec![0; rows.len()];
        (0..).zip(&rows).for_each(|(position, &row)| positions[row as usize] = position);

        let (mut starts, mut slots) =
            (vec![0], Vec::with_capacity(edges.iter().map(|edges| edges.len().max(1)).sum()));
        for &row in &rows {
            // A row with no neighbours still needs something to sample.
            let alone = [(row, 1.0)];
            let edges = Some(&edges[row as usize][..]).filter(|e| !e.is_empty()).unwrap_or(&alone);
            slots.extend(alias_table(edges, &positions));
            starts.push(slots.len());
        }
        Self {
            degrees: rows.iter().map(|&row| degrees[row as usize]).collect(),
            rows,
            positions,
            starts,
            slots,
        }
    }

    /// The row at each position.
    pub(crate) fn rows(&self) -> &[u32] {
        &self.rows
    }

    pub(crate) fn position(&self, row: u32) -> usize {
        self.positions[row as usize] as usize
    }

    /// The weighted degree at each position: the total weight of its edges.
    pub(crate) fn degrees(&self) -> &[f32] {
        &self.degrees
    }

    /// The edges at `position`.
    #[inline(always)]
    pub(crate) fn table(&self, position: usize) -> AliasTable<'_> {
        AliasTable(&self.slots[self.starts[position]..self.starts[position + 1]])
    }
}

/// The edges of one row, of which there is at least one.
#[derive(Clone, Copy)]
pub(crate) struct AliasTable<'a>(&'a [Slot]);

impl AliasTable<'_> {
    /// The neighbouring position that a uniform `draw` stands for.
    #[inline(always)]
    pub(crate) fn sample(self, draw: u32) -> u32 {
        let scaled = u64::from(draw) * self.0.len() as u64;
        let slot = &self.0[(scaled >> 32) as usize];
        slot.positions[usize::from(scaled as u32 > slot.threshold)]
    }
}

fn alias_table(edges: &[(u32, f32)], positions: &[u32]) -> Vec<Slot> {
    let mean = edges.iter().map(|edge| f64::from(edge.1)).sum::<f64>() / edges.len() as f64;
    let mut shares: Vec<f64> = edges.iter().map(|edge| f64::from(edge.1) / mean).collect();
    let whole = |&(row, _): &(u32, f32)| Slot {
        threshold: u32::MAX,
        positions: [positions[row as usize]; 2],
    };
    let mut slots: Vec<Slot> = edges.iter().map(whole).collect();

    let (mut light, mut heavy): (Vec<_>, Vec<_>) = (0..edges.len()).partition(|&e| shares[e] < 1.0);
    while let (Some(small), Some(large)) = (light.pop(), heavy.pop()) {
        slots[small].threshold = (shares[small] * f64::from(u32::MAX)) as u32;
        slots[small].positions[1] = slots[large].positions[0];
        shares[large] -= 1.0 - shares[small];
        if shares[large] < 1.0 { &mut light } else { &mut heavy }.push(large);
    }
    slots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_follow_the_weights() {
        let weights = [1.0, 0.05, 0.7, 0.25];
        let sampler = EdgeSampler::new(
            &[vec![], vec![], vec![], vec![], (0..).zip(weights).collect()],
            Regions::one(5),
        );
        assert_eq!((sampler.rows()[0], sampler.degrees()[0]), (4, 2.0));
        let mut sampled = [0.0_f32; 4];
        for draw in (0..=u32::MAX).step_by(1 << 18) {
            sampled[sampler.rows()[sampler.table(0).sample(draw) as usize] as usize] +=
                2.0 / 16384.0;
        }
        assert!(sampled.iter().zip(weights).all(|(a, b)| (a - b).abs() < 1e-3), "{sampled:?}");
        assert_eq!(sampler.table(3).sample(12345), 3);
    }
}
