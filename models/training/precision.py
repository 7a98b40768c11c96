"""Where to train, in which floating point, and in which order to store a picture's channels."""

import torch

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
_HAS_BFLOAT16 = (
    torch.cuda.is_bf16_supported() if DEVICE.type == "cuda" else torch.cpu._is_avx512_bf16_supported()
)
# With AVX2 alone, a filter's gradient takes over twice as long with the channels last.
LAYOUT = torch.channels_last if _HAS_BFLOAT16 else torch.contiguous_format


def fast_arithmetic() -> torch.autocast:
    """bfloat16 where the processor has it. Elsewhere it is slower than float32."""
    return torch.autocast(DEVICE.type, torch.bfloat16, enabled=_HAS_BFLOAT16)
