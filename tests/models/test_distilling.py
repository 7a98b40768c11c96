"""The teacher and its student, on one made-up line."""

from dataclasses import replace
from random import Random

import cv2
import numpy as np
import pytest

torch = pytest.importorskip("torch", reason="needs the train extra")
pytest.importorskip("wordfreq", reason="needs the train extra")

from warraq.core.decode.align import log_likelihood  # noqa: E402
from warraq.core.decode.codec import BLANK, SYMBOLS, decode, encode  # noqa: E402
from warraq.core.learn.tuning import gradients_of, tunable  # noqa: E402
from warraq.device.teaching.fine_tuning import _folded  # noqa: E402
from warraq.models.networks.lines import LineNetwork, log_probabilities  # noqa: E402
from warraq.models.training import trainer  # noqa: E402
from warraq.models.training.factorising import multiplied_out  # noqa: E402
from warraq.models.training.lines import train  # noqa: E402
from warraq.models.training.lines.agreement import agreement_loss, another_view  # noqa: E402
from warraq.models.training.lines.compare import summary  # noqa: E402
from warraq.models.training.lines.ensemble import Ensemble  # noqa: E402
from warraq.models.training.lines.growing import grow  # noqa: E402
from warraq.models.training.lines.mix import strips_of  # noqa: E402
from warraq.models.training.lines.sample import Example, Sample  # noqa: E402
from warraq.models.training.lines.student import Lessons, Student, student_loss  # noqa: E402
from warraq.models.training.lines.teacher import Teacher  # noqa: E402
from warraq.models.training.recipe import recipe, stage_named, stages_up_to  # noqa: E402

_NARROWER = 24, 48, 72, 192  # than the shipped model, so that it is pruned

_WIDTHS = 32, 64, 96, 256  # of the shipped model


@pytest.fixture(scope="module")
def example():
    torch.set_num_threads(1)
    ink = cv2.putText(np.zeros((60, 240), np.uint8), "Paris 2046", (10, 42), 0, 1.2, 255, 2, cv2.LINE_AA)
    return Example(Sample(ink, "Paris 2046"), *strips_of(ink))


@pytest.fixture(scope="module")
def shipped():
    return {name: weight.float() for name, weight in trainer.float_weights("lines").items()}


@pytest.fixture(scope="module")
def teacher(shipped):
    torch.manual_seed(0)
    teacher = Teacher()
    grow(teacher, dict(shipped))
    return teacher.eval()


@pytest.fixture
def student(shipped):
    torch.manual_seed(0)
    student = Student(_NARROWER)
    student.start_from(shipped)
    return student


def test_a_grown_teacher_reads_as_the_model_it_came_from(teacher, shipped, example):
    with torch.no_grad():
        informed, _ = teacher([example])
    before = log_probabilities(LineNetwork.holding(shipped), example.strip).argmax(1)
    written = before > 0
    assert written.sum() >= 9
    assert (informed.argmax(1).numpy() == before)[written].mean() > 0.75


def test_a_student_comes_nearer_to_its_teacher(teacher, student, example):
    lessons = Lessons(lambda batch: teacher(batch)[0], Random(0)).among_earlier_ones([example], repeats=3)
    optimiser, losses = torch.optim.Adam(student.parameters(), 1e-3), []
    for _ in range(8):
        optimiser.zero_grad()
        losses.append(student_loss(student, lessons))
        losses[-1].backward()
        optimiser.step()
    assert losses[-1] < losses[0] / 2


class Giving(torch.nn.Module):
    """Stands in for a network."""

    def __init__(self, output):
        super().__init__()
        self.forward = lambda _: output


def spelling(text, example):
    scores = torch.zeros(example.frames, len(SYMBOLS))
    scores[:, BLANK] = 5
    scores[range(0, 2 * len(text), 2), encode(text)] = 10
    return scores


def test_teachers_have_an_equal_say(example):
    one, other, partner = (spelling(text, example) for text in ("Paris 2946", "Parts 2046", "Boats 1999"))
    ensemble = Ensemble([Giving((one, None)), Giving((other, None))], Giving(partner))
    assert torch.equal(ensemble([example]), (one + other) / 2)


def test_the_partner_has_a_say_only_where_it_helps(example):
    right, wrong = spelling("Paris 2046", example), spelling("Parts 2946", example)
    ensemble = Ensemble([Giving((torch.cat([right, wrong]), None))], Giving(torch.cat([wrong, right])))
    first, second = ensemble([example, example]).split(example.frames)
    assert torch.equal(first, right)
    assert (second - right).abs().sum() < (wrong - right).abs().sum()


def test_another_view_moves_the_ink_and_keeps_each_letter_near_its_frame(shipped, example):
    network, random = LineNetwork.holding(shipped), Random(0)
    own = log_probabilities(network, example.strip)
    letters = encode("Pari246")
    for view in (another_view(example, random) for _ in range(5)):
        assert view.strip.shape == example.strip.shape and (view.strip != example.strip).any()
        frames = log_probabilities(network, view.strip)[:, letters].argmax(0)
        assert frames == pytest.approx(own[:, letters].argmax(0), abs=1)


def test_views_cost_more_only_where_their_scores_differ(student, example):
    def cost_of_differing(network):
        with torch.no_grad():
            plain, weighted = (agreement_loss(network, [example], weight, Random(0)) for weight in (0, 1))
        return float(weighted - plain)

    scores = torch.randn(example.frames, len(SYMBOLS))
    assert cost_of_differing(lambda batch: scores.repeat(len(batch), 1)) == pytest.approx(0, abs=1e-5)
    assert cost_of_differing(student.eval()) > 0.01


