use plots::{Figure, Plane, Scatter};

use crate::{Error, Evaluation, Frame, Method};

impl Evaluation {
    /// A frame from above: the true objects, and then what each method finds.
    pub fn picture(&self, frame: &Frame, methods: &[Method]) -> Result<Figure, Error> {
        let points = frame.points.view();
        let plane = Plane::axes(points, 0, 1).expect("a detection has a position");
        let plane = plane.named(&["x (m ahead)", "y (m to the side)"]);
        let scatter = |labels: &[i32]| Scatter::on(&plane, points).labels(labels).without_legend();

        // Any numbers can name the objects, but only consecutive ones are sure to differ in hue.
        let truth = frame.truth.renumbered();
        let mut panels = vec![Figure::new(scatter(&truth)).title("truth")];
        for &method in methods {
            let found = self.label(frame, method)?;
            let panel = Figure::new(scatter(found.labels()).coloured_like(&truth));
            panels.push(panel.title(format!("{method}: ARI {:.2}", found.ari())));
        }
        let columns = (panels.len() as f64).sqrt().ceil() as usize;
        Ok(Figure::grid(columns, panels).title(frame.name()))
    }
}
