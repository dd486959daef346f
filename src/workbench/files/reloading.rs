//! Reading the document's file again, as it is now or under other roles.

use super::open::Opened;
use super::outside::{Outside, Reading};
use super::question::Next;
use super::roles::RoleList;
use super::{Done, Effect, Files};
use crate::workbench::document::{Document, Home};
use crate::workbench::notice::{Mistake, Outcome};

impl Files {
    pub(super) fn reloaded(&mut self, reading: Reading, document: &mut Document) {
        let fault = match reading {
            (_, Ok(opened)) => {
                // The file's view would replace the settings that were made here.
                if document.settings.unsaved().is_empty() {
                    (self.effects)
                        .extend(opened.session.view.clone().map(Box::new).map(Effect::Look));
                    document.settings.mark_saved();
                }
                let name = self.take_in(opened, false, document);
                return self.inform(format!("reloaded {name}"));
            }
            (_, Err(ref fault)) => fault.clone(),
        };
        if let Some(outside) = &mut self.outside {
            outside.take_known(reading, document);
        }
        let list = self
            .role_list(document)
            .filter(|_| fault.assignment.is_some());
        self.effects.push(match list {
            Some(mut list) => {
                list.mistake = Some(fault.cause);
                Effect::AskRoles(list)
            }
            None => Effect::Failed(Mistake::new(fault.cause)),
        });
    }

    fn role_list(&self, document: &Document) -> Option<Box<RoleList>> {
        let (origin, followed) = (
            document.origin()?,
            self.circuit.as_ref().or(self.outside.as_ref()),
        );
        let assignment = followed.and_then(Outside::assignment);
        let assignment = assignment.or(origin.assignment.as_ref())?.clone();
        let mut list = RoleList::new(origin.path.clone(), origin.options.clone(), assignment);
        list.is_open = true;
        Some(list.into())
    }

    /// Asks again for the roles of the open circuit's ports, or of the open table's columns.
    pub fn change_roles(&mut self, document: &mut Document) -> Outcome {
        let list = self.role_list(document).ok_or_else(|| {
            let doubt = self
                .doubt(document)
                .filter(|_| document.followed().is_some());
            Mistake::new(doubt.map_or(
                "this session was not read from a circuit or a table".into(),
                |it| it.cause,
            ))
        })?;
        self.leave_for(Next::Roles(list), document);
        Ok(())
    }

    /// Reads a file with the roles in its list, which comes back if they will not do.
    pub fn take_roles(&mut self, mut list: Box<RoleList>) {
        self.start("Opening", move |control| {
            list.mistake = Some(
                match Opened::regular_file(&list.path, &list.options(), control) {
                    Ok(Opened {
                        question: Some((asked, _)),
                        ..
                    }) => asked.mistake.unwrap_or(
                        "choose a port for the data in, and one for the data out".into(),
                    ),
                    Ok(opened) if list.is_open => return Ok(Done::Reassigned(opened.into())),
                    Ok(opened) => return Ok(Done::Opened(opened.into())),
                    Err(error) => error.to_string(),
                },
            );
            Ok(Done::Made(Effect::AskRoles(list)))
        });
    }

    /// Takes the content of the document's file, or of its circuit, as one more edit, so that undo
    /// brings the old version back. Returns the name of that file.
    pub(super) fn take_in(
        &mut self,
        opened: Opened,
        is_circuit: bool,
        document: &mut Document,
    ) -> String {
        let name = opened.home.as_ref().map(Home::name).unwrap_or_default();
        document.assumptions = opened.notices;
        if is_circuit {
            document.take_circuit(opened.session, opened.home);
        } else {
            let session = match document.circuit {
                Some(_) => opened.session.clone(),
                None => document.carry_over(opened.session.clone()),
            };
            let is_as_read = session == opened.session;
            (document.home, document.circuit) = (opened.home, opened.circuit);
            document.replace("reloaded the file".into(), session);
            document.mark_saved();
            if !is_as_read {
                document.mark_unsaved();
            }
            self.outside = self.watch(&document.home);
        }
        self.circuit = self.watch(&document.circuit);
        name
    }
}
