//! `docker-compose.yml` as Compose itself reads it, and the `Dockerfile`.

use std::path::PathBuf;
use std::process::Command;

use yaml_rust2::{Yaml, YamlLoader};

use super::{repository, run};
use crate::support::Folder;

/// A copy of the files, so that the secrets are new ones.
pub struct Project {
    pub folder: Folder,
    pub config: Yaml,
}

impl Project {
    pub fn new() -> Self {
        let folder = Folder::with(&[]);
        let files = ["Dockerfile", "demo", "docker-compose.yml", "packaging", "scripts"];
        let files = files.map(|name| repository().join(name));
        run(Command::new("cp").arg("-r").args(files).arg(folder.path())).exits(0);
        run(&mut Command::new(folder.path().join("scripts/make-secrets"))).exits(0);
        // It is a program of its own, or else a part of docker. Neither needs an engine for this.
        let script = "if command -v docker-compose >&2; then docker-compose config; \
                      else docker compose config; fi";
        let config = run(Command::new("sh").args(["-c", script]).current_dir(folder.path()));
        let config = YamlLoader::load_from_str(&config.exits(0).stdout).unwrap().remove(0);
        Self { folder, config }
    }

    pub fn services(&self) -> impl Iterator<Item = (&str, &Yaml)> {
        entries(&self.config["services"])
    }

    /// Each path in a service's containers, after the file or folder that is there, if any is.
    pub fn mounts(&self, service: &Yaml) -> Vec<(Option<PathBuf>, String)> {
        let text = |value: &Yaml| value.as_str().unwrap().to_owned();
        let volumes = service["volumes"].clone().into_iter().map(|volume| {
            let is_bound = text(&volume["type"]) == "bind";
            (is_bound.then(|| text(&volume["source"]).into()), text(&volume["target"]))
        });
        let secrets = service["secrets"].clone().into_iter().map(|secret| {
            let name = text(&secret["source"]);
            let file = text(&self.config["secrets"][name.as_str()]["file"]);
            (Some(file.into()), format!("/run/secrets/{name}"))
        });
        let empty = words(&service["tmpfs"]).into_iter().map(|path| (None, path));
        volumes.chain(secrets).chain(empty).collect()
    }
}

pub fn entries(map: &Yaml) -> impl Iterator<Item = (&str, &Yaml)> {
    map.as_hash().into_iter().flatten().map(|(key, value)| (key.as_str().unwrap(), value))
}

pub fn words(list: &Yaml) -> Vec<String> {
    list.clone().into_iter().map(|word| word.into_string().unwrap()).collect()
}

/// The arguments of the last such instruction: its list, if it ends with one.
pub fn dockerfile(instruction: &str) -> Vec<String> {
    let mut lines = include_str!("../../Dockerfile").lines().rev();
    let rest = lines.find_map(|line| line.strip_prefix(instruction)?.strip_prefix(' ')).unwrap();
    match rest.find('[') {
        Some(list) => serde_json::from_str(&rest[list..]).unwrap(),
        None => rest.split(' ').map(str::to_owned).collect(),
    }
}
