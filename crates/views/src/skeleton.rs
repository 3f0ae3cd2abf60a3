use gen_core::Skeleton;
use plots::{Plane, Scatter};
use types::{PointBuf, Points};

/// Cores of a DENSIRED skeleton, ready to be drawn as circles.
#[derive(Clone, Debug)]
pub struct Cores {
    centres: PointBuf,
    pub(crate) radii: Vec<f64>,
    labels: Vec<i32>,
    pub(crate) names: Vec<(i32, String)>,
}

impl Cores {
    /// All the cores of `skeleton`.
    pub fn of(skeleton: &Skeleton) -> Self {
        let groups = skeleton.groups().iter().enumerate();
        let all =
            groups.flat_map(|(at, group)| (0..group.core_count()).map(move |core| (at, core)));
        Self::some(skeleton, all)
    }

    /// The `chosen` cores, each given by the number of its group and its own.
    pub(crate) fn some(skeleton: &Skeleton, chosen: impl Iterator<Item = (usize, usize)>) -> Self {
        let (mut centres, mut radii, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for (group, core) in chosen {
            let group = &skeleton.groups()[group];
            centres.extend(group.centre(core));
            radii.push(group.radius());
            labels.push(group.label());
        }
        let centres = PointBuf::new::<f64>(centres, skeleton.dim()).expect("centres are finite");
        let names = skeleton.connections().iter().filter_map(|connection| {
            let ((from, to), label) = (connection.ends()?, connection.label());
            Some((label, format!("{label} ({from}c{to})")))
        });
        Self { centres, radii, labels, names: names.collect() }
    }

    /// Shows only the centres.
    #[must_use]
    pub fn without_radii(mut self) -> Self {
        self.radii.fill(0.0);
        self
    }

    /// The cores' centres.
    pub fn centres(&self) -> Points<'_> {
        self.centres.view()
    }

    /// The cores alone, as they lie on `plane`.
    pub fn scatter(&self, plane: &Plane) -> Scatter {
        self.added_to(Scatter::on(plane, self.centres().select([]).view()))
    }

    /// `scatter` with the cores under its points.
    pub fn added_to(&self, scatter: Scatter) -> Scatter {
        scatter.circles(self.centres(), &self.radii, &self.labels).label_names(self.names.clone())
    }
}
