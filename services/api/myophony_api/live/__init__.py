"""The bus as JSON for WebSocket clients."""
