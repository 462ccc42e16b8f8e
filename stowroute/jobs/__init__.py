"""Long work, done one job at a time in another process, so that no click or closed tab can abort it."""

from stowroute.jobs.job import Job, Status
from stowroute.jobs.queue import JobQueue

QUEUE = JobQueue()  # shared by everyone who uses this server

__all__ = ["QUEUE", "Job", "JobQueue", "Status"]
