//! The manual is true: its commands run, its Rust is tested and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::{PROJECT, Sandbox, file_names};

/// Each page's path within the project, and its text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = file_names(&Path::new(PROJECT).join("docs")).into_iter();
    let docs = docs.map(|name| Path::new("docs").join(name));
    let pages =
        docs.chain(["README.md".into()]).filter(|page| page.extension() == Some("md".as_ref()));
    pages
        .filter_map(|page| {
            Some((page.clone(), fs::read_to_string(Path::new(PROJECT).join(page)).ok()?))
        })
        .collect()
}

/// Each fenced block's first line and body.
fn blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Each page has an empty folder. A block marked `title="NAME"` is saved there as that file, and of
/// an `sh` block, the `lattice-planner` and `mkdir` commands are run.
#[test]
fn commands_run() {
    let mut commands = 0;
    for (page, text) in pages() {
        println!("{}", page.display());
        let sandbox = Sandbox::new();
        for (info, body) in blocks(&text) {
            if let Some((_, name)) = info.split_once("title=") {
                sandbox.write(name.trim_matches('"'), body);
            } else if info == "sh" {
                for line in body.replace("\\\n", " ").lines().map(str::trim) {
                    if line.starts_with("lattice-planner ") || line.starts_with("mkdir ") {
                        sandbox.shell(line, 0);
                        commands += 1;
                    }
                }
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn pages_with_rust_are_doctests() {
    let library = include_str!("../../src/lib.rs");
    for (page, text) in pages() {
        let included = library.contains(&format!("include_str!(\"../{}\")", page.display()));
        let has_rust = blocks(&text).any(|(info, _)| info.starts_with("rust"));
        assert!(included || !has_rust, "include {} in src/lib.rs", page.display());
    }
}

#[test]
fn links_lead_to_files() {
    for (page, text) in pages() {
        let prose: String = text.split("```").step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains(':')) {
            let file = Path::new(PROJECT).join(&page).with_file_name(target);
            assert!(file.exists(), "{} links to {target}", page.display());
        }
    }
}
