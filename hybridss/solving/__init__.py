"""`solve`: choosing an engine, running the search, and the result."""
