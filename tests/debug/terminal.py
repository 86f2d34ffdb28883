"""The operator's prompt and the debugger, as a person meets them: through a pseudo-terminal.

Usage: terminal.py CORELIFT SOURCE_TREE [unittest's arguments], in an empty folder
"""

import fcntl
import json
import os
import pty
import re
import select
import signal
import subprocess
import sys
import termios
import time
import unittest
from pathlib import Path

CORELIFT, ROOT = sys.argv[1], Path(sys.argv[2])
ECHO = str(ROOT / "tests/fixtures/echo.asm")
PROMPTS = sorted(ROOT.glob("tests/fixtures/prompts/*.asm"))
TIMED = str(ROOT / "tests/fixtures/prompts/b5500.asm")
ESCAPE, INTERRUPT, END, SUSPEND = "\x05", "\x03", "\x04", "\x1a"
PATIENCE = 60  # seconds, on a busy host


class Terminal:
    """Runs corelift with a terminal of its own, and checks at the end that it is as it was."""

    def __init__(self, *arguments: str, stdout: int | None = None) -> None:
        self.ours, self.theirs = pty.openpty()
        self.modes = termios.tcgetattr(self.theirs)
        self.seen = self.unread = ""
        self.process = subprocess.Popen(
            [CORELIFT, *arguments], stdin=self.theirs, stdout=stdout or self.theirs,
            stderr=self.theirs, start_new_session=True, preexec_fn=self.adopt,
            env=os.environ | {"TERM": "xterm", "XDG_STATE_HOME": os.getcwd()})

    @staticmethod
    def adopt() -> None:
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)
        for number in signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTSTP:
            signal.signal(number, signal.SIG_DFL)

    def read(self, seconds: float) -> bool:
        if not select.select([self.ours], [], [], seconds)[0]:
            return False
        text = os.read(self.ours, 65536).decode(errors="replace")
        self.seen += text
        self.unread += text
        return True

    def expect(self, pattern: str) -> re.Match[str]:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(pattern, self.unread)):
            if not self.read(0.1) and (time.monotonic() > deadline or self.process.poll() is not None):
                self.process.kill()
                raise AssertionError(f"no {pattern!r} in {self.unread[-2000:]!r}")
        self.unread = self.unread[found.end():]
        return found

    def send(self, keys: str) -> None:
        os.write(self.ours, keys.encode())

    def settle(self) -> None:
        """Until corelift sleeps, as it does once the guest has nothing to do."""
        status, deadline = Path(f"/proc/{self.process.pid}/status"), time.monotonic() + PATIENCE
        while "(sleeping)" not in status.read_text() and time.monotonic() < deadline:
            self.read(0.002)

    def answer(self, line: str) -> None:
        """At a prompt, once the line editor has the terminal."""
        self.expect(r"(operator|debug)> ")
        while termios.tcgetattr(self.theirs)[3] & termios.ICANON:
            time.sleep(0.002)
        self.send(line)

    def finish(self) -> int:
        deadline = time.monotonic() + PATIENCE
        while self.read(0.01) or self.process.poll() is None:
            if time.monotonic() > deadline:
                self.process.kill()
        assert termios.tcgetattr(self.theirs) == self.modes, "the terminal was not restored"
        os.close(self.ours)
        os.close(self.theirs)
        return self.process.wait()


def outcome(path: str) -> tuple[str, int, int]:
    report = json.loads(Path(path).read_text())
    return report["state"], report["steps"], report["cycles"]


def unattended(*arguments: str) -> tuple[str, int, int]:
    subprocess.run([CORELIFT, "run", "-q", "--report", "b.json", *arguments],
                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, timeout=PATIENCE)
    return outcome("b.json")


def source(name: str, *lines: str) -> str:
    Path(name).write_text("".join(f"{line}\n" for line in lines))
    return name


def counter() -> str:
    """Counts for ever."""
    return source("count.asm", "* machine: cdc-pp", "L AOD 1", "  SHN -12", "  RAD 2", "  UJN L")


