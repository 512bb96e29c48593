//! A figure's pictures, with the hotspots that their source gives them. No position is guessed.

use std::collections::{BTreeSet, HashMap, HashSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::files::Offer;
use pdml_toolkit::access::manuals::{Hotspot, Illustration};
use pdml_toolkit::access::topics::DataKind;

use super::figure::{Choice, Figure};
use super::manual::Manual;
use super::places::{Spot, callout_key};
use crate::files::{self, Area, Plate, SiteFile, Wanted};
use crate::overview::line;
use crate::{Problem, Visit};

/// Each is fetched to be measured.
pub(super) const MOST_SHEETS: usize = 40;

#[derive(Default)]
pub(super) struct Sheets {
    pub plates: Vec<Plate>,
    /// Whether there are more than `MOST_SHEETS`.
    pub is_cut: bool,
}

/// Of files that differ only in their format, the first stands for the sheet.
pub(crate) fn distinct_sheets<'a>(offers: impl IntoIterator<Item = &'a Offer>) -> Vec<&'a Offer> {
    let mut seen = HashSet::new();
    let is_new = |offer: &&Offer| {
        let name =
            offer.name.rsplit_once('.').filter(|(_, ending)| ending.contains(char::is_alphabetic));
        seen.insert(name.map_or(offer.name.as_str(), |(stem, _)| stem).to_uppercase())
    };
    offers.into_iter().filter(is_new).collect()
}

impl Sheets {
    /// One site's: that of the list, unless the master or only another site has pictures.
    pub async fn of(
        visit: &Visit,
        manual: &Manual,
        figure: &Figure,
        choice: &Choice,
    ) -> Result<Self, Problem> {
        let own = manual.illustrations.iter().filter(|it| it.figure == figure.spot.figure);
        let own: Vec<&Illustration> = own.filter(|it| !it.sheets.is_empty()).collect();
        let site = own.iter().map(|it| &it.site).min_by_key(|site| {
            let is_chosen = choice.site.as_deref() == Some(site.as_str());
            let is_master = manual.is_master(DataKind::Documents, site);
            (!is_chosen, !is_master, figure.site.as_ref() != Some(site), *site)
        });
        let Some(site) = site else { return Ok(Self::default()) };
        let own: Vec<&Illustration> = own.iter().copied().filter(|it| it.site == *site).collect();
        let marking = own.iter().map(|it| it.marking).reduce(|one, other| one | other);
        let offers = distinct_sheets(own.iter().flat_map(|it| &it.sheets));

        let mut sheets = Self::default();
        'files: for offer in &offers {
            let stated = manual.hotspots.iter().filter(|it| {
                (&it.site, &it.figure) == (site, &figure.spot.figure)
                    && it.picture.as_ref().map_or(offers.len() == 1, |name| *name == offer.name)
            });
            let stated: Vec<&Hotspot> = stated.collect();
            let ids: BTreeSet<String> =
                stated.iter().filter_map(|it| it.object.clone().map(Into::into)).collect();
            let file = SiteFile::from(*offer);
            let mut wanted = Wanted { file, format: None, page: 1, objects: Some(ids) };
            loop {
                if sheets.plates.len() == MOST_SHEETS {
                    sheets.is_cut = true;
                    break 'files;
                }
                let mut plate = Plate::of(visit, &wanted).await?;
                let pages = plate.pages;
                // A record does not say which page of a file it means.
                if pages == 1 {
                    let sheet = (sheets.plates.len() + 1).to_string();
                    plate.place(spots(&plate, &stated, figure, choice, &sheet));
                }
                sheets.plates.push(plate);
                wanted.page += 1;
                if wanted.page > pages {
                    break;
                }
            }
        }
        let count = sheets.plates.len();
        for (at, plate) in (1..).zip(&mut sheets.plates) {
            let sheet = if count > 1 { format!(", sheet {at} of {count}") } else { String::new() };
            plate.label = format!("Figure {}{sheet}", figure.spot.figure);
            let caption = line().aside(marking.unwrap_or_default().to_string()).by(&[site]);
            plate.caption = caption.under(manual.grant(DataKind::Documents));
        }
        Ok(sheets)
    }

    pub fn has_hotspots(&self) -> bool {
        self.plates.iter().any(|plate| !plate.spots().is_empty())
    }
}

/// Those of the list's callouts. A record's word on an object comes before the object's own name.
fn spots(
    plate: &Plate,
    stated: &[&Hotspot],
    figure: &Figure,
    choice: &Choice,
    sheet: &str,
) -> Vec<files::Spot> {
    let Some(canvas) = &plate.canvas else { return Vec::new() };
    let found: Vec<(&str, Option<Area>)> = match &canvas.objects {
        None => (stated.iter())
            .map(|it| (it.callout.as_str(), it.coordinates.as_deref().and_then(area)))
            .collect(),
        Some(objects) => {
            let named: HashMap<&str, &str> = stated
                .iter()
                .filter_map(|it| Some((it.object.as_deref()?, &*it.callout)))
                .collect();
            let objects = objects
                .iter()
                .map(|it| (named.get(it.id.as_str()).copied().unwrap_or(&it.name), it.area()));
            objects.collect()
        }
    };
    let callouts: HashMap<&String, &Text> =
        figure.callouts.iter().map(|(key, it)| (key, it)).collect();
    let selected = figure.rows.iter().filter(|row| row.selected && row.item.is_some());
    let selected: HashSet<String> = selected.map(super::lines::Row::key).collect();
    let more = [&choice.kept()[..], &[("sheet", sheet)]].concat();
    let spot = |(name, area): (&str, Option<Area>)| {
        let key = callout_key(name);
        let callout = *callouts.get(&key).filter(|_| !name.is_empty())?;
        Some(files::Spot {
            callout: callout.to_string(),
            href: Spot { callout: Some(callout.clone()), ..figure.spot.clone() }.page(&more),
            area: area.filter(|area| canvas.holds(*area))?,
            is_selected: selected.contains(&key),
            key,
        })
    };
    found.into_iter().filter_map(spot).collect()
}

/// Around pairs of numbers.
fn area(coordinates: &str) -> Option<Area> {
    let numbers = coordinates.split([',', ';', ' ']).filter(|it| !it.is_empty());
    let number = |text: &str| text.parse::<f64>().ok().filter(|it| it.is_finite());
    let numbers: Vec<f64> = numbers.map(number).collect::<Option<_>>()?;
    let (pairs, []) = numbers.as_chunks() else { return None };
    Area::around(pairs.iter().map(|[x, y]| (*x, *y)))
}
