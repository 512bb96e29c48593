//! A web server that answers as a test tells it to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

/// The bytes of a whole HTTP response.
pub struct Reply(pub Vec<u8>);

impl Reply {
    pub fn new(status: u16, body: impl AsRef<str>) -> Self {
        let (length, body) = (body.as_ref().len(), body.as_ref());
        let head = format!("HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}");
        Self(format!("{head}\r\n\r\n{body}").into_bytes())
    }
}

/// Serves until the test program ends.
pub struct Stub {
    /// Such as `http://127.0.0.1:40123`.
    pub url: String,
}

impl Stub {
    /// `answer` is given the path and the body of each request.
    pub fn start(answer: impl Fn(&str, &[u8]) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                // A client may leave at any time.
                let _ = Request::read(&stream)
                    .and_then(|it| stream.write_all(&answer(&it.path, &it.body).0));
            }
        });
        Self { url }
    }
}

pub struct Request {
    pub path: String,
    /// Its `X-Request-Id`, or nothing.
    pub id: String,
    pub body: Vec<u8>,
}

impl Request {
    pub fn read(stream: &TcpStream) -> io::Result<Self> {
        let mut reader = BufReader::new(stream);
        let lines = reader.by_ref().lines().map_while(Result::ok);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let path = head.first().and_then(|line| line.split(' ').nth(1)).unwrap_or_default();
        let header = |name: &str| {
            let mut fields = head.iter().filter_map(|line| line.split_once(": "));
            fields.find(|(own, _)| own.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value)
        };
        let mut body = vec![0; header("content-length").parse().unwrap_or(0)];
        reader.read_exact(&mut body)?;
        Ok(Self { path: path.to_owned(), id: header("x-request-id").to_owned(), body })
    }
}
