import sys

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager

from gridworth.runtime.workspace import WORKSPACE_VARIABLE
from support.pages import open_page


@pytest.fixture
def page(monkeypatch):
    """`page(folder, name, case=...)` runs one page of the app on that workspace."""
    # Streamlit makes its script `__main__`, which every process spawned later would then run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    # Each AppTest would search every installed package for components, of which the app uses none.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)

    def opened(folder, name, **address):
        monkeypatch.setenv(WORKSPACE_VARIABLE, str(folder))
        return open_page(name, **address)

    return opened
