"""Tasks for the worker process, which has to be able to import them."""

import os
import time


def until_stopped(report, should_stop):
    report(os.getpid())
    while not should_stop():
        time.sleep(0.01)
    return "stopped"


def deaf(report, should_stop):
    report(os.getpid())
    time.sleep(600)


def echo(value, report, should_stop):
    print("a library that prints")
    return value, should_stop()


def fail(error, report, should_stop):
    raise error
