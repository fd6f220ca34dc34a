import pytest

# These examples cannot be made smaller, and a docstring takes no mark.
SLOW_EXAMPLES = {
    "verify.api.everything.all_tilesets",
    "verify.api.proving.prove",
    "verify.api.planning.protocol",
    "verify.api.designing.strengthen",
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in SLOW_EXAMPLES:
            item.add_marker(pytest.mark.slow)
    # Each of two workers starts on its own half. The second half needs no kernel, so only one worker compiles it.
    items.sort(key=lambda item: item.nodeid.removeprefix("tests/").startswith(("model/", "proofs/")))


@pytest.fixture(autouse=True)
def _folder_for_docstrings(doctest_namespace, tmp_path):
    """The examples in docstrings write their files into `folder`."""
    doctest_namespace["folder"] = tmp_path
