//! Motions in the frame: the station is a cubic in time, and the offset a cubic in the station.

use crate::geometry::Compare;

/// The halvings that find the time at a station, to a millisecond or so.
const HALVINGS: u32 = 12;

/// A vertex of the lattice, or an end that lies off it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct FrenetState {
    pub time: f64,
    pub station: f64,
    pub speed: f64,
    pub offset: f64,
    /// The derivative of the offset by the station.
    pub slope: f64,
}

impl FrenetState {
    /// The offset at another station, if the slope stays as it is.
    pub fn offset_straight_on(&self, station: f64) -> f64 {
        self.offset + self.slope * (station - self.station)
    }
}

/// A cubic of one variable, by its coefficients.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cubic([f64; 4]);

impl Cubic {
    /// The cubic between two values, each with its derivative, that lie `span` apart.
    #[inline]
    fn between([from, leaving]: [f64; 2], [to, arriving]: [f64; 2], span: f64) -> Self {
        if span <= 0.0 {
            return Self([from, leaving, 0.0, 0.0]);
        }
        let mean = (to - from) / span;
        let [second, third] =
            [3.0 * mean - 2.0 * leaving - arriving, leaving + arriving - 2.0 * mean];
        Self([from, leaving, second / span, third / (span * span)])
    }

    /// The value and its first two derivatives.
    #[inline]
    pub fn at(&self, x: f64) -> [f64; 3] {
        let [value, first, second, third] = self.0;
        let bend = second + x * third;
        [
            value + x * (first + x * bend),
            first + x * (2.0 * bend + x * third),
            2.0 * bend + 4.0 * x * third,
        ]
    }
}

/// The motion between two states.
#[derive(Debug, Clone, Copy)]
pub(super) struct FrenetMotion {
    pub from: FrenetState,
    pub to: FrenetState,
}

impl FrenetMotion {
    pub fn duration(&self) -> f64 {
        self.to.time - self.from.time
    }

    pub fn length(&self) -> f64 {
        self.to.station - self.from.station
    }

    /// The station, by the time since the motion began.
    #[inline]
    pub fn stations(&self) -> Cubic {
        let [from, to] = [self.from, self.to].map(|state| [state.station, state.speed]);
        Cubic::between(from, to, self.duration())
    }

    /// The offset, by the distance since the motion began.
    #[inline]
    pub fn offsets(&self) -> Cubic {
        let [from, to] = [self.from, self.to].map(|state| [state.offset, state.slope]);
        Cubic::between(from, to, self.length())
    }

    /// An estimate of the speed at a share of the length, which is exact at constant acceleration.
    #[inline]
    pub fn speed_at_share(&self, share: f64) -> f64 {
        let (from, to) = (self.from.speed, self.to.speed);
        // The cubic is faster midway than the mean of its ends by this much.
        let surge = (1.5 * self.length() / self.duration() - 0.75 * (from + to)).greater(0.0);
        (from * from * (1.0 - share) + to * to * share).sqrt() + 4.0 * share * (1.0 - share) * surge
    }

    /// The state in which a station is first reached.
    pub fn reaching(&self, station: f64) -> FrenetState {
        let (stations, mut times) = (self.stations(), [0.0, self.duration()]);
        for _ in 0..HALVINGS {
            let middle = times[0].midpoint(times[1]);
            times[usize::from(stations.at(middle)[0] >= station)] = middle;
        }
        let [offset, slope, _] = self.offsets().at(station - self.from.station);
        let speed = stations.at(times[1])[1];
        FrenetState { time: self.from.time + times[1], station, speed, offset, slope }
    }
}
