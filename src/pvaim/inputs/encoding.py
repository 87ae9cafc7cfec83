"""Finds a text's encoding, and turns it into UTF-8."""

import codecs
import re

from pvaim.core.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿŠšŽžŒœß°²µ€£–—‘’“”„…·±§©®™«»\xa0]|[À-ÿ]{4}|[a-z]³[a-z]")
_HANGUL = re.compile(r"[\x00-\x7f가-힣°℃]*")
# Whole words in lower case or with a capital, which other code pages' bytes hardly make.
_CYRILLIC = re.compile(r"(?:[\x00-\x7f°№]|\b(?:[А-Я][а-яё]*+|[а-яё]++|кВт\w*+)\b)*+")
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is not UTF-8
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")  # what Chinese and Korean look like in cp932


def as_utf8(name: str, data: bytes) -> tuple[bytes, str | None]:
    """The text, and the code page that had to be guessed for it, if any."""
    while data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    encoding = _wide_encoding(data)
    if encoding is None and data.isascii():
        return data, None
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff").encode(), None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"is damaged {encoding.upper()} text", "Save it again as UTF-8.", file=name
            ) from error
    if _mostly_utf8(data):
        text = data.decode(errors="surrogateescape")
        return _STRAY.sub(_as_cp1252, text).encode(), "utf-8"
    page = _code_page(data)
    return data.decode(page, errors="replace").encode(), page


def _mostly_utf8(data: bytes) -> bool:
    """As when a cell is pasted into a UTF-8 file. A code page seldom forms UTF-8 by chance."""
    text = re.sub(rb"[\x00-\x7f]+", b" ", data[:1_000_000]).decode(errors="surrogateescape")
    stray = len(_STRAY.findall(text))
    return len(text.replace(" ", "")) - stray >= 2 * stray


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 0.8 * len(high_bytes) < high_bytes.count(0) and start.count(0) < 0.6 * len(start):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Windows-1252 if it reads well: a few accents are too little for a statistical guess."""
    sample = b"\n".join(line for line in data[:100_000].split(b"\n") if not line.isascii())
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    if _CYRILLIC.fullmatch(sample.decode("cp1251", errors="replace")):
        return "cp1251"
    from charset_normalizer import from_bytes

    pages = ["cp1252", "cp1250", "cp1251", "cp1253", "mac_roman", "cp850", "gb18030"]
    pages += ["cp949"] * bool(_HANGUL.fullmatch(sample.decode("euc_kr", errors="replace")))
    pages += ["cp932"] * (not _HALF_WIDTH_KANA.search(sample.decode("cp932", errors="replace")))
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else "cp1252"
