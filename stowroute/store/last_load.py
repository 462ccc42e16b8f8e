"""The latest plan without routes. It is a plan file beside the scenarios, and outlives the app as they do."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.paths import make_private
from stowroute.common.result import Result
from stowroute.common.writing import write_atomically
from stowroute.store.scenarios import checked


@dataclass(frozen=True)
class LastLoad:
    path: Path

    def save(self, result: Result) -> None:
        """Whole or not at all."""
        try:
            make_private(self.path.parent)
            write_atomically(self.path, planfile.dumps(result).encode(errors="replace"))
        except OSError as error:
            raise InputError(
                f"The plan cannot be saved in {self.path}: {error.strerror}. "
                "STOWROUTE_HOME can name another folder."
            ) from error

    def read(self) -> Result | None:
        """Checked against every rule. The same object until another is saved."""
        try:
            content = self.path.read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"The last loading plan cannot be read: {error.strerror}.") from error
        return parsed(content, "The last loading plan")


@lru_cache(maxsize=2)
def parsed(content: bytes, source: str) -> Result:
    result = planfile.loads(content, source)
    if result.problem.routed:
        raise InputError(f"{source} is a plan with routes. Import it on the page Scenarios.")
    return checked(result, source)
