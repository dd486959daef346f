//! The dialects of DOT. Each drawing is one state in its tool's frame, with a loop for each label.

use super::{read, read_with, with_alphabets};
use crate::formats::Dialect::{
    self, Aalpy, Foma, Fstdraw, Hfst, Learnlib, Plain, Sage, Vcsn, Walnut,
};
use crate::formats::Format::Dot;
use crate::formats::import::Imported;
use crate::formats::{ImportOptions, Zero};

/// `labels` have `;` between them.
fn drawing(frame: Dialect, labels: &str) -> String {
    let (head, state) = match frame {
        Aalpy => ("m { s0 __start0 -> s0 [label=\"\"]", "s0"),
        Learnlib => ("g { s0 __start0 -> s0", "s0"),
        Fstdraw => ("FST { 0 [shape=doublecircle style=bold]", "0"),
        Foma => ("A { node [shape=doublecircle style=filled] 0", "0"),
        Hfst => ("H { charset=UTF8 q0 [shape=doublecircle]", "q0"),
        Sage => ("{", "node_0"),
        Walnut => (
            "G { 0 [shape=doublecircle label=0] qi [shape=point] qi -> 0",
            "0",
        ),
        _ => ("{", "p"),
    };
    let edge = |label| format!("{state} -> {state} [label=\"{label}\"]\n");
    format!(
        "digraph {head}\n{}}}",
        labels.split(';').map(edge).collect::<String>()
    )
}

/// `in→out` for each transition, with `·` between the symbols of a word.
fn pairs(import: &Imported) -> String {
    let machine = &import.transducer;
    let pairs = machine.transitions().iter().map(|t| {
        let word: Vec<_> = t
            .write()
            .iter()
            .map(|&symbol| machine.output().name(symbol))
            .collect();
        format!("{}→{}", machine.input().name(t.read), word.join("·"))
    });
    pairs.collect::<Vec<_>>().join(" ")
}

fn assert_read(frame: Dialect, cases: &[(&str, Dialect, &str)]) {
    for &(labels, dialect, expected) in cases {
        let import = read(Dot, &drawing(frame, labels));
        assert_eq!(
            (import.dialect, &*pairs(&import)),
            (Some(dialect), expected),
            "{labels}"
        );
        assert!(import.notices[0].contains(&format!("--dialect {}", dialect.names().0)));
    }
}

#[test]
fn labels_by_hand_have_lists_and_words() {
    assert_read(
        Plain,
        &[
            ("1/ 1 0;0/λ", Plain, "1→1·0 0→"),
            ("0,1/x y, 2/ε", Plain, "0→x·y 1→x·y 2→"),
            ("0/x,\\n1/y,z", Plain, "0→x 1→y,z"),
            (",/(;(/( );a/,", Plain, ",→( (→(·) a→,"),
            ("(0, 1)/put(a/b, c) end", Plain, "(0,␣1)→put(a/b,␣c)·end"),
            ("a:x y, b:<eps>;c:0/0.5", Plain, "a→x·y b→ c→0"),
            ("0,\\n1/x", Plain, "0→x 1→x"),
            ("key:a/1;key:b/2", Plain, "key:a→1 key:b→2"),
            ("a, b;[0,1]", Plain, "a→a b→b [0,1]→[0,1]"),
            ("0,0/0;0,1/0;1,1/1", Learnlib, "0,0→0 0,1→0 1,1→1"),
            ("0|01, 1|-\\n2|", Vcsn, "0→0·1 1→- 2→"),
            ("0|0,1;1|-", Sage, "0→0·1 1→"),
        ],
    );
}

