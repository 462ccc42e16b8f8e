"""Routes in space and in time."""
