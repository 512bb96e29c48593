//! Kills, full disks and limits.

mod disks;
mod kills;
mod limits;
mod page;

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::support::Server;

const PARTS: (&str, &str) =
    ("depot/parts.csv", "cage,part_number,name,distribution\n0DEM1,100-1,BRACKET,A\n");

/// A list of parts that all bear one name.
fn edition(name: &str, rows: usize) -> String {
    (0..rows).fold("cage,part_number,name\n".to_owned(), |mut text, row| {
        writeln!(text, "0DEM1,W-{row},{name}").unwrap();
        text
    })
}

/// All of a site's records.
fn records(site: &Server) -> String {
    let reply = site.post("/pdml/v1/records").json(&json!({ "all": true })).send().unwrap();
    reply.error_for_status().unwrap().text().unwrap()
}

/// A POST whose body is yet to be sent. Each of `headers` ends its own line.
fn begin(server: &Server, path: &str, headers: &str, length: usize) -> TcpStream {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    stream.set_read_timeout(Some(Duration::from_mins(3))).unwrap();
    let head = format!("POST {path} HTTP/1.1\r\nHost: {}\r\n{headers}", server.address());
    stream.write_all(format!("{head}Content-Length: {length}\r\n\r\n").as_bytes()).unwrap();
    stream
}

/// The head of the next response, in lower case.
fn head(stream: &TcpStream) -> String {
    let lines = BufReader::with_capacity(1, stream).lines().map(Result::unwrap);
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n").to_lowercase()
}
