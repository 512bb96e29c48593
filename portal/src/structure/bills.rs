//! A breakdown's bill and totals, and the sites' lines that they were drawn from.

use pdml_toolkit::access::structure::Line;
use pdml_toolkit::protocol::{Intent, Wanted};

use super::breakdown::Breakdown;
use super::{Format, Request, totals, write};
use crate::Problem;
use crate::federation::Release;

impl Breakdown {
    /// Each of `lines`, as its site stated it.
    pub fn stated_lines(&self) -> impl Iterator<Item = &Line> {
        self.graph.uses().map(|(_, used)| used.line())
    }

    /// What to ask the sites for the records of those lines.
    pub fn lists_wanted(&self) -> impl Iterator<Item = Wanted> {
        let assemblies = self.graph.nodes.iter().filter(|node| !node.uses.is_empty());
        let drawers = assemblies.filter_map(|node| node.thing.drawer());
        drawers.map(|drawer| Wanted { key: drawer.key(), intent: Some(Intent::Children) })
    }

    /// As `/api/v1/bom` gives it. `faults` say what makes it incomplete.
    pub fn to_csv(
        &self,
        totals: bool,
        faults: &[String],
        release: Release,
    ) -> Result<Vec<u8>, Problem> {
        let request = Request { totals, partial: true, format: Format::Csv, ..Request::default() };
        let totals = totals.then(|| totals::of(&self.graph, 1)).transpose()?;
        let cover = write::Cover {
            request: &request,
            day: self.graph.day,
            sites: &self.sites,
            warnings: &[],
            faults,
            release: Some(release),
        };
        write::Content { cover, graph: &self.graph, totals: totals.as_deref() }.sheet()
    }
}
