//! The picture of a distribution. Its size depends on the grid, never on the number of pairs.

use itertools::Itertools;
use maud::{Markup, html};
use todd_arith::integer::brief;
use todd_dedekind::distribution::{Distribution, Summary, Sweep};
use todd_poly::Style;

use crate::layout::counted;

/// Up to this many points are drawn one by one.
const MAX_POINTS: u64 = 8000;
const SIDE: f64 = 380.0;
/// From too few points in a cell to too many. Lightness falls throughout, so it reads in grey too.
const SHADES: [&str; 9] = [
    "#f7fbff", "#deebf7", "#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#08519c",
    "#08306b",
];

fn height(sweep: &Sweep) -> String {
    let (i, j) = sweep.graph().index();
    let power = if i + j == 2 {
        String::new()
    } else {
        format!(
            "{}·",
            Style::Unicode.integer_power("q", i64::from(i + j - 2))
        )
    };
    format!(
        "{}·{power}s({i},{j},p,q)",
        brief(sweep.graph().multiplier())
    )
}

pub(super) fn title(sweep: &Sweep, pairs: u64) -> String {
    let ((first, last), points) = (
        sweep.range().into_inner(),
        counted(pairs, "point", "points"),
    );
    format!(
        "{points} (p/q, {}) mod 1, for {first} ≤ q ≤ {last}",
        height(sweep)
    )
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> Markup {
    html! { text x=(format!("{x:.1}")) y=(format!("{y:.1}")) text-anchor=(anchor) { (text) } }
}

/// A frame with its title, axis names, and ticks at shares of its side.
fn axes(
    [title, x_name, y_name]: [&str; 3],
    x_ticks: &[(f64, String)],
    y_ticks: &[(f64, String)],
) -> Markup {
    let marks = x_ticks
        .iter()
        .map(|(x, _)| format!("M{:.1} {SIDE}v5", x * SIDE));
    let marks: String = marks
        .chain(
            y_ticks
                .iter()
                .map(|(y, _)| format!("M0 {:.1}h-5", SIDE - y * SIDE)),
        )
        .collect();
    html! {
        path d={ "M0 0H" (SIDE) "V" (SIDE) "H0z" (marks) } fill="none" stroke="#222" {}
        @for (x, text) in x_ticks { (label(x * SIDE, SIDE + 21.0, "middle", text)) }
        @for (y, text) in y_ticks { (label(-9.0, SIDE - y * SIDE + 4.5, "end", text)) }
        (label(SIDE / 2.0, -10.0, "middle", title))
        (label(SIDE / 2.0, SIDE + 42.0, "middle", x_name))
        g transform="rotate(-90)" { (label(-SIDE / 2.0, -48.0, "middle", y_name)) }
    }
}

fn scatter(sweep: &Sweep, pairs: u64) -> Markup {
    let dots = sweep
        .graph()
        .points(sweep.range())
        .take(MAX_POINTS as usize)
        .map(|point| {
            let [x, y] =
                [point.p(), point.residue()].map(|n| f64::from(n) / f64::from(point.q()) * SIDE);
            format!("M{x:.1} {:.1}h0", SIDE - y)
        });
    let width = if pairs < 1000 { 4.0 } else { 2.2 };
    html! { path d=(dots.collect::<String>()) stroke="#08519c" stroke-width=(width) stroke-linecap="round" {} }
}

fn density(summary: &Summary, grid: u32) -> Markup {
    let mean = summary.pairs() as f64 / f64::from(grid * grid);
    let excess = |count: u64| count as f64 / mean - 1.0;
    // A few extreme cells must not flatten the rest, so the scale ends at the 95th percentile.
    let sizes = summary
        .histogram()
        .flatten()
        .map(|&count| excess(count).abs())
        .sorted_by(f64::total_cmp)
        .collect_vec();
    let spread = sizes[sizes.len() * 19 / 20].clamp(1e-9, 1.0);
    let mut paths = vec![String::new(); SHADES.len()];
    for (row, y) in summary.histogram().zip((0..grid).rev()) {
        for (x, &count) in row.iter().enumerate() {
            let shade = ((excess(count) / spread + 1.0) / 2.0 * SHADES.len() as f64) as usize;
            paths[shade.min(SHADES.len() - 1)] += &format!("M{x} {y}h1v1h-1z");
        }
    }
    let percent = format!(
        "{:.*}%",
        (1.0 - (100.0 * spread).log10().floor()).max(0.0) as usize,
        100.0 * spread
    );
    html! {
        g transform={ "scale(" (SIDE / f64::from(grid)) ")" } shape-rendering="crispEdges" {
            @for (path, shade) in paths.iter().zip(SHADES) { path d=(path) fill=(shade) {} }
        }
        @for (k, shade) in SHADES.iter().enumerate() {
            rect x=(100 + 20 * k) y=(SIDE + 54.0) width="20" height="12" fill=(shade) stroke="#888" stroke-width="0.5" {}
        }
        (label(94.0, SIDE + 65.0, "end", &format!("≤ −{percent}")))
        (label(286.0, SIDE + 65.0, "start", &format!("≥ +{percent}")))
        (label(SIDE / 2.0, SIDE + 84.0, "middle", &format!("points in a cell, against the mean of {mean:.1}")))
    }
}

fn decay(summaries: &[Summary]) -> Markup {
    let curve = |value: fn(&Summary) -> f64| {
        summaries
            .iter()
            .filter(|s| value(s) > 0.0)
            .map(|s| [f64::from(s.max_q()).log10(), value(s).log10()])
            .collect_vec()
    };
    let curves = [
        (
            "largest |E(m, X)|",
            "#b3400b",
            "none",
            curve(Summary::largest_weyl),
        ),
        (
            "star discrepancy on the grid",
            "#08519c",
            "7 4",
            curve(Summary::discrepancy),
        ),
        (
            "1/√pairs, the scale of random points",
            "#666",
            "1.5 4",
            curve(|s| (s.pairs() as f64).powf(-0.5)),
        ),
    ];
    let decades = |axis: usize| {
        let (low, high) = curves
            .iter()
            .flat_map(|c| &c.3)
            .map(|p| p[axis])
            .minmax()
            .into_option()
            .unwrap_or((0.0, 1.0));
        let high = if axis == 1 { 0.0 } else { high.ceil() };
        (low.floor().min(high - 1.0), high)
    };
    let ranges = [decades(0), decades(1)];
    let share =
        |axis: usize, value: f64| (value - ranges[axis].0) / (ranges[axis].1 - ranges[axis].0);
    let [x_ticks, y_ticks] = [0, 1].map(|axis| {
        let name = |e: i32| {
            if e == 0 {
                "1".into()
            } else {
                Style::Unicode.integer_power("10", i64::from(e))
            }
        };
        (ranges[axis].0 as i32..=ranges[axis].1 as i32)
            .map(|e| (share(axis, e.into()), name(e)))
            .collect_vec()
    });
    let place = |p: &[f64; 2]| {
        format!(
            "{:.1} {:.1}",
            share(0, p[0]) * SIDE,
            SIDE - share(1, p[1]) * SIDE
        )
    };
    html! {
        @for (x, _) in &x_ticks { path d=(format!("M{:.1} 0v{SIDE}", x * SIDE)) stroke="#ddd" {} }
        @for (y, _) in &y_ticks { path d=(format!("M0 {:.1}h{SIDE}", y * SIDE)) stroke="#ddd" {} }
        @for (k, (name, colour, dashes, points)) in curves.iter().enumerate() {
            @let y = SIDE + 60.0 + 18.0 * k as f64;
            g stroke=(colour) fill="none" stroke-linecap="round" {
                polyline points=(points.iter().map(place).join(" ")) stroke-width="2" stroke-dasharray=(dashes) {}
                path d=(points.iter().map(|p| format!("M{}h0", place(p))).join("")) stroke-width=(if k == 2 { 3 } else { 6 }) {}
                path d={ "M40 " (y) "h36" } stroke-width="2" stroke-dasharray=(dashes) {}
            }
            (label(86.0, y + 4.5, "start", name))
        }
        (axes(["Decay as the range grows", "X, the largest q", "deviation from uniform"], &x_ticks, &y_ticks))
    }
}

pub(super) fn plot(distribution: &Distribution) -> String {
    let (sweep, summary) = (distribution.sweep(), distribution.summary());
    let (pairs, grid, heading) = (summary.pairs(), sweep.grid(), title(sweep, summary.pairs()));
    let ticks = [0.0, 0.25, 0.5, 0.75, 1.0].map(|x| (x, x.to_string()));
    let name = if pairs <= MAX_POINTS {
        "The points".into()
    } else {
        format!("Their density on {grid} × {grid} cells")
    };
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 960 570" width="960" height="570" role="img"
            font-family="sans-serif" font-size="14" fill="#222" {
            title { (heading) }
            rect width="960" height="570" fill="#fff" {}
            g font-size="17" { (label(480.0, 28.0, "middle", &heading)) }
            g transform="translate(75 72)" {
                @if pairs <= MAX_POINTS { (scatter(sweep, pairs)) } @else { (density(&summary, grid)) }
                (axes([&name, "p/q", &format!("{} mod 1", height(sweep))], &ticks, &ticks))
            }
            g transform="translate(555 72)" { (decay(&distribution.decay())) }
        }
    };
    picture.into_string() + "\n"
}
