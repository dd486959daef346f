//! Small changes to a source, after which yosys takes it as a simulator does. Each keeps the lines
//! where they are.

use std::ops::Range;

use super::lexer::{Kind, Token, closing, code, edited, tokens};

/// The attributes by which [`mark_arrays`] marks an index with the bounds of its array.
pub(super) const BOUNDS: [&str; 2] = ["borel_left", "borel_right"];

/// The address that [`mark_arrays`] writes to where a table is loaded. No array reaches it.
pub(super) const LOAD_MARK: i64 = 0x7fff_fff0;

/// Blanks the `unused` parts, and the promises that a synthesiser trusts and a simulator does not:
/// that a case's items do not overlap, and that they cover every value.
pub(super) fn as_simulated(text: &str, unused: impl Iterator<Item = Range<usize>>) -> String {
    let mut edits = Vec::from_iter(unused.map(|part| (part.clone(), line_ends(&text[part]))));
    let is_promise = |text: &str| text.contains("parallel_case") || text.contains("full_case");
    let comments = tokens(text).filter(|it| it.kind == Kind::Comment && is_promise(it.text));
    edits.extend(comments.map(|comment| (comment.span(), comment.text.replace("_case", " case"))));
    let code = code(text);
    for (at, token) in code.iter().enumerate() {
        let text = |at: usize| code.get(at).map_or("", |token| token.text);
        let (before, word, after) = (text(at.wrapping_sub(1)), token.text, text(at + 1));
        let replacement = match (before, word, after) {
            // In Verilog these words may name a block.
            (":", ..) if matches!(text(at.wrapping_sub(2)), "begin" | "end") => continue,
            (_, "unique" | "unique0" | "priority", "case" | "casez" | "casex" | "if") => "",
            ("*" | ",", "parallel_case" | "full_case", "*" | "," | "=") => "borel_ignored",
            // Yosys refuses an `always_comb` that could hold a value, even if it never does.
            (_, "always_comb", _) => "always @*",
            _ => continue,
        };
        edits.push((token.span(), replacement.into()));
    }
    edited(text, edits)
}

/// An array's name, and the left and right bounds of each of its dimensions.
struct Array<'a> {
    name: &'a str,
    bounds: Vec<[String; 2]>,
}

impl Array<'_> {
    /// The single indices that follow its name at a place, each with its bounds.
    fn indices<'a>(
        &'a self,
        tokens: &'a [Token],
        at: usize,
    ) -> impl Iterator<Item = (&'a [String; 2], &'a [Token<'a>])> {
        let indices = brackets(tokens, at).map(|(open, close)| &tokens[open + 1..close]);
        (self.bounds.iter().zip(indices)).filter(|it| !it.1.is_empty() && colon(it.1).is_none())
    }
}

/// Marks each index into an array with the array's bounds, and each place where a table is loaded.
///
/// Yosys drops an index's sign, counts on from one row of a grid into the next, and cuts the index
/// to size where it turns an array into registers. So `m[5]` may read `m[1]`, and not `x`. The index
/// `i` becomes `(i) << (* borel_left = 0, borel_right = 3 *) 0`, a shift that stays in the netlist.
///
/// Yosys also runs `$readmemh` before the assignments of its initial block, wherever it stands. An
/// assignment to [`LOAD_MARK`] just after it keeps its turn.
pub(super) fn mark_arrays(text: &str) -> String {
    let ([first, second], mut edits) = (BOUNDS, Vec::new());
    for_each_use(text, |array, tokens, at| {
        if let Some(load) = load_into(tokens, at).filter(|_| array.bounds.len() == 1) {
            let mark = format!(" {} [{LOAD_MARK}] = 0; end ", array.name);
            edits.extend(around(load, "begin ".into(), mark));
        }
        for ([left, right], index) in array.indices(tokens, at) {
            let mark = format!(") << (* {first} = ({left}), {second} = ({right}) *) 0");
            edits.extend(around(span(index), "(".into(), mark));
        }
    });
    edited(text, edits)
}

