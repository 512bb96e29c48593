//! Two portals on one PostgreSQL store, behind nginx.