class Operating(unittest.TestCase):
    def test_each_machine_waits_for_its_keyboard_and_replays(self) -> None:
        for program in [ECHO, *map(str, PROMPTS)]:
            with self.subTest(program):
                run = Terminal("run", program, "--record", "log", "--report", "a.json")
                run.expect("READY")
                run.expect("Ctrl-D: end")
                run.send("z\n")
                run.expect(r"(?s)z\r\n.*[zZ] *\r\n")
                run.settle()  # these guests cannot listen while they type
                run.send("Q\n")
                self.assertEqual(run.finish(), 0)
                self.assertEqual(unattended(program, "--replay", "log"), outcome("a.json"))

    def test_a_guest_that_has_finished_is_not_waited_for(self) -> None:
        for program in sorted(ROOT.glob("examples/*/hello.asm")):
            self.assertEqual(Terminal("run", str(program)).finish(), 0)

    def test_an_algol_program_that_reads_nothing_is_not_waited_for(self) -> None:
        idle = source("idle.alg", "begin file in cards (1, 10); file console 11 (1, 10);",
                      "integer n; if n = 1 then begin read(cards, /, n); read(console, /, n) end",
                      "end.")
        for machine in "b5500", "b7700":
            self.assertEqual(Terminal("run", "-m", machine, idle).finish(), 0)

    def test_lines_typed_ahead_go_to_whichever_algol_file_asks(self) -> None:
        programs = ROOT / "tests/algol/programs/source"
        for machine in "b5500", "b7700":
            run = Terminal("run", "-m", machine, str(programs / "cards-and-console.alg"))
            run.expect("the program reads cards")
            run.send("  1\n  2\n  3\n  4\n")
            run.expect("  1  2  3  4")
            self.assertEqual(run.finish(), 0)
            run = Terminal("run", "-m", machine, str(programs / "standard-input.alg"))
            run.send("  15\n  27\n" + END)
            run.expect("  42")
            self.assertEqual(run.finish(), 0)

    def test_an_algol_program_that_waits_for_a_card_can_be_interrupted(self) -> None:
        run = Terminal("run", str(ROOT / "tests/algol/programs/source/standard-input.alg"))
        run.expect("the program reads cards")
        run.send(INTERRUPT)
        self.assertEqual(run.finish(), 130)
        self.assertNotIn("   0\r", run.seen)

    def test_orders_at_the_prompt_are_recorded(self) -> None:
        source("deck.txt", "ONE", "TWO")
        for program in ECHO, TIMED:
            run = Terminal("run", program, "--record", "log", "--report", "a.json")
            run.expect("Ctrl-D: end")
            run.send(ESCAPE)
            for order in ("mou\tMTA=scratch.tap,new", "ring MTA=off", "attach CRA=dec\t",
                          "attach CRA=deck.txt", "attach MTB=absent.tap", "press reset", "units"):
                run.answer(order + "\n")
            run.expect(r"MTA +tape +ready, read-only(?s:.*)CRA +card reader +cards: 4")
            Path("notes.txt").write_text("KEEP\n")
            for order in ("unload MTA", "save deck.txt", "save notes.txt", "save at.snap",
                          "press halt", "press start", ""):
                run.answer(order + "\n")
            run.send("HELLO\n")
            run.expect("HELLO")
            run.send(ESCAPE)
            run.answer("stop 5\n")
            self.assertEqual(run.finish(), 5)
            for message in ("absent.tap: No such file", "no button 'reset'",
                            "deck.txt: writing this would destroy", "notes.txt is not a snapshot"):
                self.assertIn(message, run.seen)
            self.assertEqual(Path("deck.txt").read_text(), "ONE\nTWO\n")
            self.assertEqual(Path("notes.txt").read_text(), "KEEP\n")
            saved = Path("at.snap").read_bytes()
            os.remove("at.snap")
            for engine in "interp", "eager":
                self.assertEqual(unattended(program, "--replay", "log", "--engine", engine),
                                 outcome("a.json"))
                self.assertEqual(Path("at.snap").read_bytes(), saved)

    def test_an_order_in_the_middle_of_a_script_replays_there(self) -> None:
        job = source("job.conf", f"program {TIMED}", "wait NOW", "delay 1000000", "type Q")
        run = Terminal("run", job, "--record", "log", "--report", "a.json", "--speed", "50")
        run.expect("READY")
        time.sleep(0.2)
        run.send("NOW\n")
        self.assertEqual(run.finish(), 0)
        self.assertEqual(unattended(job, "--replay", "log"), outcome("a.json"))

    def test_stopping_at_the_prompt_changes_nothing(self) -> None:
        for program in TIMED, counter():
            limit = ("--max-cycles", "3000000")
            run = Terminal("run", program, *limit, "--speed", "2", "--report", "a.json")
            while termios.tcgetattr(run.theirs) == run.modes:
                time.sleep(0.002)
            run.send(ESCAPE)
            self.assertLess(int(run.expect(r"steps, (\d+) cycles; `help`")[1]), 3000000)
            run.answer("help\n")
            run.answer("save at.snap\n")
            run.answer("go\n")
            self.assertEqual(run.finish(), 0)
            self.assertEqual(outcome("a.json"), unattended(program, *limit))
            self.assertEqual(outcome("a.json"), unattended("at.snap", *limit))

    def test_ctrl_c_stops_cleanly_wherever_it_comes(self) -> None:
        for at_prompt in False, True:
            run = Terminal("run", TIMED, "--attach", "SPO=typed.txt", "--record", "log", "--report",
                           "a.json")
            run.expect("Ctrl-D: end")
            if at_prompt:
                run.send(ESCAPE)
                run.answer("atta")
            run.send(INTERRUPT)
            self.assertEqual(run.finish(), 130)
            self.assertIn("stopped by the operator", run.seen)
            self.assertEqual(Path("typed.txt").read_text(), "READY\n")
            self.assertEqual(unattended(TIMED, "--replay", "log"), outcome("a.json"))

    def test_ctrl_d_ends_a_wait(self) -> None:
        for program in ECHO, TIMED:
            run = Terminal("run", program)
            run.expect("Ctrl-D: end")
            run.send("LAST\n" + END)
            self.assertEqual(run.finish(), 0)
            self.assertEqual(run.seen.count("LAST"), 2)

    def test_a_live_screen_gives_the_terminal_back(self) -> None:
        program = source("draw.asm", "* machine: cdc-pp", "  BASE O", "L FNC 7000,10", "  ACN 10",
                         "  LDN 4", "  OAM T,10", "  FJM *,10", "  DCN 10", "  UJN L",
                         "T CON 6000,7400", "  DATA H*LIVE*")
        for number, status in (signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGHUP, 130), (
                signal.SIGPIPE, -signal.SIGPIPE), (signal.SIGSEGV, None):
            run = Terminal("run", program)
            run.expect(r"(?s)\x1b\[\?1049h.*L.?I.?V.?E")
            run.send(ESCAPE)
            run.expect(r"\x1b\[\?1049l")
            run.answer("\n")
            run.expect(r"\x1b\[\?1049h")
            run.send(SUSPEND)
            os.waitid(os.P_PID, run.process.pid, os.WSTOPPED)
            self.assertEqual(termios.tcgetattr(run.theirs), run.modes)
            run.process.send_signal(signal.SIGCONT)
            run.expect(r"\x1b\[\?1049h")
            run.process.send_signal(number)
            self.assertEqual(run.finish(), status or 70)
            self.assertIn("\x1b[?1049l", run.unread)

    def test_progress_is_for_a_terminal_and_not_a_pipe(self) -> None:
        slow = ("run", counter(), "--speed", "0.1")
        read, write = os.pipe()
        piped, quiet = Terminal(*slow, stdout=write), Terminal(*slow, "-q")
        plain = subprocess.Popen([CORELIFT, *slow], stdin=subprocess.DEVNULL, stderr=subprocess.PIPE)
        shown = Terminal(*slow)
        for _ in range(2):
            shown.expect(r"M steps, \d\.\d s on the cdc-pp")
        plain.terminate()
        self.assertNotIn(b"\x1b", plain.communicate()[1])
        for run in shown, piped, quiet:
            run.send(INTERRUPT)
            self.assertEqual(run.finish(), 130)
            self.assertEqual("M steps" in run.seen, run is shown)
        os.close(read)
        os.close(write)


