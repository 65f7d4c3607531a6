//! Lists of vectors as other programs print them: GP, Python, NumPy, SymPy, Sage, Mathematica, Macaulay2 and Oscar.
//!
//! The text is cut into a tree, at line breaks and semicolons first, and then at spaces or commas. Its innermost lists
//! are the vectors. Nothing is guessed from the number of entries.

use itertools::Itertools;

use super::depths;
use crate::failure::{Outcome, refuse};

/// Names that may stand before a list in brackets, in lower case.
const LISTS: [&str; 22] = [
    "",
    "mat",
    "matrix",
    "immutablematrix",
    "immutabledensematrix",
    "array",
    "np.array",
    "numpy.array",
    "vector",
    "list",
    "tuple",
    "point",
    "point2d",
    "point3d",
    "polygon",
    "triangle",
    "polyhedron",
    "cone",
    "qq",
    "zz",
    "convexhull",
    "convex_hull",
];

/// Names of a number, which hold its value or its numerator and denominator.
const NUMBERS: [&str; 8] = [
    "rational",
    "fraction",
    "integer",
    "mpq",
    "mpz",
    "np.int64",
    "np.int32",
    "np.float64",
];

/// Words that say nothing about the vectors.
const FILLERS: [&str; 9] = [
    "A vertex at",
    "vertices=",
    "vertices =",
    "rays=",
    "rays =",
    "QQ,",
    "ZZ,",
    "~",
    "\u{feff}",
];

/// The sides of a matrix that is drawn with characters.
const BORDERS: [char; 7] = ['|', '⎡', '⎤', '⎢', '⎥', '⎣', '⎦'];

const MAX_DEPTH: usize = 12;

#[derive(Debug, PartialEq)]
enum Tree {
    Entry(String),
    List(Vec<Tree>),
}

/// The line without the label of an output, such as `%1 =`, `Out[1]=` or `o1 =`.
fn without_label(line: &str) -> &str {
    let Some((label, rest)) = line.split_once(['=', ':']) else {
        return line;
    };
    let number = ["%", "Out[", "o"]
        .iter()
        .find_map(|start| label.trim().strip_prefix(start));
    if number.is_some_and(|number| number.trim_end_matches(']').parse::<u32>().is_ok()) {
        rest
    } else {
        line
    }
}

/// Whether a line only names the type of what is printed, in Oscar, Julia, Sage or Macaulay2.
fn is_type(line: &str) -> bool {
    let line = line.trim();
    line.ends_with("}:")
        || (line.starts_with("in ") && line.contains("-d lattice"))
        || line.starts_with("Matrix QQ")
        || line.starts_with("Matrix ZZ")
}

/// The text with nothing left but vectors.
fn cleaned(text: &str) -> String {
    let mut lines = text.lines().map(without_label).collect_vec();
    // Macaulay2 raises the ranks of its modules to the line above a type.
    if let Some(k) = lines
        .iter()
        .position(|line| is_type(line) && line.contains("<--"))
    {
        lines.truncate(k.saturating_sub(1));
    }
    let mut text = lines
        .into_iter()
        .filter(|line| !is_type(line))
        .map(|line| line.trim().trim_matches(BORDERS))
        .join("\n");
    if let Some((before, after)) = text.split_once("dtype=") {
        text = before.to_owned() + &after[after.find(')').unwrap_or(after.len())..];
    }
    FILLERS
        .iter()
        .fold(text, |text, filler| text.replace(filler, ""))
        .replace("//", "/")
}

/// The pieces between the separators that no bracket holds. Empty ones are kept.
fn split_outside_brackets(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let cuts = text
        .chars()
        .zip(depths(text))
        .filter(|&(c, (_, depth))| depth == 0 && is_separator(c));
    let mut pieces = Vec::new();
    let mut start = 0;
    for (c, (at, _)) in cuts {
        pieces.push(text[start..at].trim());
        start = at + c.len_utf8();
    }
    pieces.push(text[start..].trim());
    pieces
}

/// The pieces between spaces. A space does not separate beside a comma, or beside an operator that has a value on both
/// sides: `1 - 2` is one entry, and `1 -2` is two.
fn words(text: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for word in split_outside_brackets(text, char::is_whitespace)
        .into_iter()
        .filter(|word| !word.is_empty())
    {
        let continues = word.starts_with([',', '*', '/', '^']) || ["+", "-", "−"].contains(&word);
        match found.last_mut() {
            Some(last) if continues || last.ends_with([',', '+', '-', '−', '*', '/', '^']) => {
                last.push_str(word)
            }
            _ => found.push(word.into()),
        }
    }
    found
}

/// The name before a bracket that holds all the rest, in lower case, and what stands inside it.
fn call(text: &str) -> Option<(String, &str)> {
    let (name, bracketed) = text.split_at(text.find(['(', '[', '{'])?);
    let inside = bracketed[1..].strip_suffix([')', ']', '}'])?;
    // Sage names the vectors of a lattice after it.
    let name = if ["N", "M"].contains(&name) {
        ""
    } else {
        name.trim()
    };
    depths(inside)
        .all(|(_, depth)| depth >= 0)
        .then(|| (name.to_lowercase(), inside))
}

