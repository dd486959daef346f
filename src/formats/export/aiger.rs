//! The gates of a linear circuit as ASCII AIGER, in which a session keeps one that is too wide to list.

use crate::circuit::graph::{Node, Signal};
use crate::circuit::roles::BitOrder;
use crate::circuit::trace::Tracer;
use crate::formats::ImportOptions;

/// The roles under which [`aiger`]'s text is the same circuit.
pub(crate) fn roles(is_serial: bool) -> ImportOptions {
    ImportOptions {
        data_in: Some("d".into()),
        data_out: Some("q".into()),
        valid: Some("valid".into()),
        ready: Some("ready".into()),
        serial: is_serial.then_some(BitOrder::Msb),
        ..ImportOptions::default()
    }
}

/// What is unknown becomes 0, since it cannot reach the output of a linear circuit.
pub(crate) fn aiger(tracer: &Tracer) -> String {
    let (graph, mut outputs) = (&tracer.graph, tracer.data_out.clone());
    if tracer.serial == Some(BitOrder::Lsb) {
        outputs.reverse();
    }
    let (inputs, width) = (&tracer.data_in, outputs.len());
    outputs.extend([tracer.valid, tracer.ready]);

    let (mut latches, mut gates) = (Vec::new(), Vec::new());
    for node in graph.cone(&outputs, Some(&tracer.next)) {
        match graph.node(node) {
            Node::Register(index) => latches.push((node, index as usize)),
            Node::And(left, right) => gates.push((node, [left, right])),
            _ => {}
        }
    }
    let mut variables = vec![0; graph.len()];
    let nodes = (inputs.iter().copied())
        .chain(latches.iter().map(|it| it.0))
        .chain(gates.iter().map(|it| it.0));
    (1..)
        .zip(nodes)
        .for_each(|(variable, node)| variables[node] = variable);
    let literal = |signal: Signal| 2 * variables[signal.node()] + usize::from(signal.is_inverted());
    let own = |node: usize| literal(Signal::of(node));

    let [i, l, o, a] = [inputs.len(), latches.len(), outputs.len(), gates.len()];
    let mut lines = vec![format!("aag {} {i} {l} {o} {a}", i + l + a)];
    lines.extend(inputs.iter().map(|&node| own(node).to_string()));
    lines.extend(latches.iter().map(|&(node, index)| {
        let start = u8::from(tracer.start[index].known() == Some(true));
        format!("{} {} {start}", own(node), literal(tracer.next[index]))
    }));
    lines.extend(outputs.iter().map(|&signal| literal(signal).to_string()));
    let gate = |&(node, [a, b]): &(usize, [Signal; 2])| {
        format!("{} {} {}", own(node), literal(a), literal(b))
    };
    lines.extend(gates.iter().map(gate));
    lines.extend((0..i).map(|place| format!("i{place} d[{}]", i - 1 - place)));
    lines.extend((0..width).map(|place| format!("o{place} q[{}]", width - 1 - place)));
    lines.extend([format!("o{width} valid"), format!("o{} ready", width + 1)]);
    lines.join("\n") + "\n"
}
