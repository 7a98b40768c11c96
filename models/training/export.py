"""Export a trained network as full int8 TFLite: python -m warraq.models.training.export lines|cnn|mlp

Run it in an environment with litert-torch, whose pins clash with the product's.
"""

import argparse
import tempfile
from pathlib import Path

import litert_torch
import numpy as np
import torch
from ai_edge_litert.interpreter import Interpreter
from ai_edge_quantizer import quantizer, recipe
from torch import Tensor, nn

from ...core.lines.strip import stacked
from .. import FOLDER
from .data import WORK
from .letters.networks import FeatureNetwork, GlyphNetwork
from .lines.network import LineNetwork
from .trainer import trained

_NETWORKS = {"lines": LineNetwork, "cnn": GlyphNetwork, "mlp": FeatureNetwork}


class _ChannelsLast(nn.Module):
    """TFLite's own order, in and out, so that the file holds no transposes."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network

    def forward(self, batch: Tensor) -> tuple[Tensor, ...]:
        outputs = self.network(batch.permute(0, 3, 1, 2))
        return tuple(
            each.permute(0, 2, 3, 1) for each in (outputs if isinstance(outputs, tuple) else [outputs])
        )


def export(name: str) -> None:
    network = _ChannelsLast(trained(_NETWORKS[name](), WORK / f"{name}.pt")).eval()
    examples = np.load(WORK / f"{name}-examples.npy")
    if isinstance(network.network, LineNetwork):
        network.network.take_stacked_rows()
        examples = np.stack([stacked(strip[..., 0]) for strip in examples])
    examples = examples.astype(np.float32) / 255
    examples.reshape(len(examples), -1)[:, :2] = 0, 1  # pins the input's range, which the runtime counts on
    batches = np.array_split(examples, 64)
    with tempfile.TemporaryDirectory() as folder:
        in_float = str(Path(folder) / "float.tflite")
        litert_torch.convert(network, (torch.from_numpy(batches[0]),)).export(in_float)
        quantising = quantizer.Quantizer(in_float, recipe.static_wi8_ai8())
        ranges = quantising.calibrate({"serving_default": [{"args_0": each} for each in batches]})
        model = bytes(quantising.quantize(ranges).quantized_model)
    scale, zero = Interpreter(model_content=model).get_input_details()[0]["quantization"]
    if zero != -128 or abs(scale * 255 - 1) > 1e-3:
        raise SystemExit(f"The input came out with scale {scale} and zero {zero}, not as 0 to 1.")
    (FOLDER / f"{name}.part").write_bytes(model)
    (FOLDER / f"{name}.part").replace(FOLDER / f"{name}.tflite")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="+", choices=_NETWORKS)
    for name in parser.parse_args().networks:
        export(name)


if __name__ == "__main__":
    main()
