//! Reading a Unix terminal.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::os::fd::AsFd;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::decoder::Decoder;
use crate::workbench::key::Input;

/// How long the rest of a key's sequence may take, and the rest of a paste.
const SEQUENCE_GAP: Timespec = Timespec {
    tv_sec: 0,
    tv_nsec: 25_000_000,
};
const PASTE_GAP: Timespec = Timespec {
    tv_sec: 3,
    tv_nsec: 0,
};

/// Hands over the inputs as they come, until the terminal is lost.
pub(in crate::tui) fn read(mut deliver: impl FnMut(Option<Input>)) -> io::Result<()> {
    let mut terminal = match io::stdin().is_terminal() {
        true => File::from(io::stdin().as_fd().try_clone_to_owned()?),
        false => File::open("/dev/tty")?,
    };
    let (mut decoder, mut bytes) = (Decoder::default(), vec![0; 1 << 16]);
    loop {
        let gap = if decoder.is_in_paste() {
            PASTE_GAP
        } else {
            SEQUENCE_GAP
        };
        let patience = decoder.is_waiting().then_some(&gap);
        let inputs = match poll(&mut [PollFd::new(&terminal, PollFlags::IN)], patience) {
            Ok(0) => decoder.give_up(),
            Ok(_) => match terminal.read(&mut bytes) {
                Ok(0) => return Err(io::Error::other("it has hung up")),
                Ok(length) => decoder.feed(&bytes[..length]),
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) =>
                {
                    continue;
                }
                Err(error) => return Err(error),
            },
            Err(Errno::INTR) => continue,
            Err(error) => return Err(error.into()),
        };
        inputs.into_iter().for_each(|input| deliver(Some(input)));
    }
}
