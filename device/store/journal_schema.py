"""The journal's tables, version by version."""

from pathlib import Path

from .sqlite_file import Database, Schema
from .stored_page import page_from_json

_TO_VERSION_1 = """
CREATE TABLE scans (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL, origin TEXT NOT NULL, created REAL NOT NULL,
    hand TEXT NOT NULL, warning TEXT NOT NULL,
    stem TEXT NOT NULL DEFAULT '',            -- of its documents' names; fixed, so that a retry makes no twin
    state TEXT NOT NULL DEFAULT 'waiting',    -- waiting, done or failed
    error TEXT NOT NULL DEFAULT '',
    crashes INTEGER NOT NULL DEFAULT 0,
    unasked INTEGER NOT NULL,                 -- taken by the page trigger: forgotten if it holds no text
    deleted INTEGER NOT NULL DEFAULT 0        -- hidden now, erased once nothing is owed
);
CREATE INDEX scans_by_state ON scans (state);
CREATE TABLE originals (
    scan INTEGER PRIMARY KEY REFERENCES scans ON DELETE CASCADE,
    likeness BLOB,                            -- its stroke map, by which the page trigger knows it again
    data BLOB NOT NULL
);
CREATE TABLE pages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,     -- the page id on the serial line
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE,
    number INTEGER NOT NULL, reading TEXT NOT NULL, correction TEXT, picture BLOB NOT NULL,
    UNIQUE (scan, number)
);
CREATE TABLE debts (                          -- a row for each output that has yet to get a scan
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE,
    output TEXT NOT NULL,
    pages_sent INTEGER NOT NULL DEFAULT 0,
    begun INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (output, scan)
);
CREATE INDEX debts_by_scan ON debts (scan);
CREATE TABLE taken_files (fingerprint TEXT PRIMARY KEY, missing_since REAL);
"""
_TO_VERSION_2 = """
ALTER TABLE scans ADD form TEXT NOT NULL DEFAULT '';       -- the path of the form that it is read as
ALTER TABLE scans ADD held INTEGER NOT NULL DEFAULT 0;     -- owed, but not due until someone sends it
ALTER TABLE scans ADD turn INTEGER NOT NULL DEFAULT 0;     -- its place in the outputs' queues
ALTER TABLE scans ADD document INTEGER NOT NULL DEFAULT 0; -- the first scan of those that it was joined to
UPDATE scans SET turn = id, document = id;
CREATE INDEX scans_by_document ON scans (document);
ALTER TABLE pages ADD text TEXT NOT NULL DEFAULT '';       -- as it stands now, for searching
ALTER TABLE pages ADD framing TEXT;                        -- corners and rotation, if someone gave them
ALTER TABLE pages ADD position INTEGER;                    -- in its document, if that was reordered
ALTER TABLE pages ADD removed INTEGER NOT NULL DEFAULT 0;  -- from its document
ALTER TABLE pages ADD sent_as INTEGER;                     -- its order for the outputs; null if left out
UPDATE pages SET sent_as = number, text = text_of(coalesce(correction, reading));
CREATE TABLE titles (document INTEGER PRIMARY KEY, title TEXT NOT NULL);
CREATE TRIGGER erase_title AFTER DELETE ON scans BEGIN
    DELETE FROM titles WHERE document = old.document AND document NOT IN (SELECT document FROM scans);
END;
"""
_TO_VERSION_3 = """
ALTER TABLE scans ADD touched REAL;                        -- by the journal's clock; null means just now
ALTER TABLE scans ADD wanted INTEGER NOT NULL DEFAULT 0;   -- worked on, or the only copy: never erased early
ALTER TABLE scans ADD in_table INTEGER NOT NULL DEFAULT 0; -- of its form, which has not been removed since
ALTER TABLE scans ADD size INTEGER NOT NULL DEFAULT 0;     -- in bytes, with its pages
ALTER TABLE scans ADD visitor TEXT NOT NULL DEFAULT '';    -- at a kiosk
ALTER TABLE scans ADD seen REAL;                           -- a date on which that visitor was still there
UPDATE scans SET touched = created, in_table = form != '',
    wanted = document != id OR document IN (SELECT document FROM titles) OR id IN (
        SELECT scan FROM pages WHERE correction NOT NULL OR framing NOT NULL OR position NOT NULL OR removed),
    size = (SELECT total(length(data)) FROM originals WHERE scan = scans.id)
        + (SELECT total(length(picture) + length(reading)) FROM pages WHERE scan = scans.id);
CREATE INDEX scans_by_visitor ON scans (visitor);
CREATE INDEX pages_shown ON pages (scan, number, removed);
CREATE TRIGGER touch_on_delivery AFTER DELETE ON debts BEGIN
    UPDATE scans SET touched = NULL WHERE id = old.scan;
END;
CREATE TABLE pieces (                         -- what follows originals.data, in the order of their ids
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE, data BLOB NOT NULL
);
CREATE INDEX pieces_by_scan ON pieces (scan);
CREATE TABLE clock (own REAL NOT NULL, date REAL NOT NULL);
INSERT INTO clock SELECT coalesce(max(created), 0), coalesce(max(created), 0) FROM scans;
CREATE TABLE page_lessons (                   -- a page's text at its last lesson, and at the last one undone
    page INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    lesson INTEGER NOT NULL, taught TEXT NOT NULL, undone TEXT NOT NULL DEFAULT ''
);
CREATE TABLE choices (what TEXT PRIMARY KEY, setting TEXT NOT NULL, chosen TEXT NOT NULL);
"""
_TO_VERSION_4 = """
CREATE TABLE dictations (
    id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL, text TEXT NOT NULL,
    ignored TEXT NOT NULL,                    -- the kinds of mistake that do not count, with spaces between
    edition INTEGER NOT NULL DEFAULT 0        -- rises when the text's words change
);
ALTER TABLE scans ADD dictation INTEGER NOT NULL DEFAULT 0; -- the one that it is a page of, if any
CREATE INDEX scans_by_dictation ON scans (dictation);
CREATE TABLE dictation_pages (
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE, number INTEGER NOT NULL,
    edition INTEGER NOT NULL,                 -- of the text that it was read against
    evidence TEXT NOT NULL,
    name TEXT,                                -- the pupil's, if the teacher typed it
    settled TEXT NOT NULL DEFAULT '{}',       -- the teacher's verdicts, by each word's index
    PRIMARY KEY (scan, number)
);
"""


JOURNAL = Schema(
    file="journal.sqlite",
    contents="journal",
    migrations=(_TO_VERSION_1, _TO_VERSION_2, _TO_VERSION_3, _TO_VERSION_4),
    functions={"text_of": lambda stored: page_from_json(stored).text},
)


def open_journal(state: Path) -> Database:
    return Database(state, JOURNAL)
