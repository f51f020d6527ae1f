"""The analysis of a session or an upload: as a page, as JSON, or with all its tables."""

import zipfile
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import FileResponse
from pydantic import Field

from myophony.dsp.presets import preset
from myophony.files import Model
from myophony.sources import Id
from myophony_api.backend import App, Backend
from myophony_api.jobs.reports import write_report_archive
from myophony_api.storage.cache import cached
from myophony_api.storage.records import Session

router = APIRouter(tags=["reports"])

Owner = Literal["sessions", "recordings"]
# The page is made of users' text and needs no script, so none may run in it.
REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class Scope(Model):
    start_s: float | None = None
    end_s: float | None = None
    reference: Id | None = Field(None, description="By default, the session's.")


ScopeQuery = Annotated[Scope, Query()]


def _answers(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


@router.get("/{owner}/{owner_id}/report.html", **_answers("text/html"))
def get_report(owner: Owner, owner_id: str, scope: ScopeQuery, app: App) -> Response:
    page = _member(_archive(app, owner, owner_id, scope), "report.html")
    return Response(
        page, headers={"content-security-policy": REPORT_POLICY}, media_type="text/html"
    )


@router.get("/{owner}/{owner_id}/results.json", **_answers("application/json"))
def get_results(owner: Owner, owner_id: str, scope: ScopeQuery, app: App) -> Response:
    results = _member(_archive(app, owner, owner_id, scope), "results.json")
    return Response(results, media_type="application/json")


@router.get("/{owner}/{owner_id}/report.zip", **_answers("application/zip"))
def get_report_archive(owner: Owner, owner_id: str, scope: ScopeQuery, app: App) -> Response:
    """The page, the results, and every table as CSV."""
    return FileResponse(_archive(app, owner, owner_id, scope), filename=f"{owner_id}-report.zip")


def _archive(app: Backend, owner: Owner, owner_id: str, scope: Scope) -> Path:
    reference = app.store.references.get(scope.reference).reference if scope.reference else None
    if owner == "sessions":
        session = app.conductor.session(owner_id)
        trial, settings = app.trials.of_session(session), app.planner.preset_of(session)
        reference = reference or app.planner.reference(session.reference)
        participant, notes, version = session.participant, _notes(session), str(session.samples)
    else:
        upload = app.store.uploads.get(owner_id)
        trial, settings = app.trials.of_upload(upload.id), preset()
        participant, notes, version = upload.participant, [], upload.model_dump_json()
    trial = trial.model_copy(update={"start_s": scope.start_s, "end_s": scope.end_s})
    arguments = (trial, settings, reference, participant, notes)
    return cached(
        app.store.cache_dir(owner_id),
        (version, arguments),
        "report.zip",
        lambda to: app.jobs.run(write_report_archive, *arguments, to),
    )


def _notes(session: Session) -> list[str]:
    notes = [f"Recorded on {session.created:%Y-%m-%d at %H:%M} UTC."]
    for mark in session.marks:
        minutes, seconds = divmod(round(mark.time), 60)
        notes.append(f"{minutes}:{seconds:02} {mark.kind}: {mark.text or 'none'}")
    return [*notes, session.error] if session.error else notes


def _member(archive: Path, name: str) -> bytes:
    with zipfile.ZipFile(archive) as opened:
        return opened.read(name)
