"""What a camera over a desk sees, at preview size."""

import cv2
import numpy as np

SIZE = (640, 480)


def desk():
    grain = cv2.resize(np.random.default_rng(0).normal(90, 14, (240, 12)), SIZE)
    return grain.clip(0, 255).astype(np.uint8)


def page(seed, *, lines=9, ruled=False, turned=0.0, pushed=0.0, pen=40):
    """A sheet of scribbled words. The same `seed` is the same page."""
    random, sheet = np.random.default_rng(seed), np.full((840, 600), 225, np.uint8)
    for row in range(9) if ruled else []:
        cv2.rectangle(sheet, (40, 60 + 80 * row), (560, 140 + 80 * row), 60, 2)
    for row, column in np.ndindex(lines, 4):
        across = 70 + 120 * column + np.cumsum(random.uniform(-4, 16, 14))
        word = np.stack([across, 100 + 80 * row + random.normal(0, 10, 14)], axis=1)
        cv2.polylines(sheet, [word.astype(np.int32)], False, pen, 3, cv2.LINE_AA)
    sheet = cv2.resize(sheet, (300, 420), interpolation=cv2.INTER_AREA)
    placing = cv2.getRotationMatrix2D((150, 210), turned, 1) + [[0, 0, 170 + pushed], [0, 0, 30]]
    return cv2.warpAffine(sheet, placing, SIZE, dst=desk(), borderMode=cv2.BORDER_TRANSPARENT)


def with_hand(scene, across):
    scene = cv2.ellipse(scene.copy(), (across, 400), (55, 110), 0, 0, 360, 130, -1)
    for finger in range(-40, 41, 26):
        cv2.line(scene, (across + finger, 330), (across + int(1.3 * finger), 200), 130, 20)
    return scene


def blurred(scene):
    return cv2.GaussianBlur(scene, (0, 0), 2.6)


def dimmed(scene, to=0.15):
    return (scene * to).astype(np.uint8)


def with_noise(scene, seed):
    noise = np.random.default_rng(seed).integers(-4, 5, scene.shape, dtype=np.int16)
    return (scene + noise).clip(0, 255).astype(np.uint8)
