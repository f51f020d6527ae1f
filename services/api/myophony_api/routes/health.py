"""Whether the services run, for people and for Prometheus."""

from fastapi import APIRouter

from myophony_api.backend import App
from myophony_api.sessions.roster import Health

router = APIRouter(tags=["health"])


@router.get("/health")
async def get_health(app: App) -> Health:
    """`ok` only when every service reports in."""
    return app.conductor.roster.health()
