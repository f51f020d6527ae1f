"""The intent service: raw EMG to decisions about what the person means to do."""
