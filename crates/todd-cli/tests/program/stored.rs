//! What a release wrote opens in every later one. The files in `fixtures/stored` are never rewritten.

use serde_json::Value;

use crate::{json, root};

/// Whether everything in `old` is still in `new`. Floats may differ within their stated accuracy.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old.iter().all(|(key, value)| is_kept(value, &new[key])),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_kept(a, b))
        }
        (Value::Number(a), Value::Number(b)) => (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() <= 2e-12,
        _ => old == new,
    }
}

#[test]
fn stored_files_open_whole() {
    for (command, file) in [
        ("series --from", "series-1"),
        ("series --from", "series-1-by-cone"),
        ("series --from", "series-2-shifted"),
        ("series --from", "series-2-space"),
        ("distribution --merge", "distribution-1"),
    ] {
        let path = format!("fixtures/stored/{file}.json");
        let old = serde_json::from_slice(&std::fs::read(root().join(&path)).unwrap()).unwrap();
        assert!(is_kept(&old, &json(&format!("{command} {path} --check"))), "{file}");
    }
}

#[test]
fn a_stored_certificate_is_replayed_and_a_changed_one_is_not() {
    let text = std::fs::read_to_string(root().join("fixtures/stored/prove-1.json")).unwrap();
    let replay = |text: &str| super::feed("prove --from - --format json", text);
    assert!(is_kept(
        &serde_json::from_str(&text).unwrap(),
        &serde_json::from_str(&replay(&text).success()).unwrap()
    ));
    replay(&text.replace("1/4", "1/5")).failure(1, "the check failed");
    replay(&text.replacen("two-term\"", "scale\"", 1)).failure(1, "the laws");
    replay(&text[..text.len() / 2]).failure(2, "truncated");
}

/// They are the three shards of 3x + 5y ≤ 100 in the first quadrant.
#[test]
fn stored_shards_of_a_count_are_merged_and_changed_ones_are_not() {
    let text = std::fs::read_to_string(root().join("fixtures/stored/count-shard-1.json")).unwrap();
    assert_eq!(super::feed("count --merge -", &text).success(), "364\n");
    super::feed("count --merge -", text.replacen("\"residues\":[\"", "\"residues\":[\"1", 1))
        .failure(2, "damaged");
}
