"""One data folder: the database, and a folder of recordings and models for each patient."""

import hashlib
import json
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Any, Self

from sqlite_utils.db import NotFoundError

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, FOLDER_FAULTS, LANGUAGES
from models.translation import N_, _
from paradigms.interfaces import STATEMENTS
from paradigms.layout import preset_for
from workstation.records.prescription import Prescription
from workstation.records.results import Forecast
from workstation.records.rows import (
    Message,
    ModelRecord,
    Patient,
    RunRecord,
    SelectionRecord,
    Session,
    new_id,
    now,
)
from workstation.records.screening import Screening
from workstation.records.settings import Settings
from workstation.records.values import Checked
from workstation.store.database.damage import is_new, keep_safety_copy, mend_database, mend_twins
from workstation.store.database.edits import fields_of, note_edits
from workstation.store.database.opening import SharedDatabase, data_folder, open_database, sole_use

if TYPE_CHECKING:
    from workstation.calibration.description import AnyModel

TAKEN_IN = N_("taken in from a file")
"""In the audit trail, with the list of the unanswered calls that came in it as its subject."""
CUT_OFF = N_("alarm answered: the patient could not call")
"""In the audit trail, with the time that it began to ring as its subject."""
FINISHED = N_("daily use finished")
"""In the audit trail, with the caregiver's note as its subject. Editing a session's note leaves it alone."""
LEARNING_FAILED = N_("learning from use failed")
"""In the audit trail, with the cause as its subject."""
NOT_SAID = ("told", "received", "draft")
"""The kinds of message that are somebody else's words, or that the patient has not let out."""
_OFF_KOHM = 50.0
# About six weeks of 16 channels, for eight hours a day.
_FIRST_BUDGET_GB = 20.0
_WRITTEN = "patient_id = ? AND kind = 'message' AND NOT retracted"
OPEN_CALLS = "kind = 'help' AND acknowledged IS NULL"
# An earlier version listed no calls, so there the time has to tell.
_OWN_OPEN_CALLS = f"""{OPEN_CALLS} AND NOT EXISTS (
    SELECT 1 FROM audit WHERE audit.patient_id = messages.patient_id AND action = '{TAKEN_IN}'
    AND (instr(subject, messages.id) OR (subject = '' AND audit.time >= messages.time)))"""


