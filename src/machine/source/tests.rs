use super::*;

fn read(text: &str) -> String {
    text.parse::<Source>()
        .map_or_else(|error| error.to_string(), |source| source.to_string())
}

#[test]
fn decimals_are_exact() {
    assert_eq!(read("0.1, .9; 2/4,1/2"), "1/10,9/10;1/2,1/2");
    assert_eq!(read("uniform"), "uniform");
}

#[test]
fn spaces_separate_where_no_comma_does() {
    assert_eq!(read("1/3 2/3"), "1/3,2/3");
    assert_eq!(read(" 1 / 4  3/  4 ; 0.5, 0.5"), "1/4,3/4;1/2,1/2");
    assert!(read("1/4 1/4, 1/2").contains("is not a probability"));
}

#[test]
fn mistakes_name_their_row() {
    assert_eq!(
        read("1/2,1/2;1/2,1/3"),
        "row 2 of the source sums to 5/6, not 1"
    );
    assert!(read("1,0;1").starts_with("row 2 of the source is for 1 symbol"));
    for bad in ["", "-1,2", "1/0,1", "a,b", "1,", "."] {
        assert!(read(bad).contains("is not a probability"), "{bad}");
    }
}

fn read_formulas(text: &str) -> String {
    let source = Source::with_parameters(text);
    source.map_or_else(|error| error.to_string(), |source| source.to_string())
}

#[test]
fn an_entry_may_be_any_affine_expression() {
    for (text, plain) in [
        ("p 1-p", "p,1-p"),
        ("0.5 + e, −e + 1/2", "1/2+e,1/2-e"),
        (
            "(1-b)/2, 2a, 0, 1/2*(1+b) - a*2",
            "1/2-b/2,2*a,0,1/2+b/2-2*a",
        ),
        ("a,1-a; 1-b,b;", "a,1-a;1-b,b"),
        ("1/3+p-p, 2/3", "1/3,2/3"),
    ] {
        assert_eq!(read_formulas(text), plain);
        assert_eq!(
            Source::with_parameters(plain),
            Source::with_parameters(text)
        );
    }
}

