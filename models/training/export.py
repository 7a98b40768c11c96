"""Export a trained network as full int8 TFLite: python -m warraq.models.training.export NETWORK...

Run it in an environment with litert-torch, whose pins clash with the product's.
"""

import argparse
import copy
import tempfile
from pathlib import Path
from typing import Any

import flatbuffers
import litert_torch
import numpy as np
import torch
from ai_edge_litert import schema_py_generated as schema
from ai_edge_litert.interpreter import Interpreter
from ai_edge_quantizer import quantizer, recipe
from torch import Tensor, nn

from ...core.lines.strip import stacked
from .. import FOLDER
from ..networks.lines import LineNetwork
from .finder.network import FinderNetwork
from .folders import WORK
from .letters.network import FeatureNetwork, GlyphNetwork
from .lines.bias_correction import with_corrected_biases
from .lines.student import Student
from .recipe import recipe as training_recipe
from .recipe import stage_named
from .trainer import keep_float_weights, trained

_NETWORKS = {"finder": FinderNetwork, "cnn": GlyphNetwork, "mlp": FeatureNetwork}
_TO_CORRECT_BIASES = 12  # strips; a mean needs far fewer than a range does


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


def _trained(name: str) -> nn.Module:
    if name != "lines":
        return trained(_NETWORKS[name](), name)
    stage = stage_named(training_recipe()["lines"]["ships"])
    return trained(Student(stage.widths, stage.ranks), stage.name).for_arabic()


def export(name: str, keep: bool) -> None:
    network = _ChannelsLast(_trained(name)).eval()
    if keep:
        keep_float_weights(network.network, name)
    examples = np.load(WORK / f"{name}-examples.npy")
    if isinstance(network.network, LineNetwork):
        network.network.take_stacked_rows()
        examples = np.stack([stacked(strip[..., 0]) for strip in examples])
    pictures, examples = examples, examples.astype(np.float32) / 255
    examples.reshape(len(examples), -1)[:, :2] = 0, 1  # pins the input's range, which the runtime counts on
    batches = np.array_split(examples, 64)
    with tempfile.TemporaryDirectory() as folder:
        in_float = str(Path(folder) / "float.tflite")
        litert_torch.convert(network, (torch.from_numpy(batches[0]),)).export(in_float)
        quantising = quantizer.Quantizer(in_float, recipe.static_wi8_ai8())
        ranges = quantising.calibrate({"serving_default": [{"args_0": each} for each in batches]})
        model = _for_any_size(bytes(quantising.quantize(ranges).quantized_model))
    if isinstance(network.network, LineNetwork):
        model = with_corrected_biases(model, network.network, pictures[:_TO_CORRECT_BIASES])
    scale, zero = Interpreter(model_content=model).get_input_details()[0]["quantization"]
    if zero != -128 or abs(scale * 255 - 1) > 1e-3:
        raise SystemExit(f"The input came out with scale {scale} and zero {zero}, not as 0 to 1.")
    (FOLDER / f"{name}.part").write_bytes(model)
    (FOLDER / f"{name}.part").replace(FOLDER / f"{name}.tflite")


def _for_any_size(content: bytes) -> bytes:
    """TFLite's resize has a fixed output size. Four copies of each channel, dealt into blocks, have none."""
    model = schema.ModelT.InitFromPackedBuf(content)
    (graph,) = model.subgraphs
    for buffer in model.buffers:  # the quantiser puts weights after the model, where packing would lose them
        if buffer.offset:
            buffer.data, buffer.offset, buffer.size = (
                np.frombuffer(content, np.uint8, buffer.size, buffer.offset),
                0,
                0,
            )

    def operator(code: int, inputs: list[int], output: int, options: Any, kind: int) -> Any:
        model.operatorCodes.append(schema.OperatorCodeT())
        model.operatorCodes[-1].builtinCode = model.operatorCodes[-1].deprecatedBuiltinCode = code
        made = schema.OperatorT()
        made.opcodeIndex, made.inputs, made.outputs = len(model.operatorCodes) - 1, inputs, [output]
        made.builtinOptions, made.builtinOptionsType = options, kind
        return made

    codes, kinds, operators = schema.BuiltinOperator, schema.BuiltinOptions, []
    for each in graph.operators:
        if model.operatorCodes[each.opcodeIndex].builtinCode != codes.RESIZE_NEAREST_NEIGHBOR:
            operators.append(each)
            continue
        copies = copy.deepcopy(graph.tensors[each.inputs[0]])
        copies.name, copies.shape = copies.name + b"/copies", [*copies.shape[:3], 4 * copies.shape[3]]
        graph.tensors.append(copies)
        joining, dealing, place = (
            schema.ConcatenationOptionsT(),
            schema.DepthToSpaceOptionsT(),
            len(graph.tensors) - 1,
        )
        joining.axis, dealing.blockSize = 3, 2
        operators += [
            operator(codes.CONCATENATION, [each.inputs[0]] * 4, place, joining, kinds.ConcatenationOptions),
            operator(codes.DEPTH_TO_SPACE, [place], each.outputs[0], dealing, kinds.DepthToSpaceOptions),
        ]
    if len(operators) == len(graph.operators):
        return content
    graph.operators = operators
    builder = flatbuffers.Builder()
    builder.Finish(model.Pack(builder), file_identifier=b"TFL3")
    return bytes(builder.Output())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="+", choices=[*_NETWORKS, "lines"])
    parser.add_argument("--trial", action="store_true", help="leave models/float/ as it is")
    arguments = parser.parse_args()
    for name in arguments.networks:
        export(name, keep=not arguments.trial)


if __name__ == "__main__":
    main()
