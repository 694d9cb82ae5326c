"""A patient's day, put straight into a store."""

from datetime import timedelta

from workstation.records.rows import Message, Patient, RunRecord, now


def add_talker(store, **record):
    """Adds a patient with one run of free use, and returns that run."""
    patient = store.add_patient(Patient(**{"name": "Nobody Real"} | record))
    run = RunRecord(
        patient_id=patient.id,
        session_id=store.add_session(patient).id,
        kind="free",
        paradigm="matrix",
        source="",
        simulated=False,
        status="stopped",
        settings=store.settings(patient.id).model_dump_json(),
    )
    store.add_run(run)
    return run


def say(store, run, minutes_ago, kind, text="", question="", **more):
    store.add_message(
        Message(
            patient_id=run.patient_id,
            run_id=run.id,
            time=now() - timedelta(minutes=minutes_ago),
            kind=kind,
            text=text,
            question=question,
            simulated=run.simulated,
            **more,
        )
    )
