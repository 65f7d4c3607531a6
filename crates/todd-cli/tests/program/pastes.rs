//! LaTeX is compiled, and GP is run.

#![cfg(unix)]

use crate::shell;

const LATEX_SAMPLES: [&str; 25] = [
    "todd series 3 7 --degree 12",
    "todd series 3 7 --degree 40 --normalized",
    "todd series 3^100 10^60+1 --by-cone --degree 2",
    "todd series --quotients a,b1,n_2,alpha --part 4",
    "todd eval 'sum(k=1,q, saw(k/q)*B(2,k/3)) + (q%3)*|q - 9|' --at q=1..40",
    "todd eval 'cot(Pi/31)'",
    "todd zeta 5 --at -1,2,40 --digits 90",
    "todd sum 3 7",
    "todd sum 3 n --weight 4",
    "todd series --rays 1,0,0 1,1,0 1,1,1 1,0,1 --degree 4",
    "todd series --rays 1,0,0 0,1,0 1,2,n --degree 2 --by-cone",
    "todd cone 3 n",
    "todd fan --weights 2,3,5,7 --divisor n,0,0,1",
    "todd count --vertices 0,0 97,0 31,55 --generating",
    "todd ehrhart --vertices 0,0,0 1/2,0,0 0,1/3,0 1,1,13/5 --series",
    "todd count --where '0 <= i < n && 0 <= 3j < m && i + j < k' --parameters n,m,k",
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
                shell(
                    tempfile::tempdir().unwrap(),
                    &format!("{write} || exit; {compile}")
                )
                .success(),
                "",
                "{write}"
            );
        }
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn gp_reads_what_is_pasted() {
    let gp = |script: &str| {
        shell(
            tempfile::tempdir().unwrap(),
            &format!("({script}) | gp -q -f 2>&1"),
        )
        .success()
    };
    let laws = "todd reciprocity --format gp; todd reciprocity --weight 4 --format gp; echo '[s(3,7), s(2,2,3,7), laws(3,7)]'";
    assert_eq!(gp(laws), "[-1/14, 289/12348, [1, 1, 1, 1]]\n");
    let series = "todd ehrhart --vertices 0,0 1/2,0 0,1/3 --series --format gp; echo 'Vec(E + O(z^7)) == vector(7, k, L(k - 1))'";
    assert_eq!(gp(series), "1\n");
    assert_eq!(
        gp(
            "printf 'x1^2 + x1 + x2 + 1 == '; todd count --vertices 0,0 2,0 0,1 --generating --format gp"
        ),
        "1\n"
    );
    assert_eq!(
        gp("todd count --where '0 <= 2i <= n' --parameters n --format gp; echo '[f(-3), f(7)]'"),
        "[0, 4]\n"
    );
    assert_eq!(
        gp("todd fan --weights 1,2,3 --divisor n,0,0 --format gp; echo 'chi(7)'"),
        "8\n"
    );
    assert_eq!(
        gp("echo 'p = 3; q = 7;'; todd eval 'sum(k=1,q-1,k*floor(p*k/q))' --format gp"),
        "29\n"
    );
    let long = "todd series 3 7 --degree 280 --format gp -o x.gp 2> note; grep -o 'default(.*)' note; echo 'default(debugmem, 0);'
        echo 'f = read(\"x.gp\"); polcoef(polcoef(f, 2, x), 2, y)'";
    assert!(gp(long).ends_with("\n289/144\n"), "{}", gp(long));
}

