//! XSLT 1.0 by the system's libxslt, with no access to files or the network and with bounded work.

#[expect(unsafe_code, reason = "libxslt is a C library")]
mod ffi;
mod limits;
mod log;
mod pool;
mod stack;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use pool::{Busy, Pool};

use crate::Fault;
use ffi::Compiled;

/// A compiled stylesheet, which any number of threads may use at once.
#[derive(Debug)]
pub struct Stylesheet {
    source: String,
    imports: Vec<(String, String)>,
    /// libxslt writes to a stylesheet as it runs it, so transforms that overlap each take a copy of
    /// their own. A copy is compiled when none is idle, and is then kept.
    idle: Mutex<Vec<Compiled>>,
}

impl Stylesheet {
    /// `imports` are pairs of href and text: all that `xsl:import` and `xsl:include` can reach.
    ///
    /// A fault in an import has that href as its file; one in `source` has no file.
    pub fn compile(source: &str, imports: &[(&str, &str)]) -> Result<Self, Fault> {
        let imports: Vec<_> =
            imports.iter().map(|&(href, text)| (href.to_owned(), text.to_owned())).collect();
        let compiled = stack::with_room(|| Compiled::new(source, &imports))?;
        Ok(Self { source: source.to_owned(), imports, idle: Mutex::new(vec![compiled]) })
    }

    /// The whole result or a fault, never a part of it. `xsl:output` cannot change its encoding.
    ///
    /// Parameters are strings, not XPath. A character that XML cannot hold arrives as U+FFFD.
    pub fn transform(&self, xml: &str, parameters: &[(&str, &str)]) -> Result<String, Fault> {
        stack::with_room(|| {
            let idle = self.idle().pop();
            let mut compiled =
                idle.map_or_else(|| Compiled::new(&self.source, &self.imports), Ok)?;
            let result = compiled.transform(xml, parameters);
            self.idle().push(compiled);
            result
        })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Compiled>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
