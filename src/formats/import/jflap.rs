//! JFLAP's Mealy and Moore machines. The XML is streamed, so neither size nor depth costs stack.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::{Draft, Read};
use super::tape::{Spelling, without_space};
use crate::formats::diagnostic::ReadError;
use crate::machine::State;
use crate::machine::names::Names;
use crate::support::text::quoted;

/// JFLAP itself nests four deep.
const MAX_DEPTH: usize = 64;

/// A `<type>`, `<state>` or `<transition>`, with the children that matter here.
#[derive(Default)]
struct Element<'a> {
    place: &'a str,
    tag: String,
    /// Attributes and children by name; the element's own text has the empty name.
    fields: Vec<(&'static str, String)>,
}

const ELEMENTS: [&str; 4] = ["type", "state", "transition", "block"];
const FIELDS: [&str; 9] = [
    "id", "name", "initial", "final", "output", "from", "to", "read", "transout",
];

impl Element<'_> {
    fn get(&self, field: &str) -> Option<&str> {
        let found = self.fields.iter().find(|(name, _)| *name == field);
        found.map(|(_, value)| value.as_str())
    }

    fn require(&self, draft: &Draft<'_>, field: &str) -> Read<&str> {
        let missing = || draft.fault(self.place, format!("this {} has no `{field}`", self.tag));
        self.get(field).map(str::trim).ok_or_else(missing)
    }

    /// Starts a field. False when it is of no interest.
    fn open(&mut self, name: &str, value: String) -> Result<bool, String> {
        let Some(&field) = FIELDS.iter().find(|&&field| field == name) else {
            return Ok(false);
        };
        if self.get(field).is_some() {
            return Err(format!("this {} has `{field}` twice", self.tag));
        }
        self.fields.push((field, value));
        Ok(true)
    }
}

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    (draft.input.spelling, draft.output.spelling) = (Spelling::Characters, Spelling::Characters);
    let (mut is_moore, mut ids, mut outputs) = (None, Names::default(), Vec::new());
    // Transitions may come before their states, so the file is read twice.
    elements(draft.text, |element| match &*element.tag {
        "type" if is_moore.is_some() => Err(several_machines(draft.text, element.place)),
        "type" => machine_kind(draft, element).map(|kind| is_moore = Some(kind)),
        "state" => {
            add_state(draft, element, &mut ids)?;
            outputs.push(Box::<str>::from(element.get("output").unwrap_or_default()));
            Ok(())
        }
        "block" => Err(draft.fault(
            element.place,
            "building blocks are not read; draw their states in one machine",
        )),
        _ => Ok(()),
    })?;
    let Some(is_moore) = is_moore else {
        return Err(draft.fault(
            draft.text,
            "this XML has no `<type>`, so it is not a JFLAP machine",
        ));
    };

    elements(draft.text, |element| {
        if element.tag != "transition" {
            return Ok(());
        }
        let state = |field| {
            let id = element.require(draft, field)?;
            let unknown =
                || draft.fault(element.place, format!("no state has the id {}", quoted(id)));
            ids.find(id).map(State).ok_or_else(unknown)
        };
        let ends = (state("from")?, state("to")?);
        let write = match is_moore {
            true => &outputs[ends.1.index()],
            false => element.get("transout").unwrap_or_default(),
        };
        let read = element.get("read").unwrap_or_default();
        if read.contains(char::is_whitespace) || write.contains(char::is_whitespace) {
            draft.note("JFLAP takes a space for a symbol; it is written `␣`");
        }
        draft.arc(
            element.place,
            ends,
            &without_space(read),
            &without_space(write),
        )
    })?;
    if is_moore {
        draft.add_moore_starts(|state| without_space(&outputs[state.index()]).into_owned())?;
    }
    draft.settle_acceptance(true);
    Ok(())
}

fn several_machines(text: &str, place: &str) -> ReadError {
    ReadError::on(
        text,
        place,
        "this file has several machines; keep one in each file",
    )
}

