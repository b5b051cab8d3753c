import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_terminal_width(monkeypatch):
    """The width of the terminal that runs the tests must not cut a matrix."""
    monkeypatch.delenv("COLUMNS", raising=False)
