//! What the readers of AIGER and of Verilog share: from a netlist to an imported machine.

use super::imported::Imported;
use crate::circuit::netlist::Netlist;
use crate::circuit::{Circuit, Form, Refusal};
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::{Flag, Format, ImportOptions};
use crate::machine::{Alphabet, Transducer};
use crate::support::control::Control;

pub(super) fn machine(
    netlist: Netlist,
    format: Format,
    options: &ImportOptions,
    control: &Control,
) -> Read<Imported> {
    let refuse = |refusal| match refusal {
        Refusal::Roles(cause, ports) => ReadError::about_ports(&cause, ports),
        Refusal::Other(error) => ReadError::new(error),
    };
    let name = netlist.name.clone();
    let mut circuit = Circuit::new(netlist, options.roles()).map_err(refuse)?;
    let (form, mut notices) = circuit.form(control).map_err(refuse)?;
    let mut heeded = vec![Flag::Alphabets, Flag::Ports, Flag::Serial, Flag::DontCare];
    heeded.extend((format == Format::Verilog).then_some(Flag::Module));
    notices.extend(options.idle_notices(&heeded));
    let (imported, linear) = match form {
        Form::Listed(machine, linear) => (Imported::new(*machine, name, format, notices), linear),
        Form::Linear(linear) => {
            let letters = linear.letters().map_err(ReadError::new)?;
            let alphabets = Transducer::new(letters, Alphabet::bits());
            (
                Imported::unlisted(alphabets, name, format, notices),
                Some(linear),
            )
        }
    };
    Ok(Imported {
        ports: Some(circuit.ports()),
        tracer: Some(circuit.into_tracer(linear)),
        ..imported
    })
}
