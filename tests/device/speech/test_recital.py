from dataclasses import replace

from warraq.device.speech.recital import Recital

from tests.support import page_of

PAGE = page_of("أول", "ثان", "ثالث")


def said(recital, most=99):
    words = []
    while (utterance := recital.due) and len(words) < most:
        words.append(utterance.cue or utterance.line.text)
        recital.said(utterance)
    return words


def reciting(page=PAGE, **options):
    recital = Recital()
    recital.add_page(page, **options)
    return recital


def test_warnings_come_first_and_again_when_the_page_is_repeated():
    recital = reciting(replace(PAGE, warnings=["cut_off", "dark"]))
    assert said(recital) == ["cut_off", "dark", "أول", "ثان", "ثالث"] and recital.is_over
    recital.obey("toggle")
    assert said(recital, 3) == ["cut_off", "dark", "أول"]


def test_an_illegible_page_is_read_only_on_request_and_after_its_warning():
    for action, lines in (("repeat", ["أول", "ثان", "ثالث"]), ("previous", ["ثالث"])):
        recital = reciting(replace(PAGE, warnings=["illegible"]))
        assert said(recital) == ["illegible"]
        recital.obey(action)
        assert said(recital) == ["illegible", *lines]


def test_stop_repeat_next_and_previous():
    recital = reciting()
    said(recital, 1)
    recital.obey("toggle")
    assert said(recital) == [] and not recital.is_over
    for action, due in (("toggle", "ثان"), ("previous", "أول"), ("previous", "أول"), ("next", "ثان")):
        before = recital.due
        recital.obey(action)
        assert recital.due.line.text == due and recital.due is not before
    recital.obey("next")
    recital.obey("next")
    assert said(recital) == ["end"]


def test_the_page_goes_on_from_its_early_lines_with_its_warnings_at_once():
    recital = Recital()
    for index, line in enumerate(PAGE.lines[:2]):
        recital.add_early(index, line)
    assert said(recital, 1) == ["أول"]
    recital.add_page(replace(PAGE, warnings=["cut_off"]))
    assert said(recital) == ["cut_off", "ثان", "ثالث"]


def test_warnings_that_came_while_it_was_stopped_are_said_when_it_goes_on():
    recital = Recital()
    recital.add_early(0, PAGE.lines[0])
    said(recital)
    recital.obey("stop")
    recital.add_page(replace(PAGE, warnings=["cut_off"]))
    assert said(recital) == []
    recital.obey("repeat")
    assert said(recital) == ["cut_off", "ثان", "ثالث"]


def test_a_doubtful_line_waits_for_the_page_and_so_do_those_after_it():
    page, recital = page_of("أول", "ثان", "ثالث", doubtful=["ثان"]), Recital()
    for index, line in enumerate(page.lines):
        recital.add_early(index, line)
    assert said(recital) == ["أول"]


def test_an_early_line_that_the_page_takes_back_is_said_again():
    recital = Recital()
    recital.add_early(0, page_of("غيره").lines[0])
    said(recital)
    recital.add_page(PAGE)
    assert said(recital) == ["أول", "ثان", "ثالث"]


def test_early_lines_do_not_break_into_another_page():
    recital = reciting()
    recital.add_early(0, page_of("غيره").lines[0])
    assert said(recital) == ["أول", "ثان", "ثالث"]


def test_only_the_latest_advice_on_aiming_is_said():
    recital = reciting(silently=True)
    for name in ("battery", "left", "closer", "closer"):
        recital.add_cue(name)
    assert said(recital) == ["battery", "closer"]
