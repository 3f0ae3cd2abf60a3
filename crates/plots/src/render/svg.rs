use std::fmt::{self, Display, Formatter};

use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;

use crate::font::Weight;
use crate::markup::Escaped;
use crate::scene::{Anchor, Paint, Position, Scene, Shape, Text};

/// Displays as an `svg` element, which serves as a file and inside HTML alike.
pub(crate) struct Svg<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) title: &'a str,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [width, height] = self.scene.size;
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\" \
             font-family=\"DejaVu Sans,Verdana,sans-serif\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">",
            Escaped(self.title),
        )?;
        writeln!(f, r##"<rect width="100%" height="100%" fill="#fff"/>"##)?;
        self.scene.shapes.iter().try_for_each(|shape| write_shape(f, shape))?;
        writeln!(f, "</svg>")
    }
}

fn write_shape(f: &mut Formatter<'_>, shape: &Shape) -> fmt::Result {
    match shape {
        Shape::Line(points, stroke) => {
            write_points(f, "polyline", points)?;
            end_with_paint(f, Paint::Outline(*stroke))
        }
        Shape::Polygon(points, paint) => {
            write_points(f, "polygon", points)?;
            end_with_paint(f, *paint)
        }
        Shape::Circle([x, y], radius, paint) => {
            write!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.2}""#)?;
            end_with_paint(f, *paint)
        }
        Shape::Text(text) => write_text(f, text),
        Shape::Image(area, bitmap) => writeln!(
            f,
            r#"<image x="{}" y="{}" width="{}" height="{}" href="data:image/png;base64,{}"/>"#,
            area.left,
            area.top,
            area.width(),
            area.height(),
            Base64Display::new(&bitmap.png(), &STANDARD),
        ),
    }
}

fn write_points(f: &mut Formatter<'_>, element: &str, points: &[Position]) -> fmt::Result {
    write!(f, "<{element} points=\"")?;
    for (index, [x, y]) in points.iter().enumerate() {
        write!(f, "{}{x:.1},{y:.1}", if index == 0 { "" } else { " " })?;
    }
    f.write_str("\"")
}

fn end_with_paint(f: &mut Formatter<'_>, paint: Paint) -> fmt::Result {
    match paint {
        Paint::Fill(colour) => writeln!(f, r#" fill="{colour}"/>"#),
        Paint::Outline(stroke) => {
            writeln!(
                f,
                r#" fill="none" stroke="{}" stroke-width="{:.2}"/>"#,
                stroke.colour, stroke.width
            )
        }
    }
}

fn write_text(f: &mut Formatter<'_>, text: &Text) -> fmt::Result {
    let ([x, y], size, colour) = (text.baseline(0.0), text.font.size, text.colour);
    write!(f, r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" fill="{colour}""#)?;
    match text.anchor {
        Anchor::Start => {}
        Anchor::Middle => f.write_str(r#" text-anchor="middle""#)?,
        Anchor::End => f.write_str(r#" text-anchor="end""#)?,
    }
    if text.font.weight == Weight::Bold {
        f.write_str(r#" font-weight="bold""#)?;
    }
    if text.upward {
        write!(f, r#" transform="rotate(-90 {x:.1} {y:.1})""#)?;
    }
    writeln!(f, ">{}</text>", Escaped(&text.content))
}
