import pytest

from tests.helpers import BIB, LEVELS, convert


@pytest.mark.parametrize("level", LEVELS)
def test_staff_notes_reach_no_level(level):
    hidden = "541 0#$aHUSH; 561 0#$aHUSH; 583 1#$aKept$xHUSH; 590 ##$aHUSH"
    hidden += "; 880 0#$6541-01$aHUSH; 856 40$uhttp://a$xHUSH; 999 ##$aHUSH"
    run = convert(f"{BIB}; {hidden}", "852 ##$aLIB$xHUSH; 866 ##$av.1$xHUSH; 876 ##$p1$xHUSH", level=level)
    assert b"HUSH" not in run.xml
    assert (b"Tidewater notes" in run.xml) == (level == "B-1")
