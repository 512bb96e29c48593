//! Effectivity that cannot be taken at its word. Whatever picks lines by it says so.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Display;

use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::Defined;
use pdml_toolkit::access::revisions::Approval;
use pdml_toolkit::access::structure::{Line, Range};
use pdml_toolkit::formula::is_same;

use super::Day;
use super::effectivity::{EndItem, dates, reversed};
use super::graph::Node;
use super::identity::Identity;
use super::lists;
use super::wording::some_of;

#[derive(Default)]
pub(super) struct Doubts {
    reversed: BTreeSet<String>,
    misfits: BTreeSet<String>,
    misdated: BTreeSet<String>,
    unreleased: BTreeSet<String>,
    meeting: BTreeSet<String>,
}

impl Doubts {
    /// `holder` is what the line is in.
    pub fn note_line(&mut self, line: &Line, holder: &dyn Display, end_item: EndItem) {
        self.reversed.extend(reversed(line).map(|range| format!("{range} in {holder}")));
        self.misfits.extend(end_item.misfits(line));
        dates(line).for_each(|date| self.note_date(date));
    }

    /// Of lines that are all taken. Many programs write as the end of a range what follows it.
    pub fn note_meetings<'a>(
        &mut self,
        lines: &(impl Iterator<Item = &'a Line> + Clone),
        holder: &dyn Display,
    ) {
        let place = |line: &'a Line| {
            let number = line.find_number.as_ref().or(line.held.number.as_ref());
            (&line.source, &line.list, number)
        };
        let kinds: [fn(&Line) -> &Range; 2] = [|it| &it.dates, |it| &it.serials];
        for range in kinds {
            let ending = lines.clone().filter(|it| range(it).first != range(it).last);
            let ends: HashSet<_> =
                ending.filter_map(|it| Some((place(it), range(it).last.as_ref()?))).collect();
            for line in lines.clone().take_while(|_| !ends.is_empty()) {
                if let Some((first, number)) =
                    range(line).first.as_ref().zip(line.held.number.as_ref())
                    && ends.contains(&(place(line), first))
                {
                    self.meeting.insert(format!("{number} in {holder} at {first}"));
                }
            }
        }
    }

    pub fn note_date(&mut self, date: &Text) {
        self.misdated.extend(date.parse::<Day>().is_err().then(|| date.to_string()));
    }

    /// Only its dates say when a revision is in effect, so its status may gainsay them.
    pub fn note_revision(&mut self, node: &Node, identity: Identity) {
        let Some(taken) = &node.configuration().revision else { return };
        for definition in lists::definitions(&node.thing, identity) {
            if let Defined::Variant { status: Some(status), .. } = &definition.content
                && definition.revision.as_ref().is_some_and(|own| is_same(own, taken))
                && Approval::of_status(status) == Approval::NotApproved
            {
                self.unreleased.insert(format!("{} revision {taken} ({status})", node.thing));
            }
        }
    }

    pub fn sentences(&self) -> Vec<String> {
        let kinds = [
            ("Ranges that end before they begin hold for no unit", &self.reversed),
            (
                "Lines may be wrongly taken or left out, since numbers of different forms are compared",
                &self.misfits,
            ),
            ("Dates that cannot be read exclude no line", &self.misdated),
            (
                "A range includes its end, so both lines count where one begins at another's end",
                &self.meeting,
            ),
            ("Revisions are taken that are not released", &self.unreleased),
        ];
        let met = kinds.into_iter().filter(|(_, cases)| !cases.is_empty());
        met.map(|(lead, cases)| format!("{lead}: {}.", some_of(cases))).collect()
    }
}
