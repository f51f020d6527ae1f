import pytest

from tests.support.stack import myophony_up


@pytest.fixture(scope="session")
def shared_stack(tmp_path_factory):
    with myophony_up(tmp_path_factory.mktemp("stack") / "data") as stack:
        yield stack


@pytest.fixture
def stack(shared_stack):
    """Services that many tests share. Each test must leave them ready for the next session."""
    shared_stack.api.wait_until_healthy()
    logged = len(shared_stack.log.read_text())
    yield shared_stack
    shared_stack.api.wait_until_healthy()
    shared_stack.api.stop_any()
    assert "Traceback" not in shared_stack.log.read_text()[logged:]


@pytest.fixture
def api(stack):
    return stack.api