#[test]
fn a_malformed_entry_gets_its_column_and_cause() {
    for (text, column, cause) in [
        ("p,1-", 5, "a number or a parameter is missing"),
        ("p*q,1-p", 2, "a product of parameters"),
        ("p,1-p^2", 6, "a power"),
        ("1/p,1-p", 2, "division by a parameter"),
        ("p,(1-p", 3, "never closed"),
        ("p,1−p)", 6, "never opened"),
        ("1/2p,1-p/2", 4, "above or below"),
        ("1e-3,p", 1, "power of 10"),
        ("p,1-p; q, 1-p", 8, "sums to 1+q-p"),
        ("p,1-p, p-p", 8, "never positive"),
        ("p/0,1", 2, "divides by 0"),
        ("lambda,1-lambda", 1, "SymPy"),
    ] {
        let message = read_formulas(text);
        assert!(
            message.starts_with(&format!("column {column} ")),
            "{message}"
        );
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_region_is_where_every_entry_is_positive() {
    let region = |text| {
        Source::with_parameters(text)
            .unwrap()
            .family()
            .unwrap()
            .region()
    };
    assert_eq!(region("1/2+e,1/2-e"), "−1/2 < e < 1/2");
    assert_eq!(region("p,2p-1/2,3/2-3p"), "1/4 < p < 1/2");
    assert_eq!(region("p,q,1-p-q"), "p > 0, q > 0 and p + q < 1");
    assert_eq!(region("p+q,1-p-q"), "0 < p + q < 1");
    for empty in ["p,-p,1", "p-q,q-r,r-p,1", "p,1-p;1+p,-p"] {
        assert!(read_formulas(empty).contains("empty"), "{empty}");
    }
}

#[test]
fn a_parameter_is_fixed_only_inside_the_region() {
    let die = Source::with_parameters("p,q,1-p-q").unwrap();
    let at = |text| {
        die.at(text)
            .map_or_else(|it| it.to_string(), |it| it.to_string())
    };
    assert_eq!(at("q=1/4"), "p,1/4,3/4-p");
    assert_eq!(die.at("q=1/4, p = 0.5"), "1/2,1/4,1/4".parse());
    assert!(at("q=1/4,p=3/4").contains("outside the region 0 < p < 3/4"));
    assert!(at("r=1/2").contains("only p and q"));
    assert!(at("p").contains("as in p=1/3"));
}

#[test]
fn a_source_for_two_letters_applies_to_each_bit() {
    let pairs = Alphabet::new(["11", "00", "01", "10"]).unwrap();
    let chances = |source: &str, state: &str| {
        let generator = Source::with_parameters(source)
            .unwrap()
            .generator(&pairs)
            .unwrap();
        let state = (0..generator.size() as u32).find(|&it| generator.name(it) == state);
        let chance = |letter| {
            let moves = generator.giving(state.unwrap(), letter).iter();
            moves
                .map(|it| generator.probability(it))
                .sum::<BigRational>()
                .to_string()
        };
        Vec::from_iter(pairs.symbols().map(chance)).join(" ")
    };
    assert_eq!(chances("1/3,2/3", ""), "4/9 1/9 2/9 2/9");
    assert_eq!(chances("1/3,2/3;1/4,3/4", "1"), "9/16 1/12 1/6 3/16");
    assert_eq!(chances("1/3,2/3;1/4,3/4", ""), "3/8 1/6 1/3 1/8");
    assert_eq!(chances("0,1;0,1", ""), "1 0 0 0");
    assert_eq!(chances("1,0;1/3,2/3;1/4,3/4;0,1", "10"), "1/2 1/4 0 1/4");
    let hidden = "state,symbol,probability,next;a,0,1/4,a;a,0,1/4,b;a,1,1/2,a;b,0,1,a";
    assert_eq!(chances(hidden, "a"), "1/4 3/8 1/8 1/4");
    let by_value = "state,symbol,probability,next;a,2,1/4,a;a,0,3/4,a";
    assert_eq!(chances(by_value, "a"), "0 3/4 0 1/4");
    let others = Alphabet::new(["00", "01", "10", "2"]).unwrap();
    assert!(
        "1/3,2/3"
            .parse::<Source>()
            .unwrap()
            .check_fits(&others)
            .is_err()
    );
}

#[test]
fn a_chain_starts_only_towards_contexts_that_it_gives() {
    // 1 never follows 1, so neither the start nor any row leads to 11.
    let source: Source = "1/2,1/2;1,0;1/2,1/2;1,0".parse().unwrap();
    let generator = source.generator(&Alphabet::bits()).unwrap();
    assert!(
        generator
            .moves()
            .all(|(_, it)| generator.name(it.to) != "11")
    );
    assert!(read("1,0;1,0;1,0").contains("3 rows for 2 symbols"));
}

#[test]
fn reordering_the_alphabet_keeps_the_law() {
    let source = Source::with_parameters("p,1-p;1/3,2/3;1/4,3/4;1/5,4/5").unwrap();
    let swapped = source.reordered(&Alphabet::bits(), &[Symbol(1), Symbol(0)]);
    assert_eq!(
        swapped.unwrap().to_string(),
        "4/5,1/5;3/4,1/4;2/3,1/3;1-p,p"
    );
}

#[test]
fn a_table_is_read_as_people_save_it() {
    let plain = "state,symbol,probability,next\na,0,1/4,\"b;c\"\na,1,3/4,a\n\"b;c\",1,1,a\n";
    let source = Source::from_csv(plain).unwrap();
    assert_eq!(source.to_csv().unwrap(), plain);
    assert_eq!(source.to_string().parse(), Ok(source.clone()));
    for text in [
        "\u{feff}sep=;\r\nState;Symbol;Probability;Next state;note\r\na;0;0,25;\"b;c\";rare\r\n;;;;\r\na;1;75%;a\r\n\"b;c\";1;1;a",
        "My noise\r\r\tnext\tstate\tsymbol\tprobability\r\tb;c\ta\t0\t2.5E-01\r# often\r\ta\ta\t1\t.75\r\ta\tb;c\t1\t1\r",
    ] {
        assert_eq!(Source::from_csv(text).as_ref(), Ok(&source), "{text}");
    }
}

#[test]
fn a_bad_table_gets_its_row_and_cause() {
    for (rows, cause) in [
        ("", "the source has no row under"),
        (
            "a,0,1,b",
            "row 2 of the source: the next state `b` has no row",
        ),
        (
            "a,0,1,a\n\nb,0,0.333,a\nb,1,0.666,a",
            "row 4 of the source: the probabilities of state `b` sum to 999/1000",
        ),
        (
            "a,0,1/2,a\na,0,1/2,a",
            "row 3 of the source: row 2 has the same",
        ),
        ("a,0,0,5,a", "row 2 of the source: it has 5 cells"),
        ("a,0,1", "row 2 of the source: its `next` is empty"),
        ("a,0,-1,a", "row 2 of the source: `-1` is never positive"),
        ("a,0,p*p,a", "row 2 of the source: in `p*p`, a product"),
        (
            "a,0 1,1,a",
            "row 2 of the source: symbol `0 1` has white space",
        ),
    ] {
        let text = format!("state,symbol,probability,next\n{rows}");
        let message = Source::from_csv(&text).unwrap_err().to_string();
        assert!(message.starts_with(cause), "{message}");
    }
    for (text, cause) in [
        ("", "no header"),
        ("state,symbol,next", "lacks `probability`"),
    ] {
        assert!(
            Source::from_csv(text)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}

#[test]
fn a_name_stays_text_in_a_spreadsheet_and_is_read_back() {
    let source = Source::hidden([["=1+1", "-1", "1", "'@a"], ["'@a", "+", "1", "=1+1"]]).unwrap();
    let table = source.to_csv().unwrap();
    assert!(
        table.ends_with("\n'=1+1,-1,1,''@a\n''@a,'+,1,'=1+1\n"),
        "{table}"
    );
    assert_eq!(Source::from_csv(&table), Ok(source));
}