impl Tree {
    fn parse(text: &str, depth: usize) -> Self {
        let text = text.trim().trim_end_matches([',', ';']).trim_end();
        let list = |pieces: Vec<&str>| {
            Self::List(
                pieces
                    .into_iter()
                    .map(|piece| Self::parse(piece, depth + 1))
                    .collect(),
            )
        };
        if depth > MAX_DEPTH {
            return Self::Entry(text.into());
        }
        match call(text) {
            Some((name, inside)) if NUMBERS.contains(&name.as_str()) => {
                return Self::Entry(inside.replace(',', "/"));
            }
            Some((name, inside)) if LISTS.contains(&name.as_str()) => {
                // Inside brackets, a line that ends in a comma is continued.
                return Self::parse(
                    &inside.lines().map(str::trim).join("\n").replace(",\n", ","),
                    depth + 1,
                );
            }
            _ => {}
        }
        let lines = split_outside_brackets(text, |c| c == '\n' || c == ';');
        if lines.len() > 1 {
            return list(lines.into_iter().filter(|line| !line.is_empty()).collect());
        }
        // `0,0 7,0` is cut at its spaces, and `0 0, 7 0` at its commas.
        let (words, fields) = (words(text), split_outside_brackets(text, |c| c == ','));
        if words.len() > 1 && (fields.len() == 1 || words[0].contains(',')) {
            list(words.iter().map(String::as_str).collect())
        } else if fields.len() > 1 {
            list(fields)
        } else {
            Self::Entry(text.into())
        }
    }

    /// Appends the innermost lists.
    fn add_rows(self, rows: &mut Vec<Vec<String>>) -> Outcome {
        let children = match self {
            Self::Entry(entry) => vec![Self::Entry(entry)],
            Self::List(children) => children,
        };
        let entry = |child: &Self| {
            if let Self::Entry(entry) = child {
                Some(entry.clone())
            } else {
                None
            }
        };
        match children.iter().filter_map(entry).collect_vec() {
            entries if entries.is_empty() => {
                return children
                    .into_iter()
                    .try_for_each(|child| child.add_rows(rows));
            }
            entries if entries.len() == children.len() => rows.push(entries),
            _ => {
                return refuse(
                    "numbers and lists are mixed; give each vector as a list, as in 0,0 7,0 2,5",
                );
            }
        }
        Ok(())
    }
}

/// The rows of entries in a text.
pub(super) fn rows(text: &str) -> Outcome<Vec<Vec<String>>> {
    let mut rows = Vec::new();
    Tree::parse(&cleaned(text), 0).add_rows(&mut rows)?;
    Ok(rows)
}

/// Whether the text is a matrix as Macaulay2 draws it. There, vertices and rays are columns.
pub(super) fn is_of_macaulay2(text: &str) -> bool {
    text.lines()
        .map(without_label)
        .any(|line| line.trim_start().starts_with('|'))
}

#[test]
fn what_other_programs_print_is_read() {
    let shown = |text: &str| {
        rows(text)
            .unwrap()
            .iter()
            .map(|row| row.join(",").replace(' ', ""))
            .join(" ")
    };
    for text in [
        "0,0 7/2,0 2,-5",
        "0, 0  7/2, 0  2, -5",
        "0 0, 7/2 0, 2 -5",
        "(0,0) (7/2,0) (2,-5)",
        "%1 = [0, 0; 7/2, 0; 2, -5]",
        "[[0, 0]~, [7/2, 0]~, [2, -5]~]",
        "[0 0; 7/2 0; 2 -5]",
        "Out[3]= {{0, 0}, {7/2, 0},\n {2, -5}}",
        "matrix {{0,0},{7/2,0},{2,-5}}",
        "Matrix([\n[  0,  0],\n[7/2,  0],\n[  2, -5]])",
        "⎡ 0   0 ⎤\n⎢       ⎥\n⎢7/2  0 ⎥\n⎢       ⎥\n⎣ 2   -5⎦",
        "Triangle(Point2D(0, 0), Point2D(Rational(7, 2), 0), Point2D(2, -5))",
        "array([[0, 0],\n       [Fraction(7, 2), 0],\n       [2, -5]], dtype=object)",
        "[[0 0]\n [7/2 0]\n [2 -5]]",
        "[  0   0]\n[7/2   0]\n[  2  -5]",
        "(A vertex at (0, 0),\n A vertex at (7/2, 0),\n A vertex at (2, -5))",
        "N(0, 0),\nN(7/2, 0),\nN(2, -5)\nin 2-d lattice N",
        "3-element SubObjectIterator{PointVector{QQFieldElem}}:\n [0, 0]\n [7//2, 0]\n [2, -5]",
    ] {
        assert_eq!(shown(text), "0,0 7/2,0 2,-5", "{text}");
    }
    assert_eq!(shown("1 - 2, (1 + 2)*3"), "1-2,(1+2)*3");
    assert!(rows("matrix(ZZ, 3, 2, [0, 0, 7, 0, 2, 5])").is_err());
}
