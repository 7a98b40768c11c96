"""Where to train, in which floating point, and in which order to store a picture's channels."""

import torch

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
_HAS_BFLOAT16 = (
    torch.cuda.is_bf16_supported() if DEVICE.type == "cuda" else torch.cpu._is_avx512_bf16_supported()
)
# Channels last is a fifth quicker with AVX-512. With AVX2 alone, a filter's gradient takes twice as long.
_HAS_AVX2_ALONE = DEVICE.type == "cpu" and torch.backends.cpu.get_cpu_capability() == "AVX2"
LAYOUT = torch.contiguous_format if _HAS_AVX2_ALONE else torch.channels_last


def fast_arithmetic() -> torch.autocast:
    """bfloat16 where the processor has it. Elsewhere it is slower than float32."""
    return torch.autocast(DEVICE.type, torch.bfloat16, enabled=_HAS_BFLOAT16)
