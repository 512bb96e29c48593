//! nginx, with the configuration that is shipped.

use std::fmt::Write;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use crate::support::{Folder, Server, eventually};

const SETTINGS: &str = concat!(
    "daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
     http { client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
            uwsgi_temp_path temp; scgi_temp_path temp; access_log off; include '",
    env!("CARGO_MANIFEST_DIR"),
    "/packaging/nginx/pdml.conf'; }"
);

/// Killed when dropped.
pub struct Proxy {
    pub url: String,
    child: Child,
    folder: Folder,
}

impl Proxy {
    /// On a free port, and on another if that one is taken meanwhile.
    pub fn before(replicas: [&Server; 2]) -> Self {
        let started = (0..5).find_map(|_| Self::start(replicas));
        started.expect("nginx found no free port")
    }

    fn start(replicas: [&Server; 2]) -> Option<Self> {
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let mut servers = String::new();
        for replica in replicas {
            writeln!(servers, "server {};", replica.address()).unwrap();
        }
        let folder = Folder::with(&[
            ("nginx.conf", SETTINGS),
            ("pdml/replicas.conf", &servers),
            ("pdml/server.conf", &format!("listen {address};")),
        ]);
        let path = format!("{}:/usr/sbin", std::env::var("PATH").unwrap_or_default());
        let mut command = Command::new("nginx");
        command.env("PATH", path).arg("-p").arg(folder.path()).stdin(Stdio::null());
        let child = command.args(["-c", "nginx.conf", "-e", "error.log"]).spawn();
        let child = child.expect("no nginx; scripts/test installs it");
        let mut proxy = Self { url: format!("http://{address}"), child, folder };
        // It writes its pid once it has the port.
        let is_up = |it: &Folder| it.path().join("nginx.pid").exists();
        eventually("nginx started or ended", || {
            is_up(&proxy.folder) || proxy.child.try_wait().unwrap().is_some()
        });
        if is_up(&proxy.folder) {
            TcpStream::connect(address).unwrap();
            return Some(proxy);
        }
        let log = proxy.folder.read("error.log");
        assert!(log.contains("bind()"), "{log}");
        None
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
