"""Bytes to text, in whatever encoding the file was saved."""

import codecs
import re

from charset_normalizer import from_bytes

from inspections.reading.problems import Findings, refusal

MAX_BYTES = 5_000_000

SAVE_AS_CSV = "Open it in a spreadsheet program and save it as CSV."
SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"%PDF-": "a PDF",
}
# UTF-32 goes first: its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# All of these agree on digits and separators, so the wrong one cannot change a count.
CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1259)), "cp932", "gbk", "cp949", "cp950"]
WESTERN = "cp1252"
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)


def decode(data: bytes, findings: Findings) -> str:
    """The file's text, with `\\n` for every line ending."""
    if len(data) > MAX_BYTES:
        raise refusal(f"The file is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    for signature, kind in SIGNATURES.items():
        if data.startswith(signature):
            raise refusal(f"This is {kind}, not a CSV file. {SAVE_AS_CSV}")

    # Files that were joined have marks in the middle, and old DOS programs end with Ctrl-Z.
    text = _decode_any(data, findings).replace("\ufeff", "").rstrip("\x1a")
    text = re.sub(r"\r+\n?", _line_ends, text)
    if control := CONTROL_CHARACTER.search(text):
        raise refusal(
            f"There is a control character (code {ord(control[0])}), so this is not a text file, "
            f"or it is damaged. {SAVE_AS_CSV}",
            text.count("\n", 0, control.start()) + 1,
        )
    if MARKUP.match(text):
        raise refusal(f"This is a web page or an XML workbook, not a CSV file. {SAVE_AS_CSV}")
    return text


def _line_ends(match: re.Match[str]) -> str:
    # A doubly translated Windows ending, CR CR LF, is still one line.
    return "\n" if match[0].endswith("\n") else "\n" * len(match[0])


def _decode_any(data: bytes, findings: Findings) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise refusal(f"This is not a text file, or it is damaged. {SAVE_AS_CSV}") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        encoding = _code_page(data)
    findings.notes.append(f"The file is not UTF-8, so it was read as Windows text ({encoding}).")
    return data.decode(encoding, errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero byte beside every digit and separator.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    matches = from_bytes(data, cp_isolation=CODE_PAGES)
    best = matches.best()
    if best is None:
        return WESTERN
    # A table of numbers has too few letters to tell by, so a tie goes to the commonest page.
    for match in matches:
        if WESTERN in match.could_be_from_charset and match.chaos <= best.chaos:
            return WESTERN
    return best.encoding
