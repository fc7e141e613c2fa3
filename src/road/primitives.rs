//! A control set for roads as the search reads it, and its scale in one scene.

use super::attempt::RoadAttempt;
use super::motion::FrenetState;
use crate::control_set::ControlSet;
use crate::world::Body;

/// The cost, in ticks, of one tick at the lattice's highest acceleration, beyond the tick itself.
/// At twice this a car dawdles, and at half of it a car surges between cars that it follows.
pub(super) const EFFORT: f64 = 0.3;
/// The factors in ∫a² dt of the three phases of a change of speed, and of a gentle S to the side.
const SQUARED_ACCEL: [f64; 2] = [1.25, 13.0];
/// The body sizes in a change of lane from rest, and at top speed, which the longest primitive holds.
const LANE_CHANGE_SIZES: [f64; 2] = [2.4, 2.2];
/// The peak lateral acceleration of a change of lane, in body widths over its squared duration.
const LANE_CHANGE_ACCEL: f64 = 17.0;
/// The fewest levels of speed, and the most as a multiple of the set's own, which bounds the work.
const LEAST_LEVELS: f64 = 4.0;
const MOST_LEVELS: f64 = 3.0;
/// The least share of the wanted tick that rounding the levels may leave.
const LEAST_TICK: f64 = 0.75;
/// The cells in a body width at the coarsest, which makes about six in a lane.
const CELLS_IN_WIDTH: f64 = 3.0;

/// A primitive in the lattice's own units.
#[derive(Debug, Clone, Copy)]
pub(super) struct RoadPrimitive {
    pub ticks: u8,
    /// The change of speed, in levels.
    pub change: i8,
    /// The shift to the left, in cells.
    pub shift: i8,
    /// The set's cost beyond the length, in ticks.
    pub effort: f32,
}

/// The primitives of a set whose lattice is laid along a route.
#[derive(Debug, Clone)]
pub(crate) struct RoadPrimitives {
    /// The primitives, by the level of speed at which they begin.
    by_level: Vec<Vec<RoadPrimitive>>,
    top_speed: f64,
    /// The effort of one tick at a change of one level, and of a shift of one cell in one tick.
    unit_efforts: [f64; 2],
    /// The most ticks, cells of shift, and levels a tick, of any primitive.
    pub(super) most: [i32; 3],
}

impl RoadPrimitives {
    /// Gives `None` for a set of another kind.
    pub fn new(set: &ControlSet) -> Option<Self> {
        let lattice = set.lattice();
        let (tick, comfort) = (lattice.tick()?, lattice.comfort?);
        let (step, cell) = (lattice.speeds[1], lattice.spacing[1]);
        let [speeding, shifting] = SQUARED_ACCEL;
        let units = [speeding * step * step / tick, shifting * cell * cell / (tick * tick * tick)];
        // The highest acceleration is two levels a tick, which is four times the effort of one.
        let per_unit = EFFORT / (4.0 * units[0]);
        let (mut by_level, mut most) = (vec![Vec::new(); lattice.speeds.len()], [1; 3]);
        for motion in set.primitives() {
            let [from, to] = [motion.from, motion.to].map(|state| i32::from(state.speed));
            let (ticks, shift) = (motion.cells[0] / (from + to).max(1), motion.cells[1]);
            let beyond = (motion.cost - motion.shape.length()) / comfort.accel_weight.max(1e-3);
            let reach = [ticks, shift.abs(), (to - from).abs() / ticks.max(1)];
            most = [0, 1, 2].map(|index| most[index].max(reach[index]));
            if let (Ok(ticks @ 1..), Ok(shift)) = (u8::try_from(ticks), i8::try_from(shift)) {
                let effort = (beyond * per_unit) as f32;
                by_level[from as usize].push(RoadPrimitive {
                    ticks,
                    change: (to - from) as i8,
                    shift,
                    effort,
                });
            }
        }
        let top_speed = lattice.speeds[lattice.speeds.len() - 1];
        Some(Self { by_level, top_speed, unit_efforts: units.map(|it| it * per_unit), most })
    }

