use std::borrow::Borrow;

use gen_core::{Random, Skeleton};

use crate::{Block, Error, Schedule, Timeline};

/// An endless iterator of points, in constant memory. It borrows, shares or owns its skeleton.
#[derive(Clone, Debug)]
pub struct Stream<S> {
    skeleton: S,
    seed: u64,
    blocks: Vec<Block>,
    timeline: Timeline,
    now: Position,
}

#[derive(Clone, Debug)]
struct Position {
    random: Random,
    upcoming: Timeline,
    block: usize,
    points_left: u64,
}

impl Position {
    fn start(seed: u64, timeline: &Timeline) -> Self {
        // A child of the seed, so that the points do not repeat the draws that made the skeleton.
        Self {
            random: Random::spawn(seed, 0),
            upcoming: timeline.clone(),
            block: 0,
            points_left: 0,
        }
    }
}

impl<S: Borrow<Skeleton>> Stream<S> {
    /// Starts a stream, if the skeleton has all that the schedule names.
    pub fn new(skeleton: S, schedule: &Schedule) -> Result<Self, Error> {
        let (blocks, timeline) = resolve(schedule, skeleton.borrow())?;
        let seed = skeleton.borrow().seed();
        Ok(Self { now: Position::start(seed, &timeline), skeleton, seed, blocks, timeline })
    }

    /// Starts again from another seed. Default: the skeleton's.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, now: Position::start(seed, &self.timeline), ..self }
    }

    /// Starts again on a new schedule. After an error, the stream goes on as it was.
    pub fn set_schedule(&mut self, schedule: &Schedule) -> Result<(), Error> {
        (self.blocks, self.timeline) = resolve(schedule, self.skeleton.borrow())?;
        self.now = Position::start(self.seed, &self.timeline);
        Ok(())
    }

    /// The skeleton that the points come from.
    pub fn skeleton(&self) -> &Skeleton {
        self.skeleton.borrow()
    }

    /// The schedule's blocks, in the order written.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The order in which the blocks are played, from the start.
    pub fn timeline(&self) -> Timeline {
        self.timeline.clone()
    }
}

fn resolve(schedule: &Schedule, skeleton: &Skeleton) -> Result<(Vec<Block>, Timeline), Error> {
    let locate = |fault| Error::new(&schedule.text, fault);
    let blocks = schedule.blocks.iter().map(|syntax| Block::new(syntax, schedule, skeleton));
    let blocks: Vec<Block> = blocks.collect::<Result<_, _>>().map_err(locate)?;
    let timeline = Timeline::new(schedule, &blocks).map_err(locate)?;
    Ok((blocks, timeline))
}

impl<S: Borrow<Skeleton>> Iterator for Stream<S> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        let (now, skeleton) = (&mut self.now, self.skeleton.borrow());
        if now.points_left == 0 {
            now.block = now.upcoming.next()?;
            now.points_left = self.blocks[now.block].duration();
        }
        now.points_left -= 1;
        let mut coordinates = vec![0.0; skeleton.dim()];
        let label = self.blocks[now.block].draw(skeleton, &mut now.random, &mut coordinates);
        Some(Point { coordinates, label, block: now.block })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

/// One point of a stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    coordinates: Vec<f64>,
    label: i32,
    block: usize,
}

impl Point {
    /// Its coordinates.
    pub fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// Its cluster from 0 up, −1 for noise, or its connection from −2 down.
    pub fn label(&self) -> i32 {
        self.label
    }

    /// The position of its block in [`Stream::blocks`].
    pub fn block(&self) -> usize {
        self.block
    }
}
