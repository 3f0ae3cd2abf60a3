//! Chooses on how many axes the first products are taken, from how many pairs survive them.
//!
//! That depends on the radius and on the part of the data, so it is tried anew as a search goes on.
//! Every depth gives a true bound, so the choice changes the time alone.

/// The pairs between two decisions.
const WINDOW: usize = 1 << 14;

/// The decisions to sit out after fewer axes proved too few.
const BACK_OFF: usize = 8;

#[derive(Default)]
pub(super) struct Depth {
    step: usize,
    pairs: usize,
    wasted: usize,
    was_lowered: bool,
    pause: usize,
}

impl Depth {
    /// The place in the list of depths.
    pub(super) fn step(&self) -> usize {
        self.step
    }

    /// Notes that of some `pairs`, `wasted` survived and were then ruled out on all axes. The last
    /// of the `depths` is all axes.
    pub(super) fn record(&mut self, pairs: usize, wasted: usize, depths: &[usize]) {
        self.pairs += pairs;
        self.wasted += wasted;
        if self.pairs < WINDOW {
            return;
        }
        // Costs are in axes of one pair in a panel. A pair on its own waits for memory, too.
        let waste = self.wasted * (3000 + 4 * depths[depths.len() - 1]);
        let cost = |step: usize| (depths[step + 1] - depths[step]) * self.pairs;
        let was_lowered = std::mem::take(&mut self.was_lowered);
        if self.step + 1 < depths.len() && waste > 2 * cost(self.step) {
            self.step += 1;
            self.pause = if was_lowered { BACK_OFF } else { 0 };
        } else if self.pause > 0 {
            self.pause -= 1;
        } else if self.step > 0 && 3 * waste < cost(self.step - 1) {
            self.step -= 1;
            self.was_lowered = true;
        }
        (self.pairs, self.wasted) = (0, 0);
    }
}

#[cfg(test)]
impl Depth {
    pub(super) fn at(step: usize) -> Self {
        Self { step, ..Self::default() }
    }
}
