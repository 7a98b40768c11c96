"""What int8 costs one look at a line: python -m warraq.models.training.lines.quantisation"""

from ....core.lines.reader import LinesReader
from ....core.lines.strip import make_strip
from ....core.options import Options
from ....core.text.scoring import character_error_rate
from ...networks.lines import LineNetwork, log_probabilities
from ..data import ink_of, labelled
from ..trainer import float_weights


def main() -> None:
    reader, network = LinesReader(Options()), LineNetwork.holding(float_weights("lines"))
    lines = labelled("handwriting/khatt-lines", "dev")
    strips = [make_strip(ink_of(line)) for line in lines]
    in_float = [log_probabilities(network, strip.ink) for strip in strips]
    for name, outputs in (("float", in_float), ("int8", [reader.one_look(strip.ink) for strip in strips])):
        texts = [" ".join(word.text for word in reader.words(output)) for output in outputs]
        pairs = zip((line.text for line in lines), texts, strict=True)
        print(f"khatt-lines, {name}: CER {100 * character_error_rate(pairs):.2f}%")


if __name__ == "__main__":
    main()
