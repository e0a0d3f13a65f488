CREATE TABLE missions (
    id TEXT PRIMARY KEY,
    state TEXT NOT NULL,
    -- Rises whenever a run starts or the state changes. Every write of a run names the epoch that it holds.
    epoch BIGINT NOT NULL DEFAULT 0,
    owner TEXT NOT NULL DEFAULT '',
    -- The manifest: which rows of checkpoint_parts make the last whole checkpoint.
    checkpoint_epoch BIGINT NOT NULL DEFAULT 0,
    checkpoint_slot INTEGER NOT NULL DEFAULT 0,
    status BYTEA NOT NULL,
    definition BYTEA NOT NULL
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
    -- Null once a checkpoint has passed it.
    input BYTEA,
    PRIMARY KEY (mission, number),
    UNIQUE (mission, batch)
);

CREATE TABLE checkpoint_parts (
    mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE,
    epoch BIGINT NOT NULL,
    slot INTEGER NOT NULL,
    name TEXT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (mission, epoch, slot, name)
);
