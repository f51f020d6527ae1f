"""The WebSocket."""

import asyncio
from contextlib import suppress
from typing import get_args

from fastapi import APIRouter, WebSocket, WebSocketDisconnect, WebSocketException, status

from myophony_api.backend import App
from myophony_api.live.client import DEFAULT_TOPICS, Client, Topic

router = APIRouter()


@router.websocket("/live")
async def live(websocket: WebSocket, app: App, topics: str = ",".join(DEFAULT_TOPICS)) -> None:
    wanted = [topic for topic in get_args(Topic) if topic in topics.split(",")]
    if len(wanted) < len(set(topics.split(","))):
        reason = f"The topics are {','.join(get_args(Topic))}."
        raise WebSocketException(status.WS_1008_POLICY_VIOLATION, reason)
    await websocket.accept()
    client = Client(wanted)
    app.feed.join(client)
    sending = asyncio.create_task(_send(client, websocket))
    try:
        while (await websocket.receive())["type"] != "websocket.disconnect":
            pass
    finally:
        app.feed.leave(client)
        sending.cancel()


async def _send(client: Client, websocket: WebSocket) -> None:
    with suppress(WebSocketDisconnect, RuntimeError):  # the client has just gone
        async for text in client.texts():
            await websocket.send_text(text)
