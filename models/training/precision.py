"""Which floating point to train in."""

import torch


def fast_arithmetic() -> torch.autocast:
    """bfloat16 where the processor has it. Elsewhere it is slower than float32."""
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())
