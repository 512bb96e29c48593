//! The findings as rows, and as tables for a reader.

use std::collections::BTreeMap;

use pdml_toolkit::Text;

use super::super::blocks::{Namer, item, table, text};
use super::super::goods::{label, number};
use super::super::rows::{Rows, joined, shown};
use super::super::tree::Natural;
use super::super::write::Cover;
use super::{Differences, Finding, Ground, Kind};
use crate::changes::CASE_PAGE;
use crate::federation::Release;
use crate::overview::{Line, Table, capitalised, counted, line};
use crate::structure::Caller;
use crate::web::links::Address;

/// What a parameter gives, and how a command takes it.
fn term(parameter: &str) -> (&'static str, &'static str) {
    match parameter {
        "lot" => ("lot", "--lot N"),
        "usable_on" => ("usable-on code", "--usable-on CODE"),
        "serial" => ("serial", "--end-item N"),
        _ => ("order", "--set NAME=VALUE"),
    }
}

impl Ground {
    /// Such as `variance RFV-7 is not yet approved`.
    pub fn in_words(&self) -> String {
        let number = self.document.as_ref().map(|document| document.number.as_str());
        [Some(self.kind), number, self.doubt].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn line(&self) -> Line {
        let lead = line().text(capitalised(self.kind));
        let named = self.document.iter().fold(lead, |lead, document| {
            lead.number_link(&document.number, Address::of_document(document).at(CASE_PAGE, []))
        });
        let title = self.title.as_deref().filter(|_| self.doubt.is_none());
        named
            .text(self.doubt.unwrap_or_default())
            .aside(title.unwrap_or_default())
            .by(&[&self.site])
    }
}

impl Finding {
    /// `yes` or `no`, for a difference.
    pub fn covered(&self) -> Option<&'static str> {
        self.kind.is_difference().then(|| if self.is_uncovered() { "no" } else { "yes" })
    }

    /// What comes near to covering it, and what leaves it in doubt.
    pub fn note(&self) -> Option<Text> {
        let near = self.grounds.iter().filter(|it| it.doubt.is_some()).map(Ground::in_words);
        joined(near.chain(self.doubts()))
    }

    fn doubts(&self) -> impl Iterator<Item = String> {
        let terms =
            self.waits_for.iter().map(|it| format!("the design depends on the {}", term(it).0));
        terms.chain(self.remarks.iter().cloned())
    }
}

