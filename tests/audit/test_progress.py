import pytest

from tablegen import progress


@pytest.mark.parametrize(("seconds", "reports"), [(0.001, []), (0.3, [(1, 3), (2, 3), (3, 3)])])
def test_only_long_work_reports_progress_and_then_to_its_end(monkeypatch, seconds, reports):
    clock, seen = iter(range(9)), []
    monkeypatch.setattr(progress, "monotonic", lambda: next(clock) * seconds)
    with progress.watching_progress(lambda _, done, total: seen.append((done, total))):
        assert list(progress.with_progress("Counting", "abc", 3)) == ["a", "b", "c"]
    assert seen == reports
