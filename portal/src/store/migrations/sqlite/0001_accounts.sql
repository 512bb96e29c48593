CREATE TABLE account (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  -- Rights between commas, such as A,D,export.
  may_see TEXT NOT NULL,
  is_operator INTEGER NOT NULL DEFAULT 0,
  is_disabled INTEGER NOT NULL DEFAULT 0,
  email TEXT,
  -- An argon2id hash with its salt and parameters.
  password TEXT,
  -- Who it is at an OpenID provider; both null for a local account.
  issuer TEXT,
  subject TEXT,
  -- JSON: its groups at its last sign-in, and the sites that they give it.
  group_names TEXT NOT NULL DEFAULT '[]',
  group_sites TEXT NOT NULL DEFAULT '[]',
  -- How long the provider's word at that sign-in holds; null for a local account.
  confirmed_until INTEGER,
  signed_in INTEGER,
  created INTEGER NOT NULL,
  UNIQUE (issuer, subject),
  CHECK (issuer IS NULL OR password IS NULL)
) STRICT;

-- Each digest below is the SHA-256 of a secret that is kept nowhere.

CREATE TABLE token (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  digest BLOB NOT NULL UNIQUE,
  label TEXT NOT NULL DEFAULT '',
  created INTEGER NOT NULL,
  expires INTEGER,
  used INTEGER
) STRICT;

CREATE INDEX token_by_account ON token (account);

CREATE TABLE session (
  digest BLOB PRIMARY KEY,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  created INTEGER NOT NULL,
  used INTEGER NOT NULL
) STRICT;

CREATE INDEX session_by_account ON session (account);

-- A link that sets a password, once. With no account, it makes the first operator.
CREATE TABLE password_link (
  digest BLOB PRIMARY KEY,
  account INTEGER UNIQUE REFERENCES account ON DELETE CASCADE,
  expires INTEGER NOT NULL
) STRICT;

-- A browser that has given an account's password, and that others' guesses do not lock out.
CREATE TABLE known_browser (
  id INTEGER PRIMARY KEY,
  digest BLOB NOT NULL UNIQUE,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE
) STRICT;

CREATE INDEX known_browser_by_account ON known_browser (account);

-- A password that was wrong, or is being checked, once for each tally that it counts towards.
CREATE TABLE guess (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  tally BLOB NOT NULL,
  at INTEGER NOT NULL
) STRICT;

CREATE INDEX guess_by_tally ON guess (tally, at);
CREATE INDEX guess_by_time ON guess (at);

-- Where readers reached the portal at its last start, for the links that commands print.
CREATE TABLE portal_address (id INTEGER PRIMARY KEY CHECK (id = 1), url TEXT NOT NULL) STRICT;
