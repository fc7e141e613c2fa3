//! Three stacked canvases, each redrawn only when what it shows has changed: the lot, the plan, and
//! on top all that moves.

use wasm_bindgen::prelude::*;

use super::state::SceneStage;
use crate::draw::{Ink, Outline, Painter, Pen, paint_goals, paint_movers, state_at};
use crate::page::browser::layers::{FAULT, RIVALS};
use crate::page::editor::{Editor, Item};
use crate::scene::Scene;

#[wasm_bindgen]
impl SceneStage {
    pub fn paint(&mut self) {
        let (camera, document) = (self.editor.viewport.camera, &self.editor.document);
        let lifted = self.editor.lifted();
        let wanted = (camera, self.screen, self.editor.lot_revision, lifted.len());
        let drawn = self.drawn.replace(wanted);
        if drawn != Some(wanted) {
            self.screen.painter(&mut self.lot, camera).lot(
                &document.scene,
                &document.bays,
                &lifted,
            );
        }
        let moved = drawn.is_none_or(|drawn| (drawn.0, drawn.1) != (camera, self.screen));
        if std::mem::take(&mut self.plan_changed) || moved {
            let mut painter = self.screen.painter(&mut self.plan, camera);
            self.overlay.paint(&mut painter, &document.scene);
        }
        self.paint_top();
    }

    fn paint_top(&mut self) {
        let (moment, pose, time) = (self.moment(), self.pose(), self.editor.time);
        let Scene { vehicle, start, .. } = self.editor.scene();
        let mut painter = self.screen.painter(&mut self.top, self.editor.viewport.camera);
        painter.obstacles(self.editor.scene(), self.editor.lifted());
        paint_goals(&mut painter, self.editor.scene());
        paint_movers(&mut painter, self.editor.scene(), time);
        for (samples, pen) in self.overlay.rivals.iter().zip(RIVALS).filter(|_| time > 0.0) {
            if let Some(rival) = state_at(samples, time) {
                painter.ghost(vehicle, rival.pose(), pen.ink);
            }
        }
        if pose != start.pose {
            painter.ghost(vehicle, start.pose, Ink::FORWARD);
        }
        let curvature = moment.map(|sample| sample.curvature).or(start.curvature);
        painter.vehicle(vehicle, pose, curvature.unwrap_or(0.0), Ink::FORWARD);
        paint_faults(&mut painter, &self.editor, &self.faults);
        self.editor.paint(&mut painter);
        painter.scale_bar();
    }
}

/// Outlines each item, and rings the ends so that they stand out from afar and without colour.
fn paint_faults(painter: &mut Painter, editor: &Editor, faults: &[Item]) {
    let present = faults.iter().copied().filter(|item| item.exists_in(editor.scene()));
    let (mut rings, items) = (Outline::default(), present.collect::<Vec<_>>());
    for frame in items.iter().filter(|item| item.is_end()).map(|end| end.frame(editor.scene())) {
        let radius = 0.62 * frame.length * painter.camera.scale + 12.0;
        rings.circle(painter.camera.pixel(frame.centre.position()), radius);
    }
    painter.fill_and_stroke(&rings, FAULT.faded(0.1), Pen::dashed(FAULT, 2.0, [6.0, 6.0]));
    painter.stroke(&editor.outline_of(&items), Pen::solid(FAULT, 3.0));
}
