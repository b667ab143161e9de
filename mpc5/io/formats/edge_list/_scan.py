# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: number the labels of an edge list whose rows are all plain."""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll
from cython.cimports.mpc5.core._random import mix

from mpc5.core.arrays import Ints

NEWLINE = cython.declare(cython.uchar, 10)
SPACE = cython.declare(cython.uchar, 32)
QUOTE = cython.declare(cython.uchar, 34)


@cython.final
@cython.cclass
class Scanner:
    """Reads two columns of UTF-8 text that ends in a line end, and gives up at anything unusual."""

    text: cython.const[cython.uchar][::1]
    delimiter: cython.uchar  # a space stands for any run of blanks
    is_comment: cython.uchar[::1]
    at: cython.Py_ssize_t
    start: cython.Py_ssize_t  # of the last cell
    stop: cython.Py_ssize_t
    table: cython.int[::1]  # open addressing: a label's number plus one, or 0
    span: cython.Py_ssize_t[:, ::1]  # where each label first stands
    key: cython.ulonglong[::1]  # its last eight bytes, which for a short label are all of it
    labels: cython.int

    def __init__(self, text: bytes, delimiter: bytes, comments: bytes, width: int = 2) -> None:
        self.text, self.delimiter = text, delimiter[0]
        self.is_comment = bytearray(code in comments for code in range(256))
        lines = text.count(b"\n")
        cells = width * min(lines, len(text) - lines + 1)  # at most this many labels differ
        self.table = np.zeros(1 << (3 * cells // 2).bit_length(), np.int32)
        self.span, self.key = np.empty((cells, 2), np.intp), np.empty(cells, np.uint64)

    def scan(self, one: cython.int, other: cython.int) -> tuple[Ints, list[str]] | None:
        """The ends of all edges, as numbers, and the label for each number. None if it gave up."""
        result = np.empty(self.key.shape[0], np.int32)
        ends: cython.int[::1] = result
        rows: cython.Py_ssize_t = 0
        plain: cython.bint = True
        with cython.nogil:
            while plain and self.at < self.text.shape[0]:
                poll(rows)
                self.skip_blanks()
                if self.text[self.at] == NEWLINE or self.is_comment[self.text[self.at]]:
                    self.finish_line()
                    continue
                for column in range(max(one, other) + 1):
                    plain = plain and self.read_cell()
                    if plain and (column == one or column == other):
                        plain = self.start < self.stop
                        ends[2 * rows + (column == other)] = self.number()
                plain = plain and self.finish_line()
                rows += 1
        if not plain:
            return None
        return result[: 2 * rows], self.all_labels()

    def lines(self) -> tuple[list[str], Ints]:
        """Take each whole line as a label. Return the different ones, and each line's number."""
        result = np.empty(self.text.base.count(b"\n"), np.int32)
        numbers: cython.int[::1] = result
        line: cython.Py_ssize_t
        with cython.nogil:
            for line in range(numbers.shape[0]):
                poll(line)
                self.start = self.at
                self.finish_line()
                self.stop = self.at - 1
                numbers[line] = self.number()
        return self.all_labels(), result

    def all_labels(self) -> list[str]:
        """The labels so far, by number."""
        text = self.text.base
        return [text[self.span[i, 0] : self.span[i, 1]].decode() for i in range(self.labels)]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_blank(self, code: cython.uchar) -> cython.bint:
        return code == SPACE or (code == 9 and self.delimiter != 9)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def skip_blanks(self) -> cython.void:
        while self.is_blank(self.text[self.at]):
            self.at += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ends_cell(self, code: cython.uchar) -> cython.bint:
        return code == NEWLINE or code == self.delimiter or (code == 9 and self.delimiter == SPACE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read_cell(self) -> cython.bint:
        """Move past one cell and its delimiter, and say whether it was plain."""
        self.skip_blanks()
        first = self.text[self.at]
        if first == QUOTE:
            self.start = self.stop = self.at + 1
            while self.text[self.stop] != QUOTE:
                if self.text[self.stop] == NEWLINE or self.text[self.stop] == ord("\\"):
                    return False
                self.stop += 1
            self.at = self.stop + 1
        elif self.delimiter == SPACE and (first == ord("(") or first == ord("{")):
            return False
        else:
            self.start = self.at
            while not self.ends_cell(self.text[self.at]):
                self.at += 1
            self.stop = self.at
        if not self.ends_cell(self.text[self.at]):
            return False
        self.at += self.text[self.at] != NEWLINE
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def finish_line(self) -> cython.bint:
        """Move to the next line, and say whether no quote is left open."""
        quotes: cython.int = 0
        while self.text[self.at] != NEWLINE:
            quotes += self.text[self.at] == QUOTE
            self.at += 1
        self.at += 1
        return quotes % 2 == 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def number(self) -> cython.int:
        """The number of the last cell's label, which is the next one if the label is new."""
        key: cython.ulonglong = 0
        slot: cython.ulonglong = 0
        for at in range(self.start, self.stop):
            key = key << 8 | self.text[at]
            slot = slot * 1_000_003 + self.text[at]
        mask: cython.ulonglong = self.table.shape[0] - 1
        slot = mix(slot) & mask
        while self.table[slot]:
            label = self.table[slot] - 1
            if self.key[label] == key and (self.stop - self.start < 8 or self.is_label(label)):
                return label
            slot = (slot + 1) & mask
        self.span[self.labels, 0], self.span[self.labels, 1] = self.start, self.stop
        self.key[self.labels] = key
        self.labels += 1
        self.table[slot] = self.labels
        return self.labels - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_label(self, label: cython.int) -> cython.bint:
        start = self.span[label, 0]
        if self.span[label, 1] - start != self.stop - self.start:
            return False
        for at in range(self.stop - self.start):
            if self.text[start + at] != self.text[self.start + at]:
                return False
        return True
