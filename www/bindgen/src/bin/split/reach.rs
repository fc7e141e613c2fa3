//! What the first view cannot reach: it edits any scene, and plans lots with the default planner.
//!
//! `www/src/workers/planners.ts` decides by the same rule which module a plan needs.

use std::collections::HashSet;
use std::ops::Range;

use wasmparser::SymbolInfo;

use crate::sections::Sections;

/// Only workers that have the whole module call the exports that begin so.
const LATER_EXPORTS: [&str; 3] = ["lab_", "__wbg_lab_", "readFile"];
/// The default planner in a lot branches to these modules, but never takes the branch.
const LATER_MODULES: [&str; 8] = [
    "planner::on_road",
    "planner::road_ends",
    "road",
    "steer::road",
    "search::hybrid_astar",
    "search::paper::prac",
    "search::heuristic::lattice_table",
    "smooth::dolgov",
];
/// This asks of every control set whether it is for roads.
const EXCEPT_MODULE: &str = "road::primitives";
/// The compiler merges small functions that are alike, so the name of one says little.
const LEAST_BYTES: usize = 512;

pub struct Unreached<'a> {
    pub functions: HashSet<&'a str>,
    pub addresses: HashSet<usize>,
}

impl<'a> Unreached<'a> {
    /// Follows the relocations from the exports, as a linker does.
    pub fn of(linked: &Sections<'a>) -> Result<Self, &'static str> {
        if linked.relocations.is_empty() {
            return Err("the module has no relocations; link it with --emit-relocs");
        }
        let is_first = |name: &str| !LATER_EXPORTS.iter().any(|later| name.starts_with(later));
        let exports = linked.exported_functions.iter().filter(|(name, _)| is_first(name));
        let mut open: Vec<_> = exports.filter_map(|&(_, index)| body(linked, index)).collect();
        let mut reached = HashSet::new();
        while let Some(bytes) = open.pop() {
            if reached.insert(bytes.clone()) {
                let symbols = linked.relocations.range(bytes).map(|(_, &it)| it as usize);
                open.extend(symbols.filter_map(|symbol| match linked.symbols[symbol] {
                    SymbolInfo::Func { index, .. } => body(linked, index),
                    data => Some(datum(linked, data)?.1),
                }));
            }
        }
        // Names need not be unique, and strings overlap: whatever is reached at all stays.
        let names = |wanted: bool| {
            let all = linked.functions.values().filter(|it| reached.contains(&it.1) == wanted);
            all.map(|it| it.0).collect::<HashSet<_>>()
        };
        let places = |wanted: bool| {
            let all = linked.symbols.iter().filter_map(|&symbol| datum(linked, symbol));
            let all = all.filter(|it| reached.contains(&it.1) == wanted);
            all.flat_map(|(address, bytes)| address..address + bytes.len()).collect::<HashSet<_>>()
        };
        let functions = &names(false) - &names(true);
        Ok(Self { functions, addresses: &places(false) - &places(true) })
    }
}

/// A function's bytes, unless it is imported or for later.
fn body(linked: &Sections, index: u32) -> Option<Range<usize>> {
    let (name, bytes) = linked.functions.get(&index)?;
    let name = format!("{:#}", rustc_demangle::demangle(name));
    let path = name.trim_start_matches('<').strip_prefix("lattice_planner::").unwrap_or_default();
    let is_in = |module: &str| path.strip_prefix(module).is_some_and(|rest| rest.starts_with("::"));
    let is_later = LATER_MODULES.into_iter().any(is_in) && !is_in(EXCEPT_MODULE);
    (!is_later || bytes.len() < LEAST_BYTES).then(|| bytes.clone())
}

/// A data symbol's address and bytes. One that begins as zeros has none in the file.
fn datum(linked: &Sections, symbol: SymbolInfo) -> Option<(usize, Range<usize>)> {
    let SymbolInfo::Data { symbol: Some(place), .. } = symbol else { return None };
    let ((address, segment), offset) =
        (linked.data.get(place.index as usize)?, place.offset as usize);
    let start = segment.start + offset;
    Some((address + offset, start..start + place.size as usize))
}
