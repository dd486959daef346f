//! KISS2 and code tables.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::circuits::{options, written};
use super::properties::seeded;
use super::{assert_refusals, read, read_with};
use crate::formats::import::by_content;
use crate::formats::{Format, ImportOptions};

#[test]
fn kiss2_rows_may_overlap_where_they_agree() {
    let text = ".i 2\n.o 2\n.ilb a b\n1- * off 0- # stop\n1- on off -1\n00 on on 10\n0- off on 11\n01 on * --\n.e\nprose";
    let error = read_with(Format::Kiss2, text, &Default::default()).unwrap_err();
    assert_eq!(error.position(), Some((4, 10)));
    assert!(error.cause().contains("--dont-care"));
    let found = read_with(Format::Kiss2, text, &options("open=0")).unwrap();
    assert_eq!(found.states(), "off* >on*");
    assert_eq!(found.alphabets(), "00 01 10 11 / 00 01 10 11");
    assert_eq!(written(&found.transducer, &[0, 2, 3, 1]), "10010011");
    assert!(found.notes("no next state for 1 of its 8 pairs"));
    let serial = read_with(Format::Kiss2, text, &options("open=1 serial=lsb")).unwrap();
    assert_eq!(written(&serial.transducer, &[0, 2, 3]), "011010");
}

#[test]
fn kiss2_faults_have_their_line() {
    assert_refusals(
        Format::Kiss2,
        &[
            (
                ".i 1\n.o 1\n- a a 0\n1 a a 1",
                4,
                "contradicts those up to line 3, in state `a` on input 1",
            ),
            (".i 2\n.o 1\n1 a a 0", 3, "an input is 2 characters"),
            (".i 1\n.o 1\n1 a 0", 3, "four fields"),
            (".r z\n1 a a 0", 1, "initial state `z`"),
            (".i 1\n.names a b", 2, "not KISS2"),
            (".i 1\n.o 1\n- a a 0\n.i 1\n- b b 1", 4, "second machine"),
            ("- a a 0\n.e\n\n- b b 1", 4, "second machine"),
            (
                ".model a\n- a a 0\n.end\n.model b\n.start_kiss",
                5,
                "second machine",
            ),
            (".i 1\n.o 1\n", 2, "ends too soon"),
        ],
    );
}

#[test]
fn a_table_is_found_among_titles_remarks_and_other_columns() {
    let text = "sep=;\n;\"AMI; bipolar\"\n\n;No.;Present state;READ ;Write;Next state;Note\n;1;low;'0;0;low;\"a\nb\"\n;2;;=\"1\";+;high\n;;;;\n;;State;Input;Output;Next\n;3;high;0;0;high\n;4;;1;'-;low\n;;Taken from the standard\n";
    let found = read(Format::Table, text);
    assert_eq!(found.name, "AMI; bipolar");
    assert_eq!(found.states(), ">low* high*");
    assert_eq!(written(&found.transducer, &[1, 0, 1, 1]), "+0-+");
    assert!(found.notes("not read: `No.`, `Note`") && found.notes("remarks: `Taken from"));
}

#[test]
fn the_cells_show_what_a_symbol_is() {
    for (rows, alphabets) in [
        ("0,100111 0100\n1,", "0 1 / 0 1"),
        ("00,-3\n01,-1\n11,+1\n10,3", "0 1 / -3 -1 +1 3"),
        ("0,+0-\n1,-00", "0 1 / 0 + -"),
        ("aa,up up\nab,down\nb,λ", "a b / down up"),
        ("0,-1.0\n1,0.5", "0 1 / -1.0 0.5"),
        ("a,\nb,b", "a b / b"),
        ("0,\"0, 1\"\n1,\"[1, 0, 0]\"", "0 1 / 0 1"),
        ("0,\"+1,-1\"\n1,\"-1,1\"", "0 1 / -1 +1"),
        ("0,\"0,5\"\n1,\"-0,5\"", "0 1 / -0,5 0,5"),
        ("00,0.5\n01,.50\n10,1/2\n11,–1", "0 1 / 0.5 –1"),
        ("00,+\n01,-\n10,−\n11,0", "0 1 / 0 + -"),
        ("０,＋１\n1,-1 1", "0 1 / -1 +1"),
        ("++,+\n--,--", "+ - / + -"),
    ] {
        let found = read(Format::Table, &format!("input,output\n{rows}"));
        assert_eq!(found.alphabets(), alphabets);
    }
}

