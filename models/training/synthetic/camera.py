"""What a phone and a chat app do to a picture."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Grey


def photographed(scene: Floats, random: Random, blur: float, shadow_px: float) -> Grey:
    """`scene`, from 0 for black to 1 for white, in uneven light, with blur, noise, sharpening and JPEG."""
    field = smooth_noise(scene.shape, shadow_px, random)
    light = 1 + random.uniform(0, 0.08) * field
    if random.random() < 0.25:  # the shadow of a hand
        light *= 1 - random.uniform(0.15, 0.55) * (
            (field - random.uniform(0, 1)) * random.uniform(1, 12)
        ).clip(0, 1)
    exposure = random.uniform(150, 250) if random.random() < 0.85 else random.uniform(70, 150)
    grey = cv2.GaussianBlur(scene * light * np.float32(exposure), (0, 0), max(blur, 0.1))
    grain = np.random.default_rng(random.getrandbits(32)).standard_normal(grey.shape, np.float32)
    grey += grain * np.float32(0.3 + 4 * random.random() ** 2)
    if random.random() < 0.4:
        grey += np.float32(random.uniform(0.3, 1.2)) * (grey - cv2.GaussianBlur(grey, (0, 0), 1.3))
    quality = [cv2.IMWRITE_JPEG_QUALITY, random.randint(45, 95)]
    _, jpeg = cv2.imencode(".jpg", grey.clip(0, 255).astype(np.uint8), quality)
    return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE))
