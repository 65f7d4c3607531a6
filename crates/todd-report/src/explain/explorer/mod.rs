//! The pages on which students drag the rays of a cone, or the corners of a polygon.
//!
//! A page runs Euclid's algorithm in exact integers, and adds up the terms of the pieces from the coefficients of td(z) that the
//! engine gives it. The browser tests compare its results with those of the program.

use itertools::Itertools;
use maud::{Markup, PreEscaped, html};
use todd_arith::Result;
use todd_dedekind::{Method, series_parts};
use todd_series::{Cone, Decomposition};

use super::figures::Vertex;
use super::math::prose_html;
use super::page::{document, kind_switch, switch};

/// The series is shown up to this degree, or to the one that is followed.
const SERIES_DEGREE: u32 = 4;

const SHARED_SCRIPT: &str = concat!(
    include_str!("exact.js"),
    include_str!("cones.js"),
    include_str!("lattice.js")
);

/// The id, the title, and an example of an answer, for each exercise.
const QUESTIONS: [[&str; 3]; 7] = [
    ["ray", "The next ray", "(x, y)"],
    ["signs", "The signs", "+ -"],
    ["subdivide", "A subdivision of your own", "(x, y)"],
    ["chain", "The chain", "b, b, ..."],
    ["value", "The Dedekind sum", "a/b"],
    ["predict", "How the sum changes", "a/b"],
    ["find", "A cone for a chain", "(p, q)"],
];

fn question([id, title, example]: [&str; 3]) -> Markup {
    html! {
        form.question #(id) {
            h2 { (title) }
            label {
                span.ask {} " "
                input type="text" size="12" placeholder=(example) autocomplete="off" autocapitalize="off" spellcheck="false";
            }
            " " button { "Check" }
            " " button.reveal type="button" hidden { "Show" }
            p.reply aria-live="polite" {}
        }
    }
}

/// The lattice with its buttons, among which stand those of `more`.
fn lattice(description: &str, more: Markup) -> Markup {
    html! {
        div.window {
            svg #lattice viewBox="0 0 400 400" tabindex="0" role="application" aria-label={ (description) " Plus and minus zoom, and Shift with an arrow key pans." } {}
        }
        div.tools {
            button #zoom-in type="button" aria-label="Zoom in" { "+" }
            button #zoom-out type="button" aria-label="Zoom out" { "−" }
            button #fit type="button" { "Fit" }
            (more)
        }
        p #notice role="status" {}
    }
}

/// A page whose script knows td(z) up to this degree.
fn page(title: &str, switches: Markup, main: Markup, script: &str, degree: u32) -> Result<String> {
    let parts = series_parts(&Cone::standard(0, 1)?, 0..=degree, Method::Auto)?;
    let coefficients: Vec<_> = parts.iter().map(|part| part.coefficient(0)).try_collect()?;
    let list = coefficients
        .iter()
        .map(|coefficient| format!("\"{coefficient}\""))
        .join(",");
    let body = html! {
        noscript { p { "This page needs scripts. The lesson without --explore works without them." } }
        main { (main) }
        script #todd type="application/json" { "[" (PreEscaped(list)) "]" }
    };
    Ok(document(
        title,
        switches,
        body,
        [
            include_str!("explorer.css"),
            &[SHARED_SCRIPT, script].concat(),
        ],
    ))
}

/// The page that begins at this cone.
pub(super) fn cone_page(cone: &Cone, kind: Decomposition, degree: u32) -> Result<String> {
    let modes = [("explore", "explore"), ("quiz", "exercises")]
        .into_iter()
        .map(|(value, text)| (value.into(), text.into()));
    let switches = html! { (switch("mode", "Mode", modes, "explore")) (kind_switch(kind)) };
    let stepping = html! {
        span data-mode="explore" {
            button #back type="button" { "← Back" }
            button #next type="button" { "Next piece →" }
            label { input #open type="checkbox" checked; " open each piece" }
        }
    };
    let main = html! {
        div.controls {
            p.rays {
                @for (name, ray) in ["u", "v"].into_iter().zip(cone.rays()) {
                    span {
                        i { (name) } " = ("
                        input #{ (name) "x" } type="text" value=(ray.x()) aria-label={ "x of " (name) } autocomplete="off"; ", "
                        input #{ (name) "y" } type="text" value=(ray.y()) aria-label={ "y of " (name) } autocomplete="off"; ")"
                    }
                }
            }
            (lattice("The lattice. The arrow keys choose a point, and Enter taps it.", stepping))
        }
        div data-mode="explore" {
            p #story aria-live="polite" {}
            p #probe aria-live="polite" {}
            p.advice { "Drag a ring to move its ray, and the lattice to pan. Opening a piece changes the basis, so that its rays become the unit vectors." }
            p #fractions {}
            p { "The Dedekind sum is " span #sum {} }
            h2 { "The Todd series" }
            p { (prose_html("Its coefficient of $xy$ is $q·(s(p, q) + 1/4)$.")) }
            div.table { table #series {} }
            h2 { "The terms of degree " (degree) }
            p { (prose_html("All terms are written in the same $x$ and $y$. Each piece cancels the pole that the last one left.")) }
            div.table { table #terms data-followed=(degree) {} }
        }
        div data-mode="quiz" {
            p.advice { "Your answers are kept for each cone, so you can move the rays and come back." }
            @for texts in QUESTIONS { (question(texts)) }
            p { button #another type="button" { "Another cone" } }
        }
    };
    let script = concat!(include_str!("exercises.js"), include_str!("cone_page.js"));
    page(
        "Cones and their Todd series",
        switches,
        main,
        script,
        degree.max(SERIES_DEGREE),
    )
}

/// The page that begins at the polygon with these vertices.
pub(super) fn polygon_page(vertices: &[Vertex]) -> Result<String> {
    let grids = (1..=4).map(|n| {
        (
            n.to_string(),
            if n == 1 { "1".into() } else { format!("1/{n}") },
        )
    });
    let listed = vertices
        .iter()
        .map(|vertex| vertex.iter().join(","))
        .join(" ");
    let main = html! {
        div.controls {
            p { input #vertices type="text" value=(listed) aria-label="The corners" autocomplete="off" spellcheck="false"; }
            (lattice("The lattice with the polygon.", html! {}))
        }
        div #results {
            p { (prose_html(
                "Give each lattice point $m$ the weight $e^{−z⟨m, c⟩}$. The weights in a corner add up to a rational function of \
                 $e^{z}$, and by Brion's theorem those of all corners add up to the sum over the polygon."
            )) }
            p { (prose_html("These are their first terms at $z = 0$, for the direction $c =$ ")) span #direction {} "." }
            div.table { table #corners {} }
            p aria-live="polite" { "The poles cancel, and the constant terms add up to the number of lattice points: " b #count {} "." }
            p.advice { "Drag a ring, or move it with the arrow keys. Its corner is shaded. The second column has the normal form of the cone on its normals." }
        }
    };
    page(
        "A polygon and its corners",
        switch("grid", "Steps of", grids, "1"),
        main,
        include_str!("polygon_page.js"),
        2,
    )
}
