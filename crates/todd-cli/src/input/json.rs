//! A JSON object as a row.

use std::fmt;

use itertools::Itertools;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::fault::{Fault, Row};
use super::layout::Layout;

/// Collects the members of an object, a repeated key too.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

fn members(text: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let members = reader.deserialize_map(Members)?;
    reader.end().map(|()| members)
}

fn unquoted(value: &RawValue) -> String {
    serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().into())
}

/// The pair in the `rays` that `series` writes for one.
fn pair_in_rays(rays: &RawValue) -> Option<[String; 2]> {
    let [u, v] = serde_json::from_str::<[[&RawValue; 2]; 2]>(rays.get()).ok()?;
    (u.map(unquoted) == ["1", "0"]).then(|| v.map(unquoted))
}

/// An object whose keys name the columns, as our own output does. Python's dictionaries are read too.
pub(super) fn object(text: &str, layout: &Layout) -> Row {
    let text = if text.contains('"') {
        text.into()
    } else {
        text.replace('\'', "\"")
    };
    let members = members(&text).map_err(|error| {
        let cause = error
            .to_string()
            .replace(" at line 1 column ", " at character ");
        Fault::new(
            0,
            format!("the line is not one whole JSON object: {cause:.200}"),
        )
    })?;
    let names = &layout.columns.names;
    let values_of = |name: &str| {
        let is_taken = |key: &String| key != name && names.contains(key);
        let is_named =
            |key: &String| key.eq_ignore_ascii_case(name) || (name == "D" && key == "discriminant");
        members
            .iter()
            .filter(|(key, _)| is_named(key) && !is_taken(key))
            .map(|(_, value)| *value)
            .collect_vec()
    };
    let in_rays = values_of("rays")
        .first()
        .filter(|_| layout.columns.is_pair)
        .and_then(|rays| pair_in_rays(rays));
    let field = |(k, name): (usize, &String)| match values_of(name)[..] {
        [value] if value.get() == "null" => Err(Fault::new(k, format!("`{name}` is null"))),
        [value] if value.get().starts_with(['[', '{']) => Err(Fault::new(
            k,
            format!(
                "`{name}` holds a whole column; save an object for each row, as pandas does with orient='records'"
            ),
        )),
        [value] => Ok(unquoted(value)),
        [] => in_rays
            .as_ref()
            .and_then(|pair| pair.get(k).cloned())
            .ok_or_else(|| Fault::new(k, format!("the object has no `{name}`"))),
        _ => Err(Fault::new(
            k,
            format!("the object has a duplicate `{name}`"),
        )),
    };
    let fields: Vec<_> = names.iter().enumerate().map(field).try_collect()?;
    layout.values(fields.iter().map(String::as_str).zip(0..))
}
