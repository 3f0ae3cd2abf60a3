use std::collections::HashMap;

use plots::{Figure, Report, Table};

use crate::MARKUP;

fn pages(report: &Report) -> usize {
    String::from_utf8_lossy(&report.pdf()).matches("/Type /Page\n").count()
}

#[test]
fn names_stay_text_in_html() {
    let mut report = Report::new(MARKUP);
    report.heading(MARKUP).subheading(MARKUP).text(MARKUP).code(MARKUP);
    report.table(Table::new([MARKUP]).row([MARKUP])).figure(&Figure::note(MARKUP)).unwrap();
    let html = report.html();
    assert!(!html.contains("<b "));
    assert_eq!(html.matches("&lt;b a=&quot;1&quot;&gt;&amp;&#39;&lt;/b&gt;").count(), 9);
}

#[test]
fn columns_of_numbers_align_right_and_no_cell_is_lost() {
    let table = Table::new(["name", "time"]).row(["1a", "1.5 s"]).row(["2", "–", "extra"]);
    let html = Report::new("").table(table).html();
    assert!(html.contains(r#"<tr><td>1a</td><td class="number">1.5 s</td><td></td></tr>"#));
    assert!(html.contains("<td>extra</td>"));
}

#[test]
fn pages_turn_when_full_or_asked_but_are_never_blank() {
    let mut report = Report::new("Title");
    assert_eq!(pages(report.page_break().page_break()), 1);
    assert_eq!(pages(report.text("more")), 2);
    let long = (0..100).fold(Table::new(["n"]), |table, n| table.row([n.to_string()]));
    assert_eq!(pages(report.table(long)), 4);
}

#[test]
fn the_text_of_a_pdf_can_be_read_back() {
    let file = Report::new("").text("Größe λ 鳥").pdf();
    let starts = (0..file.len()).filter(|&at| file[at..].starts_with(b"\nstream\n"));
    let inflate =
        |at: usize| miniz_oxide::inflate::decompress_to_vec_zlib(&file[at + 8..]).unwrap();
    let streams: Vec<_> =
        starts.map(|at| String::from_utf8_lossy(&inflate(at)).into_owned()).collect();

    let hex = |text: &str| u32::from_str_radix(text.trim_matches(['<', '>']), 16).ok();
    let pair = |line: &str| line.split_once(' ').and_then(|(a, b)| hex(a).zip(hex(b)));
    let map = streams.iter().find(|stream| stream.contains("beginbfchar")).unwrap();
    let characters: HashMap<_, _> = map.lines().filter_map(pair).collect();
    // Codes count from 1 in order of first use.
    let first_used: String = (1..=8).filter_map(|code| char::from_u32(characters[&code])).collect();
    assert_eq!(first_used, "Größe λ鳥");
    assert!(streams[0].contains(" Tj"));
}
