"""What is kept: records in SQLite, and files beside it in the data folder."""
