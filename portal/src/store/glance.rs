//! The one statement that every request needs.
//!
//! One thread runs all that are waiting in one round trip, and equal ones once. Each is run after
//! it was asked for and nothing is kept, so a request sees every change that came before it.

use std::collections::HashMap;
use std::sync::Arc;

use tokio::sync::{mpsc, oneshot};

use super::connection::{Statement, lacks_a_row};
use super::{Connection, LONGEST_WAIT, Place, Row, Store, Value};
use crate::Problem;

const QUEUE: usize = 1_024;

type Question = (&'static str, Option<Value>);
type Asker = oneshot::Sender<Result<Arc<Row>, Problem>>;
pub(super) type Queue = mpsc::Sender<(Question, Asker)>;

impl Store {
    /// The row of a quick query that gives one, and has at most one parameter.
    pub(crate) async fn glance(
        &self,
        sql: &'static str,
        value: Option<Value>,
    ) -> Result<Arc<Row>, Problem> {
        let queue = self.0.glances.get_or_init(|| start(self.0.place.clone()));
        let (queue, (asker, answer)) = (queue.as_ref().map_err(Clone::clone)?, oneshot::channel());
        queue.send(((sql, value), asker)).await.map_err(Problem::internal)?;
        answer.await.map_err(Problem::internal)?
    }
}

fn start(place: Place) -> Result<Queue, Problem> {
    let (queue, mut receiver) = mpsc::channel(QUEUE);
    let answering = move || {
        let (mut waiting, mut connection) = (Vec::new(), None);
        while receiver.blocking_recv_many(&mut waiting, QUEUE) > 0 {
            let mut askers: HashMap<Question, Vec<Asker>> = HashMap::new();
            for (question, asker) in waiting.drain(..) {
                askers.entry(question).or_default().push(asker);
            }
            let (questions, askers): (Vec<_>, Vec<_>) = askers.into_iter().unzip();
            let answers = ask(&place, &mut connection, &questions);
            for (at, askers) in askers.into_iter().enumerate() {
                let answer = answers.as_ref().map(|rows| &rows[at]);
                for asker in askers {
                    drop(asker.send(answer.cloned().map_err(Clone::clone)));
                }
            }
        }
    };
    std::thread::Builder::new()
        .name("glance".into())
        .spawn(answering)
        .map_err(Problem::internal)?;
    Ok(queue)
}

fn ask(
    place: &Place,
    connection: &mut Option<Connection>,
    questions: &[Question],
) -> Result<Vec<Arc<Row>>, Problem> {
    let connection = match connection {
        Some(connection) => connection,
        None => connection.insert(place.connect()?.with_patience(LONGEST_WAIT)),
    };
    let statements: Vec<Statement> =
        questions.iter().map(|(sql, value)| (*sql, value.as_slice())).collect();
    let only = |mut rows: Vec<Row>| rows.pop().map(Arc::new).ok_or_else(lacks_a_row);
    connection.run(&statements)?.into_iter().map(only).collect()
}
