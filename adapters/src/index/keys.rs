//! Lists the keys that records are filed under.

use pdml_toolkit::identifier::KeyKind;

use super::{Catalogue, Index, IndexError, KINDS, kind_code};

impl Index {
    /// No fewer than [`Self::each_key`] visits.
    pub fn key_count(&self) -> Result<usize, IndexError> {
        if let Some(catalogue) = &self.catalogue {
            return Ok(catalogue.key_count());
        }
        let sql = "SELECT count(*) FROM (SELECT DISTINCT kind, value FROM filing)";
        let count: i64 = self.store.reader().query_row(sql, [], |row| row.get(0))?;
        Ok(usize::try_from(count).unwrap_or_default())
    }

    /// Every key that a request for records can match. A key may come twice.
    pub fn each_key(&self, visit: &mut dyn FnMut(KeyKind, &str)) -> Result<(), IndexError> {
        if self.catalogue.is_some() {
            return Catalogue::each_key(&self.store, visit);
        }
        let reader = self.store.reader();
        let mut all = reader.prepare("SELECT DISTINCT value FROM filing WHERE kind = ?")?;
        for kind in KINDS {
            let mut rows = all.query([kind_code(kind)])?;
            while let Some(row) = rows.next()? {
                visit(kind, row.get_ref(0)?.as_str().map_err(rusqlite::Error::from)?);
            }
        }
        Ok(())
    }
}