    pub(super) fn top_speed(&self) -> f64 {
        self.top_speed
    }

    /// The primitives that leave a level. A gentle vehicle needs more levels than the set has, and
    /// then the highest level that can still speed up stands for all above it.
    pub(super) fn leaving(&self, level: usize, scale: &Scale) -> &[RoadPrimitive] {
        let (top, [ticks, _, change]) = (self.by_level.len() - 1, self.most);
        let is_beyond = usize::from(scale.top_level) > top;
        let highest = if is_beyond { top.saturating_sub((ticks * change) as usize) } else { top };
        &self.by_level[level.min(highest)]
    }

    /// The effort that the set would charge for a motion that it lacks. `squared_change` is the
    /// mean square of the motion's acceleration, in levels a tick.
    pub(super) fn effort(&self, ticks: f64, squared_change: f64, shift: f64) -> f64 {
        let [speeding, shifting] = self.unit_efforts;
        speeding * squared_change * ticks + shifting * shift * shift / (ticks * ticks * ticks)
    }

    /// Stretches time, speed and offset to suit a vehicle, on a road of this length and top speed.
    pub(super) fn scale(
        &self,
        body: &Body,
        attempt: &RoadAttempt,
        length: f64,
        top_speed: f64,
    ) -> Scale {
        let (dynamics, size) = (&attempt.dynamics, body.size.min(length));
        let [ticks, _, change] = self.most.map(f64::from);
        let accel = attempt.accel_share * dynamics.accel;
        // The longest primitive has to hold a change of lane: from rest, at top speed, and within
        // the lateral limit.
        let longest = (2.0 * LANE_CHANGE_SIZES[0] * size / accel)
            .sqrt()
            .max(LANE_CHANGE_SIZES[1] * size / top_speed)
            .max((LANE_CHANGE_ACCEL * body.width().min(length) / dynamics.lateral_accel).sqrt());
        let wanted = longest / ticks / attempt.fineness.sqrt();
        let top = (self.by_level.len() - 1) as f64;
        let most = if top >= 2.0 * ticks * change { MOST_LEVELS * top } else { top };
        let levels = (top_speed * change / (accel * wanted)).round().max(LEAST_LEVELS).min(most);
        let speed = top_speed / levels;
        let tick = (change * speed / accel).max(LEAST_TICK * wanted / attempt.fineness);
        let cell = body.width() / (CELLS_IN_WIDTH * attempt.fineness);
        Scale { tick, speed, cell, top_level: levels as u8, accel: change * speed / tick }
    }
}

/// The lattice's units in one scene.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scale {
    pub tick: f64,
    /// The speed from one level to the next.
    pub speed: f64,
    /// The distance from one offset to the next.
    pub cell: f64,
    pub top_level: u8,
    /// The highest acceleration of any primitive.
    pub accel: f64,
}

impl Scale {
    pub fn top_speed(&self) -> f64 {
        self.speed * f64::from(self.top_level)
    }

    /// The level of speed that is nearest to a state's.
    #[inline]
    pub fn level(&self, state: &FrenetState) -> usize {
        (state.speed / self.speed + 0.5) as u32 as usize
    }

    /// The offset, in whole cells, that is nearest to a state's.
    #[inline]
    pub fn row(&self, state: &FrenetState) -> i32 {
        // A cast rounds towards zero, so the number is made positive first.
        (state.offset / self.cell + 1024.5) as i32 - 1024
    }

    /// The time, in whole ticks, that is nearest to a state's.
    #[inline]
    pub fn ticks(&self, state: &FrenetState) -> i32 {
        (state.time / self.tick + 0.5) as i32
    }

    pub fn is_on_lattice(&self, state: &FrenetState) -> bool {
        let (offset, speed) =
            (f64::from(self.row(state)) * self.cell, self.level(state) as f64 * self.speed);
        [state.offset, state.slope, state.speed] == [offset, 0.0, speed]
    }
}
