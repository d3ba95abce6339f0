"""A text file's bytes as UTF-8, whatever encoding it was saved in.

The text stays in bytes, since one emoji would make a string of it four times the size.
"""

import codecs
import re

from charset_normalizer import from_bytes

from inspections.reading.problems import Findings, refusal

SAVE_AGAIN = "Open it in a spreadsheet program and save it as CSV or xlsx."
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
SAMPLE_BYTES = 100_000
NOT_CONTROL = bytes([*range(0x09, 0x0E), 0x1B, *range(0x20, 0x100)])
LEAD_BYTES = bytes(range(0xC2, 0xF5))
STRAY = re.compile("[\udc80-\udcff]")
MARKUP = re.compile(rb"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)


def to_utf8(data: bytes, encoding: str | None, findings: Findings) -> bytes:
    """The file's text, with `\\n` for every line ending."""
    if data.startswith(b"%PDF-"):
        raise refusal("This is a PDF. Export the table from its own program, as CSV or xlsx.")
    # Files that were joined have marks in the middle, and old DOS programs end with Ctrl-Z.
    data = _recoded(data, encoding, findings).replace(codecs.BOM_UTF8, b"").rstrip(b"\x1a")
    # A doubly translated Windows ending, CR CR LF, is still one line.
    data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if control := data.translate(None, NOT_CONTROL)[:1]:
        raise refusal(
            f"There is a control character (code {control[0]}), so this is not a text file, "
            f"or it is damaged. {SAVE_AGAIN}",
            data.count(b"\n", 0, data.index(control)) + 1,
        )
    if MARKUP.match(data):
        raise refusal(f"This is a web page or an XML workbook. {SAVE_AGAIN}")
    return data


def _recoded(data: bytes, chosen: str | None, findings: Findings) -> bytes:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide).encode()
        except UnicodeError:
            raise refusal(f"This is not a text file, or it is damaged. {SAVE_AGAIN}") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if _is_utf8(data):
        return data
    if not chosen and (mended := _mended_utf8(data)):
        findings.notes.append(f"The file is UTF-8 but for a few letters, read as {WESTERN}.")
        return mended
    encoding = chosen or _code_page(data)
    advice = "" if chosen else " If letters look wrong, choose its code page."
    findings.notes.append(
        f"The file is not UTF-8, so it was read as Windows text ({encoding}).{advice}"
    )
    return data.decode(encoding, errors="replace").encode()


def _mended_utf8(data: bytes) -> bytes | None:
    """None unless it is nearly all UTF-8. One row from an older program must not garble it."""
    sound = data.decode(errors="ignore").encode()
    letters = len(sound) - len(sound.translate(None, LEAD_BYTES))
    # Text in a code page passes for UTF-8 here and there, but never for most of its length.
    if letters < 3 * (len(data) - len(sound)):
        return None
    text = data.decode(errors="surrogateescape")
    return STRAY.sub(lambda byte: _western(byte[0]), text).encode()


def _western(stray: str) -> str:
    return stray.encode(errors="surrogateescape").decode(WESTERN, errors="replace")


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), SAMPLE_BYTES):
            decoder.decode(data[start : start + SAMPLE_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero byte beside every digit and separator.
    sample = data[:SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    letter = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, letter.start()) + 1 if letter else 0
    # Whole lines, since a cut could fall inside a letter.
    long = len(data) > SAMPLE_BYTES
    sample = data[start : start + SAMPLE_BYTES].rpartition(b"\n")[0] if long else data
    matches = from_bytes(sample, cp_isolation=CODE_PAGES)
    best = matches.best()
    if best is None:
        return WESTERN
    # A table of numbers has too few letters to tell by, so a tie goes to the commonest page.
    for match in matches:
        if WESTERN in match.could_be_from_charset and match.chaos <= best.chaos:
            return WESTERN
    return best.encoding
