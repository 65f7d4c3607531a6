//! What the name of a file says that it holds.

use std::path::Path;

use crate::failure::{Outcome, note, refuse};

/// Pictures that we cannot write.
const CONVERTED: [&str; 11] = [
    "png", "pdf", "eps", "ps", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp",
];

/// The format that the extension names, in the words of `--format` where it has them.
pub(crate) fn format_of(path: &Path) -> Option<&'static str> {
    Some(
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => "text",
            "json" | "jsonl" | "ndjson" => "json",
            "csv" => "csv",
            "tex" | "tikz" => "latex",
            "gp" => "gp",
            "html" | "htm" => "html",
            "svg" => "svg",
            other => CONVERTED
                .into_iter()
                .chain(["xlsx", "tsv"])
                .find(|known| *known == other)?,
        },
    )
}

/// Says so if the file will hold another format than its name says. `offered` are those of `--format`.
pub(crate) fn mention_mismatch(path: &Path, written: &str, offered: &[&str]) {
    if let Some(named) = format_of(path).filter(|named| *named != written) {
        let mend = if offered.contains(&named) {
            format!("; --format {named} gives that")
        } else {
            String::new()
        };
        note(format!(
            "{} is written as {written}, although its name says {named}{mend}",
            path.display()
        ));
    }
}

/// Refuses to write a picture under the name of a format that it would have to be converted to.
pub(crate) fn check_picture(path: &Path, written: &str) -> Outcome {
    let Some(named) = format_of(path).filter(|named| CONVERTED.contains(named)) else {
        mention_mismatch(path, written, &[]);
        return Ok(());
    };
    let (given, ours) = (
        path.display(),
        path.with_extension(if written == "latex" { "tex" } else { written }),
    );
    let ours = ours.display();
    let conversion = match (written, named) {
        ("svg", "png" | "pdf" | "eps" | "ps") => {
            format!("run `rsvg-convert -f {named} -o {given} {ours}`")
        }
        ("svg", _) => format!("run `magick {ours} {given}`"),
        ("html", _) => "print it from a browser".into(),
        _ => "compile it with pdflatex".into(),
    };
    refuse(format!(
        "this picture is {written}, not {named}; write {ours}, and then {conversion}"
    ))
}