#[test]
fn the_sides_of_aalpy_are_one_symbol_each() {
    assert_read(
        Aalpy,
        &[
            ("a b/1 0;c,d/x,e/y;f/", Aalpy, "a␣b→1␣0 c,d→x,e/y f→"),
            ("a/ x;b/ y", Aalpy, "a→x b→y"),
            ("a/ x;b/x;c/ ", Aalpy, "a→␣x b→x c→␣"),
            ("GET /a/200;GET /b/404", Aalpy, "GET␣/a→200 GET␣/b→404"),
            ("a/t:0.5;b/t:0.25", Aalpy, "a→t:0.5 b→t:0.25"),
            ("k:a;a|b;0,1", Aalpy, "k:a→k:a a|b→a|b 0,1→0,1"),
            ("0/1\\n1/0", Plain, "0→1 1→0"),
        ],
    );
    let outputs = "digraph { a [label=N] b [label=N] a -> b [label=d] __start0 -> a [label=\"\"] }";
    assert_eq!(read(Dot, outputs).lines(), ["a -> b d|N", "a.2 -> b d|NN"]);
}

#[test]
fn the_outputs_of_learnlib_are_words_when_the_whole_file_shows_it() {
    assert_read(
        Learnlib,
        &[
            ("a / 1 0;b / 0 1", Learnlib, "a→1·0 b→0·1"),
            ("a / up down;b / ε", Learnlib, "a→up·down b→"),
            ("a / up down;b / up", Learnlib, "a→up·down b→up"),
            (
                "a,b / go left;c d e f2 / go right",
                Learnlib,
                "a,b→go␣left c␣d␣e␣f2→go␣right",
            ),
            (
                "a/Alert & Closed;b/Closed",
                Learnlib,
                "a→Alert␣&␣Closed b→Closed",
            ),
            ("a/b / x/y;c / pp / qq", Learnlib, "a/b→x/y c→pp␣/␣qq"),
            ("0 / 0, 1 / 1", Plain, "0→0 1→1"),
            ("0,1/x", Plain, "0→x 1→x"),
            ("0 0/x;0 1/y", Plain, "0→ 0→x 1→y"),
        ],
    );
}

#[test]
fn each_other_tool_has_its_lists_weights_and_empty_word() {
    assert_read(
        Fstdraw,
        &[
            (
                "a:<epsilon>/2;b:x/y;c:x/Infinity;d:go left/1e-07",
                Fstdraw,
                "a→ b→x/y d→go␣left",
            ),
            ("48:0;49:48", Fstdraw, "48→ 49→48"),
            ("1:0;2:1", Fstdraw, "1→0 2→1"),
            ("a/0.5;k:v", Fstdraw, "a→a k:v→k:v"),
            ("k:v:x;a:x;::,", Fstdraw, "k:v→x a→x :→,"),
        ],
    );
    assert_read(
        Foma,
        &[
            (
                r#"<a:0> \"0\" <n>\n<go left:x y> < ::>  \n"#,
                Foma,
                "a→ 0→0 <n>→<n> go␣left→x␣y ␣→: ␣→␣",
            ),
            (
                "<a:go left> go left (0, 1) λ ",
                Foma,
                "a→go␣left go␣left→go␣left (0,␣1)→(0,␣1) λ→λ",
            ),
        ],
    );
    assert_read(
        Hfst,
        &[(
            "a:00/0.50, 0, b:1/2, (0, 1):x,y, ,, : ",
            Hfst,
            "a→ 0→0 b→1/2 (0,␣1)→x,y ,→, :→:",
        )],
    );
    assert_read(
        Sage,
        &[(
            "'a|b'|'-',-1,(0, 1),'x, y';0|-",
            Sage,
            "a|b→-·-1·(0,␣1)·x,␣y 0→",
        )],
    );
    assert_read(Walnut, &[("[0,-1], [1,0]", Walnut, "0_-1→0_-1 1_0→1_0")]);
}

#[test]
fn a_tool_that_draws_final_states_means_it_when_there_are_none() {
    for (frame, labels) in [
        (Fstdraw, "a:b"),
        (Foma, "a "),
        (Hfst, "a "),
        (Walnut, "0"),
        (Aalpy, "a"),
    ] {
        let import = read(
            Dot,
            &drawing(frame, labels).replace("doublecircle", "circle"),
        );
        assert!(import.notes("no state is final"), "{frame:?}");
    }
    let text = "digraph A { node [style=filled] 1 0 1 -> 0 [label=\"a \"] }";
    assert_eq!(read(Dot, text).states(), "1 >0");
}