#[test]
fn rules_and_prose_are_no_rows() {
    for text in [
        "# Title\n\nIts input, output.\n\ninput | output\n:-: | --:\n`0` | `01`\n`1` | **10**\n\nMore.",
        "| a | b |\n|-|-|\n| 1 | 1 |\n\n|input|output|\n|-|-|\n|0|01|\n|1|10|\n\n| c | d |\n|-|-|\n| 0 | 0 |",
        "+---+---+\n| input | output |\n+===+===+\n| 0 | 01 |\n+---+---+\n| 1 | 10 |\n+---+---+",
        "input\toutput\n--\t:-:\n0\t01\n1\t10",
        "input,output,note\n0,01,\"two\nlines, here\"\n1,10,5\"",
    ] {
        let lines = read(Format::Table, text).lines();
        assert_eq!(
            lines,
            ["start -> start 0|01", "start -> start 1|10"],
            "{text}"
        );
    }
}

#[test]
fn a_mark_for_nothing_is_a_symbol_with_a_notice() {
    let has_notice =
        |rows| read(Format::Table, &format!("input,output\n{rows}")).notes("empty word");
    assert!(["0,—\n1,1", "0,none\n1,1", "00,-\n01,+1\n1,-1"].map(has_notice) == [true; 3]);
    assert!(!has_notice("0,-\n1,+"));
}

