"""From an XML file, packed or not and in any encoding, to UTF-8."""

import gzip
import io
import re
import zlib
from contextlib import suppress
from pathlib import Path

from validator import limits
from validator.text import contents, malformed, marked_encoding

_GZIP_MARK = b"\x1f\x8b"
_BLANKS_AND_MARKS = b" \t\r\n\v\f\0\xef\xbb\xbf\xfe\xff"
_UNMARKED = {b"<\0\0\0": "utf-32-le", b"\0\0\0<": "utf-32-be"}
_EBCDIC_OPENING = "<?xm".encode("cp037")
_DECLARATION = re.compile(r"""<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]+)["']""")


def is_xml(path: Path) -> bool:
    return path.name.lower().endswith((".xml", ".xml.gz"))


def opens_with_digit(path: Path) -> bool:
    """Such a file is .tim, whatever its name."""
    with suppress(OSError, ValueError):  # loading it says why
        if path.is_file():
            with path.open("rb") as file:
                return file.read(2**16).lstrip(_BLANKS_AND_MARKS)[:1].isdigit()
    return False


def load_xml(path: Path) -> bytes:
    data = contents(path)
    if data.startswith(_GZIP_MARK):
        data = _unpacked(path, data)
    encoding = _encoding(data)
    try:
        # A stray surrogate is passed on for the parser to refuse, as that knows its line.
        return data.decode(encoding).encode(errors="surrogatepass")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="ignore").count("\n") + 1
        cause = f"this is not {encoding} text; declare the file's encoding in its first line"
        raise malformed(path, line, "XML", cause) from None
    except (LookupError, ValueError):
        raise malformed(path, 1, "XML", f"the encoding {encoding!r} is unknown") from None


def _unpacked(path: Path, packed: bytes) -> bytes:
    data = bytearray()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
            while len(data) <= limits.MAX_FILE_BYTES:
                if not (block := file.read1(2**20)):
                    return bytes(data)
                data += block
        cause = f"it unpacks to more than the limit of {limits.MAX_FILE_BYTES // 2**20} MiB"
    except EOFError:
        cause = "the file is cut short"
    except (OSError, zlib.error) as error:
        cause = f"the file is damaged: {error}"
    raise malformed(path, data.count(b"\n") + 1, "gzip", cause)


def _encoding(data: bytes) -> str:
    """What the first bytes show, or else what the declaration says."""
    if (marked := _UNMARKED.get(data[:4]) or marked_encoding(data)) != "utf-8":
        return marked
    opening = data[:1024].decode("cp037" if data.startswith(_EBCDIC_OPENING) else "latin-1")
    declared = _DECLARATION.match(opening)
    # Programs that build their XML in memory may say UTF-16, and then save it as UTF-8.
    if not declared or re.match(r"(?i)utf-?(16|32)", declared[1]):
        return "utf-8"
    return declared[1]