#[test]
fn another_reading_is_named_with_its_flag() {
    for (frame, labels, flag) in [
        (Plain, "1/1 0", "--dialect aalpy"),
        (Plain, "0,1/x", "--dialect aalpy"),
        (Plain, "a:b;c", "--dialect hfst"),
        (Plain, "a/eps", "looks like a name for the empty word"),
        (Plain, "0|-", "--dialect sage"),
        (Aalpy, "1/1 0", "--dialect plain"),
        (Learnlib, "1 / go left", "--dialect plain"),
        (Fstdraw, "0/1", "--dialect plain"),
        (Fstdraw, "1:0", "--zero epsilon"),
        (Fstdraw, "a:b:c", "--input-alphabet or"),
        (Aalpy, "a/ε", "list it in --output-alphabet"),
    ] {
        let notices = read(Dot, &drawing(frame, labels)).notices;
        assert!(
            notices[1..].iter().any(|notice| notice.contains(flag)),
            "{notices:?}"
        );
    }
    for (frame, labels) in [
        (Plain, "0 / 1;1/ε"),
        (Aalpy, "(0,1)/a"),
        (Fstdraw, "0:0;1:<eps>"),
    ] {
        let notices = read(Dot, &drawing(frame, labels)).notices[1..].concat();
        assert!(
            !notices.contains("--dialect") && !notices.contains("--zero"),
            "{notices}"
        );
    }
}

#[test]
fn options_overrule_what_is_recognised() {
    let none = ImportOptions::default;
    let dialect = |dialect| ImportOptions {
        dialect: Some(dialect),
        ..none()
    };
    for (frame, labels, options, expected) in [
        (Aalpy, "0,1/1 0", dialect(Plain), "0→1·0 1→1·0"),
        (Plain, "0|-", dialect(Sage), "0→"),
        (Aalpy, "go:1", dialect(Aalpy), "go:1→go:1"),
        (
            Aalpy,
            "a/b",
            ImportOptions {
                acceptor: true,
                ..none()
            },
            "a/b→a/b",
        ),
        (
            Fstdraw,
            "1:0",
            ImportOptions {
                zero: Some(Zero::Epsilon),
                ..none()
            },
            "1→",
        ),
        (
            Fstdraw,
            "a:b:1/2",
            with_alphabets(&["a:b"], &["1/2"]),
            "a:b→1/2",
        ),
        (
            Foma,
            "<a:b> @ ",
            with_alphabets(&["a", "c"], &["b", "c"]),
            "a→b c→c",
        ),
        (
            Hfst,
            "a:b, ?1:b ",
            with_alphabets(&["a", "c"], &["b"]),
            "a→b c→b",
        ),
    ] {
        let import = read_with(Dot, &drawing(frame, labels), &options).unwrap();
        assert_eq!(pairs(&import), expected);
    }
    let options = ImportOptions {
        initial: Some("b".into()),
        ..none()
    };
    let moore = "digraph { a [label=\"a/0\"] b [label=\"b/1\"] b -> a [label=x] }";
    assert_eq!(
        read_with(Dot, moore, &options).unwrap().lines(),
        ["b -> a x|0", "b.2 -> a x|10"]
    );
}

#[test]
fn what_is_no_transducer_is_refused_by_its_name() {
    let cut = format!("{} ", &"abc:d, ".repeat(9)[..63]);
    for (frame, labels, name) in [
        (Aalpy, "a/x:0.33;a/y:0.33;a/z:0.33;b/x:1.0", "probabilities"),
        (Aalpy, "go:1", "probabilities"),
        (Plain, "0.25;0.75", "probabilities"),
        (Plain, "a;!a", "Boolean"),
        (Plain, "a & b / o", "Boolean"),
        (Aalpy, "( / push(x);a", "pushdown"),
        (Hfst, &cut, "HFST cuts"),
        (Foma, "@ ", "--input-alphabet"),
        (Foma, "@P.CASE.NOM@ ", "flag diacritic"),
        (Walnut, "*", "true statement"),
        (Sage, " ", "edge_labels=True"),
    ] {
        let error = read_with(Dot, &drawing(frame, labels), &ImportOptions::default());
        assert!(error.expect_err(labels).cause().contains(name), "{labels}");
    }
}
