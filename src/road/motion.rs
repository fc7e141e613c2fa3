//! Motions in the frame: the station is a cubic in time, and the offset a cubic in the station.

/// A vertex of the lattice, or an end that lies off it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct State {
    pub time: f64,
    pub station: f64,
    pub speed: f64,
    pub offset: f64,
    /// d(`offset`)/d(`station`).
    pub slope: f64,
}

/// A value and its first two derivatives, as a cubic of one variable.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cubic([f64; 4]);

impl Cubic {
    /// Between two values, each with its derivative, that lie `span` apart.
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

#[derive(Debug, Clone, Copy)]
pub(super) struct Motion {
    pub from: State,
    pub to: State,
}

impl Motion {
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

    /// The state in which a station is first reached.
    pub fn reaching(&self, station: f64) -> State {
        let (stations, mut times) = (self.stations(), [0.0, self.duration()]);
        for _ in 0..12 {
            let middle = times[0].midpoint(times[1]);
            times[usize::from(stations.at(middle)[0] >= station)] = middle;
        }
        let [offset, slope, _] = self.offsets().at(station - self.from.station);
        let speed = stations.at(times[1])[1];
        State { time: self.from.time + times[1], station, speed, offset, slope }
    }
}
