use std::borrow::Borrow;

use gen_core::Skeleton;
use gen_stream::{Block, Schedule, Stream};
use plots::{Figure, Plane, Scatter, Timeline};
use types::{Labels, PointBuf};

use crate::Cores;
use crate::planes::columns_for;

const MAX_PANELS: usize = 36;
/// The most blocks on the timeline, with their repeats counted.
const MAX_TURNS: usize = 100;

/// A panel for each block of a stream, above a timeline of its clusters' shares.
///
/// A panel shows the block's cores and `points` points from them, and all have the same axes.
pub fn stream_figure<S>(stream: &Stream<S>, plane: &Plane, points: usize, radii: bool) -> Figure
where
    S: Borrow<Skeleton> + Clone,
{
    let skeleton = stream.skeleton();
    let mut blocks: Vec<&Block> = stream.blocks().iter().filter(|b| b.duration() > 0).collect();
    if blocks.len() > MAX_PANELS {
        log::warn!("only the first {MAX_PANELS} of the {} blocks get a panel", blocks.len());
        blocks.truncate(MAX_PANELS);
    }
    let mut player = stream.clone();
    let samples = Vec::from_iter(blocks.iter().map(|block| sample(&mut player, block, points)));
    let all = Cores::of(skeleton);
    let extent = extent(&all, samples.iter().map(|(points, _)| points));

    let panels = blocks.iter().zip(&samples).map(|(block, (points, labels))| {
        let parts = block.parts().iter();
        let active = parts.flat_map(|part| part.cores().map(|core| (part.group(), core)));
        let cores = Cores::some(skeleton, active);
        let cores = if radii { cores } else { cores.without_radii() };
        let scatter = Scatter::on(plane, points.view()).labels(labels).covering(extent.view());
        Figure::new(cores.added_to(scatter).without_legend()).title(block.text())
    });
    Figure::grid(1, [Figure::grid(columns_for(blocks.len()), panels), timeline(stream, &all)])
}

/// Points of `block`, which `player` is set to play alone.
fn sample<S: Borrow<Skeleton>>(
    player: &mut Stream<S>,
    block: &Block,
    points: usize,
) -> (PointBuf, Vec<i32>) {
    let alone = Schedule::parse(block.text()).and_then(|alone| player.set_schedule(&alone));
    alone.expect("a block of a valid schedule is a valid schedule");
    let (mut values, mut labels) = (Vec::<f64>::new(), Vec::new());
    for point in player.take(points) {
        values.extend(point.coordinates());
        labels.push(point.label());
    }
    (PointBuf::new(values, player.skeleton().dim()).expect("points are finite"), labels)
}

/// Places that span everything in any panel: the points, and two corners around each core.
fn extent<'a>(cores: &Cores, samples: impl Iterator<Item = &'a PointBuf>) -> PointBuf {
    let mut values: Vec<f64> = samples.flat_map(|points| points.view().values().iter()).collect();
    for (centre, &radius) in cores.centres().rows().zip(&cores.radii) {
        values.extend([-radius, radius].iter().flat_map(|r| centre.iter().map(move |x| x + r)));
    }
    PointBuf::new(values, cores.centres().dim()).expect("points and cores are finite")
}

/// The blocks up to where the schedule only repeats, or as many of them as fit.
fn timeline<S: Borrow<Skeleton>>(stream: &Stream<S>, cores: &Cores) -> Figure {
    let (groups, first_pass) = (stream.skeleton().groups(), stream.timeline().first_pass());
    let mut chart = Timeline::new("points").label_names(cores.names.clone());
    let mut end = 0_u64;
    for block in stream.timeline().take(MAX_TURNS).map(|at| &stream.blocks()[at]) {
        let shares = block.parts().iter().map(|part| (groups[part.group()].label(), part.share()));
        let shares = shares.chain([(Labels::NOISE, block.noise_share())]);
        let start = end;
        end = start.saturating_add(block.duration());
        chart = chart.block(block.text(), start as f64, end as f64, shares);
        if end >= first_pass {
            break;
        }
    }
    let title = match end < first_pass {
        true => format!("Shares of the points in the first {MAX_TURNS} blocks"),
        false => "Shares of the points, until the schedule repeats".to_owned(),
    };
    Figure::new(chart).title(title)
}