class Store:
    """A connection for one thread. Each process and worker opens its own."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = data_folder(folder)
        self._db = open_database(self.folder)
        self.repairs: list[str] = []
        """What had to be done about damaged files. Someone must be told."""

    @property
    def database(self) -> SharedDatabase:
        """The database, for the store's other modules and for queries across patients."""
        return self._db

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    @property
    def revision(self) -> tuple[int, int]:
        """A value that changes whenever this or another connection has written."""
        return self._db.execute("PRAGMA data_version").fetchone()[0], self._db.conn.total_changes

    def transaction(self) -> AbstractContextManager[object]:
        return self._db.atomic()

    # Patients

    def add_patient(self, patient: Patient) -> Patient:
        settings = Settings(grid=preset_for(patient.language), eeg_budget_gb=_FIRST_BUDGET_GB)
        with self._db.atomic():
            self._insert("patients", patient, settings=settings.model_dump_json(), draft="[]")
            self.audit(patient.id, N_("patient added"))
        return patient

    def update_patient(self, patient: Patient) -> None:
        fields = patient.model_dump(mode="json", exclude={"id", "profile"})
        # The default language may only stand in for one whose folder is missing, which then stays stored.
        if patient.language == self.patient(patient.id).language:
            fields["language"] = self._db.table("patients").get(patient.id)["language"]
        self._update_patient(patient.id, N_("record changed"), fields)

    def missing_languages(self) -> list[str]:
        """Returns a warning for each stored language that has no usable folder."""
        warning = _("The language '{language}' is missing or faulty, so its patients get English for now.")
        stored = {row["language"] for row in self._db.table("patients").rows}
        return [
            f"{warning.format(language=code)} {FOLDER_FAULTS.get(code, '')}".strip()
            for code in sorted(stored - set(LANGUAGES))
        ]

    def patients(self) -> list[Patient]:
        found = [_patient(row) for row in self._db.table("patients").rows]
        return sorted(found, key=lambda patient: (patient.simulated, patient.name.casefold()))

    def patient(self, patient_id: str) -> Patient:
        return _patient(self._db.table("patients").get(patient_id))

    def settings(self, patient_id: str) -> Settings:
        return Settings.model_validate_json(self._db.table("patients").get(patient_id)["settings"])

    def save_settings(self, patient_id: str, settings: Settings) -> None:
        self._update_patient(patient_id, N_("settings changed"), {"settings": settings.model_dump_json()})

    def save_wishes(self, patient_id: str, wishes: Mapping[str, object]) -> None:
        """Saves what the patient has set themselves. A turned page is nothing for the audit trail."""
        settings = self.settings(patient_id).changed(**wishes)
        self._update_patient(patient_id, "", {"settings": settings.model_dump_json()})

    def fields(self, patient_id: str) -> dict[str, Any]:
        """Returns all that is merged one by one, also the settings that an earlier version did not store."""
        settings = self.settings(patient_id).model_dump(mode="json")
        return fields_of(self._db.conn, patient_id) | {
            f"settings.{name}": value for name, value in settings.items()
        }

    def prescription(self, patient_id: str) -> Prescription | None:
        text = self._db.table("patients").get(patient_id)["prescription"]
        return Prescription.model_validate_json(text) if text else None

    def save_prescription(self, patient_id: str, prescription: Prescription | None) -> None:
        text = prescription.model_dump_json() if prescription else None
        self._update_patient(patient_id, N_("daily set-up changed"), {"prescription": text})

    # Sessions and runs

    def add_session(self, patient: Patient) -> Session:
        """Begins a session. If the disk refuses it, it is saved with the first thing that is saved in it."""
        session = _session_of(patient, new_id())
        with suppress(sqlite3.OperationalError):
            self._insert("sessions", session)
        return session

    def session(self, session_id: str) -> Session:
        """Returns the session, also if another process has begun it and could not save it."""
        try:
            return Session(**self._db.table("sessions").get(session_id))
        except NotFoundError:
            for patient in self.patients():
                if (unsaved := _session_of(patient, session_id)).id == session_id:
                    return unsaved
            raise

    def sessions(self, patient_id: str) -> list[Session]:
        return [Session(**row) for row in self._rows("sessions", "patient_id", patient_id, "started")]

    def save_note(self, session_id: str, note: str) -> None:
        self._update_session(session_id, note=note)

    def note_finish(self, patient_id: str, note: str) -> None:
        """Records a caregiver's Finish, with their note for whoever comes next."""
        try:
            self.audit(patient_id, FINISHED, note)
        except sqlite3.OperationalError:
            # A full disk is only worth a complaint if something would be lost.
            if note:
                raise

    def save_comfort(self, session_id: str, comfort: int | None) -> None:
        self._update_session(session_id, comfort=comfort)

    def add_run(self, run: RunRecord) -> None:
        with self._db.atomic():
            self._keep_session(self.session(run.session_id).changed(started=run.started))
            self._insert("runs", run)
            self.audit(run.patient_id, f"{run.kind} run added", run.id)

    def update_run(self, run: RunRecord) -> None:
        self._db.table("runs").update(run.id, run.model_dump(mode="json", exclude={"id"}))

    def add_selection(self, selection: SelectionRecord) -> None:
        self._insert("selections", selection)

    def runs(self, patient_id: str) -> list[RunRecord]:
        return [RunRecord(**row) for row in self._rows("runs", "patient_id", patient_id, "started")]

    def selections(self, run_id: str) -> list[SelectionRecord]:
        return [SelectionRecord(**row) for row in self._rows("selections", "run_id", run_id)]

    def open_runs(self) -> list[RunRecord]:
        return [RunRecord(**row) for row in self._rows("runs", "status", "open")]

    def recording_path(self, run: RunRecord) -> Path:
        return self.patient_folder(run.patient_id) / f"run-{run.id}.vhdr"

    def add_impedances(
        self, session: Session, source: str, readings_kohm: Mapping[str, float | None]
    ) -> None:
        common = {
            "session_id": session.id,
            "measured": now().isoformat(),
            "source": source,
            "simulated": session.simulated,
        }
        with self._db.atomic():
            self._keep_session(session)
            self._db.table("impedances").insert_all(
                common | {"channel": channel, "kohm": kohm} for channel, kohm in readings_kohm.items()
            )
            # An electrode that is off altogether should not hide how the others are doing.
            if measured := [min(kohm, _OFF_KOHM) for kohm in readings_kohm.values() if kohm is not None]:
                self._update_session(session.id, kohm=fmean(measured))

    def impedances(self, session_id: str) -> dict[str, float | None]:
        """Returns the session's latest reading of each channel."""
        return {row["channel"]: row["kohm"] for row in self._rows("impedances", "session_id", session_id)}

    def save_screening(self, screening: Screening) -> None:
        content = screening.changed(changed_at=now()).model_dump_json()
        row = {"id": screening.id, "patient_id": screening.patient_id, "content": content}
        with self._db.atomic():
            self._db.table("screenings").upsert(row, pk="id")
            note_edits(self._db.conn, screening.patient_id, [f"screening.{screening.id}"])

    def screening(self, screening_id: str) -> Screening:
        return Screening.model_validate_json(self._db.table("screenings").get(screening_id)["content"])

    def screenings(self, patient_id: str) -> list[Screening]:
        found = (
            Screening.model_validate_json(row["content"])
            for row in self._rows("screenings", "patient_id", patient_id)
        )
        return sorted(found, key=lambda screening: screening.started)

    # What the patient says

    def draft(self, patient_id: str) -> list[str]:
        """Returns the unspoken message after each of its latest selections."""
        return list(json.loads(self._db.table("patients").get(patient_id)["draft"]))

    def save_draft(self, patient_id: str, steps: Sequence[str]) -> None:
        self._db.table("patients").update(patient_id, {"draft": json.dumps(steps, ensure_ascii=False)})

    def add_message(self, message: Message) -> None:
        """Stores a message. A retraction marks the run's latest statement."""
        with self._db.atomic():
            if message.kind == "retraction":
                statements = self._db.table("messages").rows_where(
                    f"patient_id = ? AND run_id = ? AND kind IN ({', '.join('?' * len(STATEMENTS))})",
                    [message.patient_id, message.run_id, *STATEMENTS],
                    order_by="time DESC, rowid DESC",
                    limit=1,
                )
                for last in list(statements):
                    self._db.table("messages").update(last["id"], {"retracted": True})
            self._insert("messages", message)

    def mark_heard(self, message_id: str) -> None:
        self._db.execute("UPDATE messages SET unheard = 0 WHERE id = ?", [message_id])

    def mark_done(self, message_id: str, done: bool = True) -> None:
        self._db.execute("UPDATE messages SET done = ? WHERE id = ?", [done, message_id])

    def messages(self, patient_id: str, latest: int | None = None, kind: str = "") -> list[Message]:
        """Returns the messages of one kind, oldest first. Without a kind it returns all but the drafts."""
        rows = self._db.table("messages").rows_where(
            f"patient_id = ? AND kind {'=' if kind else '!='} ?",
            [patient_id, kind or "draft"],
            order_by="time DESC, rowid DESC",
            limit=latest,
        )
        return [Message(**row) for row in rows][::-1]

    def written_messages(self, patient_id: str) -> str:
        """Returns the written messages, one on each line, without those that were taken back."""
        query = f"SELECT text FROM messages WHERE {_WRITTEN} ORDER BY time, rowid"
        return "\n".join(text for (text,) in self._db.execute(query, [patient_id]))

    def written_answers(self, patient_id: str) -> dict[str, list[str]]:
        """Returns the latest written answers, by their question."""
        query = f"SELECT question, text FROM messages WHERE {_WRITTEN} AND question != '' ORDER BY time DESC"
        found: dict[str, list[str]] = {}
        for question, text in self._db.execute(f"{query} LIMIT 2000", [patient_id]):
            found.setdefault(question, []).append(text)
        return found

    def has_open_calls(self) -> bool:
        return self.first_open_call() is not None

    def first_open_call(self) -> Message | None:
        """Returns the oldest unanswered call.

        Those that came in a file were made elsewhere, and do not count.
        """
        rows = self._db.table("messages").rows_where(_OWN_OPEN_CALLS, order_by="time")
        return next(iter([Message(**row) for row in rows]), None)

    def acknowledge_calls(self) -> None:
        """Marks the calls of whoever has called here as answered.

        Nobody has come to a patient whose calls only came in a file.
        """
        calling = f"patient_id IN (SELECT patient_id FROM messages WHERE {_OWN_OPEN_CALLS})"
        # A full disk must not keep a call from being answered. It then rings again at the next start.
        with suppress(sqlite3.OperationalError), self._db.atomic():
            self._db.execute(
                f"UPDATE messages SET acknowledged = ? WHERE {OPEN_CALLS} AND {calling}", [now().isoformat()]
            )

    # Models

    def add_model(
        self,
        patient: Patient,
        model: "AnyModel",
        paradigm: str,
        run_ids: Sequence[str],
        forecast: Forecast | None,
        adapted_from: str | None,
    ) -> ModelRecord:
        """Files first, so that a crash cannot leave a row without them."""
        model_id = new_id()
        about = model.description
        model.save(self._model_stem(patient.id, model_id))
        row = {
            "id": model_id,
            "patient_id": patient.id,
            "version": 1 + max((earlier.version for earlier in self.models(patient.id)), default=0),
            "created": now().isoformat(),
            "paradigm": paradigm,
            "decoder": about.decoder,
            "simulated": patient.simulated or about.simulated,
            "channels": json.dumps(about.needs),
            "run_ids": json.dumps(list(run_ids)),
            "result": about.result.model_dump_json(),
            "forecast": forecast.model_dump_json() if forecast else None,
            "adapted_from": adapted_from,
        }
        with self._db.atomic():
            self._db.table("models").insert(row)
            self.audit(patient.id, N_("model added"), model_id)
        return ModelRecord.model_validate(row)

    def models(self, patient_id: str) -> list[ModelRecord]:
        return [ModelRecord(**row) for row in self._rows("models", "patient_id", patient_id, "version")]

    def model_in_use(self, patient_id: str, paradigm: str = "") -> ModelRecord | None:
        """Returns the model in use for a paradigm, which by default is the one that the patient is set to."""
        query = """SELECT models.* FROM models_in_use AS used JOIN models ON models.id = model_id
            WHERE used.patient_id = ? AND used.paradigm = ?"""
        rows = list(self._db.query(query, [patient_id, paradigm or self.settings(patient_id).paradigm]))
        return ModelRecord(**rows[0]) if rows else None

    def use_model(self, record: ModelRecord, automatic: bool = False) -> None:
        """Puts a model in use.

        Between two computers, a person's later choice outranks whatever was adapted by itself.
        """
        row = {"patient_id": record.patient_id, "paradigm": record.paradigm, "model_id": record.id}
        row |= {"adapted": now().isoformat()} if automatic else {"since": now().isoformat(), "adapted": ""}
        with self._db.atomic():
            self._db.table("models_in_use").upsert(row, pk=("patient_id", "paradigm"))
            note_edits(self._db.conn, record.patient_id, [] if automatic else [f"model.{record.paradigm}"])
            self.audit(record.patient_id, N_("model put in use"), record.id)

    def load_model(self, record: ModelRecord) -> "AnyModel":
        from workstation.calibration.families import family_of  # slow, and the first window can do without

        return family_of(record.paradigm).load(self._model_stem(record.patient_id, record.id))

    def patient_folder(self, patient_id: str) -> Path:
        folder = self.folder / "patients" / patient_id
        folder.mkdir(mode=0o700, exist_ok=True)
        return folder

    def _model_stem(self, patient_id: str, model_id: str) -> Path:
        return self.patient_folder(patient_id) / f"model-{model_id}"

    def _insert(self, table: str, record: Checked, **more: str) -> None:
        self._db.table(table).insert(record.model_dump(mode="json") | more)

    def _keep_session(self, session: Session) -> None:
        """Saves the session, unless that has been done."""
        self._db.table("sessions").insert(session.model_dump(mode="json"), ignore=True)

    def _update_session(self, session_id: str, **changes: Any) -> None:
        session = self.session(session_id)
        # So that a day on a full disk can be finished without a complaint, if there is nothing to note.
        if any(getattr(session, name) != value for name, value in changes.items()):
            with self._db.atomic():
                self._keep_session(session)
                self._db.table("sessions").update(session_id, changes)

    def _rows(self, table: str, column: str, value: str, order: str = "rowid") -> list[dict[str, Any]]:
        # Rows from another computer come in late, so where time matters it is named.
        return list(self._db.table(table).rows_where(f"{column} = ?", [value], order_by=f"{order}, rowid"))

    def _update_patient(self, patient_id: str, action: str, changes: dict[str, Any]) -> None:
        with self._db.atomic():
            before = self.fields(patient_id)
            self._db.table("patients").update(patient_id, changes | {"changed": now().isoformat()})
            after = self.fields(patient_id)
            note_edits(self._db.conn, patient_id, [name for name in after if after[name] != before[name]])
            if action:
                self.audit(patient_id, action)

    def audit_trail(self, most: int) -> list[tuple[datetime, str, str]]:
        """Returns the newest entries first: when, for whom, and what."""
        query = (
            "SELECT time, name, action FROM audit LEFT JOIN patients ON id = patient_id ORDER BY time DESC "
            "LIMIT ?"
        )
        return [
            (datetime.fromisoformat(at), name or "", action)
            for at, name, action in self._db.execute(query, [most])
        ]

    def audit(self, patient_id: str | None, action: str, subject: str = "") -> None:
        entry = {"time": now().isoformat(), "patient_id": patient_id, "action": action, "subject": subject}
        self._db.table("audit").insert(entry)


