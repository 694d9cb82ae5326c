"""The chosen patient's record, as the windows show it."""

from collections.abc import Callable

from models.errors import InputError
from models.language.spelling import Spelling
from models.translation import _
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec import ParadigmSpec
from workstation.records.rows import Message, ModelRecord, Patient, RunRecord, Session
from workstation.records.settings import Settings
from workstation.safety.access import Access, Grade, access_of
from workstation.screening.findings import is_open
from workstation.store.store import Store

_LATEST_MESSAGES = 1000


class Chart:
    """Holds what was last read from the store for one patient, so that drawing a page reads no files."""

    def __init__(self, store: Store, on_reload: Callable[[], None]) -> None:
        self.store = store
        self._on_reload = on_reload
        self.open(None)

    def open(self, patient: Patient | None) -> None:
        self._patient = patient
        self.session: Session | None = None
        self.settings = Settings()
        self.model: ModelRecord | None = None
        """The one in use for the patient's paradigm."""
        self.access: Access | None = None
        """What is open with it."""
        self.models: list[ModelRecord] = []
        self.runs: list[RunRecord] = []
        self.screening = ""
        """Whether the latest is `begun` or `finished`."""
        self.message = ""
        """The patient's unspoken text."""
        self.messages: list[Message] = []
        self.reload()

    def reload(self) -> None:
        if not self._patient:
            return
        store = self.store
        patient_id = self._patient.id
        self._patient = store.patient(patient_id)
        self.settings, self.model = store.settings(patient_id), store.model_in_use(patient_id)
        self.runs, self.models = store.runs(patient_id), store.models(patient_id)
        self.access = access_of(self.model, self.models, self.runs) if self.model else None
        self.screening = ""
        for latest in store.screenings(patient_id)[-1:]:
            if any(block.run_ids for block in latest.blocks):
                self.screening = "begun" if any(is_open(b, latest) for b in latest.blocks) else "finished"
        draft = "".join(store.draft(patient_id)[-1:])
        self.message = draft and Spelling(self._patient.language, not self.settings.ngram_file)(draft, False)
        self.reload_messages()
        self._on_reload()

    def reload_messages(self) -> None:
        self.messages = self.store.messages(self.patient.id, _LATEST_MESSAGES)

    @property
    def has_patient(self) -> bool:
        return self._patient is not None

    @property
    def patient(self) -> Patient:
        if self._patient is None:
            raise InputError(_("Choose a patient first."))
        return self._patient

    def is_for(self, patient: Patient) -> bool:
        return self._patient is not None and self._patient.id == patient.id

    @property
    def paradigm(self) -> ParadigmSpec:
        return find_paradigm(self.settings.paradigm)

    @property
    def grade(self) -> Grade:
        return self.access.grade if self.access else Grade.TRAINING

    @property
    def trainable_runs(self) -> list[RunRecord]:
        return [run for run in self.runs if run.trainable and run.paradigm == self.settings.paradigm]

    def session_id(self) -> str:
        """Returns the session's id. A session begins with the first thing that is recorded in it."""
        self.session = self.session or self.store.add_session(self.patient)
        return self.session.id

    def use_model(self, record: ModelRecord) -> None:
        if record.result.is_search:
            raise InputError(_("The model of a comparison fits no single kind of flash. Choose another."))
        self.store.use_model(record)
        self.reload()

    def clear_draft(self) -> None:
        """Clears the unspoken text as one more step, so that the patient can still undo it."""
        self.store.save_draft(self.patient.id, [*self.store.draft(self.patient.id), ""])
        self.reload()

    def save_settings(self, settings: Settings) -> None:
        """Saves what differs from the settings last read, since the patient may have changed others."""
        changes = {name: value for name, value in settings if value != getattr(self.settings, name)}
        self.store.save_settings(self.patient.id, self.store.settings(self.patient.id).changed(**changes))
        self.reload()
