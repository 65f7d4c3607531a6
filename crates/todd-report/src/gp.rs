//! What PARI/GP needs of text that is pasted into it.

use itertools::Itertools;
use todd_dedekind::identity::S;
use todd_poly::{Expression, Style};

/// The defining sum, as s(p,q) and as s(i,j,p,q): one function, so that a later paste leaves both forms true.
pub(crate) const DEDEKIND_SUM: &str = "\
periodic(n,x) = if(n == 1 && frac(x) == 0, 0, subst(bernpol(n), 'x, frac(x)));
s(i,j,p,q) = if(q == 0, [i,j,p,q] = [1,1,i,j]); sum(k = 0, q - 1, periodic(i, k/q)*periodic(j, p*k/q));
";

/// What to tell the user about a paste of this length, if GP's usual stack of 8 MB may not hold it.
pub fn stack_advice(bytes: u64) -> Option<String> {
    let megabytes = (bytes / 25_000).next_power_of_two().max(64);
    (bytes > 200_000).then(|| {
        format!(
            "GP may need a larger stack for this: first run default(parisizemax, \"{megabytes}M\")"
        )
    })
}

/// A formula without cases.
pub(crate) fn formula(variables: &[String], formula: String) -> String {
    by_cases("f", variables, vec![(&Expression::integer(1), formula)])
}

/// A formula with cases: the formula itself if it has no condition, and else a function of its variables.
pub(crate) fn by_cases(
    name: &str,
    variables: &[String],
    mut cases: Vec<(&Expression, String)>,
) -> String {
    let renamed = variables
        .iter()
        .map(|name| (name, Style::Gp.name(name)))
        .filter(|(own, written)| *own != written);
    let mut paste: String = renamed
        .map(|(own, written)| {
            format!("\\\\ {own} is written {written}, since GP reserves that name\n")
        })
        .collect();
    let calls_sum = |formula: &str| {
        formula
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '(')
            .flat_map(|word| word.split_inclusive('('))
            .any(|word| word == "s(")
    };
    if cases
        .iter()
        .any(|(condition, formula)| condition.calls(&S) || calls_sum(formula))
    {
        paste += DEDEKIND_SUM;
    }
    if let [(condition, formula)] = &cases[..]
        && **condition == Expression::integer(1)
    {
        return paste + formula;
    }

    let last = cases.pop_if(|(condition, _)| **condition == Expression::integer(1));
    let otherwise = last.map_or("error(\"no case applies\")".into(), |(_, formula)| formula);
    let branches: String = cases
        .iter()
        .map(|(condition, formula)| format!("{}, {formula}, ", condition.written(Style::Gp)))
        .collect();
    let arguments = variables.iter().map(|name| Style::Gp.name(name)).join(",");
    format!("{paste}{name}({arguments}) = if({branches}{otherwise});")
}
