import pytest

from tests.components.serving.deployments import web_server


@pytest.fixture(scope="package")
def sample():
    with web_server(JANDOR_UPLOAD_MB="3") as server:
        yield server
