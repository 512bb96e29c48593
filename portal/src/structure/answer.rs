//! What a site's answer says of structure, taken from it page by page.

use pdml_toolkit::access::stand_ins::StandIn;
use pdml_toolkit::access::structure::Structures;
use pdml_toolkit::protocol::RecordsRequest;
use pdml_toolkit::{Document, Integration, Views};

use crate::federation::{Failure, Federation, LIGHT_BYTES, Paging, Site};

/// All the pages of one answer.
#[derive(Default)]
pub(super) struct Pages {
    pub structures: Vec<(Structures, Vec<StandIn>)>,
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
            let reading =
                move || read(&page.documents, &name, &views).map(|it| (it, page.documents));
            let (mut structures, documents) = if is_light {
                reading()?
            } else {
                tokio::task::spawn_blocking(reading).await.map_err(Failure::unreadable)??
            };
            pages.structures.append(&mut structures);
            if keeps_documents {
                pages.documents.extend(documents);
            }
        }
        Ok(Pages { paging: records.paging, ..pages })
    }
}

/// Each document is integrated alone, so that equal lines in two of them stay two lines.
fn read(
    documents: &[Document],
    site: &str,
    views: &Views,
) -> Result<Vec<(Structures, Vec<StandIn>)>, Failure> {
    let structures = documents.iter().filter(|it| it.record_count() > 0).map(|document| {
        let mut integration = Integration::new(views);
        integration.add_answer(site, document).map_err(Failure::unreadable)?;
        Ok((integration.structures(), integration.stand_ins()))
    });
    structures.collect()
}
