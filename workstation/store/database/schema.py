"""The database's tables. A released migration is never edited; a change is a new one."""

from contextlib import closing

from sqlite_utils import Database, Migrations

from workstation.store.database.edits import note_first_values

MIGRATIONS = Migrations("workstation")

_FIRST_TABLES = (
    """CREATE TABLE patients (
        id TEXT PRIMARY KEY, created TEXT NOT NULL, name TEXT NOT NULL, birth_date TEXT,
        diagnosis TEXT NOT NULL, language TEXT NOT NULL, vision TEXT NOT NULL, hearing TEXT NOT NULL,
        movement TEXT NOT NULL, photosensitive TEXT NOT NULL, consent TEXT NOT NULL, notes TEXT NOT NULL,
        profile TEXT, settings TEXT NOT NULL, draft TEXT NOT NULL)""",
    """CREATE TABLE sessions (
        id TEXT PRIMARY KEY, patient_id TEXT NOT NULL REFERENCES patients, started TEXT NOT NULL,
        simulated INTEGER NOT NULL, note TEXT NOT NULL)""",
    """CREATE TABLE runs (
        id TEXT PRIMARY KEY, patient_id TEXT NOT NULL REFERENCES patients,
        session_id TEXT NOT NULL REFERENCES sessions, started TEXT NOT NULL, kind TEXT NOT NULL,
        paradigm TEXT NOT NULL, source TEXT NOT NULL, simulated INTEGER NOT NULL, status TEXT NOT NULL,
        settings TEXT NOT NULL, model_id TEXT REFERENCES models, fingerprint TEXT, seconds REAL NOT NULL,
        stimuli INTEGER NOT NULL, targets INTEGER NOT NULL, late_stimuli INTEGER NOT NULL,
        turns INTEGER NOT NULL, right_turns INTEGER NOT NULL, text TEXT NOT NULL)""",
    """CREATE TABLE selections (
        run_id TEXT NOT NULL REFERENCES runs, trial INTEGER NOT NULL, seconds REAL NOT NULL, symbol TEXT,
        target TEXT, confidence REAL NOT NULL, stimuli INTEGER NOT NULL, reason TEXT NOT NULL,
        PRIMARY KEY (run_id, trial))""",
    """CREATE TABLE impedances (
        session_id TEXT NOT NULL REFERENCES sessions, measured TEXT NOT NULL, source TEXT NOT NULL,
        channel TEXT NOT NULL, kohm REAL, simulated INTEGER NOT NULL)""",
    """CREATE TABLE models (
        id TEXT PRIMARY KEY, patient_id TEXT NOT NULL REFERENCES patients, version INTEGER NOT NULL,
        created TEXT NOT NULL, paradigm TEXT NOT NULL, decoder TEXT NOT NULL, simulated INTEGER NOT NULL,
        channels TEXT NOT NULL, run_ids TEXT NOT NULL, result TEXT NOT NULL, forecast TEXT,
        adapted_from TEXT REFERENCES models)""",
    """CREATE TABLE models_in_use (
        patient_id TEXT NOT NULL REFERENCES patients, paradigm TEXT NOT NULL,
        model_id TEXT NOT NULL REFERENCES models, PRIMARY KEY (patient_id, paradigm))""",
    """CREATE TABLE messages (
        id TEXT PRIMARY KEY, patient_id TEXT NOT NULL REFERENCES patients,
        run_id TEXT NOT NULL REFERENCES runs, time TEXT NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL,
        question TEXT NOT NULL, simulated INTEGER NOT NULL, retracted INTEGER NOT NULL, acknowledged TEXT)""",
    "CREATE INDEX messages_by_patient ON messages (patient_id)",
    "CREATE TABLE audit (time TEXT NOT NULL, patient_id TEXT, action TEXT NOT NULL, subject TEXT NOT NULL)",
    "CREATE INDEX sessions_by_patient ON sessions (patient_id)",
    "CREATE INDEX runs_by_patient ON runs (patient_id)",
    "CREATE INDEX models_by_patient ON models (patient_id)",
    "CREATE INDEX impedances_by_session ON impedances (session_id)",
)


@MIGRATIONS(name="001_first_tables")
def _first_tables(database: Database) -> None:
    for statement in _FIRST_TABLES:
        database.execute(statement)


@MIGRATIONS(name="002_screenings")
def _screenings(database: Database) -> None:
    database.execute(
        """CREATE TABLE screenings (
        id TEXT PRIMARY KEY, patient_id TEXT NOT NULL REFERENCES patients, content TEXT NOT NULL)"""
    )


