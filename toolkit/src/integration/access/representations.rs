//! What a version's files are: primary or made from that, its own or shared with its parent.

use std::collections::BTreeMap;

use super::lineage::TreeFault;
use super::revisions::{Revision, RevisionCopy, Sheet, SheetFile};
use crate::Text;

/// In all the versions of a document. Each version holds every sheet that it shares.
const MOST_SHARED_FILES: usize = 200_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Representation {
    /// The file that is edited.
    Primary,
    /// One that is made from it, such as a PDF.
    Rendition,
}

impl Representation {
    pub fn of_word(word: &str) -> Option<Self> {
        let word = word.to_lowercase();
        let starts = |some: &str| some.split(' ').any(|start| word.starts_with(start));
        if starts("primary native master source original editable") {
            Some(Self::Primary)
        } else {
            starts("secondary rendition derived view copy pdf").then_some(Self::Rendition)
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Primary => "primary",
            Self::Rendition => "rendition",
        }
    }
}

/// Whether the value of `stale` or `dropped` sets it. A word that is not understood does.
pub(super) fn is_set(value: &str) -> bool {
    const CLEAR: [&str; 9] =
        ["no", "n", "false", "0", "-", "n/a", "current", "fresh", "up to date"];
    !CLEAR.iter().any(|word| word.eq_ignore_ascii_case(value.trim()))
}

/// By the day, and by the time too where both have one in the same zone.
fn is_before(one: &str, other: &str) -> bool {
    let moment = |text: &str| {
        let is_iso = |day: &&str| day.split('-').map(str::len).eq([4, 2, 2]);
        let rest = text.get(11..).unwrap_or_default();
        let (time, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
        Some([text.get(..10).filter(is_iso)?, time, zone].map(str::to_owned))
    };
    moment(one).zip(moment(other)).is_some_and(|([day, time, zone], later)| {
        day < later[0] || day == later[0] && zone == later[2] && !time.is_empty() && time < later[1]
    })
}

fn last_check_in<'a>(files: impl Iterator<Item = &'a SheetFile>) -> Option<Text> {
    let primaries = files.filter(|it| it.representation == Some(Representation::Primary));
    primaries.filter_map(|it| it.date.clone()).max()
}

impl SheetFile {
    pub fn is_stale(&self) -> bool {
        self.stale == Some(true)
    }
}

impl RevisionCopy {
    /// A check-in outdates every earlier rendition of its sheet, and of the whole.
    pub(super) fn find_stale_files(&mut self) {
        let of_whole = last_check_in(self.files().map(|(_, file)| file));
        for sheet in &mut self.sheets {
            let own = last_check_in(sheet.files.iter());
            let checked_in = if sheet.number.is_some() { own } else { of_whole.clone() };
            let Some(checked_in) = checked_in else { continue };
            for file in &mut sheet.files {
                if file.representation != Some(Representation::Primary) && file.stale.is_none() {
                    file.stale = file.date.as_ref().map(|made| is_before(made, &checked_in));
                }
            }
        }
    }

    /// Takes from its parent the sheets that it has not edited, and keeps the dropped ones aside,
    /// since a child may add them again.
    fn share(&mut self, parent: &Self, parent_name: &Text) {
        let own = std::mem::take(&mut self.sheets).into_iter();
        let mut own: BTreeMap<_, Sheet> = own.map(|it| (it.number.clone(), it)).collect();
        // A file of the whole version leaves nothing to share.
        let theirs = parent.sheets.iter().chain(&parent.dropped).filter(|it| it.number.is_some());
        let is_whole = own.contains_key(&None) && own.len() == 1;
        for sheet in theirs.filter(|_| !is_whole) {
            let origin = sheet.shared_with.clone().unwrap_or_else(|| parent_name.clone());
            let shared = Sheet { shared_with: Some(origin.clone()), ..sheet.clone() };
            let taken = match own.remove(&sheet.number) {
                None => shared,
                Some(listed) if listed.is_edited(sheet, &origin) => {
                    Sheet { title: listed.title.or(shared.title), ..listed }
                }
                Some(Sheet { title, is_dropped, .. }) => {
                    Sheet { title: title.or(shared.title), is_dropped, ..shared }
                }
            };
            own.insert(taken.number.clone(), taken);
        }
        self.sheets = own.into_values().collect();
        self.sort_sheets();
    }
}

impl Sheet {
    /// Whether it has content of its own, even if its site offers none.
    fn is_edited(&self, earlier: &Self, origin: &str) -> bool {
        let is_same = |own: &Text| {
            let mut names = earlier.revision.as_deref().into_iter().chain([origin]);
            names.any(|name| own.eq_ignore_ascii_case(name))
        };
        self.has_own_file || !self.revision.as_ref().is_none_or(is_same)
    }
}

/// `versions` are in the order of their places, so a parent has its sheets before its children do.
pub(super) fn share_sheets(versions: &mut [Revision]) {
    let mut shared = 0;
    for at in 0..versions.len() {
        let (earlier, later) = versions.split_at_mut(at);
        let version = &mut later[0];
        let (parent, label) = (version.parent.and_then(|it| earlier.get(it)), version.label());
        for copy in &mut version.copies {
            let held = parent.and_then(|it| Some((it.at(&copy.site)?, it.label())));
            if let Some((theirs, name)) = held.filter(|_| !copy.parents.is_empty()) {
                let sheets = theirs.sheets.iter().chain(&theirs.dropped);
                shared += sheets.map(|it| it.files.len().max(1)).sum::<usize>();
                if shared <= MOST_SHARED_FILES {
                    copy.share(theirs, &name);
                } else {
                    version.faults.push(TreeFault::TooMuchShared(label.clone(), name));
                }
            }
            copy.dropped = copy.sheets.extract_if(.., |it| it.is_dropped).collect();
        }
    }
}
