"""Progress and summaries on the terminal."""
