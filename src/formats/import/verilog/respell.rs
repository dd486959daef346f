//! Small changes to a source, after which yosys takes it as a simulator does. Each keeps the lines
//! where they are.

use std::ops::Range;

use super::lexer::{Kind, Token, closing, code, edited, tokens};

/// The attributes by which [`guard_indices`] marks an index with the bounds of its array.
pub(super) const BOUNDS: [&str; 2] = ["borel_left", "borel_right"];

/// Blanks the `unused` parts, and the promises that a synthesiser trusts and a simulator does not:
/// that a case's items do not overlap, and that they cover every value.
pub(super) fn as_simulated(text: &str, unused: impl Iterator<Item = Range<usize>>) -> String {
    let blank = |span: Range<usize>| (span.clone(), "\n".repeat(text[span].matches('\n').count()));
    let mut edits: Vec<_> = unused.map(blank).collect();
    let is_promise = |text: &str| text.contains("parallel_case") || text.contains("full_case");
    let comments = tokens(text).filter(|it| it.kind == Kind::Comment && is_promise(it.text));
    edits.extend(comments.map(|comment| (comment.span(), comment.text.replace("_case", " case"))));
    for three in code(text).windows(3) {
        let [before, word, after] = [0, 1, 2].map(|at| three[at].text);
        let replacement = match (before, word, after) {
            (_, "unique" | "unique0" | "priority", "case" | "casez" | "casex" | "if") => "",
            ("*" | ",", "parallel_case" | "full_case", "*" | "," | "=") => "borel_ignored",
            // Yosys refuses an `always_comb` that could hold a value, even if it never does.
            (_, "always_comb", _) => "always @*",
            _ => continue,
        };
        edits.push((three[1].span(), replacement.into()));
    }
    edited(text, edits)
}

/// An array's name, and the left and right bounds of each of its dimensions.
struct Array<'a> {
    name: &'a str,
    bounds: Vec<[String; 2]>,
}

/// Whether an array of several dimensions is declared.
pub(super) fn has_grid(text: &str) -> bool {
    let tokens = code(text);
    let mut arrays = (0..tokens.len()).filter_map(|at| declared(&tokens, at));
    arrays.any(|array| array.bounds.len() > 1)
}

/// Marks each index into an array with the array's bounds.
///
/// Where yosys turns an array into registers it cuts the index to size, and it counts on from one
/// row of a grid into the next. So `m[5]` may read `m[1]`, where a simulator gives `x`. The index
/// `i` becomes `(i) << (* borel_left = 0, borel_right = 3 *) 0`, a shift that stays in the netlist.
pub(super) fn guard_indices(text: &str) -> String {
    let (tokens, mut edits) = (code(text), Vec::new());
    for module in tokens.split(|token| token.text == "endmodule") {
        let mut arrays: Vec<Array> = Vec::new();
        for (at, token) in module.iter().enumerate() {
            if let Some(array) = declared(module, at) {
                arrays.push(array);
                continue;
            }
            let is_member = at > 0 && module[at - 1].text == ".";
            let array = arrays
                .iter()
                .rfind(|it| it.name == token.text && !is_member);
            let bounds = array.iter().flat_map(|array| &array.bounds);
            for ([left, right], (open, close)) in bounds.zip(brackets(module, at)) {
                let [start, end] = [module[open].span().end, module[close].start];
                let [first, second] = BOUNDS;
                let mark = format!(") << (* {first} = ({left}), {second} = ({right}) *) 0");
                if colon(&module[open + 1..close]).is_none() {
                    edits.extend([(start..start, "(".into()), (end..end, mark)]);
                }
            }
        }
    }
    edited(text, edits)
}

/// The places of the square brackets that follow the token at `name`, pair by pair.
fn brackets<'a>(tokens: &'a [Token], name: usize) -> impl Iterator<Item = (usize, usize)> + 'a {
    let after = move |place: usize| {
        let open = Some(place + 1).filter(|&it| tokens.get(it).is_some_and(|it| it.text == "["))?;
        Some((open, closing(tokens, open)?))
    };
    std::iter::successors(after(name), move |&(_, close)| after(close))
}

/// The place of the colon of a range, which is neither in brackets nor part of `?:` or `::`.
fn colon(tokens: &[Token]) -> Option<usize> {
    let (mut at, mut questions) = (0, 0);
    while let Some(token) = tokens.get(at) {
        match token.text {
            "(" | "[" | "{" => at = closing(tokens, at)?,
            "?" => questions += 1,
            ":" if tokens.get(at + 1).is_some_and(|it| it.text == ":") => at += 1,
            ":" if questions == 0 => return Some(at),
            ":" => questions -= 1,
            _ => {}
        }
        at += 1;
    }
    None
}

/// The array whose name is declared at a place, as in `reg [7:0] a, m [0:3];`.
fn declared<'a>(tokens: &[Token<'a>], at: usize) -> Option<Array<'a>> {
    const TYPES: [&str; 9] = [
        "reg", "wire", "logic", "bit", "integer", "int", "byte", "signed", "unsigned",
    ];
    let is_type = |token: &Token| TYPES.contains(&token.text);
    tokens[at].name().filter(|_| !is_type(&tokens[at]))?;
    brackets(tokens, at).next()?;
    // Back to the type, over ranges and the names before this one.
    let (mut depth, mut before) = (0, tokens[..at].iter().rev());
    let stop = before.find(|token| {
        depth += i32::from(token.text == "]") - i32::from(token.text == "[");
        let is_passed = matches!(token.text, "[" | ",") || token.kind == Kind::Word;
        depth < 0 || depth == 0 && (is_type(token) || !is_passed)
    })?;
    let spelled = |part: &[Token]| {
        let spaced = (0..part.len()).map(|at| {
            let is_apart = at > 0 && part[at - 1].span().end < part[at].start;
            format!("{}{}", if is_apart { " " } else { "" }, part[at].text)
        });
        spaced.collect::<String>()
    };
    let bounds = brackets(tokens, at).map(|(open, close)| {
        let inside = &tokens[open + 1..close];
        match colon(inside) {
            Some(place) => [spelled(&inside[..place]), spelled(&inside[place + 1..])],
            None => ["0".into(), format!("({}) - 1", spelled(inside))],
        }
    });
    is_type(stop).then(|| Array {
        name: tokens[at].text,
        bounds: bounds.collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn promises_about_cases_are_dropped() {
        let text =
            "always_comb (* full_case *) unique case (a) // synopsys parallel_case\n unique = 1;";
        assert_eq!(
            as_simulated(text, std::iter::empty()),
            "always @* (* borel_ignored *)  case (a) // synopsys parallel case\n unique = 1;"
        );
    }

    #[test]
    fn only_the_indices_of_arrays_are_guarded() {
        let text = "reg [1:0] v, m [N-1:0][2]; assign q = m[a ? b : c][v[0]][1] + v[a];";
        let guarded = guard_indices(text).replace("borel_", "");
        let wanted = "m[(a ? b : c) << (* left = (N-1), right = (0) *) 0]\
            [(v[0]) << (* left = (0), right = ((2) - 1) *) 0][1] + v[a];";
        assert_eq!(
            guarded,
            format!("reg [1:0] v, m [N-1:0][2]; assign q = {wanted}")
        );
        assert!(has_grid(text) && !has_grid("wire [1:0] m [0:1]; assign q = m[a][b];"));
    }
}
