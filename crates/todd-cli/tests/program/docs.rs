//! The examples in the help and in the manual are run.

#![cfg(unix)]

use std::path::PathBuf;

use itertools::Itertools;

use crate::{root, run, shell};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = root()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths =
        docs.chain(["README.md", "crates/todd-cli/README.md"].map(|path| root().join(path)));
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// Each `$ command` of a block in this language prints the lines after it, where a line `…` stands for any lines.
/// It exits with 0, unless it ends in a comment such as `# exit 2`.
fn run_examples(language: &str) -> usize {
    let mut commands = 0;
    for (path, page) in pages() {
        let folder = tempfile::tempdir().unwrap();
        for example in format!("\n{}", blocks(&page, language).concat())
            .split("\n$ ")
            .skip(1)
        {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let status = command
                .split_once("# exit ")
                .map_or(0, |(_, status)| status.parse().unwrap());
            let run = shell(&folder, &format!("set -o pipefail; exec 2>&1; {command}"));
            assert_eq!(
                run.code,
                Some(status),
                "{}: `{command}` prints\n{}",
                path.display(),
                run.stdout
            );
            let printed = run.stdout;
            let pieces = shown
                .trim_end()
                .split("…\n")
                .flat_map(|piece| piece.split("\n…"))
                .collect_vec();
            let rest = pieces.iter().try_fold(printed.trim_end(), |rest, piece| {
                Some(rest.split_once(piece)?.1)
            });
            let fits = rest.is_some()
                && printed.starts_with(pieces[0])
                && printed.trim_end().ends_with(pieces[pieces.len() - 1]);
            assert!(
                fits && (pieces.len() > 1 || rest == Some("")),
                "{}: `{command}` prints\n{printed}",
                path.display()
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_manual_shows_real_output() {
    assert!(run_examples("console") > 30);
}

#[test]
#[ignore = "needs jq"]
fn the_recipes_for_jq_work() {
    assert!(run_examples("shell-session") > 3);
}

#[test]
#[ignore = "slow"]
fn the_examples_in_the_help_succeed() {
    for command in [
        "",
        "series",
        "sum",
        "cone",
        "fan",
        "eval",
        "verify",
        "prove",
        "reciprocity",
        "zeta",
        "count",
        "ehrhart",
        "distribution",
        "explain",
    ] {
        let help = run(&format!("{command} --help")).success();
        let examples = help
            .lines()
            .filter(|line| line.starts_with("  todd "))
            .join(" &&\n");
        assert_ne!(
            shell(tempfile::tempdir().unwrap(), &examples).success(),
            "",
            "{command}"
        );
    }
}

#[test]
fn the_manual_names_every_option() {
    let manual = std::fs::read_to_string(root().join("docs/commands.md")).unwrap();
    for option in run("man")
        .success()
        .split("\\fB\\-\\-")
        .skip(1)
        .map(|rest| rest.split("\\fR").next().unwrap())
    {
        assert!(
            manual.contains(&format!("--{}", option.replace('\\', ""))),
            "--{option}"
        );
    }
}

#[test]
fn the_figure_in_the_readme_is_current() {
    let figure = std::fs::read_to_string(root().join("docs/figure.svg")).unwrap();
    assert!(
        run("explain 3 7 --svg -").success() == figure,
        "run `just figure`"
    );
}

/// Slurm's script is run with the variable that Slurm would set.
#[test]
#[ignore = "needs GNU parallel"]
fn the_recipes_for_shards_give_the_result_of_one_run() {
    let page = std::fs::read_to_string(root().join("docs/distribution.md")).unwrap();
    let [with_parallel, job] = blocks(&page, "sh")[..] else {
        panic!("expected two recipes")
    };
    let merge = with_parallel.lines().last().unwrap();
    let whole = run("distribution --index 1,3 --max-q 2000").success();
    for script in [
        with_parallel,
        &format!("for SLURM_ARRAY_TASK_ID in 0 1 2 3; do\n{job}done\n{merge}"),
    ] {
        assert_eq!(shell(tempfile::tempdir().unwrap(), script).success(), whole);
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_recipe_for_a_count_gives_the_result_of_one_run() {
    let page = std::fs::read_to_string(root().join("docs/polytopes.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("knapsack.latte"),
        "1 5\n1000000 -1009 -2003 -3001 -4999\nnonnegative 4 1 2 3 4\n",
    )
    .unwrap();
    assert_eq!(
        shell(&folder, blocks(&page, "sh")[0]).success(),
        shell(&folder, "todd count knapsack.latte").success()
    );
}
