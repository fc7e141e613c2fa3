//! Pictures. One painter draws on either of two surfaces: an SVG document or a canvas.

mod bays;
mod camera;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod canvas;
mod car;
mod cone;
mod fan;
mod ink;
mod lot;
mod marks;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod movers;
mod painter;
mod picture;
mod rectangle;
mod route;
mod surface;
mod svg;
mod traffic;

pub(crate) use bays::{Bay, find_bays};
pub(crate) use camera::Camera;
#[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
pub(crate) use cone::Cone;
pub use fan::control_set_svg;
pub(crate) use ink::{Ink, Pen, Theme};
pub(crate) use painter::Painter;
pub use picture::scene_svg;
pub(crate) use rectangle::Rectangle;
pub(crate) use route::drawing_samples;
pub(crate) use surface::{Outline, Surface};
use svg::Svg;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use {
    canvas::Canvas,
    fan::{Fan, Ray},
    marks::paint_goals,
    movers::paint_movers,
    picture::scene_picture,
    traffic::state_at,
};
