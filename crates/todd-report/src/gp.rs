//! What PARI/GP needs of text that is pasted into it.

/// The defining sum, as s(p,q) and as s(i,j,p,q): one function, so that a later paste leaves both forms true.
pub(crate) const DEDEKIND_SUM: &str = "\
periodic(n,x) = if(n == 1 && frac(x) == 0, 0, subst(bernpol(n), 'x, frac(x)));
s(i,j,p,q) = if(q == 0, [i,j,p,q] = [1,1,i,j]); sum(k = 0, q - 1, periodic(i, k/q)*periodic(j, p*k/q));
";

/// What to tell the user about a paste of this length, if GP's usual stack of 8 MB may not hold it.
pub fn stack_advice(bytes: u64) -> Option<String> {
    let megabytes = (bytes / 25_000).next_power_of_two().max(64);
    (bytes > 200_000).then(|| {
        format!("GP may need a larger stack for this: first run default(parisizemax, \"{megabytes}M\")")
    })
}

/// A formula with cases: the formula itself if it has no condition, and else a function of its variables.
pub(crate) fn by_cases(
    name: &str,
    variables: &[String],
    cases: Vec<(&todd_poly::Expression, String)>,
) -> String {
    if let [(condition, formula)] = &cases[..]
        && **condition == todd_poly::Expression::integer(1)
    {
        return formula.clone();
    }
    let branches: String = cases
        .iter()
        .map(|(condition, formula)| format!("{}, {formula}, ", condition.written(todd_poly::Style::Gp)))
        .collect();
    format!("{name}({}) = if({branches}error(\"no case applies\"));", variables.join(","))
}
