"""One name stands for one thing."""

import re
from collections import Counter
from pathlib import Path

import tablegen


def test_no_two_classes_share_a_name():
    sources = (path.read_text(encoding="utf-8") for path in Path(tablegen.__file__).parent.rglob("*.py"))
    names = Counter(name for source in sources for name in re.findall(r"^class ([A-Z]\w*)", source, re.MULTILINE))
    assert names and [name for name, count in names.items() if count > 1] == []
