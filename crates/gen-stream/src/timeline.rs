//! The order of a schedule's blocks, as a list of steps with loops. Repeats are counted, never
//! unrolled, so its size is that of the text.

use crate::error::Fault;
use crate::schedule::Item;
use crate::{Block, ErrorKind, Schedule};

/// The endless sequence of a stream's blocks, as positions in
/// [`Stream::blocks`](crate::Stream::blocks). Blocks that last 0 points are left out.
#[derive(Clone, Debug)]
pub struct Timeline {
    steps: Vec<Step>,
    /// The step that follows the last. At least one block is played from here on.
    again_from: usize,
    first_pass: u64,
    at: usize,
}

#[derive(Clone, Debug)]
enum Step {
    Play(usize),
    Repeat { from: usize, times: u64, done: u64 },
}

impl Timeline {
    pub(crate) fn new(schedule: &Schedule, blocks: &[Block]) -> Result<Self, Fault> {
        let mut timeline = Self { steps: Vec::new(), again_from: 0, first_pass: 0, at: 0 };
        let (last, earlier) = schedule.items.split_last().expect("a schedule has an item");
        let before = timeline.push_all(earlier, blocks);
        let end = timeline.steps.len();
        let (at, again_from, points) = match last {
            Item::Block(block) => {
                (schedule.blocks[*block].span.start, end, timeline.push(last, blocks))
            }
            Item::Group { at, items, count: None } => (*at, end, timeline.push_all(items, blocks)),
            Item::Group { count: Some(_), .. } => (0, 0, timeline.push(last, blocks)),
        };
        if again_from == timeline.steps.len() {
            return Err((at, ErrorKind::EmptyLoop));
        }
        Ok(Self { again_from, first_pass: before.saturating_add(points), ..timeline })
    }

    /// The number of points up to the end of the schedule's text, after which it only repeats;
    /// at most `u64::MAX`.
    pub fn first_pass(&self) -> u64 {
        self.first_pass
    }

    fn push_all(&mut self, items: &[Item], blocks: &[Block]) -> u64 {
        items.iter().map(|item| self.push(item, blocks)).fold(0, u64::saturating_add)
    }

    /// Appends the steps of `item`, or none if it lasts 0 points, and returns how long it lasts.
    fn push(&mut self, item: &Item, blocks: &[Block]) -> u64 {
        let from = self.steps.len();
        let (points, step) = match item {
            Item::Block(block) => (blocks[*block].duration(), Step::Play(*block)),
            Item::Group { items, count, .. } => {
                let times = count.unwrap_or(2);
                (
                    self.push_all(items, blocks).saturating_mul(times),
                    Step::Repeat { from, times, done: 0 },
                )
            }
        };
        if points == 0 {
            self.steps.truncate(from);
        } else {
            self.steps.push(step);
        }
        points
    }
}

impl Iterator for Timeline {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        loop {
            self.at = match self.steps.get_mut(self.at) {
                None => self.again_from,
                Some(&mut Step::Play(block)) => {
                    self.at += 1;
                    return Some(block);
                }
                Some(Step::Repeat { from, times, done }) => {
                    *done = (*done + 1) % *times;
                    if *done == 0 { self.at + 1 } else { *from }
                }
            };
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}
