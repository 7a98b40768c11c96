import multiprocessing

import pytest

torch = pytest.importorskip("torch", reason="needs the train extra")


def test_a_step_takes_the_mean_of_its_own_gradient_and_the_helpers():
    from warraq.models.training.helpers import Helpers

    network = torch.nn.Linear(1, 1, bias=False)
    inputs, finished = [3.0, 8.0], multiprocessing.Event()

    def loss_of(own, step):
        if not inputs:
            finished.set()
            multiprocessing.Event().wait()
        return own.weight.sum() * inputs.pop()

    helpers = Helpers(network)
    with helpers.at_work([loss_of]):
        assert finished.wait(60)
        for expected in (4.0, 1.0):  # what has joined one step does not join the next
            network.weight.grad = torch.ones(1, 1)
            helpers.join_in(step=0)
            assert network.weight.grad.item() == expected
    assert not multiprocessing.active_children()
