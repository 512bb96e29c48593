//! Where a stock number's replacements lead.

use std::collections::BTreeSet;

use pdml_toolkit::Integration;
use pdml_toolkit::access::StockRef;

/// Each step may take a round.
const MOST_REPLACEMENTS: usize = 30;

/// Every stock item that replaces one, directly or through others.
pub(crate) struct Succession {
    pub reached: BTreeSet<StockRef>,
    /// Those of them that are neither replaced nor cancelled.
    pub current: Vec<StockRef>,
    /// Whether there are more than were followed.
    pub is_cut: bool,
}

impl Succession {
    pub fn of(item: &StockRef, integration: &Integration) -> Self {
        let (mut reached, mut pending) = (BTreeSet::new(), integration.successors(item.id));
        while reached.len() < MOST_REPLACEMENTS
            && let Some(next) = pending.pop()
        {
            if reached.insert(next.clone()) {
                pending.extend(integration.successors(next.id));
            }
        }
        let is_current = |item: &&StockRef| !integration.is_withdrawn(item.id);
        let is_cut = pending.iter().any(|item| !reached.contains(item));
        Self { current: reached.iter().filter(is_current).cloned().collect(), reached, is_cut }
    }
}
