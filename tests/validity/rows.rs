//! A path's CSV, and the poses between its rows.

use super::plane::Pose;

#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub s: f64,
    pub pose: Pose,
    pub curvature: f64,
    pub direction: f64,
    /// NaN, like `speed`, where the file has no such column.
    pub t: f64,
    pub speed: f64,
}

impl Row {
    pub fn is_timed(&self) -> bool {
        !self.t.is_nan()
    }
}

pub fn read_csv(csv: &str) -> Vec<Row> {
    let mut lines = csv.lines();
    let header = lines.next().unwrap();
    assert_eq!(header.trim_end_matches(",t,speed"), "s,x,y,heading,curvature,direction");
    let rows = lines.map(|line| {
        let mut numbers: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!(numbers.len() == header.split(',').count(), "{line}");
        assert!(numbers.iter().all(|number| number.is_finite()), "{line}");
        numbers.resize(8, f64::NAN);
        let [s, x, y, heading, curvature, direction, t, speed] = numbers.try_into().unwrap();
        Row { s, pose: Pose { x, y, heading }, curvature, direction, t, speed }
    });
    rows.collect()
}

/// The two rows between which a rising column reaches `value`, and the share of the way there.
fn around(rows: &[Row], column: fn(&Row) -> f64, value: f64) -> (Row, Row, f64) {
    let index = rows.partition_point(|row| column(row) <= value).max(1);
    let (from, to) = (rows[index - 1], rows[index.min(rows.len() - 1)]);
    let span = column(&to) - column(&from);
    (from, to, if span > 0.0 { (value - column(&from)) / span } else { 0.0 })
}

pub fn pose_at_distance(rows: &[Row], s: f64) -> Pose {
    let (from, to, share) = around(rows, |row| row.s, s);
    let driven = share * (to.s - from.s) * to.direction;
    let mean_curvature = from.curvature + share * (to.curvature - from.curvature) / 2.0;
    from.pose.driven(driven, driven * mean_curvature)
}

/// The cubic through both rows at their speeds, which is exact at a constant jerk.
pub fn distance_at_time(rows: &[Row], t: f64) -> f64 {
    let (from, to, share) = around(rows, |row| row.t, t);
    let (rest, seconds) = (1.0 - share, to.t - from.t);
    let by_speeds = seconds * share * rest * (rest * from.speed - share * to.speed);
    let s = from.s + (to.s - from.s) * share * share * (3.0 - 2.0 * share) + by_speeds;
    s.max(from.s).min(to.s)
}
