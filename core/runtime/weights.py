"""Read the convolutions of an int8 TFLite model as floating point, and write others in their place.

Only weights and their scales change. The ranges of the layers' outputs stay, which suits fine-tuning.
"""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Floats

_LARGEST_WEIGHT = 127  # of int8
_OPERATORS_FIELD = 10  # its offset in a subgraph's table, by TFLite's schema
_SMALLEST_SCALE = 1e-8  # so that a filter of zeros is not divided by zero


@dataclass(frozen=True, eq=False)
class Layer:
    """One convolution. `weights` are (outputs, rows, columns, inputs)."""

    weights: Floats
    bias: Floats
    dilation: int = 1


def layers_of(model: bytes) -> list[Layer]:
    """Every convolution of a model, in order, in floating point."""
    file = _ModelFile(model)
    layers = []
    for convolution in file.convolutions:
        (weights, scales), (bias, bias_scales) = file.stored(convolution, 1), file.stored(convolution, 2)
        weights = weights * scales[:, None, None, None]
        layers.append(Layer(weights, (bias * bias_scales).astype(np.float32), file.dilation(convolution)))
    return layers


def with_last_layers(model: bytes, layers: Sequence[Layer]) -> bytes:
    """A copy of `model` whose last convolutions are `layers`, rounded to int8."""
    file = _ModelFile(model)
    for convolution, layer in zip(reversed(file.convolutions), reversed(layers), strict=False):
        (weights, scales), (bias, bias_scales) = file.stored(convolution, 1), file.stored(convolution, 2)
        input_scale = bias_scales[0] / scales[0]
        scales[:] = (np.abs(layer.weights).max(axis=(1, 2, 3)) / _LARGEST_WEIGHT).clip(_SMALLEST_SCALE)
        bias_scales[:] = input_scale * scales
        weights[:] = np.rint(layer.weights / scales[:, None, None, None])
        bias[:] = np.rint(layer.bias / bias_scales).clip(-(2**30), 2**30)
    return bytes(file.content)


def without_last_layers(model: bytes, count: int) -> bytes:
    """A model whose output is what its last `count` convolutions were given."""
    file = _ModelFile(model)
    file.end_before(file.convolutions[-count])
    return bytes(file.content)


class _ModelFile:
    """A copy of a model. The arrays that it hands out are views, so writing to them changes the copy."""

    def __init__(self, model: bytes) -> None:
        # Slow to import, and needed only where a hand is used.
        from ai_edge_litert import schema_py_generated as schema

        self._schema, self.content = schema, bytearray(model)
        self._model = schema.Model.GetRootAs(self.content)
        self.graph = self._model.Subgraphs(0)
        self.convolutions = [
            operator
            for operator in map(self.graph.Operators, range(self.graph.OperatorsLength()))
            if operator.BuiltinOptionsType() == schema.BuiltinOptions.Conv2DOptions
        ]

    def end_before(self, operator: Any) -> None:
        """The later operators must go, since LiteRT 1.4 aborts on those whose results are not used."""
        self.graph.OutputsAsNumpy()[0] = operator.Inputs(0)
        outputs = [self.graph.Operators(place).Outputs(0) for place in range(self.graph.OperatorsLength())]
        table = self.graph._tab
        # A flat buffer keeps a vector's length just before it.
        length_at = table.Vector(table.Offset(_OPERATORS_FIELD)) - 4
        struct.pack_into("<I", self.content, length_at, outputs.index(operator.Inputs(0)) + 1)

    def stored(self, convolution: Any, place: int) -> tuple[Any, Floats]:
        """The whole numbers of a convolution's weights (1) or bias (2), and each output's scale."""
        tensor = self.graph.Tensors(convolution.Inputs(place))
        buffer = self._model.Buffers(tensor.Buffer())
        after_the_model = np.frombuffer(self.content, np.uint8, buffer.Size(), buffer.Offset())
        data = after_the_model if buffer.Offset() else buffer.DataAsNumpy()
        numbers = data.view(np.int8 if place == 1 else np.int32).reshape(tensor.ShapeAsNumpy())
        return numbers, tensor.Quantization().ScaleAsNumpy()

    def dilation(self, convolution: Any) -> int:
        table, options = convolution.BuiltinOptions(), self._schema.Conv2DOptions()
        options.Init(table.Bytes, table.Pos)
        return int(options.DilationWFactor())