/// A seeded expression of the part of the notation that GP shares. The manual lists where the two differ: `%` of a
/// fraction, `&&` beside `||`, `!` before a power, and chains of comparisons. None of that is made here.
fn expression(depth: u32, next: &mut impl FnMut(u32) -> u32) -> String {
    if depth == 0 {
        return next(12).to_string();
    }
    let [a, b] = [(); 2].map(|()| expression(depth - 1, next));
    match next(12) {
        0 => format!("-{a}"),
        1 => format!("({a})^{}", i64::from(next(6)) - 2),
        2 => format!("(floor({a}) % {})", i64::from(next(9)) - 4),
        3 => format!(
            "{}({a})",
            [
                "floor",
                "ceil",
                "frac",
                "abs",
                "sign",
                "numerator",
                "denominator"
            ][next(7) as usize]
        ),
        4 => format!(
            "{}(floor({a}), ceil({b}))",
            ["gcd", "kronecker", "min", "max"][next(4) as usize]
        ),
        5 => format!(
            "{}(1 + floor({a}) % 50)",
            [
                "sigma",
                "eulerphi",
                "moebius",
                "fibonacci",
                "isprime",
                "bernfrac"
            ][next(6) as usize]
        ),
        6 => format!(
            "({a} {} {b})",
            ["<", "<=", "==", "!=", "&&", "||"][next(6) as usize]
        ),
        7 => format!("sum(k=1,4, if(k > 2, {a}, binomial({b}, k)))"),
        _ => format!("{a} {} {b}", ["+", "-", "*", "/"][next(4) as usize]),
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn expressions_have_the_values_that_gp_gives_them() {
    let mut state = 1608u64;
    let mut next = |below: u32| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as u32 % below
    };
    // GP drops spaces, and would then read `--` as a decrement.
    let texts: Vec<_> = (0..400)
        .map(|_| expression(3, &mut next))
        .filter(|text| !text.replace(' ', "").contains("--"))
        .collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("list"), texts.join("\n") + "\n").unwrap();
    let ours = shell(
        &folder,
        r#"while read -r e; do todd eval "$e" 2> /dev/null || echo none; done < list"#,
    )
    .success();
    let theirs = shell(
        &folder,
        r#"sed 's/.*/iferr(print(&), e, print("none"))/' list | gp -q -f"#,
    )
    .success();
    for ((text, ours), theirs) in texts.iter().zip(ours.lines()).zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{text}");
    }
    assert!(theirs.lines().filter(|value| *value != "none").count() > 200);
}

#[test]
#[ignore = "needs pdflatex and TikZ"]
fn every_figure_compiles() {
    let compile = "pdflatex -interaction=nonstopmode -halt-on-error x.tex > log; status=$?; grep -A3 -E '^!|Overfull|Missing char' log; exit $status";
    for figures in [
        "explain 3 7",
        "explain 5 17 --kind hirzebruch-jung",
        "explain --rays -2,-5 -4,3",
        "explain 3^60 10^30+57",
        "explain --vertices 0,0 7,0 2,5",
        "explain --vertices 1/2,0 7,1/3 2,5",
        "explain --rays 1,0,0 0,1,0 2,5,13",
        "count --vertices -1/2,0 70/3,0 2,25",
    ] {
        let pasted = r"printf '%s\n' '\documentclass{article}\usepackage{tikz}\begin{document}\raggedright\input{f}\end{document}' > x.tex";
        let script = format!("todd {figures} --tikz f.tex > count && {pasted} || exit; {compile}");
        assert_eq!(
            shell(tempfile::tempdir().unwrap(), &script).success(),
            "",
            "{figures}"
        );
    }
    let alone = format!(
        "todd explain 3 7 --figure 3 --tikz x.tex --standalone || exit; grep -c begin.tikz x.tex; {compile}"
    );
    assert_eq!(shell(tempfile::tempdir().unwrap(), &alone).success(), "1\n");
    for document in [
        "count --vertices 0,0 7,0 2,5 --tikz x.tex --standalone > count",
        "explain 5 17 --worksheet --output x.tex",
        "explain 0 1 --worksheet --seed 7 --standalone --output x.tex",
    ] {
        let script = format!("todd {document} || exit; {compile}");
        assert_eq!(
            shell(tempfile::tempdir().unwrap(), &script).success(),
            "",
            "{document}"
        );
    }
}
