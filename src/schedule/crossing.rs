//! Traffic that comes after the path has ended.

use crate::scene::Scene;
use crate::trajectory::Path;
use crate::world::tracks::{Stretch, Traffic};

/// A warning if a track crosses the vehicle once it is parked.
pub(crate) fn later_crossing(scene: &Scene, path: &Path) -> Option<String> {
    let (last, arrival) = (path.legs().last()?, path.duration());
    let standing = Stretch { times: [arrival, f64::INFINITY], speed: 0.0, curvature: 0.0 };
    let parked = last.leg.at(last.leg.length).pose;
    let contact = Traffic::new(scene, path.origin()).first_contact(standing, |_| parked)?;
    Some(format!(
        "obstacles[{}].track: it crosses the parked vehicle at {:.1} s, after the path ends at \
         {arrival:.1} s; move on before then, or choose another goal",
        contact.obstacle, contact.time
    ))
}