/// Whether the machine is Moore's rather than Mealy's.
fn machine_kind(draft: &Draft<'_>, element: &Element<'_>) -> Read<bool> {
    match element.get("").unwrap_or_default().trim() {
        "mealy" => Ok(false),
        "moore" => Ok(true),
        other => {
            let cause = format!(
                "a JFLAP file of type {} is not a transducer; draw it as a Mealy or Moore machine",
                quoted(other)
            );
            Err(draft.fault(element.place, cause))
        }
    }
}

fn add_state(draft: &mut Draft<'_>, element: &Element<'_>, ids: &mut Names) -> Read {
    let (id, known) = (element.require(draft, "id")?, ids.len());
    if (ids.intern(id) as usize) < known {
        return Err(draft.fault(
            element.place,
            format!("two states have the id {}", quoted(id)),
        ));
    }
    let name = element
        .get("name")
        .map_or_else(|| format!("q{id}"), String::from);
    let mut state = draft.state(&name)?;
    if state.index() < known {
        draft.note("states that share a name were given a number after it");
        state = draft.new_state(state);
    }
    if element.get("initial").is_some() {
        draft.set_initial(state);
    }
    if element.get("final").is_some() {
        draft.set_accepting(state);
    }
    Ok(())
}

/// Calls `visit` on each element of interest, and checks that the XML is whole.
fn elements<'a>(text: &'a str, mut visit: impl FnMut(&Element<'a>) -> Read) -> Read {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0;
    // The open element with its depth, and whether text goes to its last field.
    let (mut open, mut takes_text) = (None::<(Element<'a>, usize)>, false);
    loop {
        let place = text
            .get(reader.buffer_position() as usize..)
            .unwrap_or(text);
        let fault = |cause: String| ReadError::on(text, place, cause);
        let malformed = |error: quick_xml::Error| {
            let cause: String = error.to_string().chars().take(200).collect();
            fault(format!("the XML is malformed or cut short: {cause}"))
        };
        let piece = match reader.read_event().map_err(malformed)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(fault(format!(
                    "the XML nests deeper than the limit of {MAX_DEPTH}, which JFLAP never does"
                )));
            }
            Event::Start(tag) => {
                depth += 1;
                let name = tag.name();
                if let Some((element, _)) = &mut open {
                    if ELEMENTS.contains(&name.as_ref()) && element.tag != "block" {
                        return Err(fault(format!(
                            "the {} before this is not closed",
                            element.tag
                        )));
                    }
                    takes_text = element.open(name.as_ref(), String::new()).map_err(fault)?;
                } else if ELEMENTS.contains(&name.as_ref()) {
                    open = Some((start_element(&tag, place).map_err(fault)?, depth));
                    takes_text = true;
                }
                continue;
            }
            Event::End(_) => {
                if let Some((element, _)) = open.take_if(|(_, own)| *own == depth) {
                    visit(&element)?;
                }
                (depth, takes_text) = (depth.saturating_sub(1), false);
                continue;
            }
            Event::Text(piece) => piece.into_inner(),
            Event::CData(piece) => piece.into_inner(),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(malformed)? {
                Some(c) => c.to_string().into(),
                None => resolve_predefined_entity(&entity)
                    .ok_or_else(|| {
                        fault(format!(
                            "unknown entity {}; write its text in its place",
                            quoted(&entity)
                        ))
                    })?
                    .into(),
            },
            Event::Eof if depth > 0 => return Err(fault("the XML ends too soon".into())),
            Event::Eof => return Ok(()),
            _ => continue,
        };
        let field = open
            .as_mut()
            .and_then(|(element, _)| element.fields.last_mut());
        if let Some((_, value)) = field.filter(|_| takes_text) {
            value.push_str(&piece);
        }
    }
}

fn start_element<'a>(tag: &BytesStart<'_>, place: &'a str) -> Result<Element<'a>, String> {
    let mut element = Element {
        place,
        tag: tag.name().as_ref().into(),
        fields: Vec::new(),
    };
    let malformed = || "an attribute of this element is malformed".to_string();
    // The parser's own check for repeated attributes is quadratic.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|_| malformed())?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        element.open(
            attribute.key.as_ref(),
            value.map_err(|_| malformed())?.into(),
        )?;
    }
    element.fields.push(("", String::new()));
    Ok(element)
}
