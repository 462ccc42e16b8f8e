"""One day solved several ways: under the five rule sets, or along a sweep."""

from stowroute.batches.batch import Batch, Variant, dumps, from_document, loads
from stowroute.batches.cases import DATES, KINDS, RULE_STUDIES, RULES, SWEEPS
from stowroute.batches.running import BatchProgress, Request, run

__all__ = [
    "DATES",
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
