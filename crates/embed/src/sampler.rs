//! Draws a neighbour in proportion to its weight, in constant time, by Walker's alias method.

use crate::graph::Edges;

/// The rows are renumbered into *places*, by falling total weight, so that rows which are trained
/// side by side need about as many draws.
#[derive(Clone, Debug)]
pub(crate) struct Sampler {
    rows: Vec<u32>,
    totals: Vec<f32>,
    /// The first slot of each place, then the number of slots.
    starts: Vec<usize>,
    slots: Vec<Slot>,
}

/// Stands for `places[0]` with a chance of `threshold` in 2³², and for `places[1]` otherwise.
#[derive(Clone, Copy, Debug)]
struct Slot {
    threshold: u32,
    places: [u32; 2],
}

impl Sampler {
    pub(crate) fn new(edges: &Edges) -> Self {
        let totals: Vec<f32> = edges.iter().map(|edges| edges.iter().map(|e| e.1).sum()).collect();
        let mut rows: Vec<u32> = (0..edges.len() as u32).collect();
        rows.sort_by(|&a, &b| totals[b as usize].total_cmp(&totals[a as usize]));
        let mut places = vec![0; rows.len()];
        (0..).zip(&rows).for_each(|(place, &row)| places[row as usize] = place);

        let (mut starts, mut slots) = (vec![0], Vec::new());
        for &row in &rows {
            // A row with no neighbours still needs something to draw.
            let alone = [(row, 1.0)];
            let edges = Some(&edges[row as usize][..]).filter(|e| !e.is_empty()).unwrap_or(&alone);
            slots.extend(alias_table(edges, &places));
            starts.push(slots.len());
        }
        Self { totals: rows.iter().map(|&row| totals[row as usize]).collect(), rows, starts, slots }
    }

    /// The row at each place.
    pub(crate) fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The total weight of the edges at each place.
    pub(crate) fn totals(&self) -> &[f32] {
        &self.totals
    }

    /// The neighbouring place that a uniform `ticket` stands for.
    #[inline(always)]
    pub(crate) fn draw(&self, place: usize, ticket: u32) -> usize {
        let (start, end) = (self.starts[place], self.starts[place + 1]);
        let scaled = u64::from(ticket) * (end - start) as u64;
        let slot = &self.slots[start + (scaled >> 32) as usize];
        slot.places[usize::from(scaled as u32 > slot.threshold)] as usize
    }
}

fn alias_table(edges: &[(u32, f32)], places: &[u32]) -> Vec<Slot> {
    let mean = edges.iter().map(|edge| f64::from(edge.1)).sum::<f64>() / edges.len() as f64;
    let mut shares: Vec<f64> = edges.iter().map(|edge| f64::from(edge.1) / mean).collect();
    let whole =
        |&(row, _): &(u32, f32)| Slot { threshold: u32::MAX, places: [places[row as usize]; 2] };
    let mut slots: Vec<Slot> = edges.iter().map(whole).collect();

    let (mut light, mut heavy): (Vec<_>, Vec<_>) = (0..edges.len()).partition(|&e| shares[e] < 1.0);
    while let (Some(taker), Some(giver)) = (light.pop(), heavy.pop()) {
        slots[taker].threshold = (shares[taker] * f64::from(u32::MAX)) as u32;
        slots[taker].places[1] = slots[giver].places[0];
        shares[giver] -= 1.0 - shares[taker];
        if shares[giver] < 1.0 { &mut light } else { &mut heavy }.push(giver);
    }
    slots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_follow_the_weights() {
        let weights = [1.0, 0.05, 0.7, 0.25];
        let sampler = Sampler::new(&[vec![], vec![], vec![], vec![], (0..).zip(weights).collect()]);
        assert_eq!((sampler.rows()[0], sampler.totals()[0]), (4, 2.0));
        let mut drawn = [0.0_f32; 4];
        for ticket in (0..=u32::MAX).step_by(1 << 18) {
            drawn[sampler.rows()[sampler.draw(0, ticket)] as usize] += 2.0 / 16384.0;
        }
        assert!(drawn.iter().zip(weights).all(|(a, b)| (a - b).abs() < 1e-3), "{drawn:?}");
        assert_eq!(sampler.draw(3, 12345), 3);
    }
}
