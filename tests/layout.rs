//! The layout of `docs/architecture.md`, checked by reading the imports in `src/`.

#![cfg(not(target_arch = "wasm32"))]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module uses only those before it.
const ORDER: &[&[&str]] = &[
    &["end", "error", "memory", "order", "parallel", "random"],
    &["geometry", "polygon", "vehicle"],
    &["curve"],
    &["trajectory"],
    &["steer"],
    &["scene"],
    &["world"],
    &["check"],
    &["objective"],
    &["lattice", "spanner", "control_set"],
    &["search"],
    &["smooth", "optimise", "schedule"],
    &["road"],
    &["planner"],
    &["replan"],
    &["formats", "draw"],
    &["bindings", "page", "internals"],
];

/// A path from the crate's root, such as `["curve", "Shape"]`.
type Name = Vec<String>;

/// The files of a crate, by their modules' names. Tests are left out.
struct Sources(BTreeMap<Name, File>);

#[derive(Default)]
struct File {
    /// Every path into the crate that it spells, with the word for which that path then stands.
    paths: Vec<(Name, String)>,
    imports: BTreeMap<String, Name>,
}

impl Sources {
    fn read(folder: &str) -> Self {
        let mut texts = Vec::new();
        collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "", &mut texts);
        Self::new(texts.iter().map(|(file, text)| (file.as_str(), text.as_str())))
    }

    fn new<'a>(texts: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let texts: BTreeMap<_, _> =
            texts.into_iter().map(|(file, text)| (module_of(file), text)).collect();
        let modules: BTreeSet<_> = texts.keys().cloned().collect();
        let files = texts.into_iter().map(|(module, text)| {
            let mut file = File::default();
            file.scan(text.parse().unwrap(), &module, &modules);
            (module, file)
        });
        Self(files.collect())
    }

    /// The file in which a path first lands, and the path that its next word stands for there.
    fn follow(&self, path: &[String]) -> (&Name, Option<&Name>) {
        let mut prefixes = (0..=path.len()).rev();
        let (module, file) = prefixes.find_map(|end| self.0.get_key_value(&path[..end])).unwrap();
        (module, path.get(module.len()).and_then(|word| file.imports.get(word)))
    }

    fn definer(&self, path: &[String]) -> &Name {
        match self.follow(path) {
            (_, Some(original)) => self.definer(original),
            (module, None) => module,
        }
    }

    fn imports_out_of_order(&self) -> BTreeSet<String> {
        let rank = |top: &str| ORDER.concat().iter().position(|&listed| listed == top);
        let mut faults = BTreeSet::new();
        for (module, file) in self.0.iter().filter(|(module, _)| !module.is_empty()) {
            let (name, own) = (module.join("::"), rank(&module[0]));
            if own.is_none() {
                faults.insert(format!("{} has no row", module[0]));
                continue;
            }
            for (path, _) in &file.paths {
                if self.follow(path).0.is_empty() {
                    faults.insert(format!("{name} takes {} from the root", path.join("::")));
                } else if rank(&path[0]) > own {
                    faults.insert(format!("{name} uses {}, which is below it", path[0]));
                }
            }
        }
        faults
    }

    fn circles(&self) -> BTreeSet<String> {
        let uses = self.0.iter().map(|(module, file)| {
            let definers = file.paths.iter().map(|(path, _)| self.definer(path));
            (module, definers.filter(|&other| other != module).collect::<BTreeSet<_>>())
        });
        let uses: BTreeMap<_, _> = uses.collect();
        let reach = |from: &Name| {
            let (mut reached, mut open) = (BTreeSet::new(), Vec::from_iter(&uses[from]));
            while let Some(&next) = open.pop() {
                if reached.insert(next) {
                    open.extend(uses.get(next).into_iter().flatten());
                }
            }
            reached
        };
        let reached: BTreeMap<_, _> = uses.keys().map(|&module| (module, reach(module))).collect();
        let circles = reached.iter().map(|(module, others)| {
            let returns =
                |other: &&&Name| reached.get(*other).is_some_and(|it| it.contains(module));
            others.iter().filter(returns).map(|other| other.join("::")).collect::<Vec<_>>()
        });
        circles.filter(|circle| !circle.is_empty()).map(|circle| circle.join(", ")).collect()
    }
}

