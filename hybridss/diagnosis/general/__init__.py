"""Why an instance of the general engine is impossible, and what keeps an event out."""

from hybridss.diagnosis.general.blockers import explain_unplaced
from hybridss.diagnosis.general.quick import quick_reasons

__all__ = ["explain_unplaced", "quick_reasons"]
