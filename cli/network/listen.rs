//! The address that a server listens on.

use std::net::{SocketAddr, TcpListener, ToSocketAddrs};

use crate::failure::Failure;
use crate::output;

/// Reads the ADDR of `--listen`: `HOST:PORT`, or a port alone for loopback.
pub fn address(text: &str) -> Result<SocketAddr, String> {
    if let Ok(port) = text.parse::<u16>() {
        return Ok(([127, 0, 0, 1], port).into());
    }
    let found = text.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| "expected an address and a port, such as 127.0.0.1:8080".to_owned())
}

pub fn bind(address: SocketAddr) -> Result<TcpListener, Failure> {
    TcpListener::bind(address).map_err(|error| {
        Failure::unusable(format!(
            "cannot listen on {address}: {error}. Name another address with --listen"
        ))
    })
}

/// Prints the line that scripts wait for. It has the real port, so that port 0 is of use.
pub fn announce(listener: &TcpListener, is_tls: bool) -> Result<(), Failure> {
    let address = listener.local_addr().map_err(Failure::unusable)?;
    let scheme = if is_tls { "https" } else { "http" };
    output::line(format_args!("Listening on {scheme}://{address}"))
}
