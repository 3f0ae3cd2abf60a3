//! Draws charts and reports, and reads back what they show.

mod axes;
mod backends;
mod charts;
mod files;
mod planes;
mod reports;

use plots::{Chart, Figure, Format};

/// Text that would break out of an element or an attribute if it were not escaped.
const MARKUP: &str = r#"<b a="1">&'</b>"#;

/// The elements of a picture in SVG, which must be well-formed and hold only finite numbers.
struct Drawing(Vec<Element>);

struct Element {
    name: String,
    text: String,
    attributes: Vec<(String, String)>,
}

impl Drawing {
    fn of(chart: impl Into<Chart>) -> Self {
        Self::of_figure(&Figure::new(chart))
    }

    fn of_figure(figure: &Figure) -> Self {
        Self::parse(&String::from_utf8(figure.render(Format::Svg).unwrap()).unwrap())
    }

    fn parse(svg: &str) -> Self {
        let document = roxmltree::Document::parse(svg).unwrap();
        let elements = document.descendants().filter(roxmltree::Node::is_element).map(|node| {
            let attributes = node.attributes().map(|a| (a.name().to_owned(), a.value().to_owned()));
            Element {
                name: node.tag_name().name().to_owned(),
                text: node.text().unwrap_or_default().trim_matches('\n').to_owned(),
                attributes: attributes.collect(),
            }
        });
        let drawing = Self(elements.collect());
        for (name, value) in drawing.0.iter().flat_map(|element| &element.attributes) {
            assert!(name == "href" || !(value.contains("NaN") || value.contains("inf")), "{value}");
        }
        drawing
    }

    fn all(&self, name: &str) -> Vec<&Element> {
        self.0.iter().filter(|element| element.name == name).collect()
    }

    fn texts(&self) -> Vec<&str> {
        self.all("text").iter().map(|element| element.text.as_str()).collect()
    }
}

impl Element {
    fn get(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    fn number(&self, name: &str) -> f64 {
        self.get(name).parse().unwrap()
    }
}
