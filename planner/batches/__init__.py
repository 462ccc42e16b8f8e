"""One day solved several ways: under the five rule sets, or along a sweep."""

from planner.batches.batch import Batch, Variant, dumps, from_document, loads
from planner.batches.cases import KINDS, RULE_STUDIES, RULES, SWEEPS
from planner.batches.running import BatchProgress, Request, run

__all__ = [
    "KINDS",
    "RULES",
    "RULE_STUDIES",
    "SWEEPS",
    "Batch",
    "BatchProgress",
    "Request",
    "Variant",
    "dumps",
    "from_document",
    "loads",
    "run",
]