class Debugging(unittest.TestCase):
    def test_completion_history_and_repetition(self) -> None:
        program = str(ROOT / "bench/workloads/b5500/fibonacci.asm")
        run = Terminal("debug", program)
        run.answer("wat\tans\t\n")
        run.expect("watchpoint 1 on 02025 <answer>")
        run.answer("rev\t\t")
        run.expect("reverse-step +reverse-continue")
        run.answer("\x15step 2\n")
        run.answer("\n")
        run.expect("step 4,")
        run.answer("\x1b[A\n")
        run.expect("step 6,")
        run.answer(END)
        self.assertEqual(run.finish(), 0)
        run = Terminal("debug", program)
        run.answer("\x1b[A\n")
        run.expect("step 2,")
        run.answer("quit 4\n")
        self.assertEqual(run.finish(), 4)

    def test_ctrl_c_ends_the_command_or_the_line_and_not_the_session(self) -> None:
        run = Terminal("debug", counter())
        run.answer("nonsense")
        run.expect("nonsense")
        run.send(INTERRUPT)
        run.answer("info\n")
        run.expect("no breakpoints")
        run.answer("continue\n")
        run.expect("continue\r*\n")
        time.sleep(0.1)
        run.send(INTERRUPT)
        steps = int(run.expect(r"interrupted\s+step (\d+),")[1])
        run.answer("step\n")
        run.answer("step\n")
        run.answer("reverse-step\n")
        run.expect(rf"step {steps + 1}, cycle \d+ \(the run has reached step {steps + 2}\)")
        run.answer("quit\n")
        self.assertEqual(run.finish(), 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
