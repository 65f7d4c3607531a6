//! Breaks a formula into lines, which LaTeX does not do in a display.

use super::width::{DIGIT, parts, tokens, width};

/// A line may break before these.
const SIGNS: [&str; 12] = [
    "+", "-", "=", "<", ">", "\\le", "\\ge", "\\ne", "\\equiv", "\\land", "\\lor", "\\quad",
];

/// Commas deeper in brackets than this never end a piece.
const MAX_BRACKETS: i32 = 4;

/// The formula in lines of at most this width.
pub(super) fn lines(formula: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = f64::INFINITY;
    for piece in pieces(formula, room) {
        let needed = width(&piece);
        match lines.last_mut() {
            Some(line) if used + needed <= room => line.push_str(&piece),
            _ => {
                lines.push(piece);
                used = 0.0;
            }
        }
        used += needed;
    }
    lines
        .into_iter()
        .map(|line| {
            line.trim_start()
                .trim_end_matches(' ')
                .trim_end_matches('\\')
                .into()
        })
        .collect()
}

/// The summands and the items of lists, each cut further if it alone is too wide. A comma inside brackets, as in a point,
/// ends a piece only if the whole does not fit a line.
fn pieces(formula: &str, room: f64) -> Vec<String> {
    pieces_from_depth(formula, room, 0)
}

/// The same, where commas inside so many round brackets end a piece.
fn pieces_from_depth(formula: &str, room: f64, most_brackets: i32) -> Vec<String> {
    let mut summands = vec![String::new()];
    let (mut previous, mut depth) = (["", ""], 0);
    for token in tokens(formula) {
        let ends_summand = previous[1] == " "
            && (SIGNS.contains(&token) || previous[0] == "," && depth <= most_brackets);
        match summands.last_mut() {
            Some(summand) if !ends_summand => summand.push_str(token),
            _ => summands.push(token.into()),
        }
        depth += i32::from(token == "(") - i32::from(token == ")");
        previous = [previous[1], token];
    }
    let cut = |summand: String| match width(&summand) <= room {
        true => vec![summand],
        false if most_brackets < MAX_BRACKETS => {
            pieces_from_depth(&summand, room, most_brackets + 1)
        }
        false => factors(&summand, room),
    };
    summands.into_iter().flat_map(cut).collect()
}

/// The tokens of one summand. A fraction that is too wide is written on the line, and a number is continued
/// after a backslash.
fn factors(summand: &str, room: f64) -> Vec<String> {
    // A sign or a bracket stays with what follows it.
    let room = room - 35.0;
    let bracketed = |open: &str, inside: &str| {
        [vec![open.into()], pieces(inside, room), vec![")".into()]].concat()
    };
    let mut factors: Vec<String> = Vec::new();
    for token in tokens(summand) {
        let (name, arguments) = parts(token);
        match (name, &arguments[..], factors.last_mut()) {
            ("^" | "_" | " ", _, Some(base)) if width(base) + width(token) <= room + 35.0 => {
                base.push_str(token)
            }
            _ if width(token) <= room => factors.push(token.into()),
            ("\\frac", [top, bottom], _) => {
                factors.extend([bracketed("(", top), bracketed("/(", bottom)].concat())
            }
            ("^", [exponent], _) => factors.extend(bracketed("\\wedge(", exponent)),
            ("\\text" | "\\operatorname" | "\\mathrm", [words], _) => {
                let letters: Vec<_> = tokens(words).collect();
                factors.extend(
                    letters
                        .chunks(12)
                        .map(|chunk| format!("{name}{{{}}}", chunk.concat())),
                );
            }
            ("\\pmod", [modulus], _) => factors.extend(bracketed("\\ (\\mathrm{mod}\\ ", modulus)),
            (_, [_, ..], _) => factors.extend(bracketed(
                if name == "\\sqrt" { "\\surd(" } else { "(" },
                &arguments.join(", "),
            )),
            _ => factors.extend(digit_rows(token, room)),
        }
    }
    factors
}

fn digit_rows(digits: &str, room: f64) -> Vec<String> {
    let rows: Vec<_> = digits
        .as_bytes()
        .chunks(((room / DIGIT) as usize).max(10))
        .map(String::from_utf8_lossy)
        .collect();
    let (last, continued) = rows
        .split_last()
        .map_or(("", &[][..]), |(last, rest)| (last, rest));
    continued
        .iter()
        .map(|row| format!("{row}\\backslash "))
        .chain([last.into()])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_and_keep_every_digit() {
        let long = "1234567890".repeat(31);
        let formula = format!(
            "= \\frac{{{long} p + 1}}{{7}} x^{{{long}}} - {} y",
            "\\frac{1}{2} z + ".repeat(40)
        );
        let lines = lines(&formula, 250.0);
        assert!(lines.iter().all(|line| width(line) <= 250.0), "{lines:?}");
        let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
        assert_eq!(digits(&lines.concat()), digits(&formula));
    }
}
