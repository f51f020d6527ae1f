"""The `myophony` command and the process supervisor."""
