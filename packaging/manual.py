"""Writes the man page: manual.py PROGRAM PAGE.gz

The commands, options and machines come from the program's own help, and the exit statuses and the
environment from the tables in docs/commands.md, so none of them is written down twice.
"""
import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

COMMANDS_PAGE = Path(__file__).resolve().parent.parent / "docs" / "commands.md"

FILES = r""".SH FILES
These lie under the prefix at which the program is installed.
.TP
.I share/corelift/examples
Programs for each machine, and one that uses libcorelift.
.TP
.I share/corelift/lib
The assembler's libraries.
.TP
.I share/doc/corelift
The manual. Begin with
.IR docs/tutorial.md .
"""


def ask(program: str, *arguments: str) -> str:
    """What the program prints, with each option's help on one line."""
    environment = dict(os.environ, LC_ALL="C", ARGP_HELP_FMT="rmargin=1000,no-dup-args-note")
    return subprocess.run([program, *arguments], env=environment, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-")
    text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", text)
    return r"\&" + re.sub(r"`([^`]*)`", r"\\fB\1\\fR", text)


def item(term: str, meaning: str) -> str:
    return f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}\n"


def describe_command(program: str, name: str) -> str:
    head, options = ask(program, name, "--help").split("\n\n", 1)
    page = f".SS {name}\n"
    for line in head.splitlines():
        usage = re.match(r"(?:Usage|  or): +(.*)", line)
        page += f"\\fB{roff(usage[1])}\\fR\n.br\n" if usage else roff(line) + "\n"
    for term, meaning in re.findall(r"^ +((?:-., )?--\S+)\s+(.*)", options, re.MULTILINE):
        if not term.endswith(("--help", "--usage")):
            page += item(term, meaning)
    return page


def describe_table(heading: str) -> str:
    section = COMMANDS_PAGE.read_text(encoding="utf-8").split(f"## {heading}\n")[1]
    rows = re.findall(r"^\| (.*?) \| (.*) \|$", section.split("\n## ")[0], re.MULTILINE)
    return f".SH {heading.upper()}\n" + "".join(item(*row) for row in rows[1:])


def manual(program: str) -> str:
    head, commands, *rest = ask(program, "--help").split("\n\n")
    usage, summary = head.removeprefix("Usage: ").split("\n", 1)
    machines = re.findall(r"^(\S+): (.*)", ask(program, "machines"), re.MULTILINE)
    return "".join([
        f'.TH CORELIFT 1 "" "{ask(program, "--version").strip()}" "User Commands"\n.nh\n.ad l\n',
        ".SH NAME\ncorelift \\- run, profile and debug programs for historic computers\n",
        f".SH SYNOPSIS\n\\fB{roff(usage)}\\fR\n.SH DESCRIPTION\n{roff(summary)}\n",
        *(f".PP\n{roff(' '.join(paragraph.split()))}\n" for paragraph in rest),
        ".SH MACHINES\n", *(item(*machine) for machine in machines),
        ".SH COMMANDS\n",
        *(describe_command(program, name) for name in re.findall(r"^  (\S+)", commands, re.M)),
        describe_table("Exit status"), describe_table("Environment"), FILES])


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(gzip.compress(manual(sys.argv[1]).encode(), mtime=0))
