//! Reaching the database, and what is found there.

use std::thread::scope;

use super::PARTS;
use crate::databases::servers::{Database, Engine, PASSWORD};
use crate::support::certificates::Ca;
use crate::support::{Caller, Folder, Postgres, Run, Server};

#[test]
fn a_wrong_address_is_explained_without_its_password() {
    let (folder, database) = (Folder::with(&[("secret", "hush\n")]), Postgres::new());
    let url = database.url();
    let with = |password: &str| url.replace(Postgres::PASSWORD, password);
    for (url, words) in [
        (with("hush"), "password authentication failed"),
        (with("x@hush"), "%40"),
        (with("hush/x"), "%2F"),
        (with("x?hush"), "%3F"),
        (format!("{url}?password=x&hush=1"), "known options"),
        (with("hush").replace("postgresql", "mysql"), "postgresql://USER"),
        (url.replace(&format!(":{}", Postgres::PASSWORD), ""), "PDML_DATABASE_PASSWORD_FILE"),
        (format!("{url}_typo"), "createdb"),
        (format!("{url}?sslmode=prefer"), "verify-full or disable"),
        (format!("{url}?sslrootcert=secret"), "no certificate authority"),
        (format!("postgresql://u:hush@/d?host={}", folder.path().display()), "is running"),
        (url.clone(), "holds no store"),
    ] {
        let said = folder.pdml(&["user", "list", "--database", &url]).exits(2).says(words).stderr;
        assert!(!said.contains("hush") && !said.contains(Postgres::PASSWORD), "{said}");
    }
    let given = |arguments: &[&str], file: &str| {
        let mut command = folder.command(arguments);
        Run::of(command.env("PDML_DATABASE", &url).env("PDML_DATABASE_PASSWORD_FILE", file), b"")
    };
    given(&["user", "add", "buyer"], "secret").exits(2).says("Keep one");
    given(&["user", "add", "buyer", "--data", "file"], "").exits(2).says("names one store");
    assert!(!given(&["portal", "--help"], "").exits(0).stdout.contains(Postgres::PASSWORD));
    folder.pdml(&["user", "list"]).exits(2).says("--data DIR or with --database URL");
    given(&["user", "add", "buyer"], "").exits(0);
    given(&["user", "list"], "").exits(0).prints("buyer");
}

#[test]
fn a_later_or_foreign_database_is_refused_and_left_as_it_is() {
    let folder = Folder::with(&[]);
    let add =
        |to: &Postgres, name: &str| folder.pdml(&["user", "add", name, "--database", &to.url()]);
    let (later, foreign) = (Postgres::new(), Postgres::new());
    add(&later, "buyer").exits(0);
    later.sql("UPDATE pdml_store SET version = 999");
    foreign.sql("CREATE TABLE notes (text text)");
    for (database, words) in [
        (later, "Run a later pdml"),
        (foreign, "another program's database"),
        (Postgres::with("ENCODING 'LATIN1'"), "ENCODING 'UTF8'"),
    ] {
        let before = database.contents();
        add(&database, "other").exits(2).says(words);
        assert_eq!(database.contents(), before);
    }
}

#[test]
fn processes_that_start_at_once_make_one_store_and_write_in_turn() {
    let folder = Folder::with(&[]).on_postgres();
    let names = ["a", "b", "c", "d", "e", "f"];
    let at_once = |verb: &str, flags: &[&str]| {
        let pdml = |name| folder.pdml(&[&["user", verb, name, "--data", "data"], flags].concat());
        let runs = scope(|threads| {
            names.map(|name| threads.spawn(move || pdml(name))).map(|run| run.join().unwrap())
        });
        runs.into_iter().filter(|run| run.status != 0).map(|run| run.stderr).collect::<Vec<_>>()
    };
    assert_eq!(at_once("add", &["--operator"]), [""; 0]);
    // So that each would still see the others, if they did not take turns.
    folder.sql(
        "CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql
           AS 'BEGIN PERFORM pg_sleep(0.3); RETURN NULL; END';
         CREATE TRIGGER slow AFTER INSERT ON audit EXECUTE FUNCTION dawdle()",
    );
    let refusals = at_once("remove", &[]);
    assert!(refusals.len() == 1 && refusals[0].contains("without an operator"), "{refusals:?}");
    assert_eq!(folder.sql("SELECT count(*) FROM account"), "1");
}

#[test]
fn a_portal_checks_the_servers_certificate_and_outlives_its_restart() {
    let (mut server, ca) = (Database::start(Engine::Postgres), Ca::new("ours"));
    let (ours, theirs) = (ca.pem(), Ca::new("theirs").pem());
    let secret = format!("{PASSWORD}\n");
    let folder =
        Folder::with(&[PARTS, ("ours.pem", &ours), ("theirs.pem", &theirs), ("secret", &secret)]);
    let pdml = |port: u16, ca: &str, arguments: &[&str]| {
        let mut command = folder.command(arguments);
        let url = format!("postgresql://site@127.0.0.1:{port}/erp?sslrootcert={ca}.pem");
        command.env("PDML_DATABASE", url).env("PDML_DATABASE_PASSWORD_FILE", "secret");
        command
    };
    let add = |port, ca| Run::of(&mut pdml(port, ca, &["user", "add", "buyer"]), b"");
    add(server.port, "ours").exits(2).says("does not support TLS");
    server.stop();
    ca.server().write(&server.folder, "data/server");
    server.give_to_server("data/server.key");
    server.options = vec!["-l".to_owned(), "--ssl_cert_file=server.pem".to_owned()];
    server.resume();
    let port = server.port;
    add(port, "theirs").exits(2).says("sslrootcert");
    add(port, "ours").exits(0);

    let token =
        Run::of(&mut pdml(port, "ours", &["token", "create", "buyer"]), b"").exits(0).stdout;
    let site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
    let named = format!("--site=depot={}", site.url);
    let portal = Server::start(&mut pdml(port, "ours", &["portal", "--site-timeout=120", &named]));
    let buyer = Caller::new(&portal.url, Some(token.trim().to_owned()));
    let paths = ["/health", "/ready", "/api/v1/resolve?q=100-1", "/api/v1/account"];
    let statuses = || paths.map(|path| buyer.status(path));
    assert_eq!(statuses(), [200; 4]);
    server.stop();
    server.launch(|| port);
    assert_eq!(statuses(), [200; 4]);
    server.stop();
    assert_eq!(statuses(), [200, 503, 503, 503]);
    server.launch(|| port);
    assert_eq!(statuses(), [200; 4]);
    assert_eq!(server.run("SELECT count(*) FROM audit WHERE action = 'look-up';").trim(), "3");
    assert!(!portal.stderr().contains(PASSWORD));
}