def _session_of(patient: Patient, random_id: str) -> Session:
    """Makes a session whose id is half random, and half a hash from which the store can tell its patient."""
    half = random_id[: len(random_id) // 2]
    mark = hashlib.sha256(f"{patient.id}{half}".encode()).hexdigest()[: len(half)]
    return Session(id=half + mark, patient_id=patient.id, simulated=patient.simulated)


def _patient(row: Mapping[str, Any]) -> Patient:
    """Returns the row's patient. If their language has no usable folder, they can talk in the default one."""
    language = row["language"] if row["language"] in LANGUAGES else DEFAULT_LANGUAGE
    return Patient(**{name: row[name] for name in Patient.model_fields} | {"language": language})


@contextmanager
def own_store(folder: Path | None, mend: Callable[[Path], str] = mend_database) -> Iterator[Store]:
    """Opens the store for a program as a whole, whose processes and workers then open theirs freely."""
    with sole_use(folder):
        repair = mend(data_folder(folder))
        with Store(folder) as store:
            store.repairs += filter(None, [repair, *mend_twins(store.folder), *store.missing_languages()])
            try:
                yield store
            finally:
                keep_safety_copy(store.folder)


def existing_store(folder: Path | None) -> AbstractContextManager[Store]:
    """Opens a store that exists already, so that a mistyped folder does not pass for an empty clinic."""
    if is_new(data_folder(folder)):
        raise InputError(_("There is no store in {data_folder}.").format(data_folder=data_folder(folder)))
    return own_store(folder)
