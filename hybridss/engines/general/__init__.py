"""The engine for real universities: any times, weeks, rooms, rules and groups."""
