use foldhash::HashMap;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use unicode_width::UnicodeWidthStr;

use super::{Centre, Drawing, Point, Room};
use crate::machine::{Alphabet, Transducer};
use crate::session::gallery::GALLERY;
use crate::support::control::Control;

/// Inside the diagram tab at 120 by 40.
const TAB: Point = (82, 31);

fn drawn(machine: &Transducer, size: Point) -> Drawing {
    let room = Room {
        size,
        measure: |text| text.width(),
    };
    let drawing = Drawing::new(machine, Centre::State(0), room, None, &Control::new()).unwrap();
    assert_legible(&drawing);
    drawing
}

/// Each wire joins its own two boxes, and meets nothing on the way but wires at right angles.
fn assert_legible(Drawing { graph, layout, .. }: &Drawing) {
    let mut uses: HashMap<Point, Vec<char>> = HashMap::default();
    for cell in layout.boxes.iter().flat_map(|area| area.cells()) {
        uses.entry(cell).or_default().push('b');
    }
    assert_eq!(layout.wires.len(), graph.edges.len());
    for (wire, edge) in layout.wires.iter().zip(&graph.edges) {
        assert_eq!(layout.boxes[edge.from].distance(wire.cells[0]), 0);
        assert_eq!(
            layout.boxes[edge.to].distance(*wire.cells.last().unwrap()),
            0
        );
        assert!(
            wire.cells
                .iter()
                .any(|&cell| wire.label.distance(cell) == 0)
        );
        for cell in wire.label.cells() {
            uses.entry(cell).or_default().push('l');
        }
        for run in wire.cells.windows(3) {
            assert_eq!(run[0].0.abs_diff(run[1].0) + run[0].1.abs_diff(run[1].1), 1);
            let stroke = match (run[0].0 == run[2].0, run[0].1 == run[2].1) {
                _ if wire.label.distance(run[1]) == 0 => continue,
                (true, _) => '|',
                (_, true) => '-',
                _ => '+',
            };
            uses.entry(run[1]).or_default().push(stroke);
        }
    }
    for (cell, uses) in uses {
        assert!(
            matches!(uses[..], [_] | ['|', '-'] | ['-', '|']),
            "{cell:?} {uses:?}"
        );
    }
}

fn is_whole_within(drawing: &Drawing, room: Point) -> bool {
    let size = drawing.layout.size;
    drawing.graph.nodes.len() == drawing.graph.total_states && size.0 <= room.0 && size.1 <= room.1
}

fn random(states: u32, letters: u32, seed: u64) -> Transducer {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let alphabet = Alphabet::new((0..letters).map(|letter| letter.to_string())).unwrap();
    let mut machine = Transducer::new(alphabet, Alphabet::new(["0", "1"]).unwrap());
    for state in 0..states {
        for letter in 0..letters {
            let write = ["", "0", "1", "01"][random.next_u32() as usize % 4];
            let (from, to) = (
                format!("q{state}"),
                format!("q{}", random.next_u32() % states),
            );
            (machine.add_transition(&from, &letter.to_string(), write, &to)).unwrap();
        }
    }
    machine
}

#[test]
fn every_gallery_machine_is_whole_in_the_tab_with_its_names() {
    // These have more states than the tab has room for, and none of them can be merged.
    let too_large = ["blum", "peres-at-once", "peres", "repetition-count"];
    for example in GALLERY.iter().filter(|it| !too_large.contains(&it.name)) {
        let machine = example.session().transducer;
        let drawing = drawn(&machine, TAB);
        assert!(is_whole_within(&drawing, TAB), "{}", example.name);
        for (node, area) in drawing.graph.nodes.iter().zip(&drawing.layout.boxes) {
            assert!(node.name.width() + 4 <= area.width, "{}", example.name);
        }
    }
}

#[test]
fn twelve_binary_states_are_whole_in_the_tab() {
    let seeds = std::env::var("BOREL_CASES").map_or(6, |cases| cases.parse().unwrap());
    for seed in 0..seeds {
        assert!(
            is_whole_within(&drawn(&random(12, 2, seed), TAB), TAB),
            "seed {seed}"
        );
    }
}

#[test]
fn a_larger_machine_is_whole_beyond_the_room_and_a_huge_one_is_cut() {
    let (small, larger) = ((47, 15), drawn(&random(14, 2, 0), (47, 15)));
    assert!(larger.graph.nodes.len() == 14 && !is_whole_within(&larger, small));
    let huge = drawn(&random(500, 3, 0), small);
    assert!((2..5).contains(&huge.graph.nodes.len()) && huge.graph.has_more.contains(&true));
    for room in [(0, 0), (1, 50), (50, 1), (9, 4)] {
        assert_eq!(drawn(&random(2, 2, 1), room).graph.nodes.len(), 2);
    }
}

#[test]
fn a_loop_has_a_way_whatever_its_label() {
    for letters in 1..9 {
        assert_eq!(drawn(&random(1, letters, 0), TAB).layout.size.1, 5);
    }
}
