//! A fitted chain in words, for the command and the workbench alike.

use super::number::brief_bounds;
use crate::exact::Bounds;
use crate::statistics::Fit;
use crate::support::text::{count, shortened, thousands};

/// Orders past the chosen one that the table shows.
const FURTHER_ORDERS: usize = 3;

pub(crate) const LOSS_HEADING: &str = "Loss on held-out samples, in bits for each";
pub(crate) const NO_ASSESSMENT: &str = "These figures are the model's. They are no SP 800-90B assessment: \
    noise can have structure that no Markov chain sees.";

pub(crate) fn headline(fit: &Fit) -> String {
    format!(
        "A Markov chain of order {}, from {} {} of {}",
        fit.order,
        thousands(fit.samples),
        if fit.samples == 1 {
            "sample"
        } else {
            "samples"
        },
        match Vec::from_iter(fit.alphabet.names()).join(" ") {
            names if fit.alphabet.len() <= 10 => format!("{{{}}}", shortened(&names, 40)),
            names => format!(
                "{}: {}",
                count(fit.alphabet.len(), "value"),
                shortened(&names, 24)
            ),
        }
    )
}

/// For each order: its number, its loss, and a remark.
pub(crate) fn losses(fit: &Fit) -> Vec<[String; 3]> {
    let shown = fit
        .losses
        .iter()
        .take(fit.order.max(fit.best_order) + FURTHER_ORDERS + 1);
    let row = |(order, loss): (usize, &f64)| {
        let remark = match (order == fit.best_order, fit.is_order_capped) {
            (true, false) => "the lowest order that is as good as any",
            (true, true) => "the highest order that is chosen unasked",
            _ if order == fit.order => "asked for",
            _ => "",
        };
        let remark = format!("{}{remark}", if order == fit.order { "← " } else { "" });
        [order.to_string(), format!("{loss:.5}"), remark]
    };
    shown.enumerate().map(row).collect()
}

/// Each name, and its value.
pub(crate) fn entropies(fit: &Fit) -> [[String; 2]; 2] {
    let bits = |bounds: &Bounds| format!("{} bits for each sample", brief_bounds(bounds));
    [("entropy", &fit.entropy), ("min-entropy", &fit.min_entropy)].map(|(name, bounds)| {
        [
            name.into(),
            bounds.as_ref().map_or("past a limit".into(), bits),
        ]
    })
}
