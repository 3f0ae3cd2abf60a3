use std::fmt::{self, Display, Formatter};

use super::{Block, Report, Table};
use crate::markup::Escaped;
use crate::render::Svg;

/// A report with at least this many sections starts with links to them.
const FEWEST_LINKED_SECTIONS: usize = 4;

/// Displays as a whole HTML file.
pub(super) struct Html<'a>(pub(super) &'a Report);

impl Display for Html<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Report { title, blocks, .. } = self.0;
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>"#,
            title = Escaped(title),
            style = include_str!("report.css"),
        )?;
        write_contents(f, blocks)?;
        blocks.iter().enumerate().try_for_each(|(index, block)| write_block(f, index, block))?;
        writeln!(f, "</body>\n</html>")
    }
}

fn write_contents(f: &mut Formatter<'_>, blocks: &[Block]) -> fmt::Result {
    let sections = blocks.iter().enumerate().filter_map(|(index, block)| match block {
        Block::Heading(text) => Some((index, Escaped(text))),
        _ => None,
    });
    if sections.clone().count() >= FEWEST_LINKED_SECTIONS {
        writeln!(f, "<nav>")?;
        for (index, text) in sections {
            writeln!(f, r##"<a href="#section-{index}">{text}</a>"##)?;
        }
        writeln!(f, "</nav>")?;
    }
    Ok(())
}

fn write_block(f: &mut Formatter<'_>, index: usize, block: &Block) -> fmt::Result {
    let lines = |text: &str, between: &str| {
        text.lines().map(|line| Escaped(line).to_string()).collect::<Vec<_>>().join(between)
    };
    match block {
        Block::Heading(text) => {
            writeln!(f, r#"<div id="section-{index}"><h2>{}</h2></div>"#, Escaped(text))
        }
        Block::Subheading(text) => writeln!(f, "<h3>{}</h3>", Escaped(text)),
        Block::Text(text) => writeln!(f, "<p>{}</p>", lines(text, "<br>")),
        Block::Code(text) => writeln!(f, "<pre>{}</pre>", lines(text, "\n")),
        Block::Table(table) => write_table(f, table),
        Block::Figure { scene, title } => writeln!(f, "<figure>{}</figure>", Svg { scene, title }),
        Block::PageBreak => writeln!(f, r#"<div class="page-break"></div>"#),
    }
}

fn write_table(f: &mut Formatter<'_>, table: &Table) -> fmt::Result {
    let numeric = table.numeric_columns();
    let write_row = |f: &mut Formatter<'_>, cells: &[String], element: &str, highlight: bool| {
        f.write_str(if highlight { r#"<tr class="highlight">"# } else { "<tr>" })?;
        for (cell, &numeric) in cells.iter().zip(&numeric) {
            let class = if numeric { r#" class="number""# } else { "" };
            write!(f, "<{element}{class}>{}</{element}>", Escaped(cell))?;
        }
        writeln!(f, "</tr>")
    };
    writeln!(f, r#"<div class="table"><table><thead>"#)?;
    write_row(f, &table.headers, "th", false)?;
    writeln!(f, "</thead><tbody>")?;
    for (index, row) in table.rows.iter().enumerate() {
        write_row(f, row, "td", table.highlighted.contains(&index))?;
    }
    writeln!(f, "</tbody></table></div>")
}
