//! ROS occupancy maps: a YAML file that gives an image its place and its meaning.

mod image;
mod netpbm;
mod outlines;
mod yaml;

use image::Image;

use super::import::Site;
use crate::error::Error;
use crate::geometry::{Point, Pose};
use crate::scene::{Bounds, Obstacle};

/// What `map_saver` writes for an unknown cell.
const UNKNOWN_GREY: u16 = 205;

/// The YAML half of a map.
pub(super) struct RosMap {
    pub image: String,
    resolution: f64,
    /// Of the image's lower left corner.
    origin: Pose,
    negate: bool,
    /// Whether a pixel's value is its occupancy in percent, rather than a shade.
    raw: bool,
    occupied_thresh: f64,
    free_thresh: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Free,
    Unknown,
    Occupied,
}

impl RosMap {
    pub fn site(
        &self,
        image: &[u8],
        allow_unknown: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Site, Error> {
        let image = Image::decode(image)?;
        warnings.extend(self.unknown_grey_warning(&image));
        let blocks = |cell| cell == Cell::Occupied || (cell == Cell::Unknown && !allow_unknown);
        let by_shade: Vec<_> =
            (0..=image.white).map(|shade| blocks(self.cell(shade, image.white))).collect();
        // A transparent pixel's shade is beyond the table.
        let blocked =
            |shade: u16| by_shade.get(usize::from(shade)).copied().unwrap_or(!allow_unknown);
        let rows = image.shades.chunks(image.width).rev();
        let outlines = outlines::trace(rows, blocked)?;

        let frame = self.origin.frame();
        let place = |[column, row]: [usize; 2]| {
            let point = frame * (Point::new(column as f64, row as f64) * self.resolution);
            // To the nanometre, so that three cells of 0.05 are written as 0.15.
            [point.x, point.y].map(|value| (value * 1e9).round() / 1e9)
        };
        let (width, height) = (image.width, image.shades.len() / image.width);
        let (bounds, beyond) =
            enclose([[0, 0], [width, 0], [width, height], [0, height]].map(place));
        let polygons = outlines.into_iter().map(|outline| outline.into_iter().map(place).collect());
        Ok(Site::new(bounds, polygons.chain(beyond).map(Obstacle::Polygon).collect()))
    }

    /// A partly occupied cell of `scale` mode is neither free nor occupied, and so counts as
    /// unknown, just as in `trinary` mode.
    fn cell(&self, shade: u16, white: u16) -> Cell {
        let fraction = |part: u16| f64::from(part) / f64::from(white);
        let occupancy = match (self.raw, self.negate) {
            (true, _) => (fraction(shade) * 255.0).round() / 100.0,
            (false, true) => fraction(shade),
            (false, false) => fraction(white - shade),
        };
        if occupancy > 1.0 {
            Cell::Unknown
        } else if occupancy >= self.occupied_thresh {
            Cell::Occupied
        } else if occupancy <= self.free_thresh {
            Cell::Free
        } else {
            Cell::Unknown
        }
    }

    fn unknown_grey_warning(&self, image: &Image) -> Option<String> {
        let grey = UNKNOWN_GREY * (image.white / 255);
        let misread = image.white.is_multiple_of(255)
            && self.cell(grey, image.white) == Cell::Free
            && !self.negate
            && image.shades.contains(&grey);
        misread.then(|| {
            format!(
                "free_thresh: at {}, the grey that usually marks unknown cells, {UNKNOWN_GREY}, \
                 reads as free; lower it to 0.196 to keep out of them",
                self.free_thresh
            )
        })
    }
}

/// The bounds around a map's corners, and the triangles between the two if the map is turned.
fn enclose(corners: [[f64; 2]; 4]) -> (Bounds, Vec<Vec<[f64; 2]>>) {
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| corners.iter().map(|corner| corner[axis]).fold(corners[0][axis], pick))
    };
    let bounds = Bounds { min: extreme(f64::min), max: extreme(f64::max) };
    let triangles = (0..4).filter_map(|side| {
        let (from, to) = (corners[side], corners[(side + 1) % 4]);
        let slope = (to[0] - from[0]) * (to[1] - from[1]);
        // The corners run counter-clockwise, so the outside is on the right.
        let apex = if slope > 0.0 { [to[0], from[1]] } else { [from[0], to[1]] };
        (slope != 0.0).then(|| vec![from, apex, to])
    });
    (bounds, triangles.collect())
}
