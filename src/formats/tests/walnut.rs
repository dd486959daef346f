use super::{assert_refusals, read};
use crate::formats::Format::Walnut;

#[test]
fn a_later_line_replaces_an_earlier_one_with_a_notice() {
    let import = read(
        Walnut,
        "{- 1, 1}\n5\n* -> 5 / 10\n-1 -> 2 5 / - 1\n# last\n2",
    );
    assert_eq!(
        import.lines(),
        ["5 -> 5 1|10", "5 -> 2 -1|-1", "5 -> 5 -1|-1"]
    );
    assert_eq!(import.states(), ">5* 2*");
    assert!(import.notes("1 transition replaced"));
}

#[test]
fn tracks_are_joined() {
    let import = read(Walnut, "lsd_fib {0,2}\n0\n* 2 -> 0 / 1");
    assert_eq!(import.alphabets(), "0_0 0_2 1_0 1_2 / 1");
    assert_eq!(import.lines(), ["0 -> 0 0_2|1", "0 -> 0 1_2|1"]);
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    assert_refusals(
        Walnut,
        &[
            ("msd_2\n0 1\n0 -> 0", 2, "not a transducer"),
            ("msd_2\n0\n0 -> 1 / 0", 3, "never declared"),
            ("msd_2\n0\n2 -> 0 / 0", 3, "not a digit"),
            ("msd_2\n0\n0 -> 0 /", 3, "one integer"),
            ("msd_2\n0\n0 0 -> 0 / 0", 3, "1 track"),
            ("msd_2\n0\nmsd_2\n0", 3, "another machine"),
            ("msd_custom\n0", 1, "list them"),
            ("msd_999999999999\n0", 1, "limit"),
        ],
    );
}
