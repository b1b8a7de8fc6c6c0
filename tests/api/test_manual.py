import inspect

import pytest

import dcks_neo4j
from tests.pages import ROOT, blocks


@pytest.mark.parametrize(
    "code", blocks("docs/reference/python.md", "python") + blocks("README.md", "python")
)
def test_the_examples_run(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("name", [*dcks_neo4j.__all__, "__version__"])
def test_every_public_name_and_argument_is_on_the_page(name):
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    public = getattr(dcks_neo4j, name)
    arguments = inspect.signature(public).parameters if inspect.isfunction(public) else ()
    assert [word for word in (name, *arguments) if word not in page] == []


@pytest.mark.parametrize("name", dcks_neo4j.__all__)
def test_help_explains_every_argument_and_what_comes_back(name):
    public = getattr(dcks_neo4j, name)
    text = inspect.getdoc(public)
    assert text
    if inspect.isfunction(public):
        wanted = [f"\n{argument} : " for argument in inspect.signature(public).parameters]
        assert [part for part in (*wanted, "\nReturns\n", "\nRaises\n") if part not in text] == []
