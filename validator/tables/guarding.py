"""The apostrophe that keeps a spreadsheet from running or converting a name in a CSV file."""

import re

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# What a spreadsheet would run as a formula, or turn into a number, date or truth value.
_FRAGILE = re.compile(
    r"'*(?:[=+\-@#].*|true|false"
    r"|(?!(?:0|[1-9]\d{0,10})\Z)[$€£(.]?\d[\d .,:/%)-]*(?:e[+-]?\d+|[ap]m?)?"
    rf"|{_MONTH}[ ./-]?\d[\d ,./-]*|\d+[ ./-]?{_MONTH}[\d ./-]*)",
    re.IGNORECASE | re.DOTALL,
)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def guard(text: str) -> str:
    return f"'{text}" if _FRAGILE.fullmatch(text) else text


def unguard(cell: str) -> str:
    text = cell.strip()
    if text.startswith("'") and _FRAGILE.fullmatch(text):
        return text[1:]
    return match[1] if (match := _TEXT_FORMULA.fullmatch(text)) else cell
