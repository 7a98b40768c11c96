"""Count the networks' multiply-adds, which are the same on every processor."""

from collections import Counter
from contextlib import contextmanager
from functools import cache
from math import prod
from unittest import mock

from ai_edge_litert import schema_py_generated as schema
from warraq.core.runtime.network import Network

CONVOLUTIONS = schema.BuiltinOptions.Conv2DOptions, schema.BuiltinOptions.DepthwiseConv2DOptions


@cache
def for_each_input_value(path):
    """A network of convolutions does the same work on each part of its input."""
    (graph,) = schema.ModelT.InitFromPackedBuf(path.read_bytes()).subgraphs
    shapes = [tensor.shape.tolist() for tensor in graph.tensors]
    total = sum(
        prod(shapes[operator.outputs[0]][:-1]) * prod(shapes[operator.inputs[1]])
        for operator in graph.operators
        if operator.builtinOptionsType in CONVOLUTIONS
    )
    return total / prod(shapes[graph.inputs[0]])


@contextmanager
def multiply_adds():
    """Gives a counter that fills, by the network's name, while the block runs."""
    counts, run = Counter(), Network.__call__

    def counted(network, batch):
        counts[network._path.stem] += for_each_input_value(network._path) * batch.size
        return run(network, batch)

    with mock.patch.object(Network, "__call__", counted):
        yield counts
