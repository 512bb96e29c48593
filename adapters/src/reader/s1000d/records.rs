//! Turns a module's figure and items into tech-order-4 records.

use pdml_toolkit::protocol::location_of;

use super::catalog::Catalog;
use super::module::Module;
use super::part::Part;
use super::pictures::Pictures;
use crate::reader::error::quoted;
use crate::reader::step::marking::Marking;
use crate::reader::{Draft, Field, ReadError, Run};

const VIEW: &str = "tech-order-4";

/// `parts` are those of the catalog's items, completed from the repositories.
pub(super) fn items(
    module: &Module,
    catalog: &Catalog,
    parts: &[Part],
    run: &mut Run,
) -> Result<(), ReadError> {
    let manual = ("technical_order_number", module.code.as_str());
    for (position, (item, part)) in catalog.items.iter().zip(parts).enumerate() {
        let ident =
            [manual, ("part_number", &part.number), ("CAGE", &part.cage), ("nsn", &part.nsn)];
        let draft = |record, fields: &[_]| Draft::of(VIEW, record, &[&ident, fields].concat());
        let mut marking = module.marking.and(&part.marking);
        let fields = [("nomenclature", part.name.as_str()), ("Issue_date", &module.date)];
        marking.record(draft("ipb", &fields), run)?;

        let mut holders = Vec::new();
        for holder in item.holders.iter().map(|&holder| &parts[holder]) {
            let fields = [
                ("part_number", &holder.number),
                ("CAGE", &holder.cage),
                ("nomenclature", &holder.name),
            ];
            let related = fields.map(|(name, value)| (name, value.clone())).to_vec();
            if !holder.number.is_empty() && !holders.contains(&related) {
                holders.push(related);
            }
            marking.add(&holder.marking);
        }
        let words = [&part.name, &item.location].into_iter().filter(|words| !words.is_empty());
        let description = words.map(String::as_str).collect::<Vec<_>>().join(", ");
        let (depth, line) = (item.depth.to_string(), (position + 1).to_string());
        let fields = [
            ("figure_index", catalog.figure.as_str()),
            ("assembly_index_number", &item.callout),
            ("units", &item.quantity),
            ("unit_of_measure", &part.unit),
            ("use_on_code", &item.usable_on),
            ("description", &description),
            ("indenture", &depth),
            ("smr_code", &item.smr),
            ("line", &line),
        ];
        marking
            .record(draft("figure", &fields).with("next_higher", Field::Records(holders)), run)?;
    }
    for (code, words) in catalog.applicability.iter().filter(|(_, words)| !words.is_empty()) {
        let fields = [manual, ("code", code), ("definition", words)];
        module.marking.record(Draft::of(VIEW, "use_on_code", &fields), run)?;
    }
    Ok(())
}

/// Gives the files that it offers: each sheet as a browser shows it, and then the other formats.
pub(super) fn illustration<'a>(
    module: &Module,
    catalog: &Catalog,
    pictures: &Pictures<'a>,
    run: &mut Run,
) -> Result<Vec<&'a str>, ReadError> {
    let (mut files, mut others, mut placed) = (Vec::new(), Vec::new(), Vec::new());
    for (number, declared) in &catalog.sheets {
        let sheet = pictures.of(number, declared.as_deref(), &module.place.file);
        if sheet.shown.is_none() && sheet.others.is_empty() {
            let cause = format!(
                "the picture {} is not in the source. Put it beside the module, and give the \
                 folder as the source",
                quoted(number)
            );
            run.report.warn(module.place.clone(), cause);
        }
        let hotspots = catalog.hotspots.iter().filter(|hotspot| hotspot.picture == *number);
        for file in sheet.shown.iter().chain(&sheet.others) {
            placed.extend(hotspots.clone().map(|hotspot| (location_of(file), hotspot)));
        }
        files.extend(sheet.shown);
        others.extend(sheet.others);
    }
    files.append(&mut others);
    let mut marking = module.marking.and(&catalog.figure_marking);
    for own in files.iter().map(|file| Marking::of_file(file, run)) {
        if !own.to_string().is_empty() {
            marking.add(&own);
        }
    }
    let fields = [
        ("technical_order_number", module.code.as_str()),
        ("figure_index", &catalog.figure),
        ("title", &catalog.title),
    ];
    let images = Field::List(files.iter().map(|file| location_of(file)).collect());
    marking.record(Draft::of(VIEW, "illustration", &fields).with("image", images), run)?;
    for (image, hotspot) in placed {
        let place = [
            ("assembly_index_number", hotspot.callout.as_str()),
            ("picture", &image),
            ("coordinates", &hotspot.coordinates),
            ("object_id", &hotspot.object),
        ];
        marking.record(Draft::of(VIEW, "hotspot", &[&fields[..2], &place].concat()), run)?;
    }
    Ok(files)
}
