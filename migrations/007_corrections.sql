-- tunes has each tune as corrected. This has what its source says, where that differs.
CREATE TABLE uncorrected (
  tune_id    INTEGER PRIMARY KEY REFERENCES tunes,
  title      TEXT NOT NULL,
  collection TEXT NOT NULL,
  fields     TEXT NOT NULL
);

-- Rises whenever folkdb changes a tune's text, which tells that from a change in SQL.
ALTER TABLE tunes ADD COLUMN edits INTEGER NOT NULL DEFAULT 0;

-- What tunes had before they were changed in SQL. At its next start, folkdb makes
-- corrections of the changes and empties this.
CREATE TABLE before_sql (
  tune_id    INTEGER PRIMARY KEY,
  title      TEXT NOT NULL,
  collection TEXT NOT NULL,
  region     TEXT NOT NULL,
  fields     TEXT NOT NULL
);
CREATE TRIGGER note_sql_change AFTER UPDATE OF title, collection, region, fields ON tunes WHEN new.edits = old.edits BEGIN
  INSERT INTO before_sql SELECT old.id, old.title, old.collection, old.region, old.fields
  WHERE old.id NOT IN (SELECT tune_id FROM before_sql);
END;

-- The view fields can be changed too. A field that is left with no text is dropped.
CREATE TRIGGER insert_field INSTEAD OF INSERT ON fields BEGIN
  UPDATE tunes SET fields = json_insert(fields, '$[#]', json_object('tag', new.tag || '', 'text', new.text || '')) WHERE id = new.tune_id;
END;
CREATE TRIGGER update_field INSTEAD OF UPDATE ON fields BEGIN
  UPDATE tunes SET fields = json_set(fields, '$[' || (old.number - 1) || ']', json_object('tag', new.tag || '', 'text', new.text || '')) WHERE id = old.tune_id;
END;
CREATE TRIGGER delete_field INSTEAD OF DELETE ON fields BEGIN
  UPDATE fields SET text = '' WHERE tune_id = old.tune_id AND number = old.number;
END;

-- Every field is now searched. In other, a word that starts with _ is folkdb's own.
DROP TABLE words;
CREATE VIRTUAL TABLE words USING fts5 (title, lyrics, region, other_title, function, source, comment, other,
  content = '', columnsize = 0, tokenize = "ascii tokenchars '_'");

-- What the collection says of itself.
ALTER TABLE state ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE state ADD COLUMN side_revision INTEGER NOT NULL DEFAULT 0; -- rises when name, about or the families change
ALTER TABLE state ADD COLUMN about TEXT NOT NULL DEFAULT '';
