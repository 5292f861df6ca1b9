"""The methods by name, and the defaults, for callers that should not have to load them."""

METHODS = ("hybrid", "ssv2", "ssv1", "ss")
ABLATIONS = ("one-cooling", "restarts", "no-crossover", "no-cpsat")  # `hybrid` less some parts
DEFAULT_METHOD = METHODS[0]
DEFAULT_TIME_LIMIT = 60.0
