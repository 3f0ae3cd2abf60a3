use plots::{Branch, CondensedTree, Error, Figure, Format, Heatmap, Lines, Scatter, Timeline};
use types::Points;

use crate::{Drawing, MARKUP};

const GREY: &str = "#b8b8b8";
const RED: &str = "#d1121b";

fn square() -> Scatter {
    Scatter::new(Points::new(&[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], 2).unwrap())
}

fn fills(scatter: Scatter) -> Vec<String> {
    let drawing = Drawing::of(scatter.without_legend());
    drawing.all("circle").iter().map(|dot| dot.get("fill").to_owned()).collect()
}

#[test]
fn noise_is_grey_and_lies_under_the_clusters() {
    let fills = fills(square().labels(&[0, 1, -1, 0]));
    assert_eq!(fills[0], GREY);
    assert_eq!(fills[1], fills[3]);
    assert_ne!(fills[1], fills[2]);
}

#[test]
fn a_square_stays_square_with_y_upwards() {
    let drawing = Drawing::of(square());
    let dots = drawing.all("circle");
    let across = dots[1].number("cx") - dots[0].number("cx");
    let up = dots[1].number("cy") - dots[2].number("cy");
    assert!(across > 400.0 && (across - up).abs() < 0.3, "{across} by {up}");
}

#[test]
fn core_points_are_larger() {
    let drawing = Drawing::of(square().core(&[true, false, true, false]).without_legend());
    let dots = drawing.all("circle");
    assert!(dots[0].number("r") > 1.5 * dots[1].number("r"));
}

#[test]
fn a_circle_has_its_radius_in_the_units_of_the_data() {
    let centre = Points::new(&[0.0, 0.0], 2).unwrap();
    let drawing = Drawing::of(square().circles(centre, &[1.0], &[0]));
    let circles = drawing.all("circle");
    let unit = circles[3].number("cx") - circles[2].number("cx");
    assert!((circles[0].number("r") - unit).abs() < 0.2);
}

#[test]
fn panels_that_cover_the_same_points_share_their_axes() {
    let all = Points::new(&[0.0, 0.0, 1.0, 0.0, 9.0, 7.0], 2).unwrap();
    let first_dot = |scatter| Drawing::of(scatter).all("circle")[0].attributes.clone();
    assert_eq!(first_dot(square().covering(all)), first_dot(Scatter::new(all)));
}

#[test]
fn clusters_take_the_colours_of_those_they_overlap() {
    let truth = [4, 4, 4, 2];
    let matched = fills(square().labels(&[1, 1, 7, 0]).coloured_like(&truth));
    let wanted = fills(square().labels(&truth));
    assert_eq!([&matched[0], &matched[1], &matched[3]], [&wanted[0], &wanted[1], &wanted[3]]);
    assert!(!wanted.contains(&matched[2]));
}

#[test]
fn the_legend_ends_at_twenty_clusters() {
    let has_legend = |clusters: i32| {
        let labels: Vec<_> = (-1..clusters).collect();
        let values: Vec<_> = labels.iter().map(|&label| f64::from(label)).collect();
        let scatter = Scatter::new(Points::new(&values, 1).unwrap()).labels(&labels);
        Drawing::of(scatter).texts().contains(&"noise")
    };
    assert!(has_legend(20) && !has_legend(21));
}

#[test]
fn records_that_do_not_add_up_are_errors() {
    let message = |figure: Figure| figure.render(Format::Svg).unwrap_err().to_string();
    assert_eq!(
        message(Figure::new(square().labels(&[0]))),
        "the picture needs 4 labels, but has 1"
    );
    assert!(message(Figure::new(square().core(&[true]))).contains("4 core flags"));
    assert!(message(Figure::new(square().stars([4]))).contains("no row 4"));
    assert!(message(Figure::new(square().edges([(9, 0)]))).contains("no row 9"));
    assert!(message(Figure::new(Heatmap::new(["a"], ["b"], vec![]))).contains("1 values"));
    let own_parent = CondensedTree::new(vec![Branch::new(Some(0), 0.0, 1)]);
    assert!(message(Figure::new(own_parent)).contains("no earlier branch 0"));
    let huge = Figure::new(square()).size(100_000, 10).render(Format::Png);
    assert!(matches!(huge, Err(Error::Size { width: 100_000, .. })));
}

