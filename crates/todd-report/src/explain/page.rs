//! The lesson as one self-contained page. It holds every decomposition and degree; styles hide all but one.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::content::{Block, KINDS, Slide, kind_name};
use super::figures::{hatch, palette_styles, panel};
use super::math::{formula_html, prose_html, prose_text};
use super::{Lesson, Subject};

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

fn blocks(content: &[Block]) -> Markup {
    html! {
        @for block in content {
            @match block {
                Block::Prose(text) => p { (prose_html(text)) },
                Block::Formula(markup, tag) => div.formula data-cone=[tag] { (formula_html(markup)) },
                Block::Table(rows) => div.table {
                    table {
                        @for (k, (cells, tag)) in rows.iter().enumerate() {
                            tr data-cone=[tag] {
                                @for cell in cells {
                                    @if k == 0 { th { (prose_html(cell)) } } @else { td { (prose_html(cell)) } }
                                }
                            }
                        }
                    }
                },
                Block::Whole(number) => p.whole { "In full: " (number) },
                Block::Sketch(_) => {},
                Block::ForDegree(degree, content) => div data-degree=(degree) { (blocks(content)) },
            }
        }
    }
}

fn section(slide: &Slide) -> Markup {
    html! {
        section data-kind=[slide.kind.map(kind_name)] data-figures=(slide.figures.len()) {
            h2 { (slide.title) }
            div.figures {
                @for figure in &slide.figures {
                    figure {
                        (panel(figure, None))
                        figcaption { (prose_html(&figure.caption)) }
                    }
                }
            }
            div.words { (blocks(&slide.blocks)) }
        }
    }
}

/// A group of radio buttons, with the styles by which they work when scripts are off.
pub(super) fn switch(
    name: &str,
    legend: &str,
    options: impl Iterator<Item = (String, String)>,
    chosen: &str,
) -> Markup {
    html! {
        fieldset {
            legend { (legend) }
            @for (value, text) in options {
                label { input type="radio" name=(name) value=(value) checked[value == chosen]; span { (text) } }
                style {
                    (PreEscaped(format!(
                        "body:has([name={name}][value='{value}']:checked) [data-{name}]:not([data-{name}='{value}']){{display:none}}"
                    )))
                }
            }
        }
    }
}

pub(super) fn kind_switch(chosen: todd_series::Decomposition) -> Markup {
    let kinds = KINDS
        .into_iter()
        .zip(["regular", "Hirzebruch–Jung"])
        .map(|(kind, text)| (kind_name(kind).into(), text.into()));
    switch("kind", "Decomposition", kinds, kind_name(chosen))
}

/// A whole page, with its own styles and script beside those that all pages share.
pub(super) fn document(
    title: &str,
    switches: Markup,
    body: Markup,
    [styles, script]: [&str; 2],
) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (prose_text(title)) }
                link rel="icon" href="data:,";
                style { (PreEscaped(palette_styles() + include_str!("page.css") + styles)) }
            }
            body {
                svg.patterns aria-hidden="true" { (hatch()) }
                header { h1 { (prose_html(title)) } (switches) }
                (body)
                script { (PreEscaped(include_str!("page.js").to_owned() + script)) }
            }
        }
    };
    page.into_string() + "\n"
}

pub(super) fn slides(lesson: &Lesson) -> String {
    let (switches, keys) = match &lesson.subject {
        Subject::Cone(_, parts) => {
            let degrees = (0..parts.len()).map(|degree| (degree.to_string(), degree.to_string()));
            let switches = html! { (kind_switch(lesson.kind)) (switch("degree", "Degree", degrees, &lesson.degree.to_string())) };
            (switches, ", K decomposition, digits degree")
        }
        Subject::Polygon(..) | Subject::Space(_) => (html! {}, ""),
    };
    let body = html! {
        main { @for slide in &lesson.slides { (section(slide)) } }
        nav hidden {
            button #back type="button" { "← Back" }
            output #position aria-live="polite" {}
            span.keys { "Keys: ← → step" (keys) }
            button #next type="button" { "Next →" }
        }
    };
    document(
        &lesson.title,
        switches,
        body,
        [include_str!("slides.css"), include_str!("slides.js")],
    )
}
