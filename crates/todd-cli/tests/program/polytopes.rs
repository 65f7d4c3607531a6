//! `count` and `ehrhart`, and the files of other programs.

use super::{feed, json, root, run, run_in};

/// Each file in `fixtures/polytopes` is the triangle 3x + 5y ≤ 100 in the first quadrant: its text, and how it is read.
pub(super) fn files() -> Vec<(String, &'static str)> {
    let mut paths: Vec<_> =
        root().join("fixtures/polytopes").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let command = |path: &std::path::Path| {
        if path.extension().unwrap() == "vrep" { "count - --vrep" } else { "count -" }
    };
    paths.iter().map(|path| (std::fs::read_to_string(path).unwrap(), command(path))).collect()
}

#[test]
fn every_kind_of_file_gives_the_same_count() {
    let expected = format!("{}\n", (0..=20).map(|y| (100 - 5 * y) / 3 + 1).sum::<u32>());
    for (text, command) in files() {
        assert_eq!(feed(command, &text).success(), expected, "{text}");
        assert_eq!(
            feed(command, format!("\u{feff}{}", text.replace('\n', "\r\n"))).success(),
            expected,
            "{text}"
        );
    }
    assert_eq!(run("count fixtures/polytopes/triangle.vrep --check").success(), expected);
}

#[test]
fn what_would_change_the_count_is_refused_by_name() {
    for (text, cause) in [
        ("amb_space 2\ncongruences 1\n1 1 2\n", "`congruences` is not supported"),
        ("amb_space 2\ncone 2\n1 0\n0 1\n", "needs a `grading`"),
        ("begin\n2 2 integer\n0 1\n5 -1\nend\nproject 1 1\n", "`project`"),
        ("2 2\n0 1\n5 -1\n7 1\n", "line 4"),
        ("2 2\n0 1\n5", "the file ends"),
        ("1 2\n0 1\n", "direction (x1) = (1)"),
        ("1000000 2\n", "limit"),
    ] {
        feed("count -", text).failure(2, cause);
    }
}

#[test]
fn the_formula_is_one_that_eval_reads() {
    let found = json("ehrhart --vertices 0,0 7/5,0 1/3,9/7 --check");
    let formula = found["formula"].as_str().unwrap().replace(' ', "");
    assert_eq!(
        run(&format!("eval {formula} --at t=1001")).success(),
        run("count --vertices 0,0 7/5,0 1/3,9/7 --dilate 1001 --method list").success()
    );
    assert_eq!(found["constituents"].as_array().unwrap().len().to_string(), found["period"]);
}

#[test]
fn a_picture_has_a_dot_for_each_point() {
    let folder = tempfile::tempdir().unwrap();
    for (options, count) in [("", 25), ("--interior", 12)] {
        assert_eq!(
            run_in(&folder, &format!("count --vertices 0,0 7,0 2,5 --svg p.svg {options}")).success(),
            format!("{count}\n")
        );
        let picture = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
        let counted = picture.split("<path ").find(|path| path.contains("#b3480b")).unwrap();
        assert_eq!(counted.matches("h0").count(), count);
    }
    run_in(&folder, "count --vertices 0,0,0 1,1,1 --svg q.svg").failure(2, "two variables");
}
