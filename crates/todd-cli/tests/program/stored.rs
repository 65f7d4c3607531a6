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
        ("distribution --merge", "distribution-1"),
    ] {
        let path = format!("fixtures/stored/{file}.json");
        let old = serde_json::from_slice(&std::fs::read(root().join(&path)).unwrap()).unwrap();
        assert!(is_kept(&old, &json(&format!("{command} {path} --check"))), "{file}");
    }
}
