//! Where a shared portal's store is, and `pdml store`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, Subcommand};
use pdml_portal::{Database, Place, Store};
use pdml_toolkit::wording::counted;

use crate::failure::Failure;
use crate::output;

#[derive(Subcommand)]
pub enum Command {
    /// Copy a stopped portal's store from its folder into an empty database
    #[command(after_help = "Example:
  pdml store move --data /var/lib/pdml --database postgresql://pdml@db.example.org/pdml")]
    Move(Location),
}

#[derive(Args)]
pub struct Location {
    /// The folder of the portal's store, in SQLite
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[arg(
        long,
        value_name = "URL",
        env = "PDML_DATABASE",
        hide_env_values = true,
        help = "The portal's store in PostgreSQL: postgresql://USER@HOST/DATABASE. The password \
                may be in the file that PDML_DATABASE_PASSWORD_FILE names"
    )]
    database: Option<String>,
}

impl Location {
    /// Makes the store if there is none.
    pub fn open(&self) -> Result<Store, Failure> {
        Ok(Store::open(&self.place()?)?)
    }

    pub fn open_existing(&self) -> Result<Store, Failure> {
        Ok(Store::open_existing(&self.place()?)?)
    }

    /// Neither wins over the other: a token that is revoked in the wrong store goes on working.
    fn place(&self) -> Result<Place, Failure> {
        match (&self.data, self.database()?) {
            (Some(folder), None) => Ok(Place::Folder(folder.clone())),
            (None, Some(database)) => Ok(Place::Database(database)),
            (None, None) => Err(Failure::unusable(
                "say where the store is, with --data DIR or with --database URL",
            )),
            (Some(_), Some(_)) => Err(Failure::unusable(
                "--data names one store, and --database or PDML_DATABASE another. Keep one",
            )),
        }
    }

    fn database(&self) -> Result<Option<Arc<Database>>, Failure> {
        let file = std::env::var_os("PDML_DATABASE_PASSWORD_FILE").filter(|it| !it.is_empty());
        let url = self.database.as_deref().filter(|url| !url.is_empty());
        Ok(url.map(|url| Database::new(url, file.map(PathBuf::from))).transpose()?)
    }
}

pub fn run(Command::Move(location): Command) -> Result<(), Failure> {
    let (Some(folder), Some(database)) = (&location.data, location.database()?) else {
        return Err(Failure::unusable("give both --data DIR and --database URL"));
    };
    let rows = Store::move_to(folder, Arc::clone(&database))?;
    output::line(format_args!(
        "Copied {} to {database}, and checked them. Start the portal with --database. {} is as it was.",
        counted(rows, "row"),
        folder.display()
    ))
}
