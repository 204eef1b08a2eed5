CREATE TABLE state (
  revision        INTEGER NOT NULL, -- rises with every change to the tunes
  tunes           INTEGER NOT NULL, -- how many there are
  last_id         INTEGER NOT NULL, -- ids are never used twice
  derived_version INTEGER NOT NULL  -- of keys, chords, words and search_index
);
INSERT INTO state VALUES (0, 0, 0, 0);

CREATE TABLE tunes (
  id          INTEGER PRIMARY KEY,
  signature   TEXT NOT NULL,
  title       TEXT NOT NULL,
  collection  TEXT NOT NULL,
  region      TEXT NOT NULL,
  tonic       TEXT NOT NULL,
  metre       TEXT NOT NULL,    -- '3/4', '3/4 2/4' or 'FREI'
  grouping    TEXT NOT NULL,    -- '%3+2%'
  unit        INTEGER NOT NULL, -- a bare digit of jianpu: 8 is an eighth note
  estimated   TEXT NOT NULL,    -- any of 'tonic bars phrases'
  note_count  INTEGER NOT NULL,
  format      TEXT NOT NULL,    -- that the tune was read from
  origin      TEXT NOT NULL,    -- the file that it was read from
  made_up     INTEGER NOT NULL, -- 1 if folkdb made up the signature
  notes_hash  INTEGER NOT NULL,
  record_hash INTEGER NOT NULL,
  fields      TEXT NOT NULL,    -- JSON: [{"tag": "CUT", "text": "..."}, ...]
  jianpu      TEXT NOT NULL,
  grid        INTEGER NOT NULL, -- times below count steps of grid/20160 quarter notes
  length      INTEGER NOT NULL,
  notes       TEXT NOT NULL,    -- JSON: [[onset, pitch, duration], ...]; a fourth number spells a raised (1) or lowered (-1) degree
  bars        TEXT NOT NULL,    -- JSON: the bar lines inside the tune
  phrases     TEXT NOT NULL     -- JSON: where each phrase starts
);
CREATE INDEX tunes_by_name ON tunes (signature COLLATE NOCASE, title, notes_hash);
CREATE INDEX tunes_by_place ON tunes (collection COLLATE NOCASE, region, metre, note_count);
CREATE INDEX tunes_by_origin ON tunes (origin, title) WHERE made_up;

-- The tables from here on are derived from tunes, and are rebuilt when needed.

CREATE TABLE keys (
  tune_id INTEGER PRIMARY KEY REFERENCES tunes,
  tonic   TEXT NOT NULL,
  mode    TEXT NOT NULL
);

-- A letter for each bar that is not silent; see the view chord_letters.
CREATE TABLE chords (
  tune_id   INTEGER PRIMARY KEY REFERENCES tunes,
  original  TEXT NOT NULL,
  strongest TEXT NOT NULL,
  template  TEXT NOT NULL
);

CREATE VIRTUAL TABLE words USING fts5 (title, lyrics, region, content = '', columnsize = 0);

CREATE TABLE search_index (
  page INTEGER PRIMARY KEY,
  data BLOB NOT NULL
);

CREATE VIEW notes (tune_id, number, onset, pitch, duration) AS
SELECT t.id, n.key + 1,
       json_extract(n.value, '$[0]') * t.grid / 20160.0,
       json_extract(n.value, '$[1]'),
       json_extract(n.value, '$[2]') * t.grid / 20160.0
FROM tunes t, json_each(t.notes) n;

CREATE VIEW fields (tune_id, number, tag, text) AS
SELECT t.id, f.key + 1, json_extract(f.value, '$.tag'), json_extract(f.value, '$.text')
FROM tunes t, json_each(t.fields) f;

CREATE VIEW chord_letters (letter, root, kind) AS
SELECT char(97 + 6 * k.key + r.key), r.value, k.value
FROM json_each('["single","third","triad","seventh"]') k, json_each('[1,2,3,4,5,6]') r;
