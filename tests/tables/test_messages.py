from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.tables.compiled import Tables
from tests.helpers import convert


def test_each_code_has_its_words_and_no_words_lack_a_code():
    messages = Tables.load().messages
    assert (set(WarningCode), set(Reason)) == (set(messages.warnings), set(messages.reasons))


def test_a_program_gets_a_code_as_plain_text():
    assert [type(each.code) for each in convert("852 ##$bMAIN", "852 -").diagnostics] == [str, str]
