"""From a file to XML in UTF-8, through gzip and whatever encoding it has; and back."""

import codecs
import gzip
import io
import re
import zlib
from contextlib import suppress
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.source import declared_encoding, read_bytes
from hybridss.model.limits import MAX_FILE_BYTES

_GZIP_MARK = b"\x1f\x8b"
_GZIP_FAULTS = (EOFError, OSError, zlib.error)
_BLOCK_BYTES = 2**20
_LIMIT = f"the limit of {MAX_FILE_BYTES // 2**20} MiB"

# How `<?` looks without a byte-order mark, after appendix F of the XML standard.
_UNMARKED = {b"<\0\0\0": "utf-32-le", b"\0\0\0<": "utf-32-be"}
_EBCDIC_OPENING = "<?xm".encode("cp037")
_DECLARATION = re.compile(r"""<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""", re.ASCII)
_DECLARATION_BYTES = 1024


def load(path: Path) -> bytes:
    """The contents decide whether it is packed: a browser may unpack a file and keep its name."""
    data = read_bytes(path)
    return _as_utf8(path, _unpacked(path, data) if data.startswith(_GZIP_MARK) else data)


def packed(path: Path, text: str) -> bytes:
    data = text.encode()
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: not written, as it would pass {_LIMIT}")
    if path.suffix.lower() != ".gz":
        return data
    stream = io.BytesIO()
    with gzip.GzipFile(fileobj=stream, mode="wb", compresslevel=6, mtime=0) as file:
        file.write(data)
    return stream.getvalue()


def root_in(path: Path) -> str | None:
    """Whether a file begins as a "problem" or a "solution", however damaged the rest may be."""
    opening = b""
    with suppress(*_GZIP_FAULTS):
        if path.is_file():
            with path.open("rb") as file:
                opening = file.read(_BLOCK_BYTES)
        if opening.startswith(_GZIP_MARK):
            opening = zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(opening, _BLOCK_BYTES)
    codec = "cp037" if opening.startswith(_EBCDIC_OPENING) else "latin-1"
    text = opening.decode(codec).replace("\0", "")
    tags = re.finditer(r"(?s)<!--.*?(?:-->|\Z)|<(problem|solution)\b", text)
    return next((tag[1] for tag in tags if tag[1]), None)


def _unpacked(path: Path, data: bytes) -> bytes:
    blocks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while size <= MAX_FILE_BYTES and (block := file.read1(_BLOCK_BYTES)):
                blocks.append(block)
                size += len(block)
    except _GZIP_FAULTS as error:
        line = 1 + sum(block.count(b"\n") for block in blocks)
        cause = "is cut short" if isinstance(error, EOFError) else f"is damaged ({error})"
        raise InputError(f"{path}, line {line}: the gzip data {cause}") from None
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path}: unpacks to more than {_LIMIT}")
    return b"".join(blocks)


def _as_utf8(path: Path, data: bytes) -> bytes:
    """expat knows no encoding of several bytes a character but Unicode's, so Python decodes."""
    encoding = _UNMARKED.get(data[:4]) or declared_encoding(data) or _stated_encoding(data)
    try:
        if codecs.lookup(encoding).name == "punycode":  # no character set, and quadratic
            raise LookupError
        return data.decode(encoding).lstrip("\ufeff").encode(errors="surrogatepass")
    except LookupError:
        raise InputError(f"{path}, line 1: the encoding {encoding!r} is unknown") from None
    except UnicodeError as error:
        line = 1 + data.count(b"\n", 0, getattr(error, "start", 0))
        cause = f"this is not {encoding} text; name the file's encoding in its first line"
        raise InputError(f"{path}, line {line}: {cause}") from None


def _stated_encoding(data: bytes) -> str:
    codec = "cp037" if data.startswith(_EBCDIC_OPENING) else "latin-1"
    stated = _DECLARATION.match(data[:_DECLARATION_BYTES].decode(codec))
    # A declaration that was legible byte by byte is not in UTF-16, whatever it says.
    if stated is None or re.match(r"(?i)utf-?(16|32)", stated[1]):
        return "utf-8"
    return stated[1]
