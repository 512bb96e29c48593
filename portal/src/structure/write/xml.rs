//! A structure as one document of the product structure view.

use pdml_toolkit::access::restating::{Resolved, Restated, restate};
use pdml_toolkit::access::structure::Terms;
use pdml_toolkit::binding::Header;
use pdml_toolkit::{HashSet, Views};

use super::super::graph::{Node, Use};
use super::super::identity::{Identity, Kind, Thing};
use super::super::lines::Mention;
use super::Content;
use crate::Problem;

const VIEW: &str = "product-structure";

/// Each record says only what its site stated. As in a table, dates are left out.
pub(super) fn write(
    content: &Content,
    identity: Identity,
    views: &Views,
) -> Result<String, Problem> {
    let Content { cover, graph, .. } = content;
    if graph.nodes.iter().any(|node| node.thing.kind == Kind::Unit) {
        return Err(Problem::InvalidRequest(format!(
            "the {VIEW} view has no place for installed units. Take another format, such as csv"
        )));
    }
    let view = views.get(VIEW).map_err(Problem::internal)?;
    let header = Header {
        name: graph.is_dated.then(|| format!("Product structure as of {}", cover.day)),
        incomplete: Some(cover.faults.join(" ")).filter(|faults| !faults.is_empty()),
        access_level: cover.release.map(|release| release.level.to_string()),
        marking: cover.release.map(|release| release.marking.to_string()),
        ..Header::default()
    };
    // A part has a node for each of its lists that is called for.
    let mut seen = HashSet::default();
    let things = graph.nodes.iter().map(|node| &node.thing);
    let parts = things.filter(|thing| thing.kind == Kind::Part && seen.insert(*thing));
    let parts = parts.flat_map(|part| names(part, identity));
    let lines = graph.nodes.iter().flat_map(|parent| {
        let uses = parent.uses.iter().zip(1..);
        uses.map(move |(used, place)| line(parent, used, &graph.nodes[used.child], place))
    });
    let count = graph.nodes.iter().map(|node| 1 + node.uses.len()).sum();
    Ok(restate(views, &view, &header, count, parts.chain(lines)))
}

/// One record for the sites that agree.
fn names<'a>(part: &'a Thing, identity: Identity<'a>) -> Vec<Restated<'a>> {
    let said = |it: &'a Mention| (&it.cage, &it.name, &it.distribution);
    let mut mentions: Vec<&Mention> = identity.namers(part).collect();
    mentions.sort_by_key(|it| (said(it), &it.site));
    let records = mentions.chunk_by(|one, other| said(one) == said(other)).filter_map(|equal| {
        Some(Restated::Part {
            number: (&part.number, equal[0].cage.as_ref()),
            name: equal[0].name.as_ref()?,
            sources: equal.iter().map(|mention| &mention.site).collect(),
            distribution: equal[0].distribution.as_ref(),
        })
    });
    records.collect()
}

/// What has only a stock number goes by that, as in a table.
fn line<'a>(parent: &'a Node, used: &'a Use, child: &Node, place: u64) -> Restated<'a> {
    let (stated, assembly_variant) = (used.line(), parent.configuration().label());
    let resolved = Box::new(Resolved {
        revisions: [
            parent.revision.clone(),
            stated.revision.clone().or_else(|| child.configuration().revision.clone()),
        ],
        // A variant's own lines and those common to all are each counted from 1.
        sequence: if assembly_variant.is_some() { Some(place) } else { stated.sequence },
        assembly_variant,
        terms: Terms {
            variant: child.configuration().label(),
            condition: used.condition().cloned(),
            assignments: used.assignments().cloned(),
            ..stated.terms().clone()
        },
    });
    let (line, parent) = (used.line(), &parent.thing);
    let bearers = line.holders.iter().filter(|it| it.number.as_ref() == Some(&parent.number));
    let stated = bearers.min_by_key(|holder| (holder.cage != parent.cage, holder.cage.is_some()));
    Restated::Line {
        line,
        holder: stated.map(|holder| (&parent.number, holder.cage.as_ref())),
        held: (&used.entry.held.number, line.held.cage.as_ref()),
        resolved,
    }
}
