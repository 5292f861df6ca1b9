"""Which code page some text is in. No file says, so chardet judges it by its letters."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

# Those in which spreadsheets save CSV, by Python's names.
_PAGES = {
    **{f"cp{number}": f"Windows-{number}" for number in (1252, 1250, 1251, *range(1253, 1258))},
    **{name: name for name in ("cp874", "cp932", "cp949", "cp850", "cp866", "gb18030", "big5")},
    **{"mac-roman": "Mac-Roman", "koi8-r": "KOI8-R", "iso8859-2": "ISO-8859-2"},
}
_WESTERN = "Windows-1252"
# In a few short names, such as Müller, chardet finds another page up to twice as likely.
_WESTERN_ODDS = 2.1
_CLOSE = 0.5  # of the best score: a rival that the user should hear of
_MOST_LINES = 2000
_WORD = re.compile(r"[^\W\d_]+")


def likely_code_pages(files: Iterable[bytes], known: Iterable[str]) -> list[str]:
    """The likeliest, and any that is close to it. `known` is text that has the same names."""
    lines = dict.fromkeys(
        line for data in files for line in data.splitlines() if not line.isascii()
    )
    sample = b"\n".join(line[:2000] for line in islice(lines, _MOST_LINES))
    words = {word for text in known for word in _WORD.findall(text) if not word.isascii()}
    scores = {}
    for page, confidence in _confidences(sample).items():
        text = sample.decode(page, errors="replace")
        if not re.search(r"[\x80-\x9f]", text) and text.count("\ufffd") <= len(sample) // 2000:
            found = set(_WORD.findall(text))
            is_sound = not any(map(_mixes_scripts, found))
            odds = _WESTERN_ODDS if page == _WESTERN else 1
            scores[page] = len(words & found), is_sound, confidence * odds
    if not scores:
        return []
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    *standing, best = scores[ranked[0]]
    return [page for page in ranked if scores[page] >= (*standing, best * _CLOSE)]


def _confidences(sample: bytes) -> dict[str, float]:
    try:
        import chardet
    except ImportError:
        is_western = not re.search(rb"[\x80-\xff]{4}", sample)
        return {_WESTERN: 1.0} if is_western else {}
    found = {_WESTERN: 0.0}
    for guess in chardet.detect_all(sample, ignore_threshold=True, include_encodings=list(_PAGES)):
        with suppress(LookupError):
            name = codecs.lookup(guess["encoding"] or "").name
            page = _PAGES.get(name, name)
            found[page] = max(found.get(page, 0.0), guess["confidence"])
    return found


def _mixes_scripts(word: str) -> bool:
    """As a Latin name does whose accented letters were taken for Cyrillic."""
    if word.isascii() or not any(map(str.isascii, word)):
        return False
    scripts = (unicodedata.name(char, "").partition(" ")[0] for char in word)
    return any(script in ("CYRILLIC", "GREEK", "HEBREW", "ARABIC", "THAI") for script in scripts)
