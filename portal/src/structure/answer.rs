//! What a site's answer says of structure, taken from it page by page.

use pdml_toolkit::access::structure::Structures;
use pdml_toolkit::protocol::RecordsRequest;
use pdml_toolkit::{Document, Views};

use crate::federation::{Failure, Federation, LIGHT_BYTES, Paging, Site};

/// All the pages of one answer.
#[derive(Default)]
pub(super) struct Pages {
    pub structures: Vec<Structures>,
    /// Kept only on request, since they are large.
    pub documents: Vec<Document>,
    pub paging: Paging,
}

impl Federation {
    /// Stops after the page that reaches `most_records`.
    pub(super) async fn pages(
        &self,
        site: &Site,
        request: RecordsRequest,
        most_records: usize,
        keeps_documents: bool,
    ) -> Result<Pages, Failure> {
        let (mut records, mut pages) =
            (self.records(site, request, most_records), Pages::default());
        while let Some(page) = records.next().await? {
            let (views, name, is_light) =
                (self.views.clone(), site.name.clone(), page.bytes <= LIGHT_BYTES);
            let reading = move || {
                let structures = read(&page.documents, &name, &views);
                (structures, if keeps_documents { page.documents } else { Vec::new() })
            };
            let (mut structures, mut documents) = if is_light {
                reading()
            } else {
                tokio::task::spawn_blocking(reading).await.map_err(Failure::unreadable)?
            };
            pages.structures.append(&mut structures);
            pages.documents.append(&mut documents);
        }
        Ok(Pages { paging: records.paging, ..pages })
    }
}

fn read(documents: &[Document], site: &str, views: &Views) -> Vec<Structures> {
    documents.iter().map(|document| Structures::of_answer(views, site, document)).collect()
}