impl File {
    /// Tokens show the paths inside macros and under every `cfg`, and none in comments.
    fn scan(&mut self, tokens: TokenStream, module: &Name, modules: &BTreeSet<Name>) {
        let tokens = Vec::from_iter(tokens);
        let mut at = 0;
        while at < tokens.len() {
            let before =
                |count| at.checked_sub(count).map_or_else(String::new, |i| word(&tokens, i));
            let first = word(&tokens, at);
            if let TokenTree::Group(group) = &tokens[at] {
                if before(1) == "use" {
                    for item in items(group.stream()) {
                        let statement = format!("use {}", TokenStream::from_iter(item));
                        self.scan(statement.parse().unwrap(), module, modules);
                    }
                } else if before(1) == "pub" {
                    // A visibility names a module, but takes nothing from it.
                } else if before(2) != "mod" {
                    self.scan(group.stream(), module, modules);
                } else if !before(1).ends_with("tests") {
                    self.scan(group.stream(), &joined(module, &before(1)), modules);
                }
            } else if is_separator(&tokens, at + 1)
                && (["crate", "super", "self"].contains(&&*first)
                    || modules.contains(&joined(module, &first)))
            {
                let known = self.paths.len();
                let length = self.add_paths(&tokens[at..], module.clone());
                if before(1) == "use" {
                    let added = self.paths[known..].iter().cloned();
                    self.imports.extend(added.map(|(path, word)| (word, path)));
                }
                at += length - 1;
            }
            at += 1;
        }
    }

    /// Reads a path or a tree of them, and gives the number of its tokens.
    fn add_paths(&mut self, tokens: &[TokenTree], mut path: Name) -> usize {
        let mut at = 0;
        loop {
            match (&tokens[at], word(tokens, at).as_str()) {
                (TokenTree::Group(group), _) if group.delimiter() == Delimiter::Brace => {
                    for item in items(group.stream()) {
                        self.add_paths(&item, path.clone());
                    }
                    return at + 1;
                }
                (_, "crate") => path.clear(),
                (_, "super") => _ = path.pop(),
                (_, "self" | "") => {}
                (_, segment) => path.push(segment.into()),
            }
            if !is_separator(tokens, at + 1) {
                let alias = (word(tokens, at + 1) == "as").then(|| word(tokens, at + 2));
                let last = path.last().cloned().unwrap_or_default();
                self.paths.push((path, alias.unwrap_or(last)));
                return at + 1;
            }
            at += 3;
        }
    }
}

/// Empty for any other token.
fn word(tokens: &[TokenTree], at: usize) -> String {
    if let Some(TokenTree::Ident(word)) = tokens.get(at) { word.to_string() } else { String::new() }
}

fn is_mark(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(found)) if found.as_char() == mark)
}

fn is_separator(tokens: &[TokenTree], at: usize) -> bool {
    is_mark(tokens.get(at), ':') && is_mark(tokens.get(at + 1), ':')
}

fn items(list: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = Vec::from_iter(list);
    let items = tokens.split(|token| is_mark(Some(token), ','));
    items.filter(|item| !item.is_empty()).map(<[_]>::to_vec).collect()
}

fn joined(module: &Name, child: &str) -> Name {
    [module, &[child.to_owned()][..]].concat()
}

fn module_of(file: &str) -> Name {
    let parts = file.trim_end_matches(".rs").split('/');
    parts.filter(|part| !["lib", "main", "mod"].contains(part)).map(String::from).collect()
}

fn collect(folder: &Path, prefix: &str, texts: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if stem == "bin" || stem.ends_with("tests") {
            continue;
        }
        if path.is_dir() {
            collect(&path, &format!("{prefix}{stem}/"), texts);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            texts.push((format!("{prefix}{stem}.rs"), fs::read_to_string(&path).unwrap()));
        }
    }
}

#[test]
fn each_module_uses_only_those_above_it_and_names_them() {
    let faults = Sources::read("src").imports_out_of_order();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for folder in ["src", "src/bin/lattice-planner"] {
        let circles = Sources::read(folder).circles();
        assert!(circles.is_empty(), "{folder}: {circles:#?}");
    }
}

#[test]
fn faults_are_found_behind_re_exports_groups_and_macros() {
    let sources = Sources::new([
        ("lib.rs", "pub use draw::Pen;"),
        ("lattice.rs", "use crate::{Pen}; fn f() { vec![crate::draw::Ink::new()]; }"),
        ("draw/mod.rs", "pub use {ink::Colour as Ink, pen::Pen}; pub use plain::X;"),
        ("draw/ink.rs", "use super::{Pen, X}; // crate::page::Y"),
        ("draw/pen.rs", "fn f() -> super::Ink {}"),
        ("draw/plain.rs", "pub(in crate::draw) struct X; mod tests { use crate::Pen; }"),
    ]);
    assert_eq!(Vec::from_iter(sources.circles()), ["draw::ink, draw::pen"]);
    assert_eq!(
        Vec::from_iter(sources.imports_out_of_order()),
        ["lattice takes Pen from the root", "lattice uses draw, which is below it"]
    );
}
