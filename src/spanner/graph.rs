//! A graph that repeats at every cell of a window, given by the motions that leave its starts.

use std::ops::Range;

/// The vertices: every state at every cell of the window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Layout {
    /// The number of states in a cell. A turn by 1/`symmetry` adds the number of starts to a state.
    pub states: u32,
    /// The order of the graph's rotational symmetry: 1, 2 or 4.
    pub symmetry: u32,
    /// The number of cells on either side of the origin.
    pub window: [i32; 2],
    /// The sides of a cell, which only serve to cut searches short.
    pub cell: [f64; 2],
}

impl Layout {
    /// The number of starts, which are the states below that number.
    pub fn starts(&self) -> u32 {
        self.states / self.symmetry
    }

    pub fn cell_count(&self) -> usize {
        self.window.iter().map(|&side| 2 * side as usize + 1).product()
    }

    pub fn vertex_count(&self) -> usize {
        self.cell_count() * self.states as usize
    }

    #[inline]
    pub fn contains(&self, [x, y]: [i32; 2]) -> bool {
        x.abs() <= self.window[0] && y.abs() <= self.window[1]
    }

    #[inline]
    pub fn cell_index(&self, [x, y]: [i32; 2]) -> usize {
        ((x + self.window[0]) * (2 * self.window[1] + 1) + y + self.window[1]) as usize
    }

    pub fn cell_at(&self, index: usize) -> [i32; 2] {
        let (index, height) = (index as i32, 2 * self.window[1] + 1);
        [index / height - self.window[0], index % height - self.window[1]]
    }

    #[inline]
    pub fn vertex(&self, cell: [i32; 2], state: u32) -> u32 {
        self.cell_index(cell) as u32 * self.states + state
    }

    /// The cell and the state of a vertex.
    #[inline]
    pub fn locate(&self, vertex: u32) -> ([i32; 2], u32) {
        (self.cell_at((vertex / self.states) as usize), vertex % self.states)
    }

    /// The straight distance that `cells` span.
    pub fn distance(&self, cells: [i32; 2]) -> f64 {
        let (x, y) = (f64::from(cells[0]) * self.cell[0], f64::from(cells[1]) * self.cell[1]);
        (x * x + y * y).sqrt()
    }

    /// An edge in each of its symmetric positions, itself first.
    pub fn copies(self, edge: Edge) -> impl Iterator<Item = Edge> {
        (0..self.symmetry).map(move |turn| {
            let shift = turn * self.starts();
            let cells = (0..turn * 4 / self.symmetry).fold(edge.cells, |[x, y], _| [-y, x]);
            let (from, to) = (edge.from + shift, (edge.to + shift) % self.states);
            Edge { from, to, cells, cost: edge.cost }
        })
    }
}

/// A motion, as far as choosing among motions goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
    pub cells: [i32; 2],
    /// The cost, which is above zero.
    pub cost: f64,
}

/// The candidates. The end of each is a *target* of its start.
#[derive(Debug, Clone)]
pub(crate) struct Graph {
    pub layout: Layout,
    /// The motions, by start and then by cell, no two with the same ends. An index here names a
    /// motion.
    pub edges: Vec<Edge>,
}

impl Graph {
    pub fn motions_of(&self, start: u32) -> Range<usize> {
        let first = self.edges.partition_point(|edge| edge.from < start);
        first..self.edges.partition_point(|edge| edge.from <= start)
    }

    pub fn target(&self, motion: usize) -> u32 {
        self.layout.vertex(self.edges[motion].cells, self.edges[motion].to)
    }

    /// The number of marked motions of each start.
    pub fn counts(&self, marked: &[bool]) -> Vec<u32> {
        let mut counts = vec![0; self.layout.starts() as usize];
        for (edge, &marked) in self.edges.iter().zip(marked) {
            counts[edge.from as usize] += u32::from(marked);
        }
        counts
    }
}

/// A motion as seen from the vertex at which it ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct IncomingEdge {
    pub cost: f64,
    pub motion: u32,
    state: u32,
    cells: [i32; 2],
}

/// Some motions in all their symmetric positions, listed by end state and cheapest first.
#[derive(Debug, Clone)]
pub(super) struct Incoming {
    layout: Layout,
    by_state: Vec<Vec<IncomingEdge>>,
}

impl Incoming {
    pub fn new(graph: &Graph, include: impl Fn(usize) -> bool) -> Self {
        let layout = graph.layout;
        let by_state = vec![Vec::new(); layout.states as usize];
        let mut links = Self { layout, by_state };
        for motion in (0..graph.edges.len()).filter(|&motion| include(motion)) {
            for (state, link) in links.copies(graph, motion) {
                links.by_state[state].push(link);
            }
        }
        for list in &mut links.by_state {
            list.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        links
    }

    fn copies(
        &self,
        graph: &Graph,
        motion: usize,
    ) -> impl Iterator<Item = (usize, IncomingEdge)> + use<> {
        self.layout.copies(graph.edges[motion]).map(move |Edge { from, to, cells, cost }| {
            let cells = cells.map(|cells| -cells);
            (to as usize, IncomingEdge { cost, motion: motion as u32, state: from, cells })
        })
    }

    pub fn insert(&mut self, graph: &Graph, motion: usize) {
        for (state, link) in self.copies(graph, motion) {
            let list = &mut self.by_state[state];
            list.insert(list.partition_point(|other| other.cost <= link.cost), link);
        }
    }

    pub fn remove(&mut self, graph: &Graph, motion: usize) {
        for (state, _) in self.copies(graph, motion) {
            self.by_state[state].retain(|link| link.motion as usize != motion);
        }
    }

    /// Visits each edge into `vertex` that costs at most `budget` and begins in the window, with
    /// the vertex at which it begins.
    #[inline]
    pub fn visit(&self, vertex: u32, budget: f64, mut visitor: impl FnMut(&IncomingEdge, usize)) {
        let layout = &self.layout;
        let ([x, y], state) = layout.locate(vertex);
        for link in &self.by_state[state as usize] {
            if link.cost > budget {
                break;
            }
            let cell = [x + link.cells[0], y + link.cells[1]];
            if layout.contains(cell) {
                visitor(link, layout.vertex(cell, link.state) as usize);
            }
        }
    }
}