#[test]
fn names_stay_text_in_every_chart() {
    let figures = [
        Figure::note(MARKUP),
        Figure::new(square()).title(MARKUP),
        Figure::new(square().labels(&[0; 4]).label_names([(0, MARKUP.to_owned())])),
        Figure::new(Lines::new("x\0\u{ffff}", "y").line(MARKUP, [[0.0, 1.0]])),
        Figure::new(Heatmap::new([MARKUP], ["c"], vec![1.0])),
        Figure::new(Timeline::new("t").block(MARKUP, 0.0, 1.0, [(0, 1.0)])),
    ];
    for figure in &figures {
        assert!(Drawing::of_figure(figure).texts().contains(&MARKUP), "{figure:?}");
    }
}

#[test]
fn empty_and_extreme_records_draw_at_any_size() {
    let scatter =
        |values: &[f64], dim| Figure::new(Scatter::new(Points::new(values, dim).unwrap()));
    let odd = [f64::NAN, f64::INFINITY, 0.0, -1.0, f64::MAX];
    let figures = [
        scatter(&[], 3),
        scatter(&[1.0; 6], 3),
        scatter(&[f64::MIN, f64::MAX, 0.0, f64::MAX, f64::MIN, 1.0], 3),
        scatter(&[f64::MIN, 0.0, f64::MAX, 1e-300], 2),
        Figure::new(Lines::new("", "").line("a", odd.map(|v| [v, v])).log_x().level(f64::NAN, "")),
        Figure::new(Heatmap::new(["r"], ["c"; 5], odd.to_vec())),
        Figure::new(Heatmap::new([""; 0], [""; 0], vec![])),
        Figure::new(CondensedTree::new(vec![])),
        Figure::new(CondensedTree::new(
            odd.map(|v| Branch::new(None, v, 0).falls([(v, 1)])).to_vec(),
        )),
        Figure::new(Timeline::new("").block("", 0.0, 0.0, odd.map(|v| (0, v)))),
        Figure::grid(0, []),
    ];
    for figure in figures {
        assert!(!Drawing::of_figure(&figure).0.is_empty());
        let tiny = figure.title("t").size(1, 1);
        Drawing::of_figure(&tiny);
        assert!(tiny.render(Format::Png).is_ok());
    }
}

#[test]
fn a_heat_map_prints_what_it_has_from_dark_to_bright() {
    let drawing =
        Drawing::of(Heatmap::new(["r"], ["a", "b", "c"], vec![0.25, f64::NAN, 0.5]).decimals(3));
    assert_eq!(drawing.texts()[..2], ["0.250", "0.500"]);
    let cells: Vec<_> = drawing.all("polygon").iter().map(|cell| cell.get("fill")).collect();
    assert_eq!(cells[..3], ["#440154", "#f3f5f7", "#fde725"]);
}

#[test]
fn a_tree_marks_its_selection_and_its_violated_splits() {
    let tree = |root: Branch| {
        let child = |size| Branch::new(Some(0), 1.0, size).falls([(2.0, size)]);
        Drawing::of(CondensedTree::new(vec![root, child(6).selected(0), child(4)]))
    };
    let red = |d: &Drawing| d.all("polyline").iter().filter(|l| l.get("stroke") == RED).count();
    let (plain, violated) = (Branch::new(None, 0.0, 10), Branch::new(None, 0.0, 10).violated());
    assert_eq!((red(&tree(plain.clone())), red(&tree(violated))), (0, 2));
    let drawing = tree(plain);
    let icicles: Vec<_> = drawing.all("polygon").iter().map(|shape| shape.get("fill")).collect();
    assert_eq!(icicles[..3], ["#a9b2be", &fills(square())[0], "#a9b2be"]);
}

#[test]
fn a_deep_tree_needs_no_deep_stack_and_draws_only_what_shows() {
    let depth = 30_000;
    let branch = |at: usize| Branch::new(at.checked_sub(1), at as f64, depth - at);
    let tree = CondensedTree::new((0..depth).map(branch).collect());
    let icicles = Drawing::of_figure(&Figure::new(tree).size(300, 200)).all("polygon").len();
    assert!((100..2000).contains(&icicles), "{icicles}");
}
