//! What PARI/GP needs of text that is pasted into it.

use itertools::Itertools;

/// GP reads a sum as a tree as deep as it is long, and gives up at a depth of some thousands.
const GROUP: usize = 200;

/// Summands such as `-a`, `+ b` and `- c` as one sum, in brackets of a few hundred where they are many.
pub(crate) fn sum(summands: Vec<String>) -> String {
    if summands.len() <= GROUP {
        return summands.join(" ");
    }
    let bracket = |(k, group): (usize, &[String])| {
        format!("{}({})", if k == 0 { "" } else { "+ " }, group.join(" ").trim_start_matches("+ "))
    };
    sum(summands.chunks(GROUP).enumerate().map(bracket).collect_vec())
}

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
