"""Tiny days for the reader's tests."""

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

CUSTOMERS = "customer_id,x,y,type\nD,0,0,depot\nA,3,4,\n"
ITEMS = "customer_id,length,width,height,weight\nA,120,80,100,50\n"


def read(customers=CUSTOMERS, items=ITEMS, choices=None, **others):
    """Each keyword is a file of that name; None leaves it out."""
    files = {"customers": customers, "items": items, **others}
    uploads = [
        Upload(f"{name}.csv", content.encode() if isinstance(content, str) else content)
        for name, content in files.items()
        if content is not None
    ]
    return read_day(uploads, choices or Choices())


def problem(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return reading.problem


def items(table, **more):
    return problem(items=table, **more).customers[0].items


def errors(*files, **more):
    reading = read(*files, **more)
    assert reading.problem is None
    return "\n".join(map(str, reading.findings.errors))


def warnings(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return "\n".join(map(str, reading.findings.warnings))


def answers(**files):
    """The problem that each answer to the one open question leads to."""
    reading = read(**files)
    assert reading.problem is None
    (question,) = reading.findings.questions
    return [
        read(**files, choices=Choices().answered(question.option, key, value)).problem
        for _, key, value in question.answers
    ]
