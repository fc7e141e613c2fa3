//! Cells of occupancy, and the obstacles and zones that they stand for.

use super::image::{Image, MAX_PIXELS, require_size};
use super::map_file::{MapFile, OCCUPIED, UNKNOWN};
use super::outlines;
use crate::error::{Error, require_within};
use crate::formats::text;
use crate::geometry::{Point, Pose};
use crate::polygon;
use crate::scene::{Bounds, Obstacle, Zone, degrees_warning};
use crate::vehicle::Vehicle;

/// The extra cost of a cell for each unit of occupancy, as in Nav2's Smac planners by default.
const COST_PENALTY: f64 = 2.0;
/// The step, in percent, to which occupancy is rounded up, since each level has its own zones.
const LEVEL_STEP: usize = 20;

/// A map as in ROS's `nav_msgs/OccupancyGrid`: each cell is from 0 (free) to 100 (occupied), or −1
/// (unknown). An occupied cell is an obstacle, and a partly occupied one has a higher cost.
///
/// ```
/// use lattice_planner::{Import, OccupancyGrid, Pose, Vehicle};
///
/// let grid = OccupancyGrid::new(vec![0, 40, 0, 0, 100, 0], 3, 10.0, Pose::default())?;
/// let mut import = Import::default();
/// import.start = Some(Pose::new(5.0, 5.0, 0.0));
/// import.goal = Some(Pose::new(25.0, 5.0, 0.0));
/// import.vehicle = Some(Vehicle::default());
/// let scene = import.read_grid(&grid)?.scene;
/// assert_eq!((scene.obstacles.len(), scene.zones[0].cost), (1, 1.8));
/// # Ok::<(), lattice_planner::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct OccupancyGrid {
    cells: Vec<i8>,
    width: usize,
    resolution: f64,
    origin: Pose,
    warnings: Vec<String>,
}

impl OccupancyGrid {
    /// The most cells that a grid may have.
    pub const MAX_CELLS: usize = MAX_PIXELS as usize;

    /// A grid from its rows of `width` cells, the one of the lowest y first. `resolution` is a
    /// cell's side, and `origin` the outer corner of the first cell.
    ///
    /// # Errors
    ///
    /// If the cells make no whole rows, or a value is out of range.
    pub fn new(cells: Vec<i8>, width: usize, resolution: f64, origin: Pose) -> Result<Self, Error> {
        require_within("resolution", resolution, 1e-4..=1e3)?;
        for value in [origin.x, origin.y, origin.heading] {
            require_within("origin", value, -1e10..=1e10)?;
        }
        if width == 0 || !cells.len().is_multiple_of(width) {
            let fault = format!("{} of them make no whole rows of {width}", cells.len());
            return Err(Error::invalid("cells", fault));
        }
        require_size(width as u64, (cells.len() / width) as u64)?;
        if let Some(at) = cells.iter().position(|cell| !(UNKNOWN..=OCCUPIED).contains(cell)) {
            let field = format!("cells[{}][{}]", at / width, at % width);
            let fault = format!("{} is out of range; give 0 to 100, or -1 for unknown", cells[at]);
            return Err(Error::invalid(field, fault));
        }
        let ignored = (origin.heading != 0.0).then(|| {
            "origin (yaw): the map is turned by it here, but Nav2's costmap ignores it; \
             set it to 0 for the two to agree"
                .to_owned()
        });
        let warnings = degrees_warning("origin (yaw)", origin.heading).into_iter().chain(ignored);
        Ok(Self { cells, width, resolution, origin, warnings: warnings.collect() })
    }