#[test]
fn columns_are_chosen_by_heading_or_number() {
    let text = "Table 1\n\nRD;Data, in bits;Code;Next RD\n-;0;01;-\n-;1;11;+\n+;0;01;+\n+;1;00;−";
    let with = |columns: &str| {
        let columns = Some(columns.into());
        read_with(
            Format::Table,
            text,
            &ImportOptions {
                columns,
                ..Default::default()
            },
        )
    };
    let asked = read_with(Format::Table, text, &Default::default()).unwrap_err();
    let suggested = asked.columns().unwrap().spelled();
    assert_eq!(
        suggested,
        "state=RD,input=Data, in bits,output=Code,next=Next RD"
    );
    for columns in [&*suggested, "from=rd,read=#2,write=3"] {
        assert_eq!(
            written(&with(columns).unwrap().transducer, &[1, 0, 1]),
            "110100"
        );
    }
    for (columns, cause) in [
        ("input=Dat,output=Code", "there is no column `Dat`"),
        ("input=Code,output=Code", "as both `input` and `output`"),
        ("input=2,output=3,next=", "the state and the next"),
        ("inptu=2", "the nearest is `input`"),
        ("input=2,input=3", "two columns"),
        ("Data", "is not PART=HEADING"),
    ] {
        let error = with(columns).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn letter_case_parts_two_states_only_if_they_read_the_same() {
    let states = |rows| read(Format::Table, &format!("from,read,write,to\n{rows}")).states();
    assert_eq!(states("Low,0,0,low\nlow,1,1,LOW"), ">Low*");
    assert_eq!(states("a,0,0,A\nA,0,1,a"), ">a* A*");
}

#[test]
fn what_a_spreadsheet_has_spoilt_is_refused() {
    assert_refusals(
        Format::Table,
        &[
            (
                "input,output\n10,1\n\n1,0",
                4,
                "`1` is a prefix of `10` on line 2; spreadsheets drop leading zeros",
            ),
            ("input,output\n1,1\n1,0", 3, "on line 2 too"),
            (
                "input;output\n0;1,00101E+11",
                2,
                "format the column as text",
            ),
            ("input,output\n10.0,1", 2, "has made `10.0`"),
            ("input,output\n0,#NAME?", 2, "format the column as text"),
            ("input,output\n0,1,5", 2, "more cells"),
            (
                "input,output,note\n0,0,\"a\n1,1,\"b\"\n2,0,c",
                2,
                "not closed",
            ),
            (
                "input,output,note\n0,0,\"a\n1,1,b\"\n2,0,c",
                2,
                "not closed",
            ),
            ("input,output\n0,01\n1,\"10", 3, "not closed"),
            ("input,output\n0,01\n1,10\"", 3, "stray quote"),
            ("input;output\n0;1,2\n1;2,1", 2, "write `1 2` or `1.2`"),
            ("input;output\n0,1;1", 2, "a choice of inputs"),
            ("input,output\n,1", 2, "no input"),
            ("state,input,output\na,0,1", 1, "both columns"),
            ("from,read,write,to\na,0,1,", 2, "no next state"),
        ],
    );
}

/// For each state, a complete prefix code over bits, with an output and a next state for each word.
fn code() -> impl Strategy<Value = Vec<(usize, String, String, usize)>> {
    let state = prop::collection::vec(any::<Index>(), 0..5);
    let ends = prop::collection::vec(("[01]{0,4}", any::<Index>()), 24);
    (prop::collection::vec(state, 1..4), ends).prop_map(|(states, mut ends)| {
        let mut rows = Vec::new();
        for (from, splits) in states.iter().enumerate() {
            let mut words = vec!["0".to_string(), "1".into()];
            for split in splits {
                let word = words.remove(split.index(words.len()));
                words.extend([format!("{word}0"), format!("{word}1")]);
            }
            for (word, (output, to)) in words.into_iter().zip(std::iter::from_fn(|| ends.pop())) {
                rows.push((from, word, output, to.index(states.len())));
            }
        }
        rows
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_written_code_table_is_read_back(
        rows in code(),
        separator in select(vec![",", ";", "\t"]),
        quote in select(vec!["", "\""]),
        letters in prop::collection::vec(0..2_usize, 40),
    ) {
        let line = |cells: [String; 4]| cells.map(|it| format!("{quote}{it}{quote}")).join(separator) + "\n";
        let mut text = line(["Output", "state", "INPUT", "next"].map(String::from));
        text.extend(rows.iter().cloned().map(|(from, read, write, to)| line([write, format!("q{from}"), read, format!("q{to}")])));
        prop_assert_eq!(by_content(&text), Ok(Format::Table));
        let (mut state, mut word, mut wanted) = (0, String::new(), String::new());
        for letter in &letters {
            word += &letter.to_string();
            if let Some(row) = rows.iter().find(|row| row.0 == state && row.1 == word) {
                (state, word, wanted) = (row.3, String::new(), wanted + &row.2);
            }
        }
        prop_assert_eq!(written(&read(Format::Table, &text).transducer, &letters), wanted);
    }

    #[test]
    fn written_kiss2_is_read_back(
        rows in prop::collection::vec((any::<bool>(), prop::array::uniform2((0..5_usize, "[01]{3}"))), 10),
        letters in prop::collection::vec(0..4_usize, 40),
    ) {
        // Two rows for each state, by the first bit. Some tell the second bit apart.
        let mut text = ".i 2\n.o 3\n.r s0\n".to_string();
        for (place, (is_split, ends)) in rows.iter().enumerate() {
            for (last, (to, output)) in (if *is_split { "01" } else { "-" }).chars().zip(ends) {
                text += &format!("{}{last} s{} s{to} {output}\n", place % 2, place / 2);
            }
        }
        let mut state = 0;
        let wanted: String = letters.iter().map(|letter| {
            let (is_split, ends) = &rows[2 * state + letter / 2];
            let (to, output) = &ends[letter % 2 * usize::from(*is_split)];
            state = *to;
            &**output
        }).collect();
        prop_assert_eq!(by_content(&text), Ok(Format::Kiss2));
        prop_assert_eq!(written(&read(Format::Kiss2, &text).transducer, &letters), wanted);
    }
}
