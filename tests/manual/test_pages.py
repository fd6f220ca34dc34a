"""The README and docs/: their links lead somewhere, and their examples do what they show."""

import inspect
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

import verify
from tests.commands import main_in
from tests.marks import mostly_slow
from verify.cli.commands import app

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = get_command(app).commands
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
# In an `sh` block these are parsed and not run, as they may take minutes or need Coq. A `console` block always runs.
LONG = {"protocol", "all-tilesets", "certify", "simulate", "rate", "compare", "nucleate", "--measure"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


def run(folder, command, shown=()):
    """The exit status is 0 unless a comment gives it. Each line shown must be printed, and `...` is any text."""
    done = main_in(folder, *shlex.split(command, comments=True))
    assert done.returncode == int(command.partition("# exit ")[2] or 0), (command, done.stderr)
    printed = " ".join((done.stdout + done.stderr).split())
    for line in shown:
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
        assert re.search(pattern, printed), f"`verify {command}` does not print {line!r}:\n{done.stdout}"


def follow(text, folder):
    """Do what the code blocks of a page say, in order."""
    script = ""
    for language, block in BLOCK.findall(text):
        if language == "toml":
            name = re.search(r'^name = "(\w+)"', block, re.MULTILINE)
            file = folder / f"{name[1] if name else 'rule'}.toml"
            file.write_text(block, "utf-8")
            verify.load(file)
        elif language == "console":
            before, *sessions = block.split("$ verify ")
            assert not before
            for command, *shown in map(str.splitlines, sessions):
                run(folder, command, shown)
        elif language == "sh":
            for command in re.findall(r"(?:^|bin/)verify (.*)", block.replace("\\\n", ""), re.MULTILINE):
                name, *arguments = words = shlex.split(command, comments=True)
                if LONG.isdisjoint(words):
                    run(folder, command)
                else:
                    COMMANDS[name].make_context(name, arguments)
        elif language == "python":
            script += block
    if script:
        subprocess.run([sys.executable, "-c", script], cwd=folder, check=True, timeout=600)


@each_page
def test_every_link_leads_to_a_file_and_a_heading(page):
    assert broken_links(page) == []


@pytest.mark.parametrize("page", mostly_slow(PAGES, PAGES[0]), ids=lambda page: page.name)
def test_the_examples_do_what_the_page_shows(tmp_path, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    follow(page.read_text("utf-8"), tmp_path)


@each_page
def test_a_command_in_a_sentence_has_the_flags_that_it_is_given(page):
    for name, rest in re.findall(r"`verify ([a-z][a-z-]*)([^`]*)`", prose(page)):
        flags = {flag for parameter in COMMANDS[name].params for flag in parameter.opts}
        assert set(re.findall(r" (--?[a-z][a-z-]*)", rest)) <= flags | {"--help"}, name + rest


@pytest.mark.parametrize("name", sorted(set(COMMANDS) - {"list"}))
def test_each_flag_is_a_keyword_of_its_name_unless_the_manual_says_otherwise(name):
    keywords = inspect.signature(getattr(verify, name.replace("-", "_"))).parameters
    exceptions = prose(ROOT / "docs" / "library.md").partition("| on the command line |")[2].partition("\n\n")[0]
    flags = [max(parameter.opts, key=len) for parameter in COMMANDS[name].params]
    assert [f for f in flags if f.lstrip("-").replace("-", "_") not in keywords and f"`{f}" not in exceptions] == []


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose(PAGES[0])] == []


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The paper's `rate`\n[a](#the-papers-rate) [b](#rate) [c](gone.md) [d](page.md)")
    assert broken_links(page) == ["#rate", "gone.md"]


@pytest.mark.parametrize(
    ("block", "complaint"),
    [("console\n$ verify list\nno such line", "does not print"), ("sh\nverify rate w --sise 3", "--sise")],
)
def test_a_false_example_is_noticed(tmp_path, block, complaint):
    with pytest.raises(Exception, match=complaint):
        follow(f"```{block}\n```", tmp_path)
