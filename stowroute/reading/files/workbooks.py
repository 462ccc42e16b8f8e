"""xlsx, xls and ods, told apart by their content."""

from __future__ import annotations

from stowroute.common.errors import InputError
from stowroute.reading.choices import Upload
from stowroute.reading.files.archives import Archive
from stowroute.reading.files.ods import read_ods
from stowroute.reading.files.sheet_builder import SheetBuilder
from stowroute.reading.files.sheets import Sheet
from stowroute.reading.files.xls import read_xls
from stowroute.reading.files.xlsx import read_xlsx

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNREADABLE = (
    "This is not a workbook, or it is damaged or has a password. "
    "Open it in a spreadsheet program and save it as xlsx or CSV."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(upload: Upload) -> list[Sheet]:
    builder = SheetBuilder(upload.name)
    try:
        if upload.data.startswith(_OLD_EXCEL):
            read_xls(upload.data, builder)
        elif "content.xml" in (archive := Archive(upload.data)):
            read_ods(archive, builder)
        elif "xl/workbook.bin" in archive:
            raise InputError("Binary workbooks (xlsb) are not read. Save it as xlsx.")
        else:
            read_xlsx(archive, builder)
    except InputError:
        raise
    except Exception as error:  # damage shows as nearly any kind of error, down to a failed assertion
        raise InputError(_UNREADABLE) from error
    return builder.sheets
