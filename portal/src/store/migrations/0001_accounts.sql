CREATE TABLE account (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  -- Rights between commas, such as A,D,export.
  may_see TEXT NOT NULL,
  is_operator INTEGER NOT NULL DEFAULT 0,
  is_disabled INTEGER NOT NULL DEFAULT 0,
  created INTEGER NOT NULL
) STRICT;

CREATE TABLE token (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  -- SHA-256 of the token, which is kept nowhere.
  digest BLOB NOT NULL UNIQUE,
  created INTEGER NOT NULL
) STRICT;
