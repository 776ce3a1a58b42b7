"""Every block of the manual runs.

A `console` block's commands run here, and the lines under each must be in its output. A block
whose first line is `# file: NAME` is written first, and one with `# add to: NAME` is appended.
`.ci/run` runs the `sh` blocks.
"""

import doctest
import inspect
import re
import shlex
import shutil

import pytest

import ratingcore
from conftest import ROOT
from ratingcore import kit, testing

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(text, run):
    for command in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        line, *shown = command.splitlines()
        status = re.search(r"# exit (\d)", line)
        program, *arguments = shlex.split(line, comments=True)
        assert program == "ratingcore"
        output = run(*arguments, status=int(status[1]) if status else 0).output
        assert all(expected in output for expected in shown), output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_runs_and_its_links_lead_somewhere(page, run, write, here):
    shutil.copytree(ROOT / "examples", here / "examples")
    text, scope = page.read_text("utf-8"), {}
    for language, body in BLOCK.findall(text):
        if named := re.match(r"# file: (\S+)\n", body):
            write(named[1], body[named.end() :])
        elif named := re.match(r"# add to: (\S+)\n", body):
            write(named[1], f"{(here / named[1]).read_text('utf-8')}\n{body[named.end() :]}")
        elif language == "console":
            run_console(body, run)
        elif language == "python":
            exec(compile(body, page.name, "exec"), scope)
        else:
            assert language == "sh", f"a block that nothing runs: {body}"
            script = (ROOT / ".ci/run").read_text("utf-8")
            assert all(line in script for line in body.splitlines()), body
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_every_public_name_is_documented():
    text = "".join(
        (ROOT / f"docs/{page}.md").read_text("utf-8") for page in ("embedding", "plugins")
    )
    assert [name for name in (*ratingcore.__all__, *kit.__all__) if f"`{name}" not in text] == []


NAMES = {name: getattr(m, name) for m in (ratingcore, kit, testing) for name in m.__all__}
PUBLIC = {n: item for n, item in NAMES.items() if inspect.isfunction(item) or inspect.isclass(item)}


@pytest.mark.parametrize("name", [n for n, item in PUBLIC.items() if inspect.isfunction(item)])
def test_a_public_function_explains_each_argument_and_its_errors(name):
    text = inspect.getdoc(PUBLIC[name])
    wanted = [f"\n    {each}: " for each in inspect.signature(PUBLIC[name]).parameters]
    if name not in kit.__all__ or "raise " in inspect.getsource(PUBLIC[name]).split('"""')[-1]:
        wanted.append("Raises:")
    assert [each for each in wanted if each not in text] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_function_or_class_has_an_example_that_runs(name, here):
    shutil.copytree(ROOT / "examples", here / "examples")
    scope = {"ratingcore": ratingcore, "kit": kit, name: PUBLIC[name]}
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, scope, name, None, 0)
    assert example.examples
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed == 0
