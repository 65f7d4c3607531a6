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
        (Value::Number(a), Value::Number(b)) => {
            (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() <= 2e-12
        }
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
        ("series --from", "series-3-ambient"),
        ("series --from", "series-3-coset"),
        ("series --from", "family-1"),
        ("series --from", "family-2"),
        ("distribution --merge", "distribution-1"),
    ] {
        let path = format!("fixtures/stored/{file}.json");
        let old = serde_json::from_slice(&std::fs::read(root().join(&path)).unwrap()).unwrap();
        assert!(
            is_kept(&old, &json(&format!("{command} {path} --check"))),
            "{file}"
        );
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

#[test]
fn a_stored_certificate_of_the_extended_fragment_is_replayed() {
    let text =
        std::fs::read_to_string(root().join("fixtures/stored/prove-1-extended.json")).unwrap();
    let replay = |text: &str| super::feed("prove --from -", text);
    assert!(replay(&text).success().starts_with("equation: proved"));
    replay(&text.replace("\"extended\":true,", "")).failure(1, "the check failed");
}

/// They are the three shards of 3x + 5y ≤ 100 in the first quadrant.
#[test]
fn stored_shards_of_a_count_are_merged_and_changed_ones_are_not() {
    let text = std::fs::read_to_string(root().join("fixtures/stored/count-shard-1.json")).unwrap();
    assert_eq!(super::feed("count --merge -", &text).success(), "364\n");
    super::feed(
        "count --merge -",
        text.replacen("\"residues\":[\"", "\"residues\":[\"1", 1),
    )
    .failure(2, "damaged");
}

/// The shards are computed again too: if that fails, the decomposition has changed, and needs a new version.
#[test]
fn stored_shards_with_checksums_are_merged_and_are_those_of_every_platform() {
    let text = std::fs::read_to_string(root().join("fixtures/stored/count-shard-2.json")).unwrap();
    let simplex = "count --vertices 0,0,0 9973,1,0 2,8191,1 3,3,7001";
    assert_eq!(
        super::feed("count --merge -", &text).success(),
        super::run(simplex).success()
    );
    let again: String = (1..=2)
        .map(|k| super::run(&format!("{simplex} --shard {k}/2")).success())
        .collect();
    assert_eq!(again, text);
}