/// An old yosys drops the whole of `v[i -: 2] = …` where an unsigned `i` is 0, though one bit is in
/// range. Here the index gets a sign bit.
pub(super) fn sign_written_parts(text: &str) -> String {
    let (tokens, mut edits) = (code(text), Vec::new());
    for open in (0..tokens.len()).filter(|&at| tokens[at].text == "[") {
        let Some(close) = closing(&tokens, open).filter(|&close| close > open) else {
            continue;
        };
        let is_written = tokens
            .get(close + 1)
            .is_some_and(|it| matches!(it.text, "=" | "<"));
        let inside = &tokens[open + 1..close];
        if let Some([index @ .., minus]) = colon(inside).map(|at| &inside[..at])
            && is_written
            && minus.text == "-"
            && !index.is_empty()
        {
            let sign = format!("$signed({{({}) < 1'sb0, ", spelled(index));
            edits.extend(around(span(index), sign, "})".into()));
        }
    }
    edited(text, edits)
}

/// Slang checks an index against its array, but drops its sign. Here a negative one becomes huge.
pub(super) fn keep_signs(text: &str) -> String {
    let mut edits = Vec::new();
    for_each_use(text, |array, tokens, at| {
        for (bounds, index) in array.indices(tokens, at) {
            if !bounds.iter().any(|bound| bound.starts_with('-')) {
                let sign = format!("{{{{32{{({}) < 1'sb0}}}}, ", spelled(index));
                edits.extend(around(span(index), sign, "}".into()));
            }
        }
    });
    edited(text, edits)
}

/// Blanks the instances of a module, which slang cannot leave out by itself.
pub(super) fn without_instances(text: &str, module: &str) -> String {
    let tokens = code(text);
    let instances = (0..tokens.len()).filter(|&at| tokens[at].name() == Some(module));
    let instances = instances.filter_map(|at| {
        tokens
            .get(at + 1)
            .filter(|it| it.text == "#" || it.name().is_some())?;
        let end = tokens[at..].iter().position(|token| token.text == ";")?;
        let instance = span(&tokens[at..at + end]);
        Some((
            instance.clone(),
            format!("initial{}", line_ends(&text[instance])),
        ))
    });
    edited(text, instances.collect())
}

fn line_ends(text: &str) -> String {
    "\n".repeat(text.matches('\n').count())
}

/// The part of the text that some tokens take.
fn span(tokens: &[Token]) -> Range<usize> {
    tokens[0].start..tokens[tokens.len() - 1].span().end
}

/// Some tokens on one line.
fn spelled(tokens: &[Token]) -> String {
    let spaced = tokens.iter().enumerate().map(|(at, token)| {
        let is_apart = at > 0 && tokens[at - 1].span().end < token.start;
        format!("{}{}", if is_apart { " " } else { "" }, token.text)
    });
    spaced.collect()
}

fn around(part: Range<usize>, before: String, after: String) -> [(Range<usize>, String); 2] {
    [
        (part.start..part.start, before),
        (part.end..part.end, after),
    ]
}

/// Calls `visit` with an array, the tokens of its module, and a place among them that names it.
fn for_each_use(text: &str, mut visit: impl FnMut(&Array, &[Token], usize)) {
    for module in code(text).split(|token| token.text == "endmodule") {
        let mut arrays: Vec<Array> = Vec::new();
        for (at, token) in module.iter().enumerate() {
            let is_member = at > 0 && module[at - 1].text == ".";
            if let Some(array) = declared(module, at) {
                arrays.push(array);
            } else if let Some(array) = arrays
                .iter()
                .rfind(|it| it.name == token.text && !is_member)
            {
                visit(array, module, at);
            }
        }
    }
}

/// The statement `$readmemh("file", m);`, if the token at `array` is its `m`.
fn load_into(tokens: &[Token], array: usize) -> Option<Range<usize>> {
    let mut statement = (0..array).rev().take_while(|&at| tokens[at].text != ";");
    let call = statement.find(|&at| tokens[at].text.starts_with("$readmem"))?;
    let end = tokens.get(closing(tokens, call + 1)? + 1)?;
    let is_target =
        tokens[array - 1].text == "," && matches!(tokens.get(array + 1)?.text, "," | ")");
    (is_target && end.text == ";").then(|| tokens[call].start..end.span().end)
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
        let guarded = mark_arrays(text).replace("borel_", "");
        let wanted = "m[(a ? b : c) << (* left = (N-1), right = (0) *) 0]\
            [(v[0]) << (* left = (0), right = ((2) - 1) *) 0][1] + v[a];";
        assert_eq!(
            guarded,
            format!("reg [1:0] v, m [N-1:0][2]; assign q = {wanted}")
        );
    }
}
