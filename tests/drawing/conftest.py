import matplotlib.pyplot as plt
import pytest

from tests.cli.conftest import run  # noqa: F401


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")
