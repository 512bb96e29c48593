//! What the commands need to listen, and to call others.

pub mod http;
pub mod listen;
pub mod logging;
pub mod rotation;
pub mod tls;
pub mod token;
