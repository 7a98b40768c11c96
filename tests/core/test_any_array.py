"""Any 8-bit array gives a `Page` with its boxes inside, or one of our errors."""

from dataclasses import fields
from typing import Literal, get_args, get_origin

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from warraq.core import Options, Reader, WarraqError
from warraq.core.errors import InputError

CHOICES = {
    field.name: st.sampled_from(get_args(field.type))
    for field in fields(Options)
    if get_origin(field.type) is Literal
}


@st.composite
def drawings(draw):
    sides = st.one_of(st.integers(1, 12), st.integers(13, 400))
    height, width = draw(sides), draw(sides)
    picture = np.full((height, width), draw(st.sampled_from([255, 200, 30])), np.uint8)
    noise = np.random.default_rng(draw(st.integers(0, 999)))
    reach = draw(st.sampled_from([2, 15, 60, 500]))
    for _ in range(draw(st.integers(0, 80))):
        start = noise.integers(0, (width, height))
        end = start + noise.integers(-reach, reach + 1, 2) * noise.integers(0, 2, 2)
        cv2.line(
            picture, start.tolist(), end.tolist(), int(noise.choice([0, 110, 255])), int(noise.integers(1, 5))
        )
    return picture[::-1] if draw(st.booleans()) else picture


def assert_sound(page, picture):
    assert page.size == picture.shape[1::-1]
    assert 0 <= page.rotation < 360 and 0 <= page.confidence <= 1
    for line in page.lines:
        for part in (line, *line.words):
            assert part.text.strip() and 0 <= part.confidence <= 1
            for (x, y, width, height), size in ((part.box, page.size), (part.upright_box, page.upright_size)):
                assert 0 <= x < x + width <= size[0] and 0 <= y < y + height <= size[1]


@given(arrays(np.uint8, array_shapes(min_dims=0, max_dims=4, min_side=0, max_side=9)))
def test_any_shape(reader, array):
    try:
        page = reader.read(array)
    except WarraqError:
        assert array.size == 0 or array.ndim != 2
    else:
        assert_sound(page, array)


@settings(max_examples=150)
@given(drawings(), st.fixed_dictionaries({}, optional=CHOICES))
def test_any_drawing_under_any_options(picture, options):
    assert_sound(Reader(Options(**options)).read(picture), picture)


@settings(max_examples=25)
@given(drawings())
def test_any_drawing_can_be_explained(reader, picture):
    page, stages = reader.explain(picture)
    assert page == reader.read(picture)
    assert all(stage.picture.dtype == np.uint8 and stage.picture.shape[2] == 3 for stage in stages)


@pytest.mark.parametrize("wrong", [np.zeros((9, 9)), np.zeros((9, 9, 2), np.uint8), [[0]], None])
def test_what_is_no_picture_is_refused(reader, wrong):
    with pytest.raises(InputError, match="picture"):
        reader.read(wrong)
