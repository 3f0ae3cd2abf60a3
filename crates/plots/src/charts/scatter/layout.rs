//! The size of a scatter, and the ranges of its axes.

use super::{Ball, Scatter};
use crate::Error;
use crate::axes::{self, Axes, Axis};
use crate::canvas::Canvas;
use crate::scale::{Scale, Span};
use crate::scene::Rect;

const SIZE: [f32; 2] = [720.0, 580.0];
/// About how much of that is margins, labels and the legend.
const AROUND_FRAME: [f32; 2] = [130.0, 68.0];
/// Data whose aspect ratio differs more than this from that of its frame is stretched to fill it.
const MOST_OBLONG: f64 = 5.0;
const POLE: f64 = 90.0;

impl Scatter {
    /// A map is lower than other scatters, by as much as would lie beyond the poles.
    pub(super) fn size(&self) -> [f32; 2] {
        if !self.plane.is_latitude(1) {
            return SIZE;
        }
        let [width, height] = [0, 1].map(|side| SIZE[side] - AROUND_FRAME[side]);
        let spans = [0, 1].map(|axis| self.extent(axis).padded());
        let Some([_, latitudes]) = self.at_one_scale(spans, width / height) else { return SIZE };
        let on_earth = latitudes.high.min(POLE) - latitudes.low.max(-POLE);
        let kept = (on_earth / 2.0 / latitudes.radius()).clamp(0.25, 1.0) as f32;
        let legend = if self.legend { self.legend(&self.colours()).height() } else { 0.0 };
        [SIZE[0], ((kept * height).max(legend) + AROUND_FRAME[1]).round()]
    }

    /// The spans widened to the same scale both ways, unless that would waste a frame of this shape.
    fn at_one_scale(&self, [x, y]: [Span; 2], aspect_ratio: f32) -> Option<[Span; 2]> {
        let aspect_ratio = f64::from(aspect_ratio);
        let oblong = x.radius() / y.radius() / aspect_ratio;
        let is_wasteful = oblong.max(1.0 / oblong) > MOST_OBLONG && self.balls.is_empty();
        let wide = x.with_radius(x.radius().max(y.radius() * aspect_ratio));
        let tall = y.with_radius(y.radius().max(x.radius() / aspect_ratio));
        (self.plane.is_isotropic() && !is_wasteful).then_some([wide, tall])
    }

    /// Axes that hold everything.
    pub(super) fn axes(&self, canvas: &Canvas, area: Rect) -> Result<Axes, Error> {
        let extents = [0, 1].map(|axis| self.extent(axis));
        let [x, y] = extents.map(Span::padded);
        let frame = if self.ticks {
            axes::frame(area, Scale::Linear(x), Scale::Linear(y))
        } else {
            area.inset(1.0, 1.0, 1.0, 1.0)
        };
        let at_one_scale = self.at_one_scale([x, y], frame.width() / frame.height());
        let mut spans = at_one_scale.unwrap_or([x, y]);

        // A latitude axis stops at the poles. To keep the scale, the frame shrinks with it.
        let mut cuts = [0.0; 2];
        for axis in (0..2).filter(|&axis| self.plane.is_latitude(axis)) {
            let limits = Span::of([-POLE, POLE, extents[axis].low, extents[axis].high]);
            let excess = (1.0 - limits.radius() / spans[axis].radius()).max(0.0) as f32;
            if at_one_scale.is_some() {
                cuts[axis] = excess * [frame.width(), frame.height()][axis] / 2.0;
            }
            spans[axis] = spans[axis].within(limits);
        }
        let [area, frame] = [area, frame].map(|it| it.inset(cuts[0], cuts[1], cuts[0], cuts[1]));

        let ([x, y], [x_title, y_title]) = (spans.map(Scale::Linear), self.plane.titles());
        if self.ticks {
            let x = Axis::horizontal(x, frame).title(x_title);
            Axes::new(canvas, area, frame, x, Axis::vertical(y, frame).title(y_title))
        } else {
            Axes::labelled_in(canvas, frame, frame, Axis::bare(x), Axis::bare(y))
        }
    }

    /// The span of all that is shown along the horizontal axis (0) or the vertical one (1).
    fn extent(&self, axis: usize) -> Span {
        let places = self.positions.iter().chain(&self.covered).map(|place| place[axis]);
        let edges = |ball: &Ball| [-ball.radius, ball.radius].map(|to| ball.centre[axis] + to);
        Span::of(places.chain(self.balls.iter().flat_map(edges)))
    }
}
