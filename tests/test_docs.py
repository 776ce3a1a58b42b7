"""Every block of the manual runs.

A `console` block's commands run here, and the lines under each must be in its output. A block
whose first line is `# file: NAME` is written first, and one with `# add to: NAME` is appended.
`.ci/run` runs the `sh` blocks. The `shell`, `javascript` and `nginx` blocks are tried on a server.
"""

import doctest
import inspect
import re
import shlex
import shutil
import socket
import subprocess
from pathlib import Path
from urllib.parse import urljoin

import pytest
import requests

import ratingcore
from conftest import ROOT, unavailable
from ratingcore import kit, testing

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
USUAL_ADDRESS = "http://127.0.0.1:8000/"
NGINX_FOLDERS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def run_console(text, run):
    for command in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        line, *shown = command.splitlines()
        status = re.search(r"# exit (\d)", line)
        name, *arguments = shlex.split(line, comments=True)
        # The one would use the network, and the other would never end.
        assert (name, arguments[0] in ("fetch", "serve")) == ("ratingcore", False)
        output = run(*arguments, status=int(status[1]) if status else 0).output
        assert all(expected in output for expected in shown), output


def program(name):
    return shutil.which(name) or unavailable(f"{name} is not on PATH")


def run_shell(text, server):
    program("curl")
    subprocess.run([program("bash"), "-ec", text.replace(USUAL_ADDRESS, server.url)], check=True)


def run_javascript(text, server):
    command = [
        program("node"),
        "--input-type=module",
        "-e",
        text.replace(USUAL_ADDRESS, server.url),
    ]
    assert subprocess.check_output(command, text=True).startswith(text.rpartition("// ")[2].strip())


def run_nginx(text, server):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folders = "".join(f"{each}_temp_path {each};" for each in NGINX_FOLDERS)
    site = f"server {{ listen 127.0.0.1:{port}; {text.replace(USUAL_ADDRESS, server.url)} }}"
    Path("nginx.conf").write_text(
        f"pid nginx.pid; events {{}} http {{ access_log off; {folders} {site} }}"
    )
    nginx = [program("nginx"), "-p", Path.cwd(), "-c", "nginx.conf", "-e", "nginx.log"]
    subprocess.run(nginx, check=True)
    try:
        origin = f"http://127.0.0.1:{port}"
        page = requests.post(f"{origin}/rating/measurer", headers={"Origin": origin}, timeout=60)
        (script,) = re.findall(r'<script[^>]* src="(.*?)"', page.text)
        assert requests.get(urljoin(page.url, script), timeout=60).ok
    finally:
        subprocess.run([*nginx, "-s", "stop"], check=True)


WITH_A_SERVER = {"shell": run_shell, "javascript": run_javascript, "nginx": run_nginx}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_runs_and_its_links_lead_somewhere(page, run, write, here, request):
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
        elif language in WITH_A_SERVER:
            WITH_A_SERVER[language](body, request.getfixturevalue("server"))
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
