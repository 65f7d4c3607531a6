//! Damaged input ends with one of our exit statuses, and never with a panic or a wrong answer.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::{Run, feed, root};

/// What a text is damaged with.
const DAMAGE: &str = r#"([-0-9,;/"'\[\]{}()#%=:eE.+^ \t\r\n\\]|null|p|q|\x1b|\PC){0,4}"#;

const BATCHES: [&str; 6] = [
    "p,q,note\n3,7,\"a\nb\"\n-5,12,c\n",
    "%1 = [3, 7; -5, 12]\n",
    "array([[ 3,  7],\n [-5, 12]])\n",
    "[{\"p\": 3, \"q\": 7},\n{\"p\": -5, \"q\": 12}]\n",
    "\"p\" \"q\"\n\"1\" 3 7\n\"2\" -5 1e+05\n",
    "# q p\n7.0e+00 3\n2^5 -5\n",
];

/// Each command, and a stored file that it reads.
const STORED: [(&str, &str); 11] = [
    ("series --check --from -", "series-3-ambient"),
    ("series --check --from -", "series-3-coset"),
    ("series --check --from -", "family-1"),
    ("series --check --from -", "family-2"),
    ("series --check --from -", "series-2-shifted"),
    ("series --check --from -", "series-2-space"),
    ("prove --from -", "prove-1"),
    ("count --merge -", "count-shard-1"),
    ("series --check --from -", "series-1"),
    ("series --check --from -", "series-1-by-cone"),
    ("distribution --merge -", "distribution-1"),
];

/// Each command, and a set with parameters that it reads.
const SETS: [(&str, &str); 3] = [
    (
        "count --where @-",
        "[n, m] -> { S[i, j] : 0 <= i, j < n and (2i + j) mod 3 = 0; S[i, 0] : exists k : i = 2k and 0 <= k <= m }",
    ),
    (
        "count --parameters n --where @-",
        "0 <= i < n && (abs(i - 3) > 1 || !(exists k : 2k == i))",
    ),
    (
        "count -",
        "3 5\n1 1 0 0 0\n1 -1 2 0 0 # a\n0 0 1 -2 1\n1 4\n1 1 0 -1\nP Q\n",
    ),
];

fn damaged(text: &str, changes: &[(Index, usize, String)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (at, length, with) in changes {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + length), with.bytes());
    }
    bytes
}

fn changes() -> impl Strategy<Value = Vec<(Index, usize, String)>> {
    prop::collection::vec((any::<Index>(), 0..3usize, DAMAGE), 1..4)
}

fn ends_well(run: &Run) -> bool {
    let names_cause = run.code == Some(0) || !run.stderr.is_empty();
    matches!(run.code, Some(0..=2))
        && names_cause
        && !run.stderr.contains("panicked")
        && !run.stderr.contains('\u{1b}')
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_batch_is_answered_or_refused(batch in prop::sample::select(&BATCHES[..]), changes in changes()) {
        let run = feed("sum --input - --keep-going --format csv", damaged(batch, &changes));
        prop_assert!(ends_well(&run), "{run:?}");
        // Whatever was read, each answer belongs to the pair that stands beside it.
        prop_assert_eq!(&feed("sum --input - --format csv --check", &run.stdout).stdout, if run.stdout.is_empty() { "p,q,i,j,value\n" } else { &run.stdout });
    }

    #[test]
    fn a_damaged_polytope_is_counted_or_refused((text, command) in prop::sample::select(super::polytopes::files()), changes in changes()) {
        let run = feed(&format!("{command} --check"), damaged(&text, &changes));
        prop_assert!(ends_well(&run) && run.code != Some(1), "{run:?}");
    }

    #[test]
    fn a_damaged_set_has_a_right_formula_or_is_refused((command, text) in prop::sample::select(&SETS[..]), changes in changes()) {
        let run = feed(&format!("{command} --check"), damaged(text, &changes));
        prop_assert!(ends_well(&run) && run.code != Some(1), "{run:?}");
    }

    #[test]
    fn a_damaged_saved_result_opens_or_is_refused((command, name) in prop::sample::select(&STORED[..]), changes in changes()) {
        let text = std::fs::read_to_string(root().join(format!("fixtures/stored/{name}.json"))).unwrap();
        let run = feed(command, damaged(&text, &changes));
        prop_assert!(ends_well(&run), "{run:?}");
    }
}
