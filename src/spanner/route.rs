//! The search for one target's path, back from the target. The cheapest costs from the start
//! steer it so well that it sees little more than the paths within the allowance.

use super::costs::Queue;
use super::graph::Incoming;
use super::instance::Instance;

#[derive(Debug)]
pub(super) struct Router {
    /// For each vertex, the cost from there to the target.
    remaining: Vec<f64>,
    /// For each vertex, the motion that leaves it and the vertex that this leads to.
    onward: Vec<(u32, u32)>,
    seen: Vec<u32>,
    queue: Queue,
    /// The number of vertices expanded so far, which is the measure of work.
    pub expansions: u64,
}

impl Router {
    pub fn new(instance: &Instance) -> Self {
        let vertices = instance.graph.layout.vertex_count();
        Self {
            remaining: vec![f64::INFINITY; vertices],
            onward: vec![(0, 0); vertices],
            seen: Vec::new(),
            queue: Queue::default(),
            expansions: 0,
        }
    }

    /// The cheapest path by `incoming` to the target of motion `target`, unless it costs more
    /// than is allowed. Each step is a motion and the vertex at which it ends.
    pub fn route(
        &mut self,
        instance: &Instance,
        incoming: &Incoming,
        target: usize,
    ) -> Option<Vec<(u32, u32)>> {
        let graph = &instance.graph;
        let start = graph.edges[target].from;
        let cheapest = &instance.cheapest[start as usize];
        let (origin, end) = (graph.layout.vertex([0, 0], start), graph.target(target));
        let mut allowance = instance.allowance(target);
        for vertex in self.seen.drain(..) {
            self.remaining[vertex as usize] = f64::INFINITY;
        }
        self.queue.clear();
        self.remaining[end as usize] = 0.0;
        self.seen.push(end);
        self.queue.push(cheapest[end as usize], end);

        while let Some((estimate, vertex)) = self.queue.pop() {
            if vertex == origin {
                let next = |&(_, at): &(u32, u32)| (at != end).then(|| self.onward[at as usize]);
                return Some(std::iter::successors(next(&(0, origin)), next).collect());
            }
            let remaining = self.remaining[vertex as usize];
            if estimate > remaining + cheapest[vertex as usize] {
                continue;
            }
            self.expansions += 1;
            incoming.visit(vertex, allowance - remaining, |link, before| {
                let remaining = remaining + link.cost;
                let estimate = remaining + cheapest[before];
                if estimate <= allowance && remaining < self.remaining[before] {
                    if self.remaining[before].is_infinite() {
                        self.seen.push(before as u32);
                    }
                    if before as u32 == origin {
                        allowance = estimate;
                    }
                    self.remaining[before] = remaining;
                    self.onward[before] = (link.motion, vertex);
                    self.queue.push(estimate, before as u32);
                }
            });
        }
        None
    }

    /// The cut after a search that failed: the last unchosen motion of each path within the
    /// allowance. Every t-spanning set holds one of them.
    pub fn cut(&mut self, instance: &Instance, chosen: &[bool], target: usize) -> Vec<u32> {
        let cheapest = &instance.cheapest[instance.graph.edges[target].from as usize];
        let allowance = instance.allowance(target);
        let mut cut = Vec::new();
        for &vertex in &self.seen {
            let remaining = self.remaining[vertex as usize];
            instance.incoming.visit(vertex, allowance - remaining, |link, before| {
                let in_time = remaining + link.cost + cheapest[before] <= allowance;
                if in_time && !chosen[link.motion as usize] {
                    cut.push(link.motion);
                }
            });
        }
        self.expansions += self.seen.len() as u64;
        cut.sort_unstable();
        cut.dedup();
        cut
    }
}
