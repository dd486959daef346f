//! What the screen shows.

#[cfg(unix)]
mod panic;
mod random;
mod screens;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::{Theme, screen};
use crate::workbench::Workbench;
use crate::workbench::driver::Driver;

const USUAL: Theme = Theme {
    has_colour: true,
    is_ascii: false,
};

fn frame(workbench: &Workbench, (width, height): (u16, u16), theme: Theme) -> Buffer {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    let frame = terminal.draw(|frame| screen::draw(frame, workbench, theme));
    frame.unwrap().buffer.clone()
}

/// The frame once it has all the cells that it finds room for.
fn settled_frame(driver: &mut Driver, size: (u16, u16), theme: Theme) -> Buffer {
    let mut last = frame(&driver.workbench, size, theme);
    for _ in 0..20 {
        driver.settle();
        let next = frame(&driver.workbench, size, theme);
        if next == last {
            return next;
        }
        last = next;
    }
    panic!("the screen never comes to rest:\n{}", text(&last));
}

fn text(buffer: &Buffer) -> String {
    let mut text = String::new();
    for row in buffer.content.chunks(buffer.area.width.max(1).into()) {
        let (mut line, mut x) = (String::new(), 0);
        while let Some(cell) = row.get(x) {
            line += cell.symbol();
            x += cell.symbol().width().max(1);
        }
        text += line.trim_end();
        text += "\n";
    }
    text
}
