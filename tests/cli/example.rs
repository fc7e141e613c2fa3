//! `example` and `completions`.

use std::fs;
use std::path::Path;

use crate::sandbox::{PROJECT, Sandbox, file_names};

#[test]
fn every_scene_of_the_project_is_listed_and_printed() {
    let (sandbox, folder) = (Sandbox::new(), Path::new(PROJECT).join("scenes"));
    let list = sandbox.run("example", 0).stdout;
    for file in file_names(&folder) {
        let name = file.strip_suffix(".json").unwrap();
        assert!(list.lines().any(|line| line.starts_with(&format!("{name} "))), "{name}");
        let printed = sandbox.run(&format!("example {name}"), 0).stdout;
        assert_eq!(printed, fs::read_to_string(folder.join(&file)).unwrap());
    }
    sandbox.refuses("example paralel", "parallel");
}

#[test]
fn bash_completes_a_flag() {
    let script = "source <(lattice-planner completions bash)
        COMP_WORDS=(lattice-planner convert --veh) COMP_CWORD=2
        $(complete -p lattice-planner | grep -o '_[a-z_-]*') lattice-planner --veh convert
        echo $COMPREPLY";
    assert_eq!(Sandbox::new().shell(script, 0).stdout, "--vehicle\n");
}
