//! The kinds of chart. Each is a plain record that draws itself with plotters.

mod heatmap;
mod lines;
mod scatter;
mod timeline;
mod tree;

pub use heatmap::Heatmap;
pub use lines::Lines;
pub use scatter::Scatter;
pub use timeline::Timeline;
pub use tree::{Branch, CondensedTree};

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::Arc;

use crate::Error;
use crate::canvas::Canvas;
use crate::scene::Rect;

trait Draw: Debug + Send + Sync {
    fn wanted_size(&self) -> [f32; 2] {
        [720.0, 500.0]
    }

    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error>;
}

/// Any of the charts. Each converts into it.
#[derive(Clone, Debug)]
pub struct Chart(Arc<dyn Draw>);

impl Chart {
    pub(crate) fn wanted_size(&self) -> [f32; 2] {
        self.0.wanted_size()
    }

    pub(crate) fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        self.0.draw(canvas, area)
    }
}

macro_rules! into_chart {
    ($($record:ty),*) => {$(
        impl From<$record> for Chart {
            fn from(record: $record) -> Self {
                Self(Arc::new(record))
            }
        }
    )*};
}

into_chart!(CondensedTree, Heatmap, Lines, Scatter, Timeline);

/// What a label is called: by its entry in `names`, or else by its number.
fn label_name(names: &BTreeMap<i32, String>, label: i32) -> String {
    match names.get(&label) {
        Some(name) => name.clone(),
        None if label == types::Labels::NOISE => "noise".to_owned(),
        None => label.to_string(),
    }
}
