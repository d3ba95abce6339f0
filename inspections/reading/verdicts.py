"""Whether one result is a pass or a failure: by the usual words, or by the user's own rule."""

import operator
import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress

from fleet.limits import InputError
from inspections.reading.counts import read_number
from inspections.reading.problems import CellError, folded, quoted

PASSES = {
    *("pass", "passed", "p", "ok", "okay", "good", "satisfactory", "sat", "serviceable", "go"),
    *("working", "operational", "compliant", "acceptable", "accepted", "no defect", "no defects"),
    *("no fault", "no faults", "no fault found", "✓", "✔", "✅"),
}
FAILURES = {
    *("fail", "failed", "failure", "f", "not ok", "nok", "ng", "bad", "unsatisfactory", "unsat"),
    *("unserviceable", "no go", "not working", "inoperative", "non compliant", "noncompliant"),
    *("unacceptable", "rejected", "reject", "defect", "defective", "faulty", "broken"),
    *("✗", "✘", "❌"),
}
NOT_INSPECTED = {"could not inspect", "not inspected", "not tested", "no access", "skipped"}
YES = {"yes", "y", "true", "t", "1"}
NO = {"no", "n", "false", "f", "0"}
COMPARISON = re.compile(r"(<=|>=|!=|==|[<>=≤≥])?(.*)", re.DOTALL)
ORDERINGS = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    "<": operator.lt,
    ">": operator.gt,
}

# True for a failure. Raises `CellError`.
Rule = Callable[[str], bool]


def word(cell: str) -> str:
    text = folded(re.sub(r"[-_\ufe0f]", " ", cell) if not cell.startswith("-") else cell)
    return re.sub(r"(?<=^[01])[.,]0+$|(?<=[a-z])[.!]$", "", text)


def is_result_word(cell: str) -> bool:
    return len(cell) > 1 and word(cell) in PASSES | FAILURES


def answers_yes_or_no(cells: Collection[str]) -> set[str]:
    """Which of a column's words are yes or no. F is “false” beside T, and “fail” beside P."""
    words = set(map(word, cells))
    answers = words & (YES | NO)
    return answers - {"f"} if "t" not in words and words & (PASSES | FAILURES) - {"f"} else answers


def usual_rule(answers: Collection[str], yes_is_failure: bool) -> Rule:
    def is_failure(cell: str) -> bool:
        text = word(cell)
        if text in answers:
            return (text in YES) == yes_is_failure
        if text in PASSES or text in FAILURES:
            return text in FAILURES
        raise CellError(f"{quoted(cell)} is not a known word for pass or fail.")

    return is_failure


def chosen_rule(failed_when: Sequence[str], decimal_mark: str | None) -> Rule:
    """Failed when any of the values or comparisons holds."""
    tests = [_test(text, decimal_mark) for text in failed_when]
    # Values go first, so that a word which is listed is never asked to be a number.
    ordered = [test for _, test in sorted(tests, key=lambda each: each[0])]
    return lambda cell: any(test(cell) for test in ordered)


def _test(text: str, decimal_mark: str | None) -> tuple[bool, Rule]:
    """Whether it needs a number, and the test."""
    match = COMPARISON.fullmatch(text.strip())
    sign, wanted = (match[1], match[2].strip()) if match else (None, text)
    if compare := ORDERINGS.get(sign or ""):
        try:
            limit = _number(wanted, ".")
        except CellError:
            raise InputError("failed_when", f"{quoted(text)} must compare with a number.") from None
        return True, lambda cell: compare(_number(cell, decimal_mark), limit)

    def is_same(cell: str) -> bool:
        with suppress(CellError):
            return _number(cell, decimal_mark) == _number(wanted, ".")
        return folded(cell) == folded(wanted)

    return False, lambda cell: is_same(cell) != (sign == "!=")


def _number(cell: str, decimal_mark: str | None) -> float:
    return read_number(cell.removesuffix("%").rstrip(), decimal_mark)
