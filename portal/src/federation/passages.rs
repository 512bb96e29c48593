//! The passages that a search has found in files, less those of files that the reader may not have.

use std::collections::{BTreeSet, HashMap};

use pdml_toolkit::identifier::Key;
use pdml_toolkit::marking::Marking;
use pdml_toolkit::protocol::{Intent, MOST_KEYS, Passage, RecordsRequest, Wanted};

use super::records::MOST_RECORDS;
use super::{Failure, Federation, Site};

impl Federation {
    /// Those of the documents with these keys. As for the file itself, the reader must be allowed
    /// every record that offers it.
    pub(super) async fn readable(
        &self,
        site: &Site,
        passages: &[Passage],
        keys: &[Key],
    ) -> Result<Vec<Passage>, Failure> {
        let keys: BTreeSet<&Key> = keys.iter().collect();
        let own = passages.iter().filter(|it| it.keys.iter().any(|key| keys.contains(key)));
        let mut own: Vec<Passage> = own.cloned().collect();
        if !self.screens() {
            return Ok(own);
        }
        let offering: BTreeSet<&Key> = own.iter().flat_map(|it| &it.keys).collect();
        let wanted = |key: &Key| Wanted { key: key.clone(), intent: Some(Intent::Identify) };
        let wanted: Vec<Wanted> = offering.into_iter().map(wanted).collect();
        let mut markings: HashMap<String, Marking> = HashMap::new();
        for keys in wanted.chunks(MOST_KEYS) {
            let request = RecordsRequest { keys: keys.to_vec(), ..RecordsRequest::default() };
            let mut records = self.records(site, request, MOST_RECORDS);
            while let Some(mut page) = records.next_raw().await? {
                for gists in &mut page.gists {
                    gists.retain(|gist| !gist.files.is_empty());
                }
                self.mark_as_masters_do(site, &mut page).await?;
                for gist in page.gists.iter().flatten() {
                    for file in &gist.files {
                        *markings.entry(file.to_string()).or_default() |= gist.marking;
                    }
                }
            }
        }
        own.retain(|passage| {
            let marking = markings.get(&passage.file).filter(|it| self.clearance.admits(**it));
            marking.inspect(|marking| self.note_site(site, **marking)).is_some()
        });
        Ok(own)
    }
}
