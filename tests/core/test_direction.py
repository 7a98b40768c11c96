import numpy as np
import pytest
from warraq.core.find.blobs import Blob
from warraq.core.find.direction import page_direction


def line(length, degrees, sure_of_up):
    angle = np.radians(degrees)
    up = -sure_of_up * np.array([np.sin(angle), np.cos(angle)])
    axis = np.array([-np.cos(2 * angle), np.sin(2 * angle)])
    return Blob(np.zeros((1, 2)), np.array([0.8]), 30, length, up, axis, is_light=False, separate=0)


def test_a_long_ornament_does_not_tilt_the_page():
    text, border = [line(400, 2, 0.97)] * 3, [line(750, -22, 0.55)] * 2
    assert page_direction(text + border)[0] == pytest.approx(2)
