"""An experiment's report: its tables, plots and verdicts."""
