//! Finds the records and fields that `site.toml` names. A name that fits none is an error.

use pdml_toolkit::express::{EntityId, Schema, Simple, Type, Underlying, did_you_mean};
use pdml_toolkit::{View, Views, protocol};

/// A price is a record in one view, and a field in another.
const PRICES: [&str; 5] = [
    "stock-item.price",
    "dip3.asset.unit_cost",
    "dip3.asset.currency",
    "eia836-change-proposal.change_proposal.estimated_cost",
    "eia836-change-proposal.change_proposal.currency",
];

/// A kind of record, or one of its fields.
#[derive(Clone)]
pub struct Target {
    pub view: String,
    pub entity: EntityId,
    pub field: Option<usize>,
    /// Such as `dip3.asset.holder`.
    pub path: String,
    is_marking: bool,
    /// Whether a record that lacks it is no valid record.
    pub is_essential: bool,
}

pub struct Names(Vec<Target>);

impl Names {
    pub fn of(views: &Views) -> Self {
        Self(views.all().flat_map(|view| targets(view)).collect())
    }

    /// `name` is the end of a path: `holder`, `asset.holder` or `dip3.asset.holder`.
    pub fn find(&self, name: &str, is_field: bool) -> Result<Vec<Target>, String> {
        let wanted = name.trim().to_lowercase();
        if matches!(wanted.as_str(), "price" | "prices") {
            let prices = self.0.iter().filter(|target| PRICES.contains(&target.path.as_str()));
            return Ok(prices.cloned().collect());
        }
        let of_kind = |is_field| self.0.iter().filter(move |it| it.field.is_some() == is_field);
        let fits = |it: &&Target| it.endings().any(|end| end.eq_ignore_ascii_case(&wanted));
        let found: Vec<Target> = of_kind(is_field).filter(fits).cloned().collect();
        if found.iter().any(|target| target.is_marking) {
            return Err(format!(
                "{name:?} holds the marking, which a record cannot be served without"
            ));
        }
        let [own, other] = if is_field { ["field", "record"] } else { ["record", "field"] };
        if !found.is_empty() {
            Ok(found)
        } else if of_kind(!is_field).any(|target| fits(&target)) {
            Err(format!("{name:?} is no {own}, but a {other}. Name it under `{other}s`"))
        } else {
            let near =
                did_you_mean(&wanted, of_kind(is_field).flat_map(Target::endings).chain(["price"]));
            let hint = if near.is_empty() { ". `pdml views VIEW` lists them" } else { &near };
            Err(format!("no view has the {own} {name:?}{hint}"))
        }
    }
}

impl Target {
    fn endings(&self) -> impl Iterator<Item = &str> {
        let shorter = self.path.match_indices('.').map(|(at, _)| &self.path[at + 1..]);
        std::iter::once(self.path.as_str()).chain(shorter)
    }
}

fn targets(view: &View) -> Vec<Target> {
    let (binding, mut targets) = (view.binding(), Vec::new());
    let schema = binding.schema();
    for (id, entity) in schema.entities.iter().enumerate() {
        let whole = Target {
            view: view.name().to_owned(),
            entity: EntityId(id),
            field: None,
            path: format!("{}.{}", view.name(), entity.name),
            is_marking: false,
            is_essential: true,
        };
        targets.extend(entity.attributes.iter().enumerate().map(|(at, field)| Target {
            field: Some(at),
            path: format!("{}.{}", whole.path, field.name),
            is_marking: protocol::marking_field(view, whole.entity) == Some(at),
            is_essential: !field.optional && !is_text(schema, &field.domain),
            ..whole.clone()
        }));
        targets.push(whole);
    }
    targets
}

/// Text that is unknown has an empty element, which no other type may have.
fn is_text(schema: &Schema, domain: &Type) -> bool {
    match domain {
        Type::Defined(id) => {
            matches!(&schema.defined(*id).underlying, Underlying::Type(it) if is_text(schema, it))
        }
        other => *other == Type::Simple(Simple::String),
    }
}
