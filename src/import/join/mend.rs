//! The order of the repairs to a graph: duplicates, gaps, and ends that land in the middle of another line.

use super::graph::Graph;
use super::{duplicates, gaps, landing};
use crate::Error;
use crate::import::curves::WELD_MM;
use crate::import::notes::Notes;

/// Dropping a duplicate can free an end, and closing a gap can show a duplicate.
const MOST_ROUNDS: usize = 5;

/// Ends that fell into different cells of the graph can be this far apart, and are joined whatever the setting.
const LEAST_GAP_MM: f64 = 2.0 * WELD_MM;

/// `gap` is the widest that is closed. Plain rings stay exactly as drawn.
pub(super) fn mend(graph: &mut Graph, gap: f64, notes: &mut Notes) -> Result<(), Error> {
    let gap = gap.max(LEAST_GAP_MM);
    for _ in 0..MOST_ROUNDS {
        duplicates::drop_links(graph, gap, notes);
        let exits = graph.exits();
        if !(0..graph.nodes.len()).any(|node| exits.is_end_or_fork(node)) {
            return Ok(());
        }
        let mut repairs = gaps::join_clusters(graph, &exits, gap, notes);
        repairs += gaps::join_pairs(graph, gap, notes);
        // Lines that overlap land on each other, which makes duplicates of the stretch that they share.
        repairs += landing::land_on_lines(graph, gap, notes)?;
        duplicates::drop_links(graph, gap, notes);
        repairs += duplicates::drop_chains(graph, gap, notes);
        if repairs == 0 {
            break;
        }
    }
    Ok(())
}
