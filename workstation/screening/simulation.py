"""A whole screening of the simulated patient, on the virtual clock."""

from collections.abc import Callable

from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import find_paradigm
from workstation.records.run_plan import RunPlan
from workstation.records.screening import Screening
from workstation.screening.analysis import analyse
from workstation.screening.blocks import block_of, block_settings, plan_for
from workstation.screening.findings import is_open
from workstation.store.store import Store


def simulate_screening(
    session: SimulatedSession, store: Store, progress: Callable[[str], None] = lambda text: None
) -> Screening:
    patient = session.patient
    screening = plan_for(session.patient)
    store.save_screening(screening)
    for block in screening.blocks:
        progress(f"{find_paradigm(block.kind).label}…")
        while is_open(block := screening.block(block.id), screening):
            settings = block_settings(block.kind, store.settings(patient.id), patient)
            plan = RunPlan(
                "screening", session.session.id, settings=settings, trials=block_of(block.kind).trials
            )
            store.save_screening(screening.with_block(block.changed(run_ids=(*block.run_ids, plan.run_id))))
            session.run(plan)
            analyse(store, screening.id, block.id, lambda share: None)
            screening = store.screening(screening.id)
    return screening
