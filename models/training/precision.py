"""Where to train, and in which floating point."""

import torch

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")


def fast_arithmetic() -> torch.autocast:
    """bfloat16 where the processor has it. Elsewhere it is slower than float32."""
    on_gpu = DEVICE.type == "cuda"
    is_fast = torch.cuda.is_bf16_supported() if on_gpu else torch.cpu._is_avx512_bf16_supported()
    return torch.autocast(DEVICE.type, torch.bfloat16, enabled=is_fast)
