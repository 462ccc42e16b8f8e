import pytest
from starlette.exceptions import HTTPException
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from stowroute.hosting import uploads


def test_uploads_are_bounded_and_old_ones_make_room(monkeypatch):
    uploads.install()
    monkeypatch.setattr(uploads, "MOST_BYTES", 25)
    monkeypatch.setattr(uploads, "_held", {})
    files = MemoryUploadedFileManager("/")
    first, second, third = (UploadedFileRec(name, name, "", bytes(10)) for name in "abc")
    files.add_file("visit", first)
    files.add_file("visit", second)
    with pytest.raises(HTTPException, match="413"):
        files.add_file("visit", third)
    monkeypatch.setattr(uploads, "_SECONDS_TO_BE_READ", -1)
    files.add_file("visit", third)
    assert files.get_files("visit", "abc") == [second, third]
