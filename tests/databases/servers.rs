//! Real databases in temporary folders, each started for one test.

use std::fs::{self, File, Permissions};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::support::{Folder, Run, eventually};

/// It has what a URL would have to escape.
pub const PASSWORD: &str = "s3cret/p@ss:w0rd";
const NOBODY: u32 = 65_534;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Postgres,
    Mariadb,
    Sqlite,
}

/// The database `erp`. Its user `site` may write, so that only the site's own connection forbids it.
pub struct Database {
    pub engine: Engine,
    pub folder: Folder,
    /// Given to the server at its next start.
    pub options: Vec<String>,
    pub port: u16,
    server: Option<Child>,
}

impl Database {
    pub fn start(engine: Engine) -> Self {
        let folder = Folder::with(&[]);
        let mut database = Self { engine, folder, options: Vec::new(), port: 0, server: None };
        let data = database.path("data");
        match engine {
            Engine::Sqlite => return database,
            Engine::Postgres => {
                database.give_to_server("");
                let mut make = database.server_command("initdb");
                make.args(["-D", &data, "-U", "admin", "-E", "UTF8", "--no-locale", "--no-sync"]);
                Run::of(&mut make, b"").exits(0);
                let access = "local all admin trust\nlocal all all scram-sha-256\n\
                              host all all 127.0.0.1/32 scram-sha-256\n";
                database.folder.write("data/pg_hba.conf", access);
            }
            Engine::Mariadb => {
                let mut make = database.server_command("mariadb-install-db");
                make.args(database.mariadb_options());
                make.args(["--auth-root-authentication-method=normal", "--skip-test-db"]);
                Run::of(&mut make, b"").exits(0);
            }
        }
        database.resume();
        let setup = if engine == Engine::Postgres {
            format!("CREATE USER site SUPERUSER PASSWORD '{PASSWORD}'; CREATE DATABASE erp;")
        } else {
            // Its collation ignores case, accents and trailing spaces.
            format!(
                "CREATE DATABASE erp COLLATE utf8mb4_general_ci;
                 GRANT ALL ON erp.* TO site@'127.0.0.1' IDENTIFIED BY '{PASSWORD}';
                 GRANT ALL ON erp.* TO site@localhost IDENTIFIED BY '{PASSWORD}';"
            )
        };
        database.client(None, &setup).exits(0);
        database
    }

    pub fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    fn is_root() -> bool {
        Folder::with(&[]).path().metadata().unwrap().uid() == 0
    }

