//! The elements of a JFLAP file. The XML is streamed, so neither size nor depth costs stack.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::import::draft::Draft;
use crate::support::text::quoted;

/// JFLAP itself nests four deep.
const MAX_DEPTH: usize = 64;

/// A `<type>`, `<state>` or `<transition>`, with the children that matter here.
#[derive(Default)]
pub(super) struct Element<'a> {
    pub place: &'a str,
    pub tag: String,
    /// Attributes and children by name; the element's own text has the empty name.
    fields: Vec<(&'static str, String)>,
}

const ELEMENTS: [&str; 4] = ["type", "state", "transition", "block"];
const FIELDS: [&str; 9] = [
    "id", "name", "initial", "final", "output", "from", "to", "read", "transout",
];

impl Element<'_> {
    pub fn get(&self, field: &str) -> Option<&str> {
        let found = self.fields.iter().find(|(name, _)| *name == field);
        found.map(|(_, value)| value.as_str())
    }

    pub fn require(&self, draft: &Draft<'_>, field: &str) -> Read<&str> {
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

/// Calls `visit` on each element of interest, and checks that the XML is whole.
pub(super) fn elements<'a>(text: &'a str, mut visit: impl FnMut(&Element<'a>) -> Read) -> Read {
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
                if depth == 1 && is_jflap_8(&tag) {
                    return Err(fault("this is a file of JFLAP 8, whose format is not read; draw the machine in JFLAP 7, which saves .jff".into()));
                }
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

/// JFLAP 8 gives each `<structure>` a type. The earlier versions have one, which has none.
fn is_jflap_8(root: &BytesStart<'_>) -> bool {
    let mut attributes = root.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    root.name().as_ref() == "structure" && attributes.any(|found| found.key.as_ref() == "type")
}
