//! Real output, held against the schemas in `docs/schemas`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{root, run};

#[test]
fn every_document_fits_its_schema() {
    let (folder, mut used) = (root().join("docs/schemas"), BTreeSet::new());
    for arguments in [
        "series 3 7",
        "series --rays 1,3 2,1 --normalized --by-cone --check",
        "sum -3 7 --weight 4 --split --check",
        "series --quotients a,n-1 --normalized --check",
        "eval s(p,7) --at p=3 --digits 3 --check",
        "eval cot(Pi*k/5) --at k=0..2",
        "verify --equation cos(Pi/q)=1/qq=1",
        "zeta 5 --at -1,2 --digits 5",
        "cone 3 7 --check",
        "cone 1 10^40",
        "verify dedekind apostol --at p=3,q=7",
        "verify --equation s(p,q)/(p-1)=0",
        "verify --list",
        "series 3 7 --shift 1/2,1/3 --by-cone",
        "sum 3 7 --shift 1/2,1/3",
        "zeta 12 --modulus 1,11,10 --check --digits 3",
        "series --rays 1,0,0 0,1,0 2,5,13 --degree 2 --by-cone --check",
        "sum --rays 1,0,0 0,1,0 2,5,13 --weight 4 --digits 2",
        "cone --rays 1,0,0 0,1,0 2,5,13 --check",
        "prove rademacher hecke --weight 2",
        "prove --equation s(2,n)=0",
        "prove --equation s(2^n,4^n+1)=0",
        "eval s(3,n) --check",
        "series 3 n --check",
        "reciprocity --weight 4 --check",
        "zeta 60 --unit --cycles --check",
        "zeta --matrix 7,4,12,7",
        "zeta --form 1,0,1-(2^100+1)^2",
        "distribution --max-q 30 --check",
        "distribution --exponential-sum 11",
        "explain 3 7",
        "explain --vertices 0,0 7,0 2,5",
        "explain --vertices 1/2,0 7,0 2,5",
        "explain --rays 1,0,0 0,1,0 2,5,13",
        "count --vertices 0,0 7/2,0 0,3 --check",
        "count --vertices 0,0 7/2,0 0,3 --shard 1/2",
        "ehrhart --vertices 0,0 7/2,0 0,3 --check",
        "ehrhart --vertices 0,0 7,0 0,3 --series",
        "series --rays 1,0,0 1,1,0 1,1,1 1,0,1 --degree 1 --by-cone --coset 1/2,0,0",
        "series --rays 1,0,0 0,1,0 1,1,n --degree 1 --by-cone",
        "sum 3 n --check",
        "cone --rays 1,0,0 1,1,0 1,1,1 1,0,1",
        "cone 3 n",
        "fan --weights 1,2,3 --divisor n,0,0 --check",
        "count --where 0<=i<=n --parameters n --check",
        "count --where 0<=i<=n --generating",
    ] {
        let text = run(&format!("{arguments} --format json")).stdout;
        let name = text
            .strip_prefix(r#"{"schema":"todd."#)
            .and_then(|rest| rest.split_once('"'))
            .unwrap()
            .0;
        let file = format!("{}.json", name.trim_end_matches("/1").replace('/', "-"));
        let schema =
            serde_json::from_str(&std::fs::read_to_string(folder.join(&file)).unwrap()).unwrap();
        let (validator, document) = (
            jsonschema::validator_for(&schema).unwrap(),
            serde_json::from_str::<Value>(&text).unwrap(),
        );
        assert_eq!(
            validator
                .validate(&document)
                .map_err(|error| error.to_string()),
            Ok(()),
            "{arguments}"
        );
        assert!(
            !validator.is_valid(&serde_json::json!({"schema": document["schema"]})),
            "{file} asks for nothing"
        );
        used.insert(file.into());
    }
    assert_eq!(
        used,
        folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
            .collect()
    );
}
