//! What each command prints.

use serde_json::json;

use crate::{feed, json, run, run_in};

#[test]
fn integers_are_read_in_every_spelling() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("q"), "\u{feff}12\r\n").unwrap();
    std::fs::write(folder.path().join("pair"), "-5 12\n").unwrap();
    for pair in [
        "-5 12",
        "-5/12",
        "-5,12",
        "(-5,12)",
        "-- -5 12",
        "−5 1_2",
        "-2^2-1 2**2*3",
        "-(5) @q",
        "-5/@q",
        "@pair",
    ] {
        assert_eq!(
            run_in(&folder, &format!("sum {pair}")).success(),
            run("sum 7 12").success(),
            "{pair}"
        );
    }
    assert_eq!(json("cone --rays -1,-2 -3,5")["det"], "-11");
}

#[test]
fn every_method_gives_the_same_document() {
    for (command, methods) in [
        (
            "series --rays -2,5 3,1 --degree 5 --normalized",
            ["closed", "literal", "definition"],
        ),
        ("sum -10 24 --weight 6", ["closed", "literal", "definition"]),
        (
            "sum 10 23 --weight 6 --split",
            ["closed", "literal", "definition"],
        ),
        ("zeta 316", ["cycle", "meyer", "siegel"]),
    ] {
        methods.iter().for_each(|method| {
            assert_eq!(json(&format!("{command} --method {method}")), json(command))
        });
    }
}

#[test]
fn formats_hold_the_known_values() {
    for (arguments, expected) in [
        (
            "sum 3 7 --index 2,2 --format latex",
            "s_{2,2}(3,7) = \\frac{289}{12348}\n",
        ),
        ("sum 3 7 --split --format gp", "[-1/14, 1/6, 1/12]\n"),
        (
            "sum 3 7 --index 3,1 --split --format csv",
            "p,q,i,j,value,integral,fractional\n3,7,3,1,6/343,103/120,-1/120\n",
        ),
        (
            "series 3 7 --part 2 --normalized --format gp",
            "1/84*x*y^-1 + 5/28 + 1/84*x^-1*y\n",
        ),
        (
            "series 3 7 --part 1 --format csv",
            "p,q,i,j,coefficient,t\n3,7,1,0,1/2,1/2\n3,7,0,1,1/2,1/2\n",
        ),
        (
            "zeta 40 --at -1 --format csv",
            "a,b,c,zeta(-1)\n1,8,6,47/60\n2,8,3,23/60\ntotal,,,7/6\n",
        ),
        (
            "distribution --max-q 3 --points -",
            "p,q,x,y\n1,2,1/2,0\n1,3,1/3,2/3\n2,3,2/3,1/3\n",
        ),
    ] {
        assert_eq!(run(arguments).success(), expected);
    }
}

#[test]
fn a_check_names_its_witness() {
    for (arguments, witness) in [
        ("sum 3 7", "literal expansion"),
        ("sum 3^2000 10^1000+1 --weight 12", "modulo a 62-bit prime"),
        ("series 3 7 --method literal", "finite group"),
        ("cone 3 7", "determinants"),
        ("zeta 40 --at -1", "Siegel's divisor sums"),
        ("reciprocity", "defining sums"),
        ("distribution --max-q 20", "pair by pair"),
        ("distribution --exponential-sum 11", "pair by pair"),
        ("explain 3 7", "literal expansion"),
    ] {
        assert_ne!(run(&format!("{arguments} --check")).failure(0, witness), "");
    }
}

#[test]
fn a_false_equation_exits_1_with_its_smallest_counterexample() {
    let found = run("verify --equation s(p,q)+s(q,p)=(p/q+q/p+1/(p*q))/12-1/5 --format json")
        .failure(1, "");
    let expected = json!({"variables": {"p": "1", "q": "1"}, "left": "0", "right": "1/20"});
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&found).unwrap()["counterexample"],
        expected
    );
    run("verify --equation s(p,q)+*2=0").failure(2, "column 8\n  s(p,q)+*2=0\n         ^\n");
    assert_eq!(
        json("verify cocycle --rays 1,0 -1,2 -1,-3 --weight 2")["results"][0]["points"][0]["right"],
        "1"
    );
}

#[test]
fn every_way_to_name_a_class_agrees() {
    let expected =
        json!([{"form": ["2", "6", "3"], "values": {"0": "-1/12", "-1": "1/12", "-2": "-1/18"}}]);
    for class in [
        "--form -1,0,3",
        "--form 2,6,3",
        "--ideal 2,6 --disc 12",
        "--matrix -1,2,-3,5",
    ] {
        assert_eq!(
            json(&format!("zeta {class}"))["classes"],
            expected,
            "{class}"
        );
    }
    assert_eq!(json("zeta --field 3"), json("zeta 12"));
    assert!(
        run("zeta --matrix 7,4,12,7")
            .success()
            .contains("to the power 2")
    );
    assert!(run("zeta 45").success().contains("not fundamental"));
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for command in ["zeta 60060", "distribution --index 1,3 --max-q 300"] {
        assert_eq!(
            json(&format!("{command} --threads 1")),
            json(&format!("{command} --threads 5"))
        );
    }
}

