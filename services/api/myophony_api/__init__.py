"""The api service: sessions, calibrations and storage, by REST and WebSocket."""
