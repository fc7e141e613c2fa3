//! The crate in a browser. `npm run --prefix www test:wasm` runs these, after it has had the
//! native binary plan every example scene into `target/native-paths/`.

#![cfg(target_arch = "wasm32")]

use js_sys::{Promise, Uint8Array};
use lattice_planner::{
    ControlSet, Generator, Options, Planner, Scene, Solver, Spec, Stage, Status,
};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

#[wasm_bindgen]
extern "C" {
    type Response;
    #[wasm_bindgen(js_name = fetch)]
    fn request(path: &str) -> Promise;
    #[wasm_bindgen(method, getter)]
    fn ok(this: &Response) -> bool;
    #[wasm_bindgen(method, js_name = arrayBuffer)]
    fn body(this: &Response) -> Promise;
}

/// The test runner serves the project's folder.
async fn fetch(path: &str) -> Vec<u8> {
    let response: Response = request(path).await.unwrap().unchecked_into();
    assert!(response.ok(), "{path} is missing; run `npm run --prefix www test:wasm`");
    Uint8Array::new(&response.body().await.unwrap()).to_vec()
}

async fn example(name: &str) -> Scene {
    Scene::from_json(&fetch(&format!("/scenes/{name}")).await).unwrap()
}

fn patient() -> Options {
    let mut options = Options::default();
    options.time_limit *= 60;
    options
}

#[wasm_bindgen_test]
async fn every_example_gives_the_native_path_to_the_bit() {
    let names = String::from_utf8(fetch("/target/native-paths/names.txt").await).unwrap();
    assert!(names.lines().count() >= 8);
    for name in names.lines() {
        let scene = example(name).await;
        let set = fetch(&format!("/primitives/{}.bin", ControlSet::default_name(&scene))).await;
        let planner = Planner::new(&ControlSet::from_bytes(&set).unwrap(), &scene.vehicle).unwrap();
        let path = planner.plan(&scene, &patient()).unwrap().path.unwrap();
        let native = fetch(&format!("/target/native-paths/{name}")).await;
        assert!(path.to_json(0.5).unwrap().as_bytes() == native, "{name} differs");
    }
}

#[wasm_bindgen_test]
async fn the_parking_set_is_generated_byte_for_byte() {
    let spec = Spec::from_toml(&fetch("/primitives/parking.toml").await).unwrap();
    let shipped = fetch("/primitives/parking.bin").await;
    assert!(ControlSet::generate(&spec).unwrap().to_bytes() == shipped);
}

#[wasm_bindgen_test]
async fn the_milp_agrees_with_the_cuts_and_its_set_plans() {
    let spec = Spec::from_toml(
        b"t = 1.3
        vehicle = { max_curvature = 0.1982 }
        lattice = { spacing = [3.5, 3.5], window = [3, 3], headings = 8, curvatures = 1, prune = 1.5 }",
    )
    .unwrap();
    let mut generator = Generator::new(&spec, Solver::Milp).unwrap();
    while generator.step(1).unwrap().stage != Stage::Done {}
    let set = generator.control_set().unwrap();
    assert_eq!(set.size(), set.lower_bound());
    assert_eq!(set.size(), ControlSet::generate(&spec).unwrap().size());

    let scene = example("big-lot.json").await;
    let outcome = Planner::new(&set, &scene.vehicle).unwrap().plan(&scene, &patient()).unwrap();
    assert_eq!(outcome.status, Status::Found);
    assert!(outcome.lattice_share > 0.0);
}
