-- Runs on SQLite and on PostgreSQL. A BYTEA holds a record as RecordCodec writes it.

CREATE TABLE fleets (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    ceiling_m DOUBLE PRECISION NOT NULL
);

CREATE TABLE access_keys (
    id TEXT PRIMARY KEY,
    secret_hash TEXT NOT NULL UNIQUE,
    role TEXT NOT NULL,
    fleet TEXT REFERENCES fleets ON DELETE CASCADE,
    name TEXT NOT NULL
);

CREATE TABLE missions (
    id TEXT PRIMARY KEY,
    number BIGINT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    fleet TEXT REFERENCES fleets ON DELETE CASCADE,
    state TEXT NOT NULL,
    load BIGINT NOT NULL,
    request_hash TEXT NOT NULL,
    created_ms BIGINT NOT NULL,
    ended_ms BIGINT,
    waiting_for TEXT,
    -- Rises whenever a run starts or the state changes. Every write of a run names the epoch that it holds.
    epoch BIGINT NOT NULL DEFAULT 0,
    owner TEXT NOT NULL DEFAULT '',
    silo TEXT,
    -- The manifest: which rows of checkpoint_parts make the last whole checkpoint.
    checkpoint_epoch BIGINT NOT NULL DEFAULT 0,
    checkpoint_slot INTEGER NOT NULL DEFAULT 0,
    progress BYTEA NOT NULL,
    crew BYTEA,
    failure BYTEA
);
CREATE INDEX missions_by_state ON missions (state, fleet, number);
CREATE INDEX missions_by_fleet ON missions (fleet, number);
CREATE INDEX missions_by_end ON missions (ended_ms);

-- What is too large for the mission's row, which is written often: its definition, outline and result.
CREATE TABLE mission_records (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    name TEXT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (mission, name)
);

CREATE TABLE uavs (
    fleet TEXT NOT NULL REFERENCES fleets ON DELETE CASCADE,
    id TEXT NOT NULL,
    -- The mission that has booked it.
    mission TEXT,
    record BYTEA NOT NULL,
    PRIMARY KEY (fleet, id)
);

CREATE TABLE script_pages (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    page INTEGER NOT NULL,
    last_slot INTEGER NOT NULL,
    inputs BYTEA NOT NULL,
    PRIMARY KEY (mission, page)
);

CREATE TABLE journal (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    number BIGINT NOT NULL,
    batch TEXT NOT NULL,
    slot INTEGER NOT NULL,
    input_hash BIGINT NOT NULL,
    -- Null once a checkpoint has passed it.
    input BYTEA,
    PRIMARY KEY (mission, number),
    UNIQUE (mission, batch)
);
CREATE INDEX journal_to_replay ON journal (mission, slot) WHERE input IS NOT NULL;

CREATE TABLE checkpoint_parts (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    epoch BIGINT NOT NULL,
    slot INTEGER NOT NULL,
    name TEXT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (mission, epoch, slot, name)
);

CREATE TABLE history (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    slot INTEGER NOT NULL,
    frame BYTEA NOT NULL,
    PRIMARY KEY (mission, slot)
);