_DAILY_USE = (
    "ALTER TABLE patients ADD COLUMN changed TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE patients ADD COLUMN prescription TEXT",
    "ALTER TABLE models_in_use ADD COLUMN since TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE models_in_use ADD COLUMN adapted TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE runs ADD COLUMN utterances INTEGER NOT NULL DEFAULT 0",
    "UPDATE runs SET utterances = (SELECT count(*) FROM messages WHERE run_id = runs.id AND kind != "
    "'unanswered')",
    "ALTER TABLE sessions ADD COLUMN comfort INTEGER",
    "ALTER TABLE sessions ADD COLUMN kohm REAL",
    "ALTER TABLE runs ADD COLUMN known INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN correct INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN options INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN characters INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN writing_s REAL NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN strengths TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE runs ADD COLUMN delay_s REAL",
    "ALTER TABLE runs ADD COLUMN clock_offset_s REAL NOT NULL DEFAULT 0",
    "UPDATE sessions SET kohm = (SELECT avg(kohm) FROM impedances WHERE session_id = sessions.id)",
    """UPDATE runs SET
        known = (SELECT count(target) FROM selections WHERE run_id = runs.id),
        correct = (SELECT count(*) FROM selections WHERE run_id = runs.id AND symbol = target),
        options = CASE
            WHEN kind = 'check' OR targets <= (SELECT count(*) FROM selections WHERE run_id = runs.id) THEN 2
            ELSE coalesce(json_array_length(settings, '$.grid') * json_array_length(settings, '$.grid[0]'), 2)
        END
        WHERE kind IN ('copy', 'check')""",
    "CREATE INDEX audit_by_patient ON audit (patient_id)",
    # The clinic's overview reads this alone, not the runs with their settings.
    "CREATE INDEX run_outcomes ON runs (session_id, kind, known, correct, utterances)",
)


@MIGRATIONS(name="003_daily_use")
def _daily_use(database: Database) -> None:
    for statement in _DAILY_USE:
        database.execute(statement)


@MIGRATIONS(name="004_program_version")
def _program_version(database: Database) -> None:
    database.execute("ALTER TABLE runs ADD COLUMN version TEXT NOT NULL DEFAULT ''")


@MIGRATIONS(name="005_messages_in_order")
def _messages_in_order(database: Database) -> None:
    """Indexes messages by time, since the latest few are read after every message, from years of them."""
    database.execute("CREATE INDEX messages_by_time ON messages (patient_id, time)")
    database.execute("DROP INDEX messages_by_patient")


@MIGRATIONS(name="006_selections_by_switch")
def _selections_by_switch(database: Database) -> None:
    database.execute("ALTER TABLE selections ADD COLUMN by_switch INTEGER NOT NULL DEFAULT 0")


_HISTORIES = (
    """CREATE TABLE edits (
        patient_id TEXT NOT NULL REFERENCES patients, field TEXT NOT NULL, id TEXT NOT NULL,
        PRIMARY KEY (patient_id, field, id))""",
    "CREATE TABLE deleted_patients (id TEXT PRIMARY KEY)",
    "CREATE TABLE handed_over (id TEXT PRIMARY KEY, patient_id TEXT NOT NULL, mark TEXT NOT NULL)",
    "CREATE INDEX audit_by_time ON audit (time)",
)


@MIGRATIONS(name="007_histories_of_edits")
def _histories_of_edits(database: Database) -> None:
    for statement in _HISTORIES:
        database.execute(statement)
    for (patient_id,) in database.execute("SELECT id FROM patients").fetchall():
        note_first_values(database.conn, patient_id)


@MIGRATIONS(name="008_unheard_messages")
def _unheard_messages(database: Database) -> None:
    database.execute("ALTER TABLE messages ADD COLUMN unheard INTEGER NOT NULL DEFAULT 0")


@MIGRATIONS(name="009_messages_dealt_with")
def _messages_dealt_with(database: Database) -> None:
    database.execute("ALTER TABLE messages ADD COLUMN done INTEGER NOT NULL DEFAULT 0")


@MIGRATIONS(name="010_trials_of_messages")
def _trials_of_messages(database: Database) -> None:
    database.execute("ALTER TABLE messages ADD COLUMN trials TEXT NOT NULL DEFAULT ''")


def is_from_newer_version(database: Database) -> bool:
    with closing(Database(memory=True)) as empty:
        known = {migration.name for migration in MIGRATIONS.pending(empty)}
    return any(migration.name not in known for migration in MIGRATIONS.applied(database))
