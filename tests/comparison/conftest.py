from tests.drawing.conftest import close_figures, run  # noqa: F401
