//! The Integration Schema, laid out for quick use.

use crate::Faults;
use crate::binding::{Binding, Style};
use crate::express::{EntityId, Schema, Type};
use crate::mapping::Patterns;

/// The entities in which an integration records who stated what.
pub(crate) const SOURCE_RECORD: &str = "source_record";
pub(crate) const STATED_VALUE: &str = "stated_value";

#[derive(Debug)]
pub(crate) struct Model {
    pub binding: Binding,
    pub patterns: Patterns,
    layouts: Vec<Layout>,
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// The name of its outermost entity.
    pub kind: String,
    /// The entity's supertypes, outermost first, and then the entity.
    pub lineage: Vec<EntityId>,
    /// Its attributes in that order, so that a position means the same in every subtype.
    pub slots: Vec<SlotLayout>,
    /// The positions of its UNIQUE attributes. Empty for a statement.
    pub key: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct SlotLayout {
    pub name: String,
    pub required: bool,
    pub many: bool,
    pub holds: Holds,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    Text,
    Entity(EntityId),
    Anything,
}

impl Model {
    pub fn new(schema: &str, patterns: &str) -> Result<Self, Faults> {
        let binding = Binding::new(Schema::parse(schema)?, Style::Qualified)?;
        let schema = binding.schema();
        let layouts =
            (0..schema.entities.len()).map(|id| Layout::new(schema, EntityId(id))).collect();
        Ok(Self { binding, patterns: Patterns::parse(patterns)?, layouts })
    }

    #[inline]
    pub fn layout(&self, entity: EntityId) -> &Layout {
        &self.layouts[entity.0]
    }

    pub fn name(&self, entity: EntityId) -> &str {
        &self.binding.schema().entity(entity).name
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.binding.schema().entities.iter().map(|entity| entity.name.as_str())
    }

    /// The entity of that name, unless it is one that only integration makes.
    pub fn mappable(&self, name: &str) -> Option<EntityId> {
        self.binding.schema().entity_named(name).filter(|id| self.is_mappable(*id))
    }

    pub fn is_mappable(&self, entity: EntityId) -> bool {
        ![SOURCE_RECORD, STATED_VALUE].contains(&self.name(entity))
    }

    /// An entity that our own code names.
    pub fn entity(&self, name: &str) -> EntityId {
        let entity = self.binding.schema().entity_named(name);
        debug_assert!(entity.is_some(), "the Integration Schema has no {name}");
        entity.unwrap_or(EntityId(0))
    }

    #[inline]
    pub fn is_a(&self, entity: EntityId, kind: EntityId) -> bool {
        entity == kind || self.layout(entity).lineage.contains(&kind)
    }

    pub fn fits(&self, entity: EntityId, holds: Holds) -> bool {
        match holds {
            Holds::Text => false,
            Holds::Entity(kind) => self.is_a(entity, kind),
            Holds::Anything => true,
        }
    }
}

impl SlotLayout {
    pub fn is_one_text(&self) -> bool {
        self.holds == Holds::Text && !self.many
    }
}

impl Layout {
    /// The Integration Schema has single inheritance, and UNIQUE rules on outermost entities only.
    fn new(schema: &Schema, entity: EntityId) -> Self {
        let mut lineage: Vec<EntityId> = std::iter::successors(Some(entity), |id| {
            schema.entity(*id).supertypes.first().copied()
        })
        .collect();
        lineage.reverse();
        let slots = lineage.iter().flat_map(|id| &schema.entity(*id).attributes).map(|attribute| {
            let (many, member) = match &attribute.domain {
                Type::Aggregate(aggregate) => (true, &aggregate.member),
                domain => (false, domain),
            };
            let holds = match member {
                Type::Entity(entity) => Holds::Entity(*entity),
                Type::Defined(_) => Holds::Anything,
                Type::Simple(_) | Type::Aggregate(_) => Holds::Text,
            };
            SlotLayout { name: attribute.name.clone(), required: !attribute.optional, many, holds }
        });
        let slots = slots.collect();
        let key =
            schema.entity(lineage[0]).unique.iter().take(1).flatten().map(|(_, at)| *at).collect();
        Self { kind: schema.entity(lineage[0]).name.clone(), lineage, slots, key }
    }

    pub fn root(&self) -> EntityId {
        self.lineage[0]
    }

    #[inline]
    pub fn slot_named(&self, name: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.name == name)
    }
}
