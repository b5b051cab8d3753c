"""The quick version of ``crossing``."""

from collections import Counter

from crossing import cross


def test_features_agree_with_the_numeric_engine(tmp_path):
    totals = sum((cross(seed, tmp_path) for seed in range(60)), Counter())
    decided = sum(count for key, count in totals.items() if key.endswith(": decided"))
    undecided = sum(count for key, count in totals.items() if key.endswith(": undecided"))
    assert decided > 80 and undecided <= 2
    assert totals["values compared"] > 100
    assert totals["rational family: roots"] == 0 < totals["rational family: rational"]
