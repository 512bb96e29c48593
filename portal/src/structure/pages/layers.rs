//! Lays a small graph out in layers, with few crossings.

/// How often the layers are sorted from one end to the other.
const SWEEPS: usize = 8;

pub(super) struct Layers {
    /// The points of each layer, in order. Those from the count of nodes on only carry an edge
    /// across their layer.
    pub points: Vec<Vec<usize>>,
    /// For each edge, its points from its first node to its second.
    pub routes: Vec<Vec<usize>>,
    /// For each point, those of the layer before that lead to it.
    pub before: Vec<Vec<usize>>,
}

/// The edges have no cycle. Each node goes in the first layer after all that lead to it.
pub(super) fn arrange(nodes: usize, edges: &[(usize, usize)]) -> Layers {
    let mut depths = vec![0; nodes];
    for _ in 0..nodes {
        for (from, to) in edges {
            depths[*to] = depths[*to].max(depths[*from] + 1);
        }
    }
    let mut routes = Vec::new();
    for (from, to) in edges {
        let (first, between) = (depths.len(), depths[*from] + 1..depths[*to]);
        depths.extend(between);
        routes
            .push([*from].into_iter().chain(first..depths.len()).chain([*to]).collect::<Vec<_>>());
    }
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    for (point, depth) in depths.iter().enumerate() {
        layers[*depth].push(point);
    }
    let (mut before, mut after) = (vec![Vec::new(); depths.len()], vec![Vec::new(); depths.len()]);
    for step in routes.iter().flat_map(|route| route.windows(2)) {
        after[step[0]].push(step[1]);
        before[step[1]].push(step[0]);
    }

    // Sorting settles on different orders from the two ends.
    let mut best = (crossings(&layers, &before), layers.clone());
    for first in 0..2 {
        let mut layers = layers.clone();
        for turn in first..first + SWEEPS {
            let is_forward = turn % 2 == 0;
            sweep(&mut layers, if is_forward { &before } else { &after }, is_forward);
            let count = crossings(&layers, &before);
            if count < best.0 {
                best = (count, layers.clone());
            }
        }
    }
    Layers { points: best.1, routes, before }
}

/// Sorts each layer by the mean place of each point's neighbours. One that has none keeps its own.
fn sweep(layers: &mut [Vec<usize>], neighbours: &[Vec<usize>], is_forward: bool) {
    for step in 0..layers.len() {
        let (at, places) =
            (if is_forward { step } else { layers.len() - 1 - step }, places(layers));
        layers[at].sort_by_cached_key(|point| {
            let sum: usize = neighbours[*point].iter().map(|it| places[*it] * 1_000).sum();
            sum.checked_div(neighbours[*point].len()).unwrap_or(places[*point] * 1_000)
        });
    }
}

/// Each point's place in its layer.
fn places(layers: &[Vec<usize>]) -> Vec<usize> {
    let mut places = vec![0; layers.iter().map(Vec::len).sum()];
    for (place, point) in layers.iter().flat_map(|layer| layer.iter().enumerate()) {
        places[*point] = place;
    }
    places
}

fn crossings(layers: &[Vec<usize>], before: &[Vec<usize>]) -> usize {
    let places = &places(layers);
    let into = |layer: &Vec<usize>| {
        let steps = layer.iter().flat_map(|to| before[*to].iter().map(move |from| (*from, *to)));
        let steps: Vec<_> = steps.map(|(from, to)| (places[from], places[to])).collect();
        let crossed =
            |one: &(usize, usize)| steps.iter().filter(|it| it.0 < one.0 && it.1 > one.1).count();
        steps.iter().map(crossed).sum::<usize>()
    };
    layers.iter().map(into).sum()
}

#[cfg(test)]
mod tests {
    use super::{arrange, crossings};

    #[test]
    fn a_graph_that_needs_no_crossing_gets_none() {
        // In the order of their numbers, 1-6, 2-5 and 3-4 would all cross.
        let edges = [(0, 1), (0, 2), (0, 3), (1, 6), (2, 5), (3, 4), (6, 7), (1, 7), (4, 8)];
        let laid = arrange(9, &edges);
        assert_eq!(crossings(&laid.points, &laid.before), 0);
        assert_eq!(laid.points.len(), 4);
        assert_eq!(laid.routes[7], [1, 9, 7]);

        // Here the edge from 0 to 1 has to pass above 4 and 8, and that to 7 below them.
        #[rustfmt::skip]
        let edges = [(0, 1), (0, 4), (0, 7), (0, 8), (1, 2), (1, 3), (4, 1), (4, 5), (5, 6), (5, 7), (8, 5)];
        let laid = arrange(9, &edges);
        assert_eq!(crossings(&laid.points, &laid.before), 0);
    }
}
