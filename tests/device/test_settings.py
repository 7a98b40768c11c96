import argparse
from dataclasses import fields
from pathlib import Path

import pytest
from warraq.core.errors import UsageError
from warraq.core.options import Options
from warraq.device.commands.flags import add_common_flags, add_serial_flags, settings_from
from warraq.device.settings_file import KEYS, load_settings


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "warraq.toml").write_text(text, "utf-8")
        return tmp_path / "warraq.toml"

    return write


def parsed(*words):
    parser = argparse.ArgumentParser()
    add_common_flags(parser)
    add_serial_flags(parser)
    return settings_from(parser.parse_args(list(map(str, words))))


def test_a_flag_beats_set_which_beats_the_file(file):
    config = "--config", file('version = 1\nlayout = "line"\n[serial]\nbaud = 1200\n')
    assert parsed(*config).serial.baud == 1200
    assert parsed(*config, "--set", "serial.baud=2400").serial.baud == 2400
    settings = parsed("--baud", "9600", *config, "--set", "serial.baud=2400")
    assert (settings.serial.baud, settings.options.layout) == (9600, "line")


def test_every_option_of_the_reader_is_a_key():
    assert {field.name for field in fields(Options)} <= set(KEYS)


def test_text_from_the_command_line_takes_the_keys_type():
    settings = parsed("--set", "language_model=off", "--set", "reject_below=0.5", "--set", "hand=a=b")
    assert (settings.options.language_model, settings.options.reject_below, settings.hand) == (
        False,
        0.5,
        "a=b",
    )


def test_empty_text_switches_off_what_the_file_switched_on(file):
    assert load_settings(file('hand = "ليلى"'), {"hand": ""}).hand is None


def test_a_path_in_the_file_starts_at_its_folder(file, tmp_path):
    settings = load_settings(file('word_list = "names.txt"'), {"state": "here"})
    assert (settings.word_list, settings.state) == (tmp_path / "names.txt", Path("here"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[serial]\nbuad = 9600", "'serial.buad'. The nearest is 'serial.baud'"),
        ("[seriel]\nport = 'x'", "'seriel.port'. The nearest is 'serial.port'"),
        ("[serial]\nlayout = 'line'", "'serial.layout'. The nearest is 'layout'"),
        ("classifier = 'fuzed'", "classifier cannot be 'fuzed'. The nearest is 'fused'"),
        ("threads = 1.5", "threads cannot be 1.5. Give a whole number"),
        ("threads = true", "threads cannot be True"),
        ("reject_below = nan", "reject_below cannot be nan"),
        ("reject_below = 80", "reject_below cannot be 80"),
        ("hand = [1]", "hand cannot be"),
        ("[documents]\nfont_size = 0", "documents.font_size cannot be 0"),
        ("version = 2\nkey_of_the_future = 1", "version 2.*Upgrade"),
        ("hand = “ليلى”", "not valid TOML.*line 1"),
    ],
)
def test_a_mistake_is_named(file, text, message):
    with pytest.raises(UsageError, match=message):
        load_settings(file(text))


def test_a_missing_file_or_value_is_wrong_usage(tmp_path):
    with pytest.raises(UsageError, match="gone.toml"):
        parsed("--config", tmp_path / "gone.toml")
    with pytest.raises(UsageError, match="KEY=VALUE"):
        parsed("--set", "threads")
