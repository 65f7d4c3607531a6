//! One page on which students drag a ray over the lattice, and test themselves. It shows, and computes nothing.

mod window;

use maud::{Markup, PreEscaped, html};
use todd_arith::Result;
use todd_arith::runtime::{invalid, limit};
use todd_series::{Cone, Decomposition, Ray};
use window::Window;

use super::content::{KINDS, kind_name};
use super::math::prose_html;
use super::page::{document, kind_switch, switch};

/// The largest q of the window, by the degree whose terms it holds. With these the page stays under 2 MB.
const REACH: [i32; 9] = [36, 36, 36, 30, 24, 21, 21, 18, 18];

fn question(id: &str, title: &str, example: &str) -> Markup {
    html! {
        form.question #(id) {
            h2 { (title) }
            label {
                span.ask {}
                " " input type="text" size="12" placeholder=(example) autocomplete="off" autocapitalize="off" spellcheck="false";
            }
            " " button { "Check" }
            " " button.reveal type="button" hidden { "Show" }
            p.reply aria-live="polite" {}
        }
    }
}

fn results(degree: u32) -> Markup {
    html! {
        p #fractions {}
        p { "The Dedekind sum is " span #sum {} }
        div.fans {
            @for kind in KINDS { figure #(kind_name(kind)) { div {} figcaption {} } }
        }
        h2 { "The Todd series" }
        p { (prose_html("Its coefficient of $xy$ is $q·(s(p, q) + 1/4)$.")) }
        table #series {}
        h2 { "The terms of degree " (degree) }
        p { "Each cone cancels the pole that the last one left. Point at a cone or a row to match them." }
        div.table { table #terms {} }
    }
}

/// The page, which begins at this cone.
pub(super) fn page(cone: &Cone, kind: Decomposition, degree: u32) -> Result<String> {
    let [u, v] = cone.rays();
    let (p, q) = if *u == Ray::new(1, 0)? && *v.y() > 0.into() {
        (v.x(), v.y())
    } else {
        cone.normal_form()
    };
    let high = REACH[degree as usize];
    if *q > high.into() || *p > high.into() || *p < (-high / 3).into() {
        return Err(limit(format!(
            "the cone is past the limit of the page, which holds q <= {high} and {} <= p <= {high}",
            -high / 3
        )));
    }
    let data = serde_json::to_string(&Window::new(high, degree)?)
        .map_err(|error| invalid(error.to_string()))?
        .replace("</", "<\\/");

    let modes = [("explore", "explore"), ("quiz", "exercises")]
        .into_iter()
        .map(|(value, text)| (value.into(), text.into()));
    let switches = html! { (switch("mode", "Mode", modes, "explore")) (kind_switch(kind)) };
    let body = html! {
        noscript { p { "This page needs scripts. The lesson on one cone works without them." } }
        main {
            div.controls {
                p {
                    "The cone from (1, 0) to ("
                    input #p type="number" value=(p) aria-label="p" placeholder="p";
                    ", "
                    input #q type="number" value=(q) aria-label="q" placeholder="q";
                    ")"
                }
                p #notice role="status" {}
                svg #lattice tabindex="0" role="application" aria-label="The lattice. The arrow keys move the tip of the ray." {}
                p.advice { "Drag the ring, tap a point, use the arrow keys, or type p and q." }
            }
            div data-mode="explore" { (results(degree)) }
            div data-mode="quiz" {
                (question("ray", "The next ray", "x, y"))
                (question("signs", "The signs", "+ -"))
                (question("chain", "The chain", "b, b, ..."))
                (question("value", "The Dedekind sum", "a/b"))
                p { button #another type="button" { "Another cone" } }
            }
        }
        script #window type="application/json" { (PreEscaped(data)) }
    };
    let script = concat!(
        include_str!("lattice.js"),
        include_str!("exercises.js"),
        include_str!("explorer.js")
    );
    Ok(document(
        "Cones and their Todd series",
        switches,
        body,
        [include_str!("explorer.css"), script],
    ))
}

#[test]
fn the_page_is_under_two_megabytes_in_every_degree() -> Result<()> {
    for degree in [2, 3, 4, 6, 8] {
        let size = page(&Cone::standard(3, 7)?, Decomposition::Regular, degree)?.len();
        assert!(size < 2_000_000, "{size} bytes in degree {degree}");
    }
    Ok(())
}
