//! A model on its item's page. That page is cached, so it holds no verdict: the picture comes by a
//! request of its own, and a script puts the model's page in its place.

use actix_web::HttpResponse;
use askama::Template;
use pdml_geometry::draw::Scene;
use pdml_toolkit::Focus;

use super::page::{address, alarm, label, viewpoint};
use super::{PAGE, PICTURE, Place, api, models_of};
use crate::web::assets;
use crate::web::request::Parameters;
use crate::web::tasks::{Shown, Task};
use crate::{Lookup, Problem, Visit};

/// Each is a call to its sites.
const MOST_MODELS_PICTURED: usize = 4;

#[derive(Template)]
#[template(path = "geometry/preview.html")]
pub(crate) struct Preview {
    models: Vec<Model>,
    assets: &'static str,
}

struct Model {
    place: Place,
    href: String,
    picture: Option<String>,
}

impl Preview {
    pub fn of_item(lookup: &Lookup, focus: &Focus) -> Option<Self> {
        let models = models_of(lookup, focus).into_iter().enumerate().map(|(at, it)| {
            let place = Place { site: it.site.to_string(), model: it.model.to_string() };
            let picture = (at < MOST_MODELS_PICTURED).then(|| address(PICTURE, &place, None));
            Model { href: address(PAGE, &place, None), picture, place }
        });
        Some(Self { models: models.collect(), assets: &assets::VERSION })
            .filter(|it| !it.models.is_empty())
    }
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let preview = shown.item.and_then(|_| Preview::of_item(shown.lookup, shown.focus));
    let href = preview.map(|preview| match &preview.models[..] {
        [only] => only.href.clone(),
        _ => format!("{}#geometry", shown.address.page()),
    });
    Vec::from_iter(href.map(|href| Task { title: "Geometry", href }))
}

/// It may be saved or shown alone, so it bears its own marking, and says what it lacks.
pub(super) async fn picture(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let (place, chosen) = (api::place(&parameters)?, viewpoint(&parameters)?);
    let followed = visit.design(&place.site, &place.model).await?;
    let marking = visit.federation().release().map(|it| it.marking);
    let svg = visit.work(move || {
        let scene = Scene::new(&followed.design, &followed.report);
        let owners = (scene.owners.len() > 1)
            .then(|| format!("Hatched: from {}", scene.owners[1..].join(", ")));
        let captions = [
            marking.filter(|it| !it.is_public()).map(|it| it.to_string()),
            (!followed.report.complete).then(|| "Incomplete".to_owned()),
            alarm(&followed.report),
            scene.is_empty().then(|| {
                if scene.is_too_large { "Too large to draw" } else { "Nothing to draw" }.to_owned()
            }),
            owners,
        ];
        let captions = captions.into_iter().flatten().collect::<Vec<_>>();
        let viewpoint = chosen.unwrap_or(scene.viewpoint);
        Ok(scene.captioned(viewpoint, &label(&place.name(), &scene), &captions))
    });
    Ok(HttpResponse::Ok().content_type("image/svg+xml").body(svg.await?))
}
