-- A recording may now be a piece of a tape, so several may share a file.
CREATE TABLE new_recordings (
  tune_id      INTEGER PRIMARY KEY REFERENCES tunes,
  sha256       TEXT NOT NULL,    -- of the whole file, in hexadecimal
  bytes        INTEGER NOT NULL,
  format       TEXT NOT NULL,    -- 'WAV', 'FLAC', 'MP3', ...
  seconds      REAL NOT NULL,
  version      INTEGER NOT NULL, -- of its features; an import renews older ones
  sound_hash   TEXT NOT NULL,    -- of the file's sound without its tags; '' if not known
  start_second REAL NOT NULL,    -- of a piece, in its file
  end_second   REAL NOT NULL     -- 0 for a whole file
);
INSERT INTO new_recordings SELECT *, '', 0, 0 FROM recordings;
DROP TABLE recordings;
ALTER TABLE new_recordings RENAME TO recordings;

ALTER TABLE recording_features ADD COLUMN strengths BLOB; -- of the pitches, moment by moment

-- A file that is stored as pieces. It goes with the last of them.
CREATE TABLE tapes (
  id         INTEGER PRIMARY KEY,
  title      TEXT NOT NULL,
  origin     TEXT NOT NULL,
  sha256     TEXT NOT NULL UNIQUE,
  sound_hash TEXT NOT NULL,
  bytes      INTEGER NOT NULL,
  format     TEXT NOT NULL,
  seconds    REAL NOT NULL,
  withheld   INTEGER NOT NULL -- 1 only in a server's copy, if a private piece was taken out
);

-- A tape's track list. score_id and piece_id may name tunes that are gone.
CREATE TABLE stretches (
  tape_id      INTEGER NOT NULL REFERENCES tapes,
  number       INTEGER NOT NULL, -- from 1, in order of time
  start_second REAL NOT NULL,
  end_second   REAL NOT NULL,
  kind         TEXT NOT NULL,    -- 'speech', 'solo', 'choir', 'instruments' or 'other'
  title        TEXT NOT NULL,
  score_id     INTEGER NOT NULL, -- the tune that is performed, or 0
  confidence   REAL NOT NULL,    -- that it is that tune
  repeats      INTEGER NOT NULL, -- the number of an earlier stretch with the same piece, or 0
  piece_id     INTEGER NOT NULL, -- the recording that it is stored as, or 0
  PRIMARY KEY (tape_id, number)
) WITHOUT ROWID;
CREATE INDEX stretches_by_score ON stretches (score_id);
