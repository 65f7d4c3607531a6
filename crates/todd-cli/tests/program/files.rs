//! Files appear whole or not at all, and none that matters is replaced.

#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;

use crate::{run, run_in, shell, start};

fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    // A limit on the size of files makes writes fail as they do on a full disk.
    let full = "ulimit -f 1; todd";
    for (script, cause) in [
        (format!("{full} explain 3 7 --html out"), "cannot write out"),
        (
            format!("{full} distribution --max-q 99 --points out"),
            "cannot write out",
        ),
        (
            format!("yes 3 7 | ({full} sum --input - --output out)"),
            "cannot write out",
        ),
        (
            "printf '3 7\\n3 x\\n' | todd sum --input - --output out".into(),
            "line 2",
        ),
        ("todd zeta 16 --output out".into(), "square"),
        (
            "todd explain 3 7 --html out --svg missing/out".into(),
            "its folder does not exist",
        ),
        (
            "todd explain 3 7 --html out --svg ./out".into(),
            "its own file",
        ),
        ("todd sum --input out --output out".into(), "its own file"),
        ("todd sum 3 7 --output .".into(), "cannot write ."),
        (
            "todd sum --input - --output out < out".into(),
            "its own file",
        ),
        (
            "todd series --from - --output out < out".into(),
            "not a result",
        ),
        ("todd sum --input out >> out".into(), "its own file"),
        ("todd sum --input - < out >> out".into(), "its own file"),
        (
            "todd explain 3 7 --html out --svg /dev/full".into(),
            "cannot write /dev/full",
        ),
        (
            "todd distribution --max-q 9 --points out --plot new > /dev/full".into(),
            "cannot write the output",
        ),
        ("todd sum 3 7 --output new/".into(), "names a folder"),
        (
            "todd distribution --max-q 9 --plot new.png".into(),
            "rsvg-convert -f png -o new.png new.svg",
        ),
    ] {
        shell(&folder, &script).failure(2, cause);
        assert_eq!(
            (names(&folder), fs::read(folder.path().join("out")).unwrap()),
            (vec!["out".into()], b"old".into())
        );
    }
}

#[test]
fn an_interrupt_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = start(folder.path(), "sum --input - --output out");
    let mut stdin = child.stdin.take().unwrap();
    // More than a pipe holds, so that the program is under way when this returns.
    stdin.write_all("3 7\n".repeat(1 << 18).as_bytes()).unwrap();
    assert_eq!(names(&folder).len(), 1);
    shell(&folder, &format!("kill -TERM {}", child.id())).success();
    assert_eq!(
        (child.wait().unwrap().signal(), names(&folder)),
        (Some(15), Vec::new())
    );
}

#[test]
fn an_ignored_interrupt_stays_ignored() {
    let script = "trap '' INT; mkfifo in; todd sum --input in --output out & exec 3> in
        echo 3 7 >&3; kill -INT $!; echo 3 7 >&3; exec 3>&-; wait $! && cat out";
    assert_eq!(
        shell(tempfile::tempdir().unwrap(), script).success(),
        "-1/14\n-1/14\n"
    );
}

#[test]
fn a_closed_pipe_hides_no_verdict_and_no_other_output() {
    let folder = tempfile::tempdir().unwrap();
    shell(
        &folder,
        "set -o pipefail; todd verify --equation p^900000=q --at p=3,q=1 | head -c 1",
    )
    .failure(1, "");
    let bad_row_first = "set -o pipefail; (echo 3 0; seq -f '3 %.0f' 99999) > in; todd sum --input in --keep-going | head -c 1";
    shell(&folder, bad_row_first).failure(2, "1 row had no answer");
    shell(
        &folder,
        "todd distribution --max-q 500 --points - --plot p.svg | head -c 1; test -s p.svg",
    )
    .success();
}

#[test]
fn a_file_has_the_name_that_was_typed_and_holds_what_that_says_or_we_say_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    run_in(&folder, "sum -3 7 -o -1").success();
    run_in(&folder, "explain 3 7 -o x.html").success();
    run_in(&folder, "sum 3 7 -o x.json").failure(
        0,
        "x.json is written as text, although its name says json; --format json",
    );
    assert_eq!([read("-1"), read("x.json")], ["1/14\n", "-1/14\n"]);
    assert!(read("x.html").starts_with("<!DOCTYPE html>"));
}

#[test]
fn an_argument_is_not_replaced() {
    let script = "echo 7 > in; todd sum 3 @in -o in || { cat in; exit 2; }";
    assert_eq!(
        shell(tempfile::tempdir().unwrap(), script).failure(2, "its own file"),
        "7\n"
    );
}

#[test]
fn a_hard_link_keeps_the_old_contents() {
    let script = "echo old > a; ln a b; todd sum 3 7 -o a; cat a b";
    assert_eq!(
        shell(tempfile::tempdir().unwrap(), script).success(),
        "-1/14\nold\n"
    );
}

#[test]
fn a_saved_result_is_refused_by_its_size_and_its_text_is_not_obeyed() {
    let folder = tempfile::tempdir().unwrap();
    shell(
        &folder,
        "echo '{   ' > big; truncate -s 513M big; todd series --from - < big",
    )
    .failure(2, "limit of 512 MiB");
    let run = crate::feed("series --from -", r#"{"schema":"\u001b[2J"}"#);
    assert!(
        run.stderr.contains("\\u{1b}[2J") && !run.stderr.contains('\u{1b}'),
        "{run:?}"
    );
}

#[test]
fn links_and_devices_are_written_through() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("target", folder.path().join("link")).unwrap();
    assert_eq!(run_in(&folder, "sum 3 7 --output link").success(), "");
    assert_eq!(
        fs::read_to_string(folder.path().join("target")).unwrap(),
        "-1/14\n"
    );
    assert!(
        run("explain 3 7 --html /dev/null --svg /dev/stdout")
            .success()
            .starts_with("<svg")
    );
}

#[test]
fn shards_merge_into_one_run_or_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (name, range) in [
        ("a", "2 --max-q 40"),
        ("b", "41 --max-q 77"),
        ("c", "78 --max-q 120"),
        ("d", "41 --max-q 77 --modes 1"),
    ] {
        run_in(
            &folder,
            &format!("distribution --index 2,2 --min-q {range} --format json --output {name}"),
        )
        .success();
    }
    let whole = run_in(
        &folder,
        "distribution --index 2,2 --max-q 120 --format json --plot whole.svg",
    )
    .success();
    assert_eq!(
        run_in(
            &folder,
            "distribution --merge c a b --format json --plot merged.svg"
        )
        .success(),
        whole
    );
    shell(&folder, "cmp whole.svg merged.svg && head -c -40 b > cut").success();
    for (shards, cause) in [
        ("a c", "gap from q = 41 to 77"),
        ("a b b", "overlap"),
        ("a d", "settings"),
        ("a cut", "cut: the distribution is truncated"),
    ] {
        run_in(&folder, &format!("distribution --merge {shards}")).failure(2, cause);
    }
}