#[test]
fn a_saved_series_is_printed_in_any_format_and_checked() {
    let command = "series --rays 1,3 2,1 --degree 3 --normalized --by-cone";
    let saved = run(&format!("{command} --format json")).success();
    for format in ["text", "json", "latex", "gp"] {
        let expected = run(&format!("{command} --format {format}")).success();
        assert_eq!(
            feed(&format!("series --from - --format {format}"), &saved).success(),
            expected
        );
    }
    let indented = format!("{:#}", json("series 3 7"));
    feed("series --from - --check", &indented).failure(0, "checked against");
    feed(
        "series --from - --check",
        indented.replace("\"5/4\"", "\"7/4\""),
    )
    .failure(1, "t(1,1) is 7/4");
    feed(
        "series --from -",
        indented.replacen("\"5/4\"", "\"7/4\"", 1),
    )
    .failure(2, "damaged");
    feed("series --from -", &indented[..indented.len() / 2]).failure(2, "truncated");

    let batch = |format| {
        feed(
            &format!("series --input - --format {format}"),
            "3 7\n5 12\n",
        )
        .success()
    };
    assert_eq!(
        feed("series --from - --format csv", batch("json")).success(),
        batch("csv")
    );
}

#[test]
fn completions_and_the_manual_cover_every_command() {
    for text in [
        "completions bash",
        "completions zsh",
        "completions fish",
        "man",
    ]
    .map(|command| run(command).success())
    {
        assert!(
            ["exponential", "cycles", "reciprocity"]
                .iter()
                .all(|word| text.contains(word))
        );
    }
}

#[test]
fn a_failed_claim_names_its_likelier_reading() {
    for (claim, note) in [
        (
            "s(p,q)+s(q,p)=(p/q+q/p+1/pq)/12-1/4",
            "(p/q + q/p + 1/(p*q))/12 - 1/4'\nwhich holds",
        ),
        (
            "s(p,q)=sum(k=1,q-1,((k/q))*((pk/q)))",
            "saw(k/q)*saw(p*k/q))'\nwhich holds",
        ),
        ("s(p,q)=((p/q))", "saw(p/q)'\nwhich fails too"),
        ("(1/p)%q=inv(p,q)", "'inv(p,q)%q = inv(p,q)'\nwhich holds"),
        ("(1||0&&0)=0", "'((1 || 0) && 0) = 0'\nwhich holds"),
        ("!5^0=1", "'(!5)^0 = 1'\nwhich holds"),
        (
            "12*q*s(p,q)≡q+1-2*(p/q)(mod(8)) --where q%2==1",
            "2*kronecker(p,q) (mod 8)'\nwhich holds",
        ),
    ] {
        run(&format!("verify --equation {claim}")).failure(1, note);
    }
    run("verify --equation gcd(m,n)=1").failure(0, "--common-factors");
    assert_eq!(run("verify --equation s(p,q)=p").stderr, "");
}

#[test]
fn eval_gives_values_tables_and_rows() {
    assert_eq!(
        run("eval -s(p,q)*x --at p=3,q=7,x=-1/2").success(),
        "-1/28\n"
    );
    assert_eq!(
        run("eval s(p,7) --at p=3..1 --where p!=2 --format csv").success(),
        "p,value\n3,-1/14\n1,5/14\n"
    );
    assert_eq!(
        feed(
            "eval n*saw(x) --at n=6 --input - --format csv",
            "note,x\na,1/3\nb,2\n"
        )
        .success(),
        "x,n,value\n1/3,6,-1\n2,6,0\n"
    );
    assert_eq!(
        run("eval 1/n --at n=0..1 --format csv").failure(0, "division by zero"),
        "n,value\n0,\n1,1\n"
    );
    assert_eq!(
        run("eval s(3,10^30+1)-s(3+10^30+1,10^30+1) --check").failure(0, "checked against"),
        "0\n"
    );
}

#[test]
fn geometry_is_read_as_people_paste_it() {
    for (given, plain) in [
        ("cone 1/7(1,5)", "cone -5 7"),
        ("cone (1/7)(2,3)", "cone --singularity 7,5"),
        ("cone --rays [1,0;3,7]", "cone 3 7"),
        ("zeta --matrix [[7,4],[12,7]]", "zeta --matrix 7,4,12,7"),
        (
            "zeta --matrix Mat([7,4;12,7])",
            "zeta --matrix {{7,4},{12,7}}",
        ),
        ("zeta --form Qfb(1,(1+1)*(2+2),6)", "zeta --form 1,8,6"),
        ("zeta 5 --at -1..-3,0", "zeta 5 --at -1,-2 --at -3,0"),
        ("series --quotients 2,2,1", "series 3 7"),
    ] {
        assert_eq!(json(given), json(plain), "{given}");
    }
    let long = &json("cone --singularity 2*10^20+1,2*10^20-1 --check")["singularity"];
    assert_eq!(
        (
            &long["discrepancy_runs"][0]["count"],
            &long["embedding_dimension"]
        ),
        (&json!("99999999999999999999"), &json!("4"))
    );
    assert_eq!(json("cone 1/25(1,9)")["singularity"]["wahl"], true);
}
