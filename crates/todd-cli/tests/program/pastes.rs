//! LaTeX is compiled, and GP is run.

#![cfg(unix)]

use crate::shell;

const LATEX_SAMPLES: [&str; 13] = [
    "todd series 3 7 --degree 12",
    "todd series 3 7 --degree 40 --normalized",
    "todd series 3^100 10^60+1 --by-cone --degree 2",
    "todd sum 3 7",
    "todd sum 3^300 10^200+1 --weight 4 --split",
    "todd sum 3 7 --weight 60",
    "todd cone 3^30 10^15+1",
    "todd cone 1 10^100",
    "todd reciprocity --weight 12",
    "todd zeta 10^6+1",
    "todd zeta 40 --at 0,-1,-3,-5,-7,-9,-11,-51",
    "seq -f '3 %.0f' 100 | todd sum --input -",
    "printf '3 7\n5 12' | todd series --input - --degree 8",
];

#[test]
#[ignore = "needs pdflatex"]
fn latex_stays_on_the_page() {
    let compile = "pdflatex -interaction=nonstopmode -halt-on-error x.tex > log; status=$?; grep -A3 -E '^!|Overfull' log; exit $status";
    for sample in LATEX_SAMPLES {
        let whole = format!("{sample} --format tex --standalone > x.tex");
        let pasted = format!(
            r"(echo '\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}\['; {sample} --format latex; echo '\]\end{{document}}') > x.tex"
        );
        for write in [whole, pasted] {
            assert_eq!(
                shell(tempfile::tempdir().unwrap(), &format!("{write} || exit; {compile}")).success(),
                "",
                "{write}"
            );
        }
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn gp_reads_what_is_pasted() {
    let gp =
        |script: &str| shell(tempfile::tempdir().unwrap(), &format!("({script}) | gp -q -f 2>&1")).success();
    let laws = "todd reciprocity --format gp; todd reciprocity --weight 4 --format gp; echo '[s(3,7), s(2,2,3,7), laws(3,7)]'";
    assert_eq!(gp(laws), "[-1/14, 289/12348, [1, 1, 1, 1]]\n");
    let long = "todd series 3 7 --degree 280 --format gp -o x.gp 2> note; grep -o 'default(.*)' note; echo 'default(debugmem, 0);'
        echo 'f = read(\"x.gp\"); polcoef(polcoef(f, 2, x), 2, y)'";
    assert!(gp(long).ends_with("\n289/144\n"), "{}", gp(long));
}
