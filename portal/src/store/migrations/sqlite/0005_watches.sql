CREATE TABLE watch (
  -- Random, so that it says nothing of other accounts' watches.
  id TEXT PRIMARY KEY,
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  -- What it follows, as the query string of a look-up.
  query TEXT NOT NULL,
  below INTEGER NOT NULL,
  mail INTEGER NOT NULL,
  created INTEGER NOT NULL,
  -- JSON: its name, with the marking and the sites of that. Null while nothing is found.
  title TEXT,
  checked INTEGER,
  -- JSON: a sentence for each thing that the last check lacked.
  lacks TEXT NOT NULL DEFAULT '[]',
  -- Rises with each change to the memory, so that two checks at once make one piece of news.
  version INTEGER NOT NULL DEFAULT 0,
  -- JSON: all that it has seen.
  memory TEXT NOT NULL DEFAULT '{}',
  UNIQUE (account, query)
) STRICT;

CREATE TABLE news (
  account INTEGER NOT NULL REFERENCES account ON DELETE CASCADE,
  -- The time in microseconds and then random digits: in order, and no count of anything.
  id TEXT NOT NULL,
  watch TEXT NOT NULL REFERENCES watch ON DELETE CASCADE,
  at INTEGER NOT NULL,
  marking INTEGER NOT NULL,
  -- JSON: what happened, and the sites that say so.
  story TEXT NOT NULL,
  is_read INTEGER NOT NULL DEFAULT 0,
  awaits_mail INTEGER NOT NULL,
  PRIMARY KEY (account, id)
) STRICT;

CREATE INDEX news_by_watch ON news (watch);
CREATE INDEX news_by_time ON news (at);
CREATE INDEX news_to_mail ON news (account) WHERE awaits_mail;

CREATE TABLE feed_address (
  account INTEGER PRIMARY KEY REFERENCES account ON DELETE CASCADE,
  -- The SHA-256 of a secret that is kept nowhere.
  digest BLOB NOT NULL UNIQUE,
  created INTEGER NOT NULL
) STRICT;
