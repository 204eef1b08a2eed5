-- What a score's file says beyond the played melody. A tune from before this table
-- has no row until it is imported again.
CREATE TABLE sources (
  tune_id      INTEGER PRIMARY KEY REFERENCES tunes,
  source_hash  INTEGER NOT NULL,
  written_hash INTEGER NOT NULL,
  written      BLOB,             -- the tune as written; NULL if that tells no more
  extension    TEXT NOT NULL,    -- '.abc', '.mxl', ...
  size         INTEGER NOT NULL, -- of the source, in bytes
  source       BLOB              -- by zlib if shorter than size; sqlar_uncompress(source, size) reads it
);

-- 1 if the user named the collection, or may have: an import then leaves it as it is.
ALTER TABLE tunes ADD COLUMN collection_chosen INTEGER NOT NULL DEFAULT 1;

-- made_up is 2 where a tune keeps the signature from an earlier reading of its notes.
CREATE INDEX tunes_with_kept_signatures ON tunes (id) WHERE made_up = 2;
