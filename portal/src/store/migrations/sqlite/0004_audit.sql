-- Names are kept as text, so that an entry outlives its account and its sites.
CREATE TABLE audit (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  -- Null for a reader who had not signed in.
  account TEXT,
  -- The address that the request came from; null for a command.
  client TEXT,
  action TEXT NOT NULL,
  subject TEXT NOT NULL,
  -- The path and query of a request for data.
  request TEXT NOT NULL,
  status INTEGER,
  -- The bits of every restriction on what was served.
  marking INTEGER NOT NULL
) STRICT;

CREATE INDEX audit_by_time ON audit (at);
CREATE INDEX audit_by_account ON audit (account COLLATE NOCASE, id);

-- The sites whose data was served, or that an act of administration concerned.
CREATE TABLE audit_site (
  site TEXT NOT NULL,
  entry INTEGER NOT NULL REFERENCES audit ON DELETE CASCADE,
  PRIMARY KEY (site, entry)
) STRICT, WITHOUT ROWID;

CREATE INDEX audit_site_by_entry ON audit_site (entry);

-- Written to learn whether the store can be.
CREATE TABLE readiness (tries INTEGER NOT NULL) STRICT;
INSERT INTO readiness VALUES (0);
