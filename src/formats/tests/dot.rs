use super::{assert_refusals, read};
use crate::formats::Format::Dot;

#[test]
fn mealy_labels_are_trimmed_and_spaces_separate_symbols() {
    let import = read(
        Dot,
        r#"digraph tea { __start0 -> 2 [label="x/y"] 1 [label=idle] 2 [label="a b"]
        2 -> 1 [label="coin/ beep"]; 1 -> 2 [label="push / tea tea\ncoin/ε"] 1 -> 1 [label="push/0, coin/1"] }"#,
    );
    assert_eq!((&*import.name, &*import.states()), ("tea", ">a b* idle*"));
    assert_eq!(
        import.lines(),
        [
            "\"a b\" -> idle coin|beep",
            "idle -> \"a b\" push|tea tea",
            "idle -> \"a b\" coin|λ",
            "idle -> idle push|0",
            "idle -> idle coin|1",
        ]
    );
}

#[test]
fn an_html_label_has_several_inputs_and_one_output() {
    let import = read(
        Dot,
        "digraph { a -> a [label=<Hello | Bye<BR />Alert &amp; close / End>] }",
    );
    assert_eq!(import.alphabets(), "Bye Hello / Alert␣&␣close␣/␣End");
    assert_eq!(import.lines().len(), 2);
}

#[test]
fn the_whole_grammar_is_read() {
    let import = read(Dot, "/* a */ STRICT DiGraph {\n# 1 \"x\"\n rankdir = LR; node [shape=doublecircle]; p, q\n node [shape=circle] edge [label=\"0/\" + \"1\"]
        subgraph cluster { r } p:n:e -> { q r } -> p // chain\n r -> q [style=invis label=\"\"] go [shape=point] go -> q [label=\"\"] }");
    assert_eq!(import.states(), "p* >q* r");
    assert_eq!(
        import.lines(),
        ["p -> q 0|1", "p -> r 0|1", "q -> p 0|1", "r -> p 0|1"]
    );
    assert!(import.notes("invisible edges"));
}

#[test]
fn moore_outputs_move_to_the_transitions() {
    for (first, second) in [("A / x", "B / y"), ("{ A | x }", "{ B | y }")] {
        let text = format!(
            r#"digraph {{ 0 [label="{first}"] 1 [label="{second}"] 0 -> 1 [label=a] 1 -> 0 [label=a] __start0 -> 0 }}"#
        );
        assert_eq!(
            read(Dot, &text).lines(),
            ["A -> B a|y", "B -> A a|x", "A.2 -> B a|xy"]
        );
    }
}

#[test]
fn fstdraw_and_vcsn_have_their_own_labels() {
    let import = read(
        Dot,
        r#"digraph FST { 0 [label="0"] 1 [label="1/2", shape=doublecircle, style=bold]
        0 -> 1 [label="a:<eps>/0.5"] 1 -> 0 [label="b:x"] }"#,
    );
    assert_eq!(
        (import.lines(), &*import.states()),
        (vec!["0 -> 1 a|λ".into(), "1 -> 0 b|x".into()], "0 >1*")
    );
    let import = read(
        Dot,
        r#"digraph { vcsn_context = "lat<lal_char(ab), law_char(xy)>, z"
        { node [shape = point] I0 F0 } I0 -> 0 [label="<2>"] 0 -> F0 0 -> 0 [label = "a|xy, <3>b|\\e"] }"#,
    );
    assert_eq!(
        (import.lines(), &*import.states()),
        (vec!["0 -> 0 a|xy".into(), "0 -> 0 b|λ".into()], ">0*")
    );
}

#[test]
fn statements_mean_what_they_do_for_graphviz() {
    for (head, body, lines) in [
        (
            "strict",
            r#"a -> a [label="0/0"] edge [label="1/1"] a -> a"#,
            "a -> a 0|0",
        ),
        (
            "",
            r#"a -> a [key=k label="0/0"] a -> a [key=j label="2/2"] a -> a [key="k" label="1/1"]"#,
            "a -> a 1|1, a -> a 2|2",
        ),
        (
            "",
            r#"subgraph s { b edge [label="0/0"] } subgraph s { a -> a } a -> subgraph s { b } [label="1/1"]"#,
            "a -> a 0|0, a -> b 1|1, a -> a 1|1",
        ),
        (
            "",
            r#"a -> b [label="0" /* " */ + "/\H" dir=back]"#,
            "b -> a 0|b",
        ),
        (
            "",
            "a -> a [label=<<table><tr><td>0/1</td></tr><tr><td>1/0</td></tr></table>>]",
            "a -> a 0|1, a -> a 1|0",
        ),
        (
            "",
            "a -> a [label=<a/b<br/>c/d>] a -> a [label=<e<br/>f>]",
            "a -> a a/b|c/d, a -> a e|f",
        ),
        (
            "",
            "a -> a [label=<a<br/>b>] a -> a [label=c]",
            "a -> a a|a, a -> a b|b, a -> a c|c",
        ),
        (
            "",
            r#"a -> a [label="0/&epsilon;; 1/0"]"#,
            "a -> a 0|λ, a -> a 1|0",
        ),
    ] {
        assert_eq!(
            read(Dot, &format!("{head} digraph {{ {body} }}"))
                .lines()
                .join(", "),
            lines
        );
    }
    let rings = "digraph { node [peripheries=2] a [shape=circle] b [peripheries=1]
        node [peripheries=\"\" shape=doublecircle] c d [shape=circle] e [peripheries=1] }";
    assert_eq!(read(Dot, rings).states(), ">a* b c* d e");
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let wide = format!(
        "digraph {{ a -> a [label=\"a/x, {}a/{}\"] }}",
        "a,".repeat(2_000),
        "x ".repeat(2_000)
    );
    let deep = format!("digraph {}", "{".repeat(100_000));
    assert_refusals(
        Dot,
        &[
            ("graph { a -- b }", 1, "direction"),
            ("digraph { a -> a [label=\"0/1\"]\n a -> b }", 2, "no label"),
            (
                "digraph { a -> a [label=\"0/1\"]\n a -> a [label=1] }",
                2,
                "no output",
            ),
            ("digraph { a -> a [label=0/1] }", 1, "expected an attribute"),
            ("digraph { }\ndigraph { }", 2, "several graphs"),
            ("digraph {\n a -> b [label=\"0/1\"]\n", 2, "ends too soon"),
            ("digraph { a [label=\"x] }", 1, "never closed"),
            (&deep, 1, "nest deeper"),
            (&wide, 1, "one list of inputs"),
        ],
    );
}