    /// Reads a map's YAML and its image as Nav2's `map_server` does.
    ///
    /// `image` is called with the image's path as the YAML gives it. It returns that file's bytes,
    /// or the reason why it cannot.
    ///
    /// # Errors
    ///
    /// If either file is malformed, or a value is missing or out of range.
    pub fn from_yaml(
        yaml: &[u8],
        image: impl FnOnce(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let file = MapFile::parse(&text::decode(yaml)?, &mut warnings)?;
        let bytes = image(&file.image).map_err(|why| Error::invalid("image", why))?;
        let image = Image::decode(&bytes)?;
        let cells = file.cells(&image, &mut warnings);
        let mut grid = Self::new(cells, image.width, file.resolution, file.origin)?;
        grid.warnings.extend(warnings);
        Ok(grid)
    }

    /// The cells, in the order of [`new`](Self::new).
    pub fn cells(&self) -> &[i8] {
        &self.cells
    }

    /// Sentences to show to the user, on what was doubtful.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The bounds around the map, and the triangles between the two if the map is turned.
    pub(crate) fn enclosure(&self) -> (Bounds, Vec<Obstacle>) {
        let (width, height) = (self.width, self.height());
        let corners = [[0, 0], [width, 0], [width, height], [0, height]].map(|it| self.place(it));
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| corners.iter().map(|it| it[axis]).fold(corners[0][axis], pick))
        };
        let triangles = (0..4).filter_map(|side| {
            let (from, to) = (corners[side], corners[(side + 1) % 4]);
            let slope = (to[0] - from[0]) * (to[1] - from[1]);
            // The corners run counter-clockwise, so the outside is on the right.
            let apex = if slope > 0.0 { [to[0], from[1]] } else { [from[0], to[1]] };
            (slope != 0.0).then(|| Obstacle::Polygon(vec![from, apex, to]))
        });
        (Bounds { min: extreme(f64::min), max: extreme(f64::max) }, triangles.collect())
    }

    pub(crate) fn obstacles(&self, allow_unknown: bool) -> Result<Vec<Obstacle>, Error> {
        let blocks = |cell| cell == OCCUPIED || (cell == UNKNOWN && !allow_unknown);
        Ok(self.polygons(blocks)?.map(Obstacle::Polygon).collect())
    }

    /// The zones of partly occupied cells. Each level's cover the higher ones, halving the edges.
    pub(crate) fn zones(&self) -> Result<Vec<Zone>, Error> {
        let mut present = [false; OCCUPIED as usize];
        for &cell in self.cells.iter().filter(|cell| (1..OCCUPIED).contains(cell)) {
            present[cell as usize - 1] = true;
        }
        let mut zones = Vec::new();
        for (level, _) in present.chunks(LEVEL_STEP).enumerate().filter(|it| it.1.contains(&true)) {
            let least = (level * LEVEL_STEP + 1) as i8;
            let cost = (100.0 + COST_PENALTY * ((level + 1) * LEVEL_STEP) as f64) / 100.0;
            let polygons = self.polygons(|cell| (least..OCCUPIED).contains(&cell))?;
            zones.extend(polygons.map(|polygon| Zone { cost, ..Zone::new(polygon) }));
        }
        Ok(zones)
    }

    /// Whether the body at `pose` meets an unknown cell.
    pub(crate) fn meets_unknown(&self, vehicle: &Vehicle, pose: Pose) -> bool {
        let frame = pose.relative_to(self.origin).frame();
        let in_cells = |&point: &[f64; 2]| frame * Point::from(point) / self.resolution;
        let body: Vec<_> = vehicle.outline().points().iter().map(in_cells).collect();
        let reach = 0.5 + vehicle.margin / self.resolution;
        let [columns, rows] = [(0, self.width), (1, self.height())].map(|(axis, count)| {
            let values = || body.iter().map(|corner| corner[axis]);
            let (min, max) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
            (min - reach) as usize..count.min((max + reach).ceil() as usize)
        });
        let mut near = rows.flat_map(|row| columns.clone().map(move |column| (column, row)));
        near.any(|(column, row)| {
            self.cells[row * self.width + column] == UNKNOWN
                && meets_square(&body, Point::new(column as f64 + 0.5, row as f64 + 0.5), reach)
        })
    }

    fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    fn polygons(
        &self,
        covers: impl Fn(i8) -> bool,
    ) -> Result<impl Iterator<Item = Vec<[f64; 2]>>, Error> {
        let outlines = outlines::trace(self.cells.chunks(self.width), covers)?.into_iter();
        Ok(outlines.map(|outline| outline.into_iter().map(|corner| self.place(corner)).collect()))
    }

    fn place(&self, [column, row]: [usize; 2]) -> [f64; 2] {
        let point = self.origin.frame() * (Point::new(column as f64, row as f64) * self.resolution);
        // Rounding to the nanometre lets three cells of 0.05 be written as 0.15.
        [point.x, point.y].map(|value| (value * 1e9).round() / 1e9)
    }
}

/// Whether a polygon meets the square that extends `reach` to each side of `centre`.
fn meets_square(corners: &[Point], centre: Point, reach: f64) -> bool {
    polygon::contains(corners, centre)
        || polygon::edges(corners).map(|ends| ends.map(|end| end - centre)).any(|[a, b]| {
            a.inf(&b).max() < reach
                && a.sup(&b).min() > -reach
                && a.perp(&b).abs() < reach * (b - a).abs().sum()
        })
}
