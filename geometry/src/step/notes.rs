//! What a conversion says of its solids.

use std::collections::BTreeMap;

use pdml_toolkit::wording::counted;

use super::Solid;
use super::brep::Brep;
use super::write::face_names;
use crate::words::listed;

pub fn called(solid: &Solid) -> String {
    format!("The solid #{}{}", solid.instance, of(&solid.name))
}

fn of(product: &str) -> String {
    if product.is_empty() { String::new() } else { format!(" of {product}") }
}

/// About one that is converted all the same.
pub fn doubts(solid: &Solid, brep: &Brep) -> Vec<String> {
    let (called, mut notes) = (called(solid), Vec::new());
    if let open @ 1.. = brep.open_edges() {
        notes.push(format!(
            "{called} is not closed: it has a face on one side only of {}. Its faces are written as they are.",
            counted(open, "edge")
        ));
    }
    let shared = Vec::from_iter(face_names(brep).1);
    if !shared.is_empty() {
        notes.push(format!(
            "{called} has several faces named {}, which therefore get counted ids. To link to a face by name, give it one of its own.",
            listed(&shared)
        ));
    }
    notes
}

/// One note for each product, since a chip may have a solid for each of its hundreds of pins.
pub fn curved(solids: &[Solid]) -> Vec<String> {
    let mut products: BTreeMap<&str, Vec<&Solid>> = BTreeMap::new();
    for solid in solids.iter().filter(|it| !it.others.is_empty()) {
        products.entry(&solid.name).or_default().push(solid);
    }
    let notes = products.into_iter().map(|(product, solids)| {
        let mut others = BTreeMap::<&str, usize>::new();
        for (kind, count) in solids.iter().flat_map(|it| &it.others) {
            *others.entry(kind).or_default() += count;
        }
        let others = others.into_iter().map(|(kind, count)| counted(count, kind));
        let others = listed(&others.collect::<Vec<_>>());
        let faces = counted(solids.iter().map(|it| it.faces).sum(), "face");
        match solids[..] {
            [only] => format!(
                "{} is left out, since it is no polyhedron: among its {faces} it has {others}.",
                called(only)
            ),
            _ => format!(
                "{} solids{}, such as #{}, are left out, since they are no polyhedra: among their {faces} they have {others}.",
                solids.len(),
                of(product),
                solids[0].instance
            ),
        }
    });
    notes.collect()
}
