//! A view record laid flat: one cell for each field, however deep it is embedded.

use crate::Fault;
use crate::binding::{Record, Value};
use crate::express::{EntityId, Schema, Simple, Type, Underlying};

/// More than any real record has, and few enough that embedding cannot grow without end.
const MOST_CELLS: usize = 1_000;

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Scalar(usize),
    List(ListShape),
    /// An entity's fields, each with whether a valid record must give it a value.
    Record(EntityId, Vec<(Shape, bool)>),
}

/// The list as a whole has a cell; the cells of `member` hold one member at a time.
#[derive(Debug, Clone)]
pub(super) struct ListShape {
    pub cell: usize,
    pub member: Box<Shape>,
    /// Members are not to be repeated.
    pub distinct: bool,
}

#[derive(Debug)]
pub(super) struct Cell {
    /// As a mapping names it, without the `$`. A list and its simple members share a path.
    pub path: String,
    /// The cell of the list that this is, or is in, a member of.
    pub within: Option<usize>,
    pub list: Option<ListShape>,
    /// The type of a value that cannot be just any text.
    pub restricted: Option<Type>,
}

struct Builder<'a> {
    schema: &'a Schema,
    cells: Vec<Cell>,
    enclosing: Vec<EntityId>,
}

impl Shape {
    pub fn of(schema: &Schema, record: EntityId) -> Result<(Self, Vec<Cell>), Fault> {
        let mut builder = Builder { schema, cells: Vec::new(), enclosing: Vec::new() };
        let shape = builder.shape(&Type::Entity(record), "", None)?;
        Ok((shape, builder.cells))
    }

    pub fn clear(&self, cells: &mut [Value]) {
        match self {
            Self::Scalar(cell) | Self::List(ListShape { cell, .. }) => cells[*cell] = Value::Absent,
            Self::Record(_, fields) => fields.iter().for_each(|(field, _)| field.clear(cells)),
        }
    }

    /// The value that the cells make up.
    pub fn build(&self, cells: &[Value]) -> Value {
        match self {
            Self::Scalar(cell) | Self::List(ListShape { cell, .. }) => cells[*cell].clone(),
            Self::Record(..) => self
                .build_record(cells)
                .filter(|record| !record.values.iter().all(Value::is_absent))
                .map_or(Value::Absent, |record| Value::Record(Box::new(record))),
        }
    }

    /// `None` if the record would not be valid for want of a value.
    pub fn build_record(&self, cells: &[Value]) -> Option<Record> {
        let Self::Record(entity, fields) = self else { return None };
        let mut values = Vec::with_capacity(fields.len());
        for (field, essential) in fields {
            let value = match field {
                Self::Scalar(cell) if cells[*cell].is_absent() => Value::Absent,
                _ => field.build(cells),
            };
            if *essential && value.is_absent() {
                return None;
            }
            values.push(value);
        }
        Some(Record { entity: *entity, id: None, values, subtypes: Vec::new() })
    }

    /// The cell of one of a record's own fields, unless that is an embedded record.
    pub fn cell_of(&self, field: usize) -> Option<usize> {
        let Self::Record(_, fields) = self else { return None };
        match fields.get(field)? {
            (Self::Scalar(cell) | Self::List(ListShape { cell, .. }), _) => Some(*cell),
            (Self::Record(..), _) => None,
        }
    }
}

impl Builder<'_> {
    fn shape(&mut self, domain: &Type, path: &str, within: Option<usize>) -> Result<Shape, Fault> {
        let domain = beneath(self.schema, domain);
        if let Type::Entity(entity) = domain {
            return self.record(*entity, path, within);
        }
        let cell = self.cells.len();
        let restricted =
            Some(domain.clone()).filter(|domain| *domain != Type::Simple(Simple::String));
        self.cells.push(Cell { path: path.to_owned(), within, list: None, restricted });
        let Type::Aggregate(aggregate) = domain else { return Ok(Shape::Scalar(cell)) };
        let member = Box::new(self.shape(&aggregate.member, path, Some(cell))?);
        let list = ListShape {
            cell,
            member,
            distinct: aggregate.kind == crate::express::AggregateKind::Set,
        };
        self.cells[cell].list = Some(list.clone());
        Ok(Shape::List(list))
    }

    fn record(&mut self, id: EntityId, path: &str, within: Option<usize>) -> Result<Shape, Fault> {
        let entity = self.schema.entity(id);
        if self.enclosing.contains(&id) || self.cells.len() > MOST_CELLS {
            let cause = format!(
                "{} embeds itself, or too much; make it a record that names the other by a key",
                entity.name
            );
            return Err(Fault::new(cause));
        }
        self.enclosing.push(id);
        let mut fields = Vec::new();
        for attribute in &entity.attributes {
            let path = if path.is_empty() {
                attribute.name.clone()
            } else {
                format!("{path}.{}", attribute.name)
            };
            let may_be_empty = match beneath(self.schema, &attribute.domain) {
                Type::Simple(Simple::String) => true,
                Type::Aggregate(aggregate) => aggregate.fewest == 0,
                _ => false,
            };
            fields.push((
                self.shape(&attribute.domain, &path, within)?,
                !attribute.optional && !may_be_empty,
            ));
        }
        self.enclosing.pop();
        Ok(Shape::Record(id, fields))
    }
}

/// What a type is, under the names that it has been given.
fn beneath<'a>(schema: &'a Schema, mut domain: &'a Type) -> &'a Type {
    while let Type::Defined(id) = domain
        && let Underlying::Type(underlying) = &schema.defined(*id).underlying
    {
        domain = underlying;
    }
    domain
}
