"""A session's recording, sound and report. While it runs, they cover it up to now."""

from collections.abc import Callable
from pathlib import Path

from fastapi import APIRouter, Request
from fastapi.responses import FileResponse

from myophony.dsp.presets import preset
from myophony.sound.design import DEFAULT_DESIGN, named_design
from myophony.sound.listening import Listening
from myophony_api.backend import App, Backend
from myophony_api.jobs import downloads
from myophony_api.storage.cache import cached
from myophony_api.storage.records import Session

router = APIRouter(tags=["downloads"], default_response_class=FileResponse)

MEDIA_TYPES = {".csv": "text/csv", ".wav": "audio/wav"}


@router.get("/sessions/{session_id}/raw.csv")
@router.get("/sessions/{session_id}/raw.edf")
@router.get("/sessions/{session_id}/raw.c3d")
def get_raw(session_id: str, request: Request, app: App) -> FileResponse:
    """The samples as they arrived. In the CSV, a gap is empty cells."""
    name = request.url.path.rpartition("/")[2]
    session = app.conductor.session(session_id)
    folder = app.trials.of_session(session).path
    return _download(app, session, name, lambda to: app.jobs.run(downloads.write_raw, folder, to))


@router.get("/sessions/{session_id}/envelope.csv")
def get_envelope(session_id: str, app: App) -> FileResponse:
    """The causal envelope, by the session's preset."""
    session = app.conductor.session(session_id)
    trial, preset = app.trials.of_session(session), app.planner.preset_of(session)
    return _download(
        app,
        session,
        "envelope.csv",
        lambda to: app.jobs.run(downloads.write_envelope, trial, preset, to),
    )


@router.get("/sessions/{session_id}/audio.wav")
def get_audio(session_id: str, app: App, design: str | None = None) -> FileResponse:
    """What `myophony render` makes of the recording, in the session's design or another.

    It is calibrated on itself unless the session was given a calibration. Volume, mute and solo
    do not apply.
    """
    session = app.conductor.session(session_id)
    arguments = (
        app.trials.of_session(session),
        app.planner.preset_of(session),
        app.planner.calibration(session.calibration),
        app.planner.reference(session.reference),
        named_design(design or session.design, app.settings.designs_dir),
        Listening(
            leg=session.leg, tolerance=session.tolerance, metronome_spm=session.metronome_spm
        ),
    )
    return _download(
        app,
        session,
        "audio.wav",
        lambda to: app.jobs.run(downloads.write_sound, *arguments, to),
        made_from=arguments,
    )


@router.get("/recordings/{recording_id}/audio.wav")
def get_upload_audio(recording_id: str, app: App, design: str = DEFAULT_DESIGN) -> FileResponse:
    """What `myophony render` makes of an upload."""
    upload, voices = (
        app.store.uploads.get(recording_id),
        named_design(design, app.settings.designs_dir),
    )
    arguments = (app.trials.of_upload(upload.id), preset(), None, None, voices, Listening())
    path = cached(
        app.store.cache_dir(upload.id),
        (upload, arguments),
        "audio.wav",
        lambda to: app.jobs.run(downloads.write_sound, *arguments, to),
    )
    return FileResponse(path, media_type=MEDIA_TYPES[".wav"], filename=f"{upload.id}-audio.wav")


def _download(
    app: Backend, session: Session, name: str, make: Callable[[Path], None], made_from: object = ()
) -> FileResponse:
    path = cached(app.store.cache_dir(session.id), (session.samples, made_from), name, make)
    prefix = "simulated-" if session.simulated else ""
    return FileResponse(
        path,
        media_type=MEDIA_TYPES.get(path.suffix, "application/octet-stream"),
        filename=f"{prefix}{session.id}-{name}",
    )
