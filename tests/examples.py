"""Runs the examples of the README, the guide, the manual and the help, as a user would type them.

The blocks of one document run in order, in one shell and one folder. There are two kinds of block:

- A transcript has `$ command` lines, each followed by what it prints, standard error included. A command goes on in
  the next line if it ends in `\\` or `|`. `...` stands for lines or text that are left out. A command may exit with a
  status other than 0 only if the next one is `echo $?`. `$ cat FILE` creates a missing FILE from the lines shown.
- A script is any other block that calls canvolt. It must succeed, and its output is not compared.

Commands that name a real interface are left to tests/kernel/test_examples_on_interfaces.py.
"""

import re
import shlex
import shutil
import subprocess
import textwrap
from dataclasses import dataclass
from pathlib import Path

from tool import ROOT, on_path, run, subcommands

COMMAND = r"(?:.*[\\|]\n)*.+"  # With its continuation lines.


@dataclass
class Step:
    command: str
    shown: str | None = None  # The output in the document; None for a script.


def documents():
    pages = [ROOT / "README.md", *sorted((ROOT / "man").glob("*.md")), *sorted((ROOT / "man").glob("*.scd"))]
    return [str(page.relative_to(ROOT)) for page in pages] + [f"{name} --help".strip() for name in ["", *subcommands()]]


def blocks_of(document):
    if document.endswith("--help"):
        return [textwrap.dedent(run(document).stdout.split("Examples:\n")[1])]
    fenced = re.findall(r"(?ms)^\t*```(\w*)\n(.*?)^\t*```$", (ROOT / document).read_text())
    blocks = [textwrap.dedent(block) for language, block in fenced if language in ("", "sh", "console")]
    if document.endswith(".scd"):
        return [re.sub(r"\\(.)", r"\1", block) for block in blocks]  # scdoc drops a backslash, even in a block.
    # The scripts are what runs these tests; scripts/run is canvolt once it is built.
    return [re.sub(r"(?m)^scripts/(?!run).*\n", "", block).replace("scripts/run", "canvolt") for block in blocks]


def steps_of(document):
    for block in blocks_of(document):
        transcript = re.findall(rf"(?m)^\$ ({COMMAND})\n((?:(?!\$ ).*\n)*)", block)
        if transcript:
            yield from (Step(command, shown) for command, shown in transcript)
        elif re.search(r"\bcanvolt [a-z-]", block):
            yield Step(block)


def needs_interface(command):
    """True for `candump can0`, but not for a line of a log, such as `can0 123#00`."""
    return bool(re.search(r"\bv?can\d+\b(?! \w+#)", command))


def needs_hardware(command):
    return needs_interface(command) or "/dev/tty" in command


def commands_on_interfaces():
    steps = [step for document in documents() for step in steps_of(document)]
    commands = {command for step in steps for command in re.findall(COMMAND, step.command)}
    return sorted(command for command in commands if needs_interface(command) and "canvolt" in command)


def matches(shown, printed):
    def pattern(line):
        return r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"

    lines = "".join(line.rstrip() + "\n" for line in printed.rstrip().splitlines())
    return bool(re.fullmatch("".join(pattern(line.rstrip()) for line in shown.rstrip().splitlines()), lines))


def as_shell(step):
    if step.shown is None:
        lines = [line for line in re.findall(COMMAND, step.command) if not needs_hardware(line)]
        return "bash -e -o pipefail -c " + shlex.quote("\n".join(lines))
    if file := re.fullmatch(r"cat ([\w./-]+)", step.command):
        return f"[ -e {file[1]} ] || printf %s {shlex.quote(step.shown.rstrip())}$'\\n' > {file[1]}; {step.command}"
    return step.command


def run_steps(steps):
    """Returns what each step printed, and its exit status. The next step still finds that status in `$?`."""
    script = "end_step() { local status=$?; printf '\\0%d\\0' $status; return $status; }\n"
    script += "".join(f"{as_shell(step)}\nend_step\n" for step in steps)
    shell = subprocess.run(["bash", "-c", script], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, timeout=600,
                           stderr=subprocess.STDOUT, text=True, env={**on_path(), "TZ": "UTC", "LC_ALL": "C.UTF-8"})
    parts = shell.stdout.split("\0")
    assert len(parts) == 2 * len(steps) + 1, f"the shell ended early:\n{parts[-1]}"
    return zip(parts[0::2], map(int, parts[1::2]))


def problems_in(steps):
    """Runs the steps in the current folder, and describes each one that does not do what the document shows."""
    steps = [step for step in steps if step.shown is None or not needs_hardware(step.command)]
    for folder in ("tests/data", "man/examples"):
        shutil.copytree(ROOT / folder, Path(folder), dirs_exist_ok=True)
    if any("pack.log" in step.command for step in steps):
        run("log sim --for 30s -o pack.log")
    problems = []
    for step, following, (printed, status) in zip(steps, [*steps[1:], Step("")], run_steps(steps)):
        if status != 0 and following.command != "echo $?":
            problems.append(f"$ {step.command}\nexited with {status}, after printing:\n{printed[-4000:]}")
        elif step.shown is not None and not matches(step.shown, printed):
            problems.append(f"$ {step.command}\nis shown with:\n{step.shown}but printed:\n{printed[:4000]}")
    return problems
