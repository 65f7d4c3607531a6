//! What someone meant who wrote something that we do not read.

use itertools::Itertools;
use todd_arith::Error;
use todd_arith::grammar::Scanner;

use crate::functions::Table;

const IMPLIES: &[&str] = &[
    "=>",
    "==>",
    "⇒",
    "⟹",
    "→",
    "implies",
    r"\implies",
    r"\Rightarrow",
];
const IFF: &[&str] = &["iff", "<=>", "<==>", "⇔", "⟺", r"\iff", r"\Leftrightarrow"];

/// What may stand where the reading stops, and how to write it here.
const MENDS: [(&[&str], &str); 13] = [
    (
        &["'", "′", "’", r"\bar", r"\overline", "\u{304}"],
        "write inv(h,k) for h', the inverse of h modulo k",
    ),
    (&["["], "write floor(x) for [x], or round brackets to group"),
    (IFF, "write (A) = (B) for A iff B"),
    (
        IMPLIES,
        "for A implies B, claim B and give A as a condition, with --where",
    ),
    (
        &[
            "if", "for", "when", "whenever", "where", "provided", r"\text", r"\forall",
        ],
        "give a condition with --where",
    ),
    (
        &["...", "…", "⋯", r"\dots", r"\ldots", r"\cdots"],
        "write sum(k=1,n, …) for a sum with dots",
    ),
    (&["."], "write 1/4, not 0.25"),
    (
        &["π", r"\pi"],
        "write Pi inside cot, tan, sin or cos; elsewhere it has no exact value",
    ),
    (
        &["√", r"\sqrt"],
        "write the claim without square roots, which have no exact value here",
    ),
    (
        &["∈", r"\in"],
        "write frac(x) = 0 to say that x is an integer",
    ),
    (&["±", r"\pm"], "write a claim for each sign"),
    (&["&"], "write && for `and`"),
    (&[","], "write gcd(a,b) for (a,b); conditions go in --where"),
];

/// Calls that other programs have, and how to write them here.
const CALLS: [(&[&str], &str); 5] = [
    (
        &["Mod", "lift", "PowerMod", "pow"],
        "write a % m for a residue, and inv(a,m) for an inverse",
    ),
    (
        &["sqrt", "exp", "log", "ln", "zeta"],
        "write the claim without it: it has no exact value here",
    ),
    (&["round"], "write floor(x + 1/2)"),
    (&["Sum", "summation"], "write sum(k=1,n, …)"),
    (
        &["S", "D", "DedekindSum", "dedekind"],
        "write s(p,q) for the Dedekind sum",
    ),
];

/// Whether an arrow comes next, which begins like a comparison.
pub(super) fn is_implication(scanner: Scanner) -> bool {
    IMPLIES.iter().chain(IFF).any(|token| scanner.sees(token))
}

/// The message for a place where something else was expected.
pub(super) fn unexpected(expected: &str, scanner: Scanner) -> String {
    let mend = MENDS
        .iter()
        .find_map(|(tokens, mend)| Some((tokens.iter().find(|token| scanner.sees(token))?, mend)));
    let word: String = scanner
        .rest()
        .chars()
        .take(20)
        .take_while(|c| c.is_ascii_alphabetic() || *c == '\\')
        .collect();
    let found = match (scanner.rest().chars().next(), mend) {
        (None, _) => "the end".into(),
        (_, Some((token, mend))) => format!("`{token}` ({mend})"),
        (Some(c), _)
            if expected.contains("operator") && (c.is_ascii_alphanumeric() || c == '(') =>
        {
            format!("{c:?} (put * between factors)")
        }
        (Some('\\'), _) => {
            format!("`{word}`, which is not among the commands of LaTeX that are read")
        }
        (Some(c), _) => format!("{c:?}"),
    };
    format!("expected {expected}, but found {found}")
}

/// The message for a call of a name that is no function.
pub(super) fn unknown_function(name: &str, table: Table) -> String {
    match CALLS.iter().find(|(names, _)| names.contains(&name)) {
        Some((_, mend)) => format!("`{name}` is not a function ({mend})"),
        None if name.len() <= 2 => format!("`{name}` is not a function (put * between factors)"),
        None => {
            let known = table.functions().map(|function| function.name()).join(", ");
            format!(
                "the functions are {known}, if, sum, prod and sumdiv, but `{name:.20}` is called"
            )
        }
    }
}

/// Whether an error already has a mend, or is about a word that would only be cut into letters.
pub(super) fn names_what_was_meant(error: &Error) -> bool {
    !error.to_string().contains("put * between factors")
}