def test_earlier_lessons_join_new_ones(teacher, student, example):
    lessons = Lessons(Ensemble([teacher], student), Random(0))
    assert [len(lessons.among_earlier_ones([example], repeats=2)) for _ in range(4)] == [1, 2, 3, 3]


@pytest.mark.parametrize("ranks", [(), (48, 64, 72, 96)])
def test_a_line_in_a_batch_gets_the_scores_that_the_exported_network_gives_it_alone(ranks, shipped, example):
    student = Student(_NARROWER, ranks).eval()
    student.start_from(shipped)
    with torch.no_grad():
        student.language.normal_()
        among_others = student([example] * 3).split(example.frames)[1][:, : len(SYMBOLS)]
        alone = student.for_arabic()(torch.from_numpy(example.strip)[None, None] / 255)[0, :, 0].T
    assert among_others.numpy() == pytest.approx(alone.numpy(), abs=1e-3)


def test_factors_of_full_rank_give_the_scores_of_the_whole_convolutions(shipped, example):
    student = Student(_WIDTHS, ranks=(192, 192, 288, 256))
    student.start_from(shipped)
    whole = log_probabilities(LineNetwork.holding(shipped), example.strip)
    assert log_probabilities(student.for_arabic(), example.strip) == pytest.approx(whole, abs=0.01)


def test_factors_multiplied_out_give_the_same_scores(shipped, example):
    student = Student(_WIDTHS, ranks=(8, 16, 24, 32))
    student.start_from(shipped)
    factorised = student.for_arabic()
    whole = LineNetwork.holding(multiplied_out(factorised.state_dict()))
    assert whole.fine[0].weight.shape == (64, 64, 3, 3)
    scores = log_probabilities(factorised, example.strip)
    assert log_probabilities(whole, example.strip) == pytest.approx(scores, abs=0.01)


def test_teaching_on_the_device_sees_a_factorised_network_as_torch_does(shipped, example):
    student, shapes = Student(_WIDTHS, ranks=(48, 64, 72, 96)), []
    student.start_from(shipped)
    network, labels = student.for_arabic(), np.array(encode("Parts 2946"))
    network.collapse.register_forward_pre_hook(lambda _, given: shapes.append(given[0][0].permute(1, 2, 0)))
    likelihood = log_likelihood(log_probabilities(network, example.strip), labels)
    loss, _ = gradients_of(tunable(_folded(network)), shapes[0].numpy(), labels)
    assert loss == pytest.approx(-likelihood, rel=1e-3)


def test_a_comparison_tells_a_gain_from_luck():
    assert summary([(50, 4, 2)] * 20) == "CER 8.00% to 4.00%; 95% interval -50.0% to -50.0%"
    low, high = summary([(50, 4, 2), (50, 2, 4)] * 10).split("interval ")[1].split(" to ")
    assert low.startswith("-") and high.startswith("+")


def test_a_stage_comes_after_those_that_it_needs():
    assert [stage.name for stage in stages_up_to("student")] == ["teacher", "arabic-teacher", "student"]
    assert [stage.name for stage in stages_up_to("student", done={"arabic-teacher"})] == ["student"]
    names = [stage.name for stage in stages_up_to("paired")]
    assert names[names.index("blended") :] == ["blended", "steadied", "toothed", "paired"]
    names = [stage.name for stage in stages_up_to("factorised", done={"handwriting-teacher"})]
    assert names == ["long-teacher", "final-teacher", "factorised"]


def test_a_mix_takes_what_it_does_not_name_from_the_one_that_it_amends():
    own, amended = recipe()["mix"]["student"], stage_named("arabic-teacher").shares
    shares = stage_named("student").shares
    assert shares.keys() == amended.keys()
    assert shares["persian"] == own["persian"] != amended["persian"]
    assert "penned" not in own and shares["penned"] == amended["penned"]


def test_a_stage_of_no_steps_saves_its_blend(student, shipped, tmp_path, monkeypatch):
    monkeypatch.setattr(trainer, "WORK", tmp_path)
    monkeypatch.setattr(train, "released_weights", lambda *_: dict(shipped))
    stage = replace(stage_named("blended"), widths=_NARROWER, blend=("any", 0.25))
    released = student.reader.name.bias.detach().clone()
    student.reader.name.bias.data += 4
    trainer.Trainer(student, stage.start, 0, 0, 0).save()
    train.train(stage, cores=1)
    blended = trainer.trained(Student(_NARROWER), stage.name)
    assert blended.reader.name.bias.detach().numpy() == pytest.approx(released.numpy() + 3, abs=1e-4)


def spelt(scores):
    labels = scores.argmax(1).unique_consecutive().tolist()
    return decode([label for label in labels if label != BLANK]).strip()


def test_a_student_with_the_shipped_weights_reads(shipped, example):
    student = Student(stage_named(recipe()["lines"]["ships"]).widths)
    student.start_from(shipped)
    with torch.no_grad():
        assert spelt(student.eval()([example])) == example.sample.text


@pytest.mark.parametrize("name", [name for name in recipe()["stage"] if stage_named(name).kept])
def test_a_kept_teacher_reads(name, example):
    teacher = Teacher()
    teacher.load_state_dict(trainer.float_weights(name))
    with torch.no_grad():
        informed, _ = teacher.eval()([example])
    assert spelt(informed) == example.sample.text
