//! The generator as the lab's worker drives it.

use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::parcel::pack;
use super::trip::Trip;
use crate::bindings::javascript::scene::VehicleObject;
use crate::bindings::javascript::thrown::Thrown;
use crate::control_set::{Generation, Generator, Spec};
use crate::draw::{Fan, control_set_svg};
use crate::formats::ExportFormat;
use crate::geometry::Pose;
use crate::lattice::Lattice;
use crate::spanner::Solver;

#[wasm_bindgen]
pub struct Lab(Generator);

/// A state from which candidates leave.
#[derive(Serialize, Tsify)]
pub struct LabStart {
    heading: f64,
    curvature: f64,
    #[tsify(optional)]
    speed: Option<f64>,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub enum SetFormat {
    Nav2,
    Sbpl,
    Svg,
}

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(constructor)]
    pub fn new(spec: &str, solver: Ts<Solver>) -> Result<Self, Thrown> {
        Ok(Self(Generator::new(&Spec::from_toml(spec.as_bytes())?, solver.to_rust()?)?))
    }

    pub fn step(&mut self) -> Result<Ts<Generation>, Thrown> {
        Ok(self.0.step(1)?.into_ts()?)
    }

    pub fn t(&self) -> f64 {
        self.0.spec().t
    }

    pub fn starts(&self) -> Result<Vec<Ts<LabStart>>, Thrown> {
        let lattice = self.lattice();
        let starts = (0..lattice.start_count()).map(|index| {
            let state = lattice.state(index);
            let start = LabStart {
                heading: lattice.pose([0, 0], state).heading,
                curvature: lattice.curvature(state),
                speed: lattice.end_speeds(state, state).map(|speeds| speeds[0]),
            };
            start.into_ts()
        });
        Ok(starts.collect::<Result<_, _>>()?)
    }

    /// The candidates of one start, for `LabStage.show`.
    pub fn fan(&self, start: u32) -> Vec<u8> {
        let (lattice, state) = (self.lattice(), self.lattice().state(start));
        let own = self.0.candidates().enumerate().filter(|(_, (it, _))| it.from == state);
        let mut fan = Fan::new(lattice, lattice.pose([0, 0], state).heading);
        own.for_each(|(index, (motion, chosen))| fan.add(lattice, index, motion, chosen));
        pack(&fan)
    }

    pub fn trip(&self, candidate: usize) -> Result<Option<Ts<Trip>>, Thrown> {
        let Some((target, _)) = self.0.candidates().nth(candidate) else { return Ok(None) };
        let trip = self.0.concatenation(candidate).map(|path| Trip {
            candidate,
            cells: target.cells,
            heading: self.lattice().pose(target.cells, target.to).heading,
            curvature: self.lattice().curvature(target.to),
            cost: path.cost,
            optimum: path.optimum,
            curves: path.motions.iter().map(|motion| motion.points(Pose::default())).collect(),
        });
        Ok(trip.map(|trip| trip.into_ts()).transpose()?)
    }

    /// The file of the best set so far.
    pub fn bytes(&self) -> Result<Vec<u8>, Thrown> {
        Ok(self.0.control_set()?.to_bytes())
    }

    pub fn export(
        &self,
        format: Ts<SetFormat>,
        resolution: f64,
        vehicle: &VehicleObject,
    ) -> Result<String, Thrown> {
        let set = self.0.control_set()?;
        let vehicle = vehicle.read()?;
        let export = |format| set.export(format, resolution, Some(&vehicle));
        Ok(match format.to_rust()? {
            SetFormat::Nav2 => export(ExportFormat::Nav2)?.text,
            SetFormat::Sbpl => export(ExportFormat::Sbpl)?.text,
            SetFormat::Svg => control_set_svg(&set),
        })
    }

    fn lattice(&self) -> &Lattice {
        self.0.lattice()
    }
}
