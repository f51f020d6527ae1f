"""The walks that participants are compared with."""

from fastapi import APIRouter

from myophony.synergy.reference import Reference
from myophony_api.backend import App
from myophony_api.jobs.calibrations import make_reference
from myophony_api.sessions.trials import TrialsRequest
from myophony_api.storage.records import Name, SavedReference

router = APIRouter(prefix="/references", tags=["references"])


class ReferenceRequest(TrialsRequest):
    name: Name | None = None


@router.post("", status_code=201)
def keep_reference(request: ReferenceRequest, app: App) -> SavedReference:
    """A participant's newest reference is the one that their next sessions use."""
    trials, participant = app.trials.named_by(request), app.trials.participant_of(request)
    reference = app.jobs.run(make_reference, trials, request.name or participant or "reference")
    return app.store.references.put(
        SavedReference(participant=participant, sessions=request.session_ids, reference=reference)
    )


@router.get("")
def list_references(app: App, participant: str | None = None) -> list[SavedReference]:
    return app.store.references.newest_first(participant)


@router.get("/{reference_id}")
def get_reference(reference_id: str, app: App) -> SavedReference:
    return app.store.references.get(reference_id)


@router.get("/{reference_id}/reference.json")
def get_reference_file(reference_id: str, app: App) -> Reference:
    """The file that `--reference` reads."""
    return app.store.references.get(reference_id).reference


@router.delete("/{reference_id}", status_code=204)
def delete_reference(reference_id: str, app: App) -> None:
    """Sessions that used it are from then on shown with no reference."""
    with app.conductor.idle():
        app.store.references.delete(app.store.references.get(reference_id).id)
