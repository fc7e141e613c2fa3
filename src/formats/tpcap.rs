//! Cases of the Trajectory Planning Competition for Automated Parking.
//!
//! A case is one list of numbers: the start's x, y and heading, the goal's, the number of
//! obstacles, each one's number of vertices, and the vertices.

use super::site::Site;
use super::text;
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Bounds, MAX_OBSTACLES, MAX_POINTS, Obstacle};
use crate::vehicle::Vehicle;

/// The competition's car, which steers by up to 0.75 rad.
const CAR: Vehicle = Vehicle::new(2.8, 0.96, 0.929, 1.942, 0.332_713_021_408_597_3);
/// How far the bounds reach beyond the two ends.
const ROOM: f64 = 8.0;
const MAX_TITLE_LINES: usize = 100;
const MAX_NUMBERS: usize = 7 + MAX_OBSTACLES + 2 * MAX_POINTS;

/// What a comma means. The counts in a case add up under only one reading.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    Separator,
    Decimal,
}

pub(super) fn read(text: &str) -> Result<Site, Error> {
    if text.starts_with("s,x,y,heading") {
        return Err(Error::invalid("file", "this is a path, not a scene, a map or a TPCAP case"));
    }
    let attempt = |comma| site(&numbers(text, comma)?);
    // Decimal commas leave no room for points, and need something else between the numbers.
    let (likely, other) = if !text.contains('.') && text.trim().contains([';', '\t', '\n', '"']) {
        (Comma::Decimal, Comma::Separator)
    } else {
        (Comma::Separator, Comma::Decimal)
    };
    attempt(likely).or_else(|error| attempt(other).map_err(|_| empty_cell(text).unwrap_or(error)))
}

fn numbers(text: &str, comma: Comma) -> Result<Vec<f64>, Error> {
    let separates = |c: char| {
        c.is_whitespace() || ";|\"'".contains(c) || (c == ',' && comma == Comma::Separator)
    };
    let mut numbers = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let line = without_comment(line);
        let cells = line.split(separates).filter(|cell| !matches!(*cell, "" | ","));
        // A title, a header or a spreadsheet's `sep=;` may stand above the numbers.
        if numbers.is_empty() && index < MAX_TITLE_LINES && is_mostly_words(cells.clone()) {
            continue;
        }
        for cell in cells {
            numbers.push(text::number(cell).ok_or_else(|| {
                let place = format!("line {}, value {}", index + 1, numbers.len() + 1);
                Error::invalid(place, format!("{} is not a number", text::quoted(cell)))
            })?);
            if numbers.len() > MAX_NUMBERS {
                let fault = format!("it is over the limit of {MAX_NUMBERS} numbers");
                return Err(Error::invalid("TPCAP case", fault));
            }
        }
    }
    Ok(numbers)
}

/// The line up to its comment. A spreadsheet's `#N/A` is no comment, but a value to be refused.
fn without_comment(line: &str) -> &str {
    let is_remark = |rest: &str| rest.starts_with([' ', '#']) || !rest.contains([',', ';']);
    line.split_once('#').filter(|(_, rest)| is_remark(rest)).map_or(line, |(values, _)| values)
}

/// The error for the first empty cell, which is the likely cause when a case does not add up.
fn empty_cell(text: &str) -> Option<Error> {
    let separator = [';', '\t', ','].into_iter().find(|&separator| text.contains(separator))?;
    let (line, cell) = text.lines().enumerate().find_map(|(index, line)| {
        let row =
            Some(line.trim_end().trim_end_matches(separator)).filter(|row| !row.is_empty())?;
        Some((index, row.split(separator).position(|cell| cell.trim().is_empty())?))
    })?;
    let place = format!("line {}, value {}", line + 1, cell + 1);
    Some(Error::invalid(place, "the cell is empty, and without it the case does not add up"))
}

fn is_mostly_words<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let vote = |cell| if text::number(cell).is_some() { -1 } else { 1 };
    cells.take(10).map(vote).sum::<i32>() >= 0
}

fn site(numbers: &[f64]) -> Result<Site, Error> {
    let mismatch = |need: &str| {
        let fault = format!(
            "it has {} numbers, but {need}; a case is the start's x, y and heading, the goal's, \
             the number of obstacles, each one's number of vertices, and the vertices",
            numbers.len()
        );
        Error::invalid("TPCAP case", fault)
    };
    let &[x0, y0, heading0, x1, y1, heading1, obstacles, ref rest @ ..] = numbers else {
        return Err(mismatch("needs at least 7"));
    };
    let obstacles = count("number of obstacles (value 7)", obstacles, MAX_OBSTACLES)?;
    let (sizes, coordinates) = rest
        .split_at_checked(obstacles)
        .ok_or_else(|| mismatch(&format!("announces {obstacles} obstacles")))?;
    let sizes = (sizes.iter().zip(8..))
        .map(|(&size, at)| count(&format!("number of vertices (value {at})"), size, MAX_POINTS))
        .collect::<Result<Vec<_>, _>>()?;
    let needed: u64 = sizes.iter().map(|&size| 2 * size as u64).sum();
    if needed != coordinates.len() as u64 {
        return Err(mismatch(&format!("its counts call for {}", 7 + obstacles as u64 + needed)));
    }
    let mut vertices = coordinates.as_chunks().0.iter().copied();
    let polygons =
        sizes.iter().map(|&size| Obstacle::Polygon(vertices.by_ref().take(size).collect()));
    let bounds = Bounds {
        min: [x0.min(x1) - ROOM, y0.min(y1) - ROOM],
        max: [x0.max(x1) + ROOM, y0.max(y1) + ROOM],
    };
    Ok(Site {
        vehicle: Some(CAR),
        start: Some(Pose::new(x0, y0, heading0).into()),
        goal: Some(Pose::new(x1, y1, heading1).into()),
        ..Site::new(bounds, polygons.collect())
    })
}

fn count(field: &str, value: f64, limit: usize) -> Result<usize, Error> {
    if value.fract() == 0.0 && (0.0..=limit as f64).contains(&value) {
        return Ok(value as usize);
    }
    let fault = format!(
        "{value} is not a whole number from 0 to {limit}; is this a TPCAP case, \
         with no value missing before this one?"
    );
    Err(Error::invalid(field, fault))
}
