//! From STEP to PML, for solids whose faces are all flat and whose edges are all straight.

mod assembly;
mod brep;
mod frame;
mod instances;
mod notes;
mod write;

use std::collections::BTreeMap;
use std::io::BufRead;

use pdml_toolkit::{Fault, part21};
use serde::Serialize;

use crate::Document;
use crate::units::Unit;
use assembly::Placed;
use brep::{Brep, Refusal};
use instances::File;

/// Counted over every place at which an assembly uses a solid.
const MOST_CONVERTED_CORNERS: usize = 400_000;

#[derive(Debug)]
pub struct Conversion {
    /// `None` if no solid is a polyhedron.
    pub document: Option<Document>,
    pub solids: Vec<Solid>,
    /// What was left out, and why. The document says it too.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Solid {
    /// That of its product, if it has one.
    pub name: String,
    /// Its number in the file.
    pub instance: u64,
    /// How often the assembly uses it.
    pub uses: usize,
    /// The id of the BODY that it became, at each of those places. Empty if it was left out.
    pub bodies: Vec<String>,
    pub faces: usize,
    /// Of one use, in the document's unit. `None` unless it is a closed polyhedron.
    pub volume: Option<f64>,
    /// Such as `cylindrical face`, with how many there are.
    pub others: BTreeMap<&'static str, usize>,
}

pub fn convert(input: impl BufRead) -> Result<Conversion, Fault> {
    let exchange = part21::read(input, None, instances::is_wanted).map_err(|it| {
        let mut fault = Fault::new(it.cause);
        fault.line = Some(it.line);
        fault
    })?;
    let file = File::new(&exchange);
    let mut notes = Vec::new();
    let (placed, top) = assembly::place(&file, &mut notes).map_err(Fault::new)?;
    let millimetres = placed.iter().find_map(|it| it.millimetres);
    let unit = millimetres.map(Unit::nearest);
    let mut uses: Vec<Vec<&Placed>> = Vec::new();
    let mut positions = BTreeMap::new();
    for it in &placed {
        let at = *positions.entry(it.solid.id).or_insert(uses.len());
        uses.resize_with(uses.len().max(at + 1), Vec::new);
        uses[at].push(it);
    }

    let mut writer = write::Writer::new(unit, placed.len() > 1);
    let (mut solids, mut corners) = (Vec::new(), 0);
    for uses in uses {
        let first = uses[0];
        let name = first.product.clone();
        let mut solid =
            Solid { name, instance: first.solid.id, uses: uses.len(), ..Solid::default() };
        let called = notes::called(&solid);
        // Ids are given out for every solid, so that they do not shift when another becomes convertible.
        let ids: Vec<String> = uses.iter().map(|it| writer.body_id(&it.product)).collect();
        match Brep::read(&file, first.solid) {
            Ok(brep) => {
                corners += brep.corners() * uses.len();
                if corners > MOST_CONVERTED_CORNERS {
                    return Err(Fault::new(format!(
                        "its faces have more than {MOST_CONVERTED_CORNERS} corners; convert its parts one by one"
                    )));
                }
                if unit.is_some() && first.millimetres.is_none() {
                    notes.push(format!(
                        "{called} states no unit of length, and is taken to be in mm."
                    ));
                }
                solid.faces = brep.faces().count();
                let volume = brep.volume() * writer.scale(first).powi(3);
                solid.volume = (brep.open_edges() == 0).then_some(volume);
                notes.extend(notes::doubts(&solid, &brep));
                for (id, placed) in ids.iter().zip(&uses) {
                    writer.body(id, &brep, placed);
                }
                solid.bodies = ids;
            }
            Err(Refusal::Curved { faces, others }) => {
                (solid.faces, solid.others) = (faces, others);
            }
            Err(Refusal::Faulty(cause)) => notes.push(format!("{called} is left out: {cause}.")),
        }
        solids.push(solid);
    }
    notes.extend(notes::curved(&solids));
    notes.extend(file.remarks(solids.is_empty()));
    let has_any = solids.iter().any(|solid| !solid.bodies.is_empty());
    if has_any && unit.is_none() {
        notes.push("The file states no unit of length, so neither does the PML.".to_owned());
    }
    let document = has_any.then(|| writer.finish(top.as_ref(), &notes));
    Ok(Conversion { document, solids, notes })
}
