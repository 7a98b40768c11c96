import csv
import io
import unicodedata

import pytest
from warraq.core.errors import InputError
from warraq.device.inputs.labelled import read_labelled
from warraq.device.inputs.word_list import read_word_list
from warraq.device.runtime.text_file import read_typed
from warraq.device.settings_file import load_settings

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256"]
ROWS = [
    ("1.png", "قال: نعم، 3,5; لا", "dev"),
    ("صورة 2.png", '"كلمة" ثم\nسطر', "train"),
    ("3.png", "", "dev"),
]


def labels(folder, text, encoding="utf-8"):
    (folder / "labels.tsv").write_bytes(text.encode(encoding))
    return [(row.path.name, row.text, row.split) for row in read_labelled(folder)]


def as_spreadsheet(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_typed_file_in_every_encoding(tmp_path, encoding, line_end):
    def typed(*lines):
        return line_end.join(lines)

    (tmp_path / "words.txt").write_bytes(typed("بغداد", "", "طنجة").encode(encoding))
    assert read_word_list(tmp_path / "words.txt") == ["بغداد", "طنجة"]
    (tmp_path / "w.toml").write_bytes(typed("# إعدادات", "", 'hand = "ليلى"').encode(encoding))
    assert load_settings(tmp_path / "w.toml").hand == "ليلى"
    assert labels(tmp_path, typed("file\ttext", "1.png\tباب"), encoding) == [("1.png", "باب", "")]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("separator", "\t,;")
def test_labels_from_a_spreadsheet(tmp_path, separator, quoting):
    rows = [("عينات الصف", "", ""), (), ("File", " TEXT ", "Split"), ROWS[0], ("", "", ""), *ROWS[1:], ()]
    assert labels(tmp_path, as_spreadsheet(rows, delimiter=separator, quoting=quoting)) == ROWS


def test_typed_quotes_are_text_and_swallow_no_rows(tmp_path):
    text = 'text\tfile\n"أول\t1.png\nثان\\nآخر"\t2.png\n'
    assert labels(tmp_path, text) == [("1.png", '"أول', ""), ("2.png", 'ثان\nآخر"', "")]


def test_what_cannot_be_seen_makes_no_difference(tmp_path):
    text = "\u200efile\ttext\tsplit\n\u200f1.png\u200e\tباب\xa0دار\tDev.\n"
    assert labels(tmp_path, text) == [("1.png", "باب دار", "dev")]
    (tmp_path / "w.toml").write_text('\u200ehand\xa0= "ليلى"\u200e', "utf-8")
    assert load_settings(tmp_path / "w.toml").hand == "ليلى"


def test_names_as_windows_and_macos_write_them(tmp_path):
    (tmp_path / "sub").mkdir()
    picture = tmp_path / "sub" / unicodedata.normalize("NFD", "أ.png")
    picture.touch()
    (tmp_path / "Labels.CSV").write_text("file,text\nsub\\أ.png,أ\n", "utf-8")
    assert read_labelled(tmp_path)[0].path == picture


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("file,text\n\n1.png,نعم,لا\n", "Line 3 has more cells"),
        ("file\ttext\n1.png باب\n", "Line 2 lacks"),
        ("file\ttext\tText\n1.png\tا\tب\n", "two columns named `text`"),
        ('file,text\n1.png,"باب\n2.png,دار\n', "Line 2 .*quote"),
        ("1.png\tباب\n", "No row names the columns"),
        ("file\ttext\n", "no rows"),
    ],
)
def test_an_ambiguous_table_names_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"labels.tsv: .*{cause}"):
        labels(tmp_path, text)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("باب\n".encode() + "دار\n".encode("cp1256"), "Line 2"),
        (b"PK\x03\x04\x14\0\x08 workbook", "not a text file"),
    ],
)
def test_mixed_encodings_and_workbooks_are_not_guessed_at(tmp_path, data, cause):
    (tmp_path / "words.txt").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_typed(tmp_path / "words.txt")


def test_a_word_list_is_brought_to_the_readers_alphabet(tmp_path):
    (tmp_path / "words.csv").write_text('Word;Count\n"مُحَمَّد";3\nکریم,ﻻﻋﺐ\tمحـمد\n', "utf-8")
    assert read_word_list(tmp_path / "words.csv") == ["محمد", "كريم", "لاعب"]


def test_a_word_list_that_lost_its_arabic_is_refused(tmp_path):
    (tmp_path / "words.txt").write_text("????\n???\n")
    with pytest.raises(InputError, match="no Arabic word"):
        read_word_list(tmp_path / "words.txt")
