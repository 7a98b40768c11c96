import tomllib

import pytest
from warraq.core.errors import UsageError
from warraq.device.runtime.toml_file import read_toml


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "typed.toml").write_text(text, "utf-8")
        return read_toml(tmp_path / "typed.toml")

    return read


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("٩٦٠٠", 9600),
        ("٠٫٨  # ثقة", 0.8),
        ("0,8", 0.8),
        ("0,125 # a comment", 0.125),
        ("١٢،٥", 12.5),
        ("[١٠، ٢٠، 30]", [10, 20, 30]),
        ('["نعم، ١"، "True"]', ["نعم، ١", "True"]),
        ("True", True),
        ("FALSE", False),
        (r'"C:\Users\ليلى\words.txt"', r"C:\Users\ليلى\words.txt"),
        (r'"D:\new\tables\"  # all escapes', "D:\\new\\tables\\"),
        (r'"forms\blank.png"', r"forms\blank.png"),
        (r'"\\server\share"', r"\\server\share"),
    ],
)
def test_a_slip_with_one_meaning_is_accepted(read, typed, value):
    assert read(f"key = {typed}\n") == {"key": value}


@pytest.mark.parametrize(
    "text",
    [
        r'a = "C:\\Users\\x.txt"',
        r'a = "\\\\server\\share"',
        r'a = "one\ntwo"',
        r'a = "x\u0627.png"',
        r'a = "say \"True\", ١،٢"',
        "a = [1,2]\nb = { c = 1,d = 2 }\nTrue = '= 0,8'",
        'a = """\nb = True\nc = 0,8\n"""',
    ],
)
def test_valid_toml_keeps_its_meaning(read, text):
    assert read(text) == tomllib.loads(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = 1\nb = 012", "line 2: A number cannot start with 0"),
        ("a = 16,000", "thousands or a fraction"),
        ("a = .8", "each side of its point"),
        ("a = 5 s", "no unit"),
        ("a = 1, 2, 3", "square brackets"),
        ("a = [1 2]", "comma between"),
        ("a = [1, 2\nb = 3", "line 2: A list, here or just above"),
        ("a = ليلى", "straight quotes"),
        ("a = [نعم، لا]", "straight quotes"),
        ("a = «ليلى»", "curly"),
        ('a = "ليلى\nb = 1', "line 1: A quote is not closed"),
        ("a =", "value is missing"),
        ("a: 1", "not a colon"),
        ("الاسم = 1", "English word"),
        ("[serial\nbaud = 1", "heading"),
        (r'a = "my\scans"', "backslash"),
        ('[[field]]\nname = "a"\nname = "b"', r"line 3: `name` is given twice.*\[\[field\]\]"),
        ("[field]\n[field]", "heading is there twice"),
        pytest.param("a = " + "[" * 600, "nested too deeply", id="brackets"),
        pytest.param("a." * 100 + "a = 1", "nested too deeply", id="dots"),
        pytest.param("a = " + "9" * 5000, "too many digits", id="digits"),
        pytest.param("a = 0x" + "f" * 5000, "too many digits", id="hexadecimal"),
    ],
)
def test_any_other_is_named(read, text, cause):
    with pytest.raises(UsageError, match=f"typed.toml: .*{cause}"):
        read(text)