impl Differences {
    pub fn cover(&self, release: Option<Release>, caller: Caller) -> Cover<'_> {
        let choices =
            self.undecided.iter().filter(|_| caller != Caller::Page).map(|(part, options)| {
                let advice: Vec<String> =
                    options.iter().map(|it| caller.option("prefer", &it.1)).collect();
                format!(
                    "The design of {part} waits for a choice, and the first list is taken: {}",
                    advice.join(" or ")
                )
            });
        let warnings = choices.chain(self.warnings.iter().cloned()).collect();
        Cover { lacks: self.lacks(), warnings, ..self.dossier.cover(release) }
    }

    /// How many differences there are, and how many of them nothing covers.
    pub fn counts(&self) -> (usize, usize) {
        let all = self.findings.iter().filter(|it| it.kind.is_difference());
        (all.clone().count(), all.filter(|it| it.is_uncovered()).count())
    }

    pub fn unclear(&self) -> usize {
        self.findings.iter().filter(|it| it.kind == Kind::Unclear).count()
    }

    /// A sentence for each thing that the design needs to be told.
    pub fn remarks(&self, caller: Caller) -> impl Iterator<Item = String> {
        self.needs().into_iter().map(move |parameter| {
            let (noun, option) = term(parameter);
            let way = match caller {
                Caller::Command => format!("with {option}"),
                Caller::Api => format!("as {parameter}="),
                Caller::Page => "above".to_owned(),
            };
            format!("The design depends on the end item's {noun}. Give it {way}.")
        })
    }

    pub fn verdict(&self) -> String {
        let (day, so_far) =
            (self.dossier.day, if self.faults().is_empty() { "" } else { ", as far as is known" });
        let compared = self.findings.iter().filter(|it| it.kind <= Kind::Unclear).count();
        let unclear = Some(self.unclear()).filter(|count| *count > 0);
        let unclear = unclear.map(|count| format!(" Unclear: {count}.")).unwrap_or_default();
        match self.counts() {
            _ if compared == 0 && !self.unresolved.is_empty() => {
                "Nothing is compared until its design is settled.".to_owned()
            }
            _ if compared == 0 && !self.has_design => {
                format!("There is nothing to compare{so_far}: no site has a list for its part.")
            }
            _ if compared == 0 => {
                format!("There is nothing to compare{so_far}: none of its parts is tracked.")
            }
            (0, _) if !unclear.is_empty() => {
                format!("On {day}, no difference is certain.{unclear}")
            }
            (0, _) => format!("On {day}, no difference was found in the tracked parts{so_far}."),
            (all, uncovered) => format!(
                "On {day} it has {}{so_far}. Not covered: {uncovered}.{unclear}",
                counted(all, "difference")
            ),
        }
    }

    pub fn rows(&self) -> Rows {
        #[rustfmt::skip]
        const HEADERS: [&str; 16] = [
            "finding", "covered", "in_part", "in_serial", "designed_part", "designed_cage",
            "designed_quantity", "built_part", "built_cage", "built_quantity", "serials", "lots", "name",
            "cover", "document", "note",
        ];
        let (fleet, day) = (self.dossier.fleet(), Some(self.dossier.day));
        let rows = self.findings.iter().map(|it| {
            let (holder, built) = (
                fleet.goods_on(it.holder, day),
                it.stays.iter().map(|at| fleet.goods_of(*at, day)),
            );
            let mut numbers: Vec<&Text> = built.clone().filter_map(number).collect();
            numbers.dedup();
            let built_name =
                || fleet.name(built.clone().next()?, fleet.stays[it.stays[0]].unit).cloned();
            [
                shown(it.kind.word()),
                it.covered().and_then(shown),
                number(holder).cloned(),
                holder.serial.clone(),
                it.designed.as_ref().and_then(number).cloned(),
                it.designed.as_ref().and_then(|part| part.cage.clone()),
                it.designed_quantity.as_ref().and_then(shown),
                joined(numbers),
                built.clone().find_map(|goods| goods.cage.clone()),
                it.built_quantity.as_ref().and_then(shown),
                joined(built.clone().filter_map(|goods| goods.serial.as_ref())),
                joined(it.stays.iter().filter_map(|at| fleet.lot_in(*at))),
                it.designed_name.clone().or_else(built_name),
                it.cover().and_then(|ground| shown(ground.kind)),
                it.cover().and_then(|ground| Some(ground.document.as_ref()?.number.clone())),
                it.note(),
            ]
        });
        Rows::new(HEADERS, rows)
    }

    /// The differences that nothing covers, and then the other findings.
    pub fn tables(&self, namer: Namer, most: usize) -> (Option<Table>, Vec<Table>) {
        let those = |test: fn(&Finding) -> bool| {
            self.findings.iter().filter(move |it| test(it)).map(move |it| self.cells(it, namer))
        };
        let columns = |last| ["Difference", "In", "Designed", "Built", last];
        let covered = those(|it| it.kind.is_difference() && !it.is_uncovered());
        let same = those(|it| it.kind == Kind::Same).map(|[_, rest @ ..]| rest);
        let unclear = those(|it| it.kind == Kind::Unclear).map(|[_, rest @ ..]| rest);
        let unchecked = those(|it| it.kind == Kind::NotCompared)
            .map(|[_, holder, _, built, _]| [holder, built]);
        let others = [
            table("Unclear", ["In", "Designed", "Built", "Why"], most, unclear),
            table("Covered", columns("Covered by"), most, covered),
            table("As designed", ["In", "Designed", "Built", "Note"], most, same),
            table("Not compared", ["In", "Built"], most, unchecked),
            self.untracked(most),
        ];
        (
            table("Not covered", columns("Note"), most, those(Finding::is_uncovered)),
            others.into_iter().flatten().collect(),
        )
    }

    fn cells(&self, finding: &Finding, namer: Namer) -> [Vec<Line>; 5] {
        let (fleet, day) = (namer.fleet, Some(self.dossier.day));
        let times =
            |count: &Option<String>| count.as_ref().map(|it| format!("× {it}")).unwrap_or_default();
        let designed = finding.designed.iter().map(|part| {
            let name = finding.designed_name.as_deref().unwrap_or_default();
            item(line(), part).text(times(&finding.designed_quantity)).aside(name)
        });
        let built = finding.stays.iter().map(|&at| {
            let stay = &fleet.stays[at];
            let count =
                stay.record.quantity.as_ref().filter(|_| stay.unit.is_none()).map(Text::to_string);
            let goods = fleet.goods_of(at, day);
            let name = fleet.name(goods, stay.unit).filter(|_| finding.designed.is_none());
            namer
                .goods(line(), goods, fleet.lot_in(at))
                .text(times(&count))
                .aside(name.map_or("", Text::as_str))
        });
        let sum = match (finding.kind, &finding.built_quantity) {
            (Kind::Missing | Kind::Unclear, _) if finding.stays.is_empty() => {
                line().aside("none recorded")
            }
            (Kind::OtherQuantity, Some(count)) => line().text(format!("{count} in all")),
            _ => line(),
        };
        [
            vec![line().text(capitalised(&finding.kind.word().replace('_', " ")))],
            vec![namer.goods(line(), fleet.goods_on(finding.holder, day), None)],
            designed.collect(),
            built.chain([sum]).collect(),
            (finding.grounds.iter().map(Ground::line))
                .chain(finding.doubts().map(|it| line().aside(it)))
                .collect(),
        ]
    }

    /// Each part once, whichever units call for it.
    fn untracked(&self, most: usize) -> Option<Table> {
        let findings = self.findings.iter().filter(|it| it.kind == Kind::NotTracked);
        let parts =
            findings.filter_map(|it| Some((it.designed.as_ref()?, it.designed_name.as_ref())));
        let parts: BTreeMap<_, _> = parts.map(|it| (Natural(label(it.0)), it)).collect();
        let rows = parts.into_values().map(|(part, name)| {
            [vec![item(line(), part).issuer(part.cage.as_deref())], vec![text(name)]]
        });
        let mut table = table("Not tracked", ["Part", "Name"], most, rows)?;
        let note = "These are not tracked by serial or lot. They have no as-built record, and are not counted as missing.";
        table.note =
            Some([note.to_owned()].into_iter().chain(table.note).collect::<Vec<_>>().join(" "));
        Some(table)
    }
}
