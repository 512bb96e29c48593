CREATE TABLE site (
  name TEXT PRIMARY KEY,
  url TEXT NOT NULL,
  -- An absent site was named with --site at an earlier start, and not at the last.
  state TEXT NOT NULL CHECK (state IN ('applied', 'active', 'paused', 'absent')),
  -- Named with --site, which allows its address.
  is_pinned INTEGER NOT NULL DEFAULT 0,
  contact TEXT NOT NULL DEFAULT '',
  token TEXT,
  -- PEM: the CA that signed the site's certificate, and the portal's certificate and key for it.
  ca TEXT,
  identity TEXT,
  -- JSON: the findings of the last conformance check.
  checks TEXT,
  checked INTEGER,
  -- The audit trail's last entry when it applied. Those up to it are of an earlier site of its name.
  since_entry INTEGER NOT NULL,
  applicant INTEGER REFERENCES account ON DELETE SET NULL,
  created INTEGER NOT NULL
) STRICT;

CREATE UNIQUE INDEX site_by_name ON site (name COLLATE NOCASE);

CREATE TABLE site_administrator (
  site TEXT NOT NULL REFERENCES site ON DELETE CASCADE,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  PRIMARY KEY (account, site)
) STRICT;

CREATE TABLE allowed_network (network TEXT PRIMARY KEY) STRICT;

-- Rises with each change to the sites, the networks or the grants, so that a portal reads them again.
CREATE TABLE registry (version INTEGER NOT NULL) STRICT;
INSERT INTO registry VALUES (1);

CREATE TRIGGER site_added AFTER INSERT ON site BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER site_changed AFTER UPDATE OF url, state, is_pinned, token, ca, identity ON site
  BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER site_removed AFTER DELETE ON site BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER network_added AFTER INSERT ON allowed_network BEGIN UPDATE registry SET version = version + 1; END;
CREATE TRIGGER network_removed AFTER DELETE ON allowed_network BEGIN UPDATE registry SET version = version + 1; END;
