"""Read a workbook's zip file within size limits: its parts (the files inside) and their links (ECMA-376, part 2)."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from functools import lru_cache
from typing import IO, NamedTuple, NoReturn
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from hrcjax.errors import InputError
from hrcjax.formats.source import check_size

_MOST_ELEMENTS = 1_048_576  # the rows of a sheet
_LONGEST_ELEMENT = 1_000_000  # bytes; a cell holds 32,767 characters
_CHUNK = 1 << 14
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_BAD_CONTENT = (ParseError, expat.ExpatError, ValueError, LookupError, OverflowError)


def damaged(cause: object) -> InputError:
    return InputError(f"The workbook is damaged or cut off ({' '.join(str(cause).split()):.100}).")


@contextmanager
def reading() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_BAD_ZIP, *_BAD_CONTENT) as error:
        raise damaged(error) from error


def open_within_limit(data: bytes) -> zipfile.ZipFile:
    """The sizes in a zip's directory can be trusted, because Python stops unpacking a member at its stated size."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(sum(member.file_size for member in archive.infolist()), "The unpacked workbook")
    return archive


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """The name without its namespace, which differs between the strict and the transitional standard."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(key): value for key, value in element.items()}


class PartLink(NamedTuple):
    kind: str
    path: str


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = open_within_limit(data)
        self._members = {_normalised_path(member.filename): member for member in self._archive.infolist()}

    def __contains__(self, path: str) -> bool:
        return path in self._members

    def open(self, path: str) -> IO[bytes]:
        if path not in self:
            raise damaged(f"it has no part {path!r}")
        member = self._members[path]
        # Python would unpack the other methods without a bound on memory, and no spreadsheet uses them.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged(f"{path!r} is packed by an unusual method")
        return self._archive.open(member)

    def main_part(self) -> str:
        """The part that the package links to as its document, or "" if it has none."""
        linked = [link.path for link in self.links("").values() if link.kind == "officeDocument"]
        by_name = [path for path in self._members if posixpath.basename(path) == "workbook.xml"]
        return next((path for path in linked + by_name if path in self), "")

    def links(self, path: str) -> dict[str, PartLink]:
        """The parts that a part refers to, by the id of the reference."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link in self.elements(listing, "Relationship") if listing in self else ():
            target = posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))
            links[link.attrib["Id"]] = PartLink(posixpath.basename(link.attrib["Type"]), _normalised_path(target))
        return links

    def _chunks(self, path: str) -> Iterator[bytes]:
        with self.open(path) as file:
            while chunk := file.read(_CHUNK):
                yield chunk

    def elements(self, path: str, *tags: str) -> Iterator[Element]:
        """Yield the elements with these tags. Each is cleared afterwards, so that memory holds one at a time."""
        next(self._start_tags(path), None)  # refuses entities, which come before the first element
        parser: XMLPullParser = XMLPullParser()
        kept = pending_tags = idle = 0
        for chunk in self._chunks(path):
            parser.feed(chunk)
            pending_tags += chunk.count(b"<")
            events = list(parser.read_events())
            idle = _bytes_since_element(idle, chunk, events)
            for *_, element in events:
                if isinstance(element, Element) and local(element.tag) in tags:
                    yield element
                    element.clear()
                    kept, pending_tags = kept + 1, 0
            if kept > _MOST_ELEMENTS or pending_tags > 2 * _MOST_ELEMENTS:
                raise InputError(f"The workbook has a part past the limit of {_MOST_ELEMENTS:,} entries.")
        parser.close()

    def attribute_values(self, path: str, tag: str, key: str) -> list[str]:
        """The attribute `key` of every element `tag`. This is fast for a large part, because it builds no XML tree."""
        if not self._mentions(path, tag.encode()):
            return []
        return [found[key] for name, found in self._start_tags(path) if name.endswith(tag)]

    def _mentions(self, path: str, word: bytes) -> bool:
        text = b""
        for chunk in self._chunks(path):
            text = text[-len(word) :] + chunk.replace(b"\0", b"")  # the zeros of UTF-16
            if word in text:
                return True
        return False

    def _start_tags(self, path: str) -> Iterator[tuple[str, dict[str, str]]]:
        """The name and the attributes of each element."""
        opened: list[tuple[str, dict[str, str]]] = []
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = _refuse_entities
        parser.StartElementHandler = lambda name, found: opened.append((name, found))
        idle = 0
        for chunk in self._chunks(path):
            parser.Parse(chunk)
            idle = _bytes_since_element(idle, chunk, opened)
            yield from opened
            opened.clear()


def _refuse_entities(*_: object) -> NoReturn:
    """XML entities could expand a small part into a huge one."""
    raise damaged("its XML defines entities")


def _bytes_since_element(before: int, chunk: bytes, found: Sized) -> int:
    """Count the bytes read since the last element was `found`, and refuse too many.

    Older XML parsers read an unfinished tag again with each chunk, so a huge tag would take very long.
    """
    if before > _LONGEST_ELEMENT:
        raise InputError(f"The workbook has a tag or a text past the limit of {_LONGEST_ELEMENT:,} bytes.")
    return 0 if len(found) else before + len(chunk)


def _normalised_path(path: str) -> str:
    """Normalise a part's name. Names ignore case, and may have URL escapes or Windows backslashes."""
    return posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower()
