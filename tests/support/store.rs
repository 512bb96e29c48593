//! The store that `--data data` names in a folder's commands, in either database.

use std::fs;

use rusqlite::fallible_iterator::FallibleIterator;
use rusqlite::types::Value;
use rusqlite::{Batch, Connection};

use super::{Folder, Postgres};

impl Folder {
    /// Whatever `PDML_TEST_STORE` says.
    pub fn on_postgres(self) -> Self {
        self.database.get_or_init(Postgres::new);
        self
    }

    pub fn postgres(&self) -> Option<&Postgres> {
        if Postgres::is_chosen() {
            self.database.get_or_init(Postgres::new);
        }
        self.database.get()
    }

    /// With the database in the place of `--data data`, if the store is in one.
    pub(super) fn with_own_store(&self, arguments: &[&str]) -> Vec<String> {
        let mut own: Vec<String> = arguments.iter().map(|it| (*it).to_owned()).collect();
        if let Some(at) = arguments.windows(2).position(|pair| pair == ["--data", "data"])
            && let Some(database) = self.postgres()
        {
            own.splice(at..at + 2, ["--database".to_owned(), database.url()]);
        }
        own
    }

    /// Runs statements that both databases take. Gives the rows, with tabs between the values.
    #[track_caller]
    pub fn sql(&self, sql: &str) -> String {
        match self.postgres() {
            Some(database) => database.sql(sql),
            None => self.sqlite("data", sql),
        }
    }

    /// The same, on the SQLite store in the folder `name`.
    #[track_caller]
    pub fn sqlite(&self, name: &str, sql: &str) -> String {
        let store = Connection::open(self.path().join(name).join("pdml.sqlite")).unwrap();
        let (mut statements, mut lines) = (Batch::new(&store, sql), Vec::new());
        while let Some(mut statement) = statements.next().unwrap() {
            let (width, mut rows) = (statement.column_count(), statement.raw_query());
            while let Some(row) = rows.next().unwrap() {
                let values = (0..width).map(|column| match row.get(column).unwrap() {
                    Value::Null => String::new(),
                    Value::Integer(number) => number.to_string(),
                    Value::Text(text) => text,
                    other => format!("{other:?}"),
                });
                lines.push(values.collect::<Vec<_>>().join("\t"));
            }
        }
        lines.join("\n").trim_end().to_owned()
    }

    /// All that is stored, to look for secrets in.
    pub fn stored(&self) -> String {
        if let Some(database) = self.postgres() {
            return database.contents();
        }
        let files = fs::read_dir(self.path().join("data")).unwrap();
        let bytes: Vec<_> = files.flat_map(|it| fs::read(it.unwrap().path()).unwrap()).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
