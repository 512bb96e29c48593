CREATE TABLE authority_grant (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  site TEXT NOT NULL REFERENCES site ON DELETE RESTRICT,
  role TEXT NOT NULL,
  -- JSON: kinds, cages, numbers and classes.
  scope TEXT NOT NULL,
  -- ISO dates, both included. With no last day, the grant is open.
  first_day TEXT NOT NULL,
  last_day TEXT
) STRICT;

CREATE TRIGGER grant_added AFTER INSERT ON authority_grant BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER grant_changed AFTER UPDATE ON authority_grant BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER grant_removed AFTER DELETE ON authority_grant BEGIN UPDATE registry SET version = version + 1; END;

-- How a master last marked what it restricts, which holds for the copies while the master is down.
CREATE TABLE master_marking (
  site TEXT NOT NULL REFERENCES site ON DELETE CASCADE,
  wanted TEXT NOT NULL,
  -- JSON: the markings by topic.
  markings TEXT NOT NULL,
  PRIMARY KEY (site, wanted)
) STRICT, WITHOUT ROWID;
