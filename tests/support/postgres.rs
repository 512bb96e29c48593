//! One `PostgreSQL` server for the whole run, with a database for each test that wants one.

use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::databases::servers::{Database, Engine};

/// With a shell that ends the server when the tests end, however they do: a static is never dropped.
static SERVER: LazyLock<(Database, Child)> = LazyLock::new(|| {
    let mut server = Database::start(Engine::Postgres);
    server.run(&format!("CREATE USER pdml PASSWORD '{}';", Postgres::PASSWORD));
    server.stop();
    server.options = vec!["--max_connections=500".to_owned()];
    server.resume();
    let pid = server.folder.read("data/postmaster.pid").lines().next().unwrap().to_owned();
    let script = r#"trap '' INT; read -r _; kill -s QUIT "$0"; sleep 1; rm -rf "$1""#;
    let mut keeper = Command::new("sh");
    keeper.args(["-c", script, &pid, &server.path("")]).stdin(Stdio::piped());
    let keeper = keeper.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    (server, keeper)
});

/// An empty database, whose owner is no superuser.
pub struct Postgres(String);

impl Postgres {
    pub const PASSWORD: &str = "0pen-sesame";

    /// It sorts and folds case as English does, and so not as SQLite does.
    pub fn new() -> Self {
        Self::with("LOCALE_PROVIDER icu ICU_LOCALE 'en'")
    }

    pub fn with(options: &str) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("store_{}", COUNT.fetch_add(1, Ordering::Relaxed));
        SERVER.0.run(&format!("CREATE DATABASE {name} OWNER pdml TEMPLATE template0 {options};"));
        Self(name)
    }

    /// Whether `PDML_TEST_STORE` puts every portal's store in one.
    pub fn is_chosen() -> bool {
        match std::env::var("PDML_TEST_STORE").as_deref() {
            Ok("postgres") => true,
            Ok("sqlite") | Err(_) => false,
            Ok(other) => panic!("PDML_TEST_STORE takes sqlite or postgres, not {other}"),
        }
    }

    pub fn url(&self) -> String {
        format!("postgresql://pdml:{}@127.0.0.1:{}/{}", Self::PASSWORD, SERVER.0.port, self.0)
    }

    /// Gives the rows, with tabs between the values.
    #[track_caller]
    pub fn sql(&self, sql: &str) -> String {
        SERVER.0.run(&format!("\\connect {}\nSET ROLE pdml; {sql};", self.0)).trim_end().to_owned()
    }

    /// Every row of every table.
    pub fn contents(&self) -> String {
        self.sql("SELECT schema_to_xml('public', false, false, '')")
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            SERVER.0.run(&format!("DROP DATABASE {} WITH (FORCE);", self.0));
        }
    }
}
