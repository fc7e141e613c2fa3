//! `check-path SCENE.json PATH.csv` prints the rules that a path breaks, so that the page's tests
//! hold their downloads to the same checks as the command line's paths.

#[allow(dead_code)]
#[path = "mod.rs"]
mod validity;

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let texts = env::args_os().skip(1).map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let [scene, csv] = &texts[..] else {
        return Err("usage: check-path SCENE.json PATH.csv".into());
    };
    let rows = validity::read_csv(csv);
    if !rows.iter().all(validity::Row::is_timed) {
        println!("has no times");
    }
    for (fault, s) in validity::check(&validity::Request::new(scene, false), &rows).faults {
        println!("{fault} at s = {s}");
    }
    Ok(())
}
