"""One module for each kind of file. Each gives a `Draft` of what its file says."""
