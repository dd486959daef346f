//! Where a diagram's states and labels go. States lie on a circle, so no edge passes through one.
//!
//! Lengths are in centimetres, and angles in degrees.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use crate::formats::export::drawing::Point;

pub(super) type Pair = (usize, usize);

/// How far opposite edges bend, each to its left.
const BEND: f64 = 12.0;
/// Where along its edge a label may sit, the best first.
const STOPS: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
/// TikZ overflows when it measures a longer edge to bend it.
const MEASURABLE: f64 = 20.0;
pub(super) const NODE_RADIUS: f64 = 0.45;
const POINTS_PER_EDGE: usize = 24;

pub(super) struct Circle {
    pub radius: f64,
    pub angles: Vec<f64>,
    edges: BTreeSet<Pair>,
    /// What labels keep clear of: points along the edges, then the labels placed so far.
    obstacles: Vec<Obstacle>,
}

struct Obstacle {
    edge: Pair,
    centre: Point,
    half: Point,
    /// How bad it is to cover.
    weight: f64,
}

/// A label's place.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub along: f64,
    pub is_left: bool,
}

impl Circle {
    /// Neighbours are `gap` apart. `order` ranks the nodes as places to start from.
    pub fn new(order: Vec<usize>, edges: BTreeSet<Pair>, gap: f64) -> Self {
        let size = order.len();
        // Depth first and clockwise from the left, so that many edges join neighbours.
        let mut pending: Vec<usize> = order.into_iter().rev().collect();
        let (mut angles, mut place) = (vec![None; size], 0.0);
        while let Some(node) = pending.pop() {
            if angles[node].is_none() {
                angles[node] = Some((540.0 - 360.0 * place / size as f64) % 360.0);
                place += 1.0;
                pending.extend(
                    edges
                        .range((node, 0)..(node + 1, 0))
                        .rev()
                        .map(|edge| edge.1),
                );
            }
        }
        let mut circle = Self {
            radius: if size < 2 {
                0.0
            } else {
                gap / (2.0 * (PI / size as f64).sin())
            },
            angles: angles.into_iter().flatten().collect(),
            edges,
            obstacles: Vec::new(),
        };
        for &edge in circle.edges.iter().filter(|edge| edge.0 != edge.1) {
            for step in 0..=POINTS_PER_EDGE {
                let centre = circle.point(edge, step as f64 / POINTS_PER_EDGE as f64).0;
                circle.obstacles.push(Obstacle {
                    edge,
                    centre,
                    half: [0.1; 2],
                    weight: 1.0,
                });
            }
        }
        circle
    }

    /// The options that bend an edge away from its opposite, if it has one.
    pub fn bend(&self, edge: Pair) -> String {
        let [from, to] = [edge.0, edge.1].map(|node| self.centre(node));
        let (right, up) = (to[0] - from[0], to[1] - from[1]);
        match right.hypot(up) {
            _ if !self.is_two_way(edge) => String::new(),
            ..MEASURABLE => format!(", bend left={BEND}"),
            length => {
                let (ahead, reach) = (up.atan2(right).to_degrees(), 0.4 * length);
                let (out, back) = (ahead + BEND, ahead + 180.0 - BEND);
                format!(", controls={{+({out:.0}:{reach:.0}) and +({back:.0}:{reach:.0})}}")
            }
        }
    }

    /// The side on which an initial state's arrow comes in: from outside, and beside its loop.
    pub fn entry_angle(&self, node: usize) -> f64 {
        let beside_loop = if self.edges.contains(&(node, node)) {
            70.0
        } else {
            0.0
        };
        (self.angles[node] + beside_loop) % 360.0
    }

    /// Keeps labels off a node, given its centre and half its width and height.
    pub fn keep_clear(&mut self, node: usize, centre: Point, half: Point) {
        self.obstacles.push(Obstacle {
            edge: (node, node),
            centre,
            half,
            weight: 8.0,
        });
    }

    pub fn centre(&self, node: usize) -> Point {
        let (sin, cos) = self.angles[node].to_radians().sin_cos();
        [self.radius * cos, self.radius * sin]
    }

    fn is_two_way(&self, (from, to): Pair) -> bool {
        self.edges.contains(&(to, from))
    }

    /// The point at this share of an edge, and the unit vector to its left.
    pub fn point(&self, edge: Pair, along: f64) -> (Point, Point) {
        let [from, to] = [edge.0, edge.1].map(|node| self.centre(node));
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let ahead = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        let (left, open) = ([-ahead[1], ahead[0]], length - 2.0 * NODE_RADIUS);
        let bend = if self.is_two_way(edge) {
            BEND.to_radians().sin()
        } else {
            0.0
        };
        let bulge = bend * (NODE_RADIUS + 1.2 * open * along * (1.0 - along));
        let at = |axis: usize| {
            from[axis] + ahead[axis] * (NODE_RADIUS + open * along) + left[axis] * bulge
        };
        ([at(0), at(1)], left)
    }

    pub fn label_centre(&self, edge: Pair, spot: Spot, size: Point) -> Point {
        let (point, left) = self.point(edge, spot.along);
        let side = if spot.is_left { 1.0 } else { -1.0 };
        // TikZ hangs a label by the corner or side that faces its edge.
        let away = |axis: usize| {
            if left[axis].abs() < 0.05 {
                0.0
            } else {
                left[axis].signum()
            }
        };
        [0, 1].map(|axis| point[axis] + side * away(axis) * size[axis] / 2.0)
    }

    /// Finds the spot where a label of this width and height covers least, and keeps it taken.
    pub fn place_label(&mut self, edge: Pair, size: Point) -> Spot {
        let half = size.map(|length| length / 2.0);
        let centre = |spot| self.label_centre(edge, spot, size);
        let cost = |spot: Spot| {
            let centre = centre(spot);
            let covered = self
                .obstacles
                .iter()
                .filter(|other| other.edge != edge)
                .map(|other| {
                    let reach = |axis: usize| half[axis] + other.half[axis] + 0.15;
                    let overlap = |axis: usize| {
                        (reach(axis) - (centre[axis] - other.centre[axis]).abs()).max(0.0)
                    };
                    other.weight * overlap(0) * overlap(1)
                });
            // Other things being equal: the middle of the edge, on the outer side.
            covered.sum::<f64>() + 0.05 * (spot.along - 0.5).abs()
                - 1e-4 * centre[0].hypot(centre[1])
        };
        let sides = if self.is_two_way(edge) {
            &[true][..]
        } else {
            &[true, false]
        };
        let spots = STOPS
            .iter()
            .flat_map(|&along| sides.iter().map(move |&is_left| Spot { along, is_left }));
        let best = spots
            .map(|spot| (cost(spot), spot))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let spot = best.map_or(
            Spot {
                along: 0.5,
                is_left: true,
            },
            |(_, spot)| spot,
        );
        let centre = centre(spot);
        self.obstacles.push(Obstacle {
            edge,
            centre,
            half,
            weight: 8.0,
        });
        spot
    }
}