    /// `PostgreSQL` refuses to run as root.
    pub fn give_to_server(&self, name: &str) {
        let mode = if name.is_empty() { 0o700 } else { 0o600 };
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
        if self.engine == Engine::Postgres && Self::is_root() {
            chown(self.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
        }
    }

    fn server_command(&self, name: &str) -> Command {
        let mut command = self.command(name);
        if self.engine == Engine::Postgres && Self::is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    /// With none of the user's settings, which might name another server.
    fn command(&self, name: &str) -> Command {
        let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let debian =
            versions.map(|it| it.path().join("bin")).filter(|it| it.join("initdb").exists());
        let own = std::env::var_os("PATH").unwrap_or_default();
        let folders = debian.max().into_iter().chain(std::env::split_paths(&own));
        let folders: Vec<PathBuf> = folders.chain(["/usr/sbin".into()]).collect();
        let program = folders.iter().map(|folder| folder.join(name)).find(|path| path.exists());
        let mut command =
            Command::new(program.unwrap_or_else(|| panic!("no {name}; scripts/test installs it")));
        command.env_clear().env("PATH", std::env::join_paths(folders).unwrap());
        command.env("TMPDIR", self.folder.path()).current_dir(self.folder.path());
        command
    }

    fn mariadb_options(&self) -> Vec<String> {
        let mut options = vec![
            "--no-defaults".to_owned(),
            format!("--datadir={}", self.path("data")),
            "--skip-name-resolve".to_owned(),
            "--innodb-log-file-size=4M".to_owned(),
            "--innodb-flush-log-at-trx-commit=0".to_owned(),
        ];
        options.extend(Self::is_root().then(|| "--user=root".to_owned()));
        options
    }

    /// Starts the server on a free port, and on another if that one is taken meanwhile.
    pub fn resume(&mut self) {
        self.launch(|| TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port());
    }

    /// Starts it on its socket alone. That of `PostgreSQL` is named after the port.
    pub fn resume_as_before(&mut self) {
        let (port, is_postgres) = (self.port, self.engine == Engine::Postgres);
        self.options =
            vec![if is_postgres { "--listen_addresses=" } else { "--skip-networking" }.into()];
        self.launch(|| port);
    }

    pub fn launch(&mut self, port: impl Fn() -> u16) {
        for _ in 0..5 {
            self.port = port();
            let port = self.port.to_string();
            let mut command;
            if self.engine == Engine::Postgres {
                command = self.server_command("postgres");
                command.args(["-D", &self.path("data"), "-k", &self.path(""), "-F"]);
                command.args(["-h", "127.0.0.1", "-p", &port, "-c", "DateStyle=German"]);
            } else {
                command = self.server_command("mariadbd");
                command.args(self.mariadb_options()).args([
                    "--bind-address=127.0.0.1",
                    "--port",
                    &port,
                ]);
                command.args(["--socket", &self.path("socket"), "--pid-file", &self.path("pid")]);
            }
            command.args(&self.options).stdin(Stdio::null()).stdout(Stdio::null());
            let mut server =
                command.stderr(File::create(self.path("log")).unwrap()).spawn().unwrap();
            eventually("the database started or ended", || {
                server.try_wait().unwrap().is_some() || self.client(None, "SELECT 1;").status == 0
            });
            let has_ended = server.try_wait().unwrap().is_some();
            self.server = Some(server);
            if !has_ended {
                return;
            }
        }
        self.server = None;
        panic!("the database did not start:\n{}", self.folder.read("log"));
    }

    pub fn stop(&mut self) {
        let Some(mut server) = self.server.take() else { return };
        let signal = if self.engine == Engine::Postgres { "INT" } else { "TERM" };
        let kill = format!("kill -s {signal} {}", server.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        server.wait().unwrap();
    }

    /// Through the socket in its own folder.
    fn client(&self, database: Option<&str>, sql: &str) -> Run {
        let mut command;
        if self.engine == Engine::Postgres {
            command = self.command("psql");
            command.args(["-XqAt", "-F", "\t", "-v", "ON_ERROR_STOP=1", "-U", "admin"]);
            command.args(["-h", &self.path(""), "-p", &self.port.to_string()]);
            command.arg(database.unwrap_or("postgres")).env("PGCLIENTENCODING", "UTF8");
        } else {
            command = self.command("mariadb");
            command.args(["--no-defaults", "-BN", "-u", "root", "--default-character-set=utf8mb4"]);
            command.args(["--protocol=socket", "--socket", &self.path("socket")]);
            command.arg("--init-command=SET sql_mode = 'NO_BACKSLASH_ESCAPES'").args(database);
        }
        Run::of(&mut command, sql.as_bytes())
    }

    /// Runs statements as the administrator. A server gives its rows, with tabs between the values.
    #[track_caller]
    pub fn run(&self, sql: &str) -> String {
        if self.engine != Engine::Sqlite {
            return self.client(Some("erp"), sql).exits(0).stdout;
        }
        run_sqlite(Path::new(&self.path("erp.db")), sql);
        String::new()
    }

    /// The lines under `[database]` that lead to it, given the password in `ERP_PASSWORD`.
    pub fn address(&self) -> String {
        let scheme = match self.engine {
            Engine::Postgres => "postgresql",
            Engine::Mariadb => "mysql",
            Engine::Sqlite => return format!("url = 'sqlite:{}'", self.path("erp.db")),
        };
        format!(
            "url = '{scheme}://site@127.0.0.1:{}/erp'\npassword_env = 'ERP_PASSWORD'",
            self.port
        )
    }

    pub fn socket(&self) -> String {
        self.path(if self.engine == Engine::Postgres { "" } else { "socket" })
    }
}

pub fn run_sqlite(file: &Path, sql: &str) {
    rusqlite::Connection::open(file).unwrap().execute_batch(sql).unwrap();
}

impl Drop for Database {
    fn drop(&mut self) {
        self.stop();
    }
}
