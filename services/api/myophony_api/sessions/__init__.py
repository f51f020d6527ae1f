"""Running sessions: from a request to a plan, and from statuses back to a record."""
