//! The road network: lanelets, and which of them follow or lie beside which.

use rustc_hash::FxHashMap;

use super::element::Element;
use crate::error::Error;
use crate::formats::text;
use crate::geometry::{Point, length};

/// The signs of a speed limit in Germany and most generated maps, the USA, and Spain.
const SPEED_SIGNS: [&str; 3] = ["274", "R2-1", "r301"];

#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbour {
    pub index: usize,
    pub is_same_way: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Lanelet {
    /// The right bound and the left, with as many points each, and at least two.
    pub bounds: [Vec<Point>; 2],
    pub centre: Vec<Point>,
    /// The distance along the centre to each of its points.
    pub distances: Vec<f64>,
    pub successors: Vec<usize>,
    /// The neighbours to the right and to the left.
    pub neighbours: [Option<Neighbour>; 2],
    pub speed_limit: Option<f64>,
}

#[derive(Debug, Clone)]
pub(super) struct Network<'a> {
    /// The lanelets, of which there is at least one.
    pub lanelets: Vec<Lanelet>,
    indexes: FxHashMap<&'a str, usize>,
}

impl<'a> Network<'a> {
    pub fn read(root: Element<'a>) -> Result<Self, Error> {
        let mut network = Self { lanelets: Vec::new(), indexes: FxHashMap::default() };
        for (index, element) in root.all("lanelet").enumerate() {
            if network.indexes.insert(element.attribute("id")?, index).is_some() {
                return Err(element.fault("an earlier lanelet has this id; give each its own"));
            }
        }
        let limits = speed_limits(root)?;
        for element in root.all("lanelet") {
            network.lanelets.push(network.lanelet(element, &limits)?);
        }
        if network.lanelets.is_empty() {
            return Err(root.fault("it has no <lanelet>, and so no road; add one"));
        }
        Ok(network)
    }

    /// The lanelet that an element's `ref` names.
    pub fn named(&self, element: Element<'_>) -> Result<usize, Error> {
        let id = element.attribute("ref")?;
        let fault = || format!("there is no lanelet {}; name one that exists", text::quoted(id));
        self.indexes.get(id).copied().ok_or_else(|| element.fault(&fault()))
    }

    fn lanelet(
        &self,
        element: Element<'_>,
        limits: &FxHashMap<&str, f64>,
    ) -> Result<Lanelet, Error> {
        let (right, left) =
            (element.child("rightBound")?.points()?, element.child("leftBound")?.points()?);
        if right.len() != left.len() || right.len() < 2 {
            let (right, left) = (right.len(), left.len());
            let fault = format!(
                "its bounds have {left} and {right} points; give each the same number, 2 or more"
            );
            return Err(element.fault(&fault));
        }
        let centre: Vec<_> = right.iter().zip(&left).map(|(a, b)| a.lerp(b, 0.5)).collect();
        let runs = centre.windows(2).scan(0.0, |total, pair| {
            *total += length(pair[1] - pair[0]);
            Some(*total)
        });
        // A scenario that was cut from a larger map may name lanelets that it lacks.
        let neighbour = |side: &'static str| {
            let element = element.optional(side)?;
            let is_same_way = element.attribute("drivingDir") != Ok("opposite");
            Some(Neighbour { index: self.named(element).ok()?, is_same_way })
        };
        let signed =
            element.all("trafficSignRef").find_map(|sign| limits.get(sign.0.attribute("ref")?));
        let stated = element.optional("speedLimit").and_then(|limit| limit.text().parse().ok());
        Ok(Lanelet {
            distances: std::iter::once(0.0).chain(runs).collect(),
            centre,
            bounds: [right, left],
            successors: element.all("successor").filter_map(|next| self.named(next).ok()).collect(),
            neighbours: ["adjacentRight", "adjacentLeft"].map(neighbour),
            speed_limit: stated.or(signed.copied()).filter(|&limit| limit > 0.0),
        })
    }
}

impl Lanelet {
    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The lanelet's corners, counter-clockwise.
    pub fn outline(&self) -> Vec<Point> {
        self.bounds[0].iter().chain(self.bounds[1].iter().rev()).copied().collect()
    }

    /// The point at a share of the centre line's length.
    pub fn at(&self, share: f64) -> Point {
        let distance = share * self.length();
        let next =
            self.distances.partition_point(|&at| at < distance).clamp(1, self.centre.len() - 1);
        let [from, to] = [next - 1, next].map(|index| self.distances[index]);
        self.centre[next - 1].lerp(&self.centre[next], (distance - from) / (to - from).max(1e-12))
    }
}

/// The speed limit of each sign that sets one, by the sign's id.
fn speed_limits(root: Element<'_>) -> Result<FxHashMap<&str, f64>, Error> {
    let mut limits = FxHashMap::default();
    for sign in root.all("trafficSign") {
        for part in sign.all("trafficSignElement") {
            let is_limit =
                part.optional("trafficSignID").is_some_and(|id| SPEED_SIGNS.contains(&id.text()));
            if let Some(value) = part.optional("additionalValue").filter(|_| is_limit) {
                limits.insert(sign.attribute("id")?, value.number()?);
            }
        }
    }
    Ok(limits)
}
