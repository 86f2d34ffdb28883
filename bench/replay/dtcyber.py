#!/usr/bin/env python3
"""Replays PP vectors on DtCyber: dtcyber.py PATH/dtcyber VECTORS.jsonl

DtCyber cannot be stepped from outside, so PP0 tests itself. Each vector becomes a block of code in
central memory, which a resident loop fetches, runs and writes back. The block sets up the words and
A, plants a jump back to itself where P should go, jumps to the operation, and keeps what it finds.
"""

import re
import sys
import tempfile
import time
from pathlib import Path
from typing import IO

from suite import State, Vector, main, word_name, words_of

sys.path.append(str(Path(__file__).resolve().parents[1]))
from peers.dtcyber import PATIENCE, deadstarted, examine  # noqa: E402

LJM, SHN, LDN, LDC, LDD, STD, LDM, STM, CRM, CWM = 0o01, 0o10, 0o14, 0o20, 0o30, 0o34, 0o50, 0o54, 0o61, 0o63
EXCHANGE, FIRST_CHANNEL_OPERATION = 0o26, 0o64
TWO_WORDS: frozenset[int] = frozenset([1, 2, 0o20, 0o21, 0o22, 0o23, *range(0o50, 0o60), CRM, CWM])
SPIN, RIGHT_12 = 0o0300, SHN << 6 | 0o63
COUNT_CELL = 1
RESIDENT, BLOCK_WORDS, FIRST_BLOCK, CENTRAL_WORDS = 50, 40, 0o20000, 0o400000
AREA = RESIDENT + 5 * BLOCK_WORDS
BATCH = (CENTRAL_WORDS - FIRST_BLOCK) // BLOCK_WORDS - 1


def access(direct: int, indexed: int, address: int) -> list[int]:
    return [direct << 6 | address] if address < 0o100 else [indexed << 6, address]


def load(value: int) -> list[int]:
    return [LDC << 6 | value >> 12, value & 0o7777]


def put(address: int, value: int) -> list[int]:
    return load(value) + access(STD, STM, address)


def jump(address: int) -> list[int]:
    return [LJM << 6, address]


def keep_a(low: int) -> list[int]:
    return [STM << 6, low, RIGHT_12, STM << 6, low + 1]


class Harness:
    """Where the resident loop lies. A block begins with `astray`, A in two words, and a way back."""

    def __init__(self, vectors: list[Vector]) -> None:
        used = [address for vector in vectors for address in vector.words("mem")]
        self.first = min(
            range(0o100, 0o7700 - AREA, 0o20),
            key=lambda first: sum(first <= address < first + AREA for address in used),
        )
        self.block = self.first + RESIDENT
        self.done, self.place, self.store, self.fetch = (self.first + at for at in (7, 8, 10, 26))

    def resident(self) -> list[int]:
        """A PP that goes astray slides through zeros to its first word."""
        count = [LDN << 6 | BLOCK_WORDS, STD << 6 | COUNT_CELL]
        address = [LDM << 6, self.place + 1, SHN << 6 | 12, 0o5100, self.place]
        code = put(self.block, 1) + jump(self.block + 3) + [0, 0, FIRST_BLOCK & 0o7777, FIRST_BLOCK >> 12]
        code += count + address + [CWM << 6 | COUNT_CELL, self.block] + keep_a(self.place) + [0, 0]
        return code + count + address + [CRM << 6 | COUNT_CELL, self.block] + jump(self.block + 5)

    def compile(self, vector: Vector) -> list[int] | str:
        """The block: its head, its code, and at its end the words that it has found."""
        start, end = vector.before.get("P", 0), vector.after["P"]
        words, central = vector.words("mem"), vector.words("cm")
        opcode = vector.before.get(word_name("mem", start), 0) >> 6
        following = start + 1 + (opcode in TWO_WORDS)
        taken = {*words, *range(start, following)}
        if opcode == CWM:  # It also reads words that are zero, and so are not listed.
            code_word, source = (vector.before.get(word_name("mem", start + i), 0) for i in (0, 1))
            count = vector.before.get(word_name("mem", code_word & 0o77), 0)
            taken |= {(source + i) & 0o7777 for i in range(5 * count)}
        if opcode == EXCHANGE or opcode >= FIRST_CHANNEL_OPERATION:
            return "it needs the channels or the central processor at power-on"
        if (
            {end, end + 1} & taken
            or max(*taken, end + 1) >= 0o7777
            or any(self.first <= address < self.first + AREA for address in (*taken, end, end + 1))
            or any(address >= FIRST_BLOCK for address in central)
        ):
            return "its words leave no room for the harness"
        traps = {following: LJM << 6, following + 1: self.first}
        if set(traps) & {*taken, end, end + 1} or following + 1 >= 0o7777:
            traps = {}
        traps |= {end: LJM << 6, end + 1: self.block + 3}

        tail: list[int] = []
        for address in central:
            word = vector.before.get(word_name("cm", address), 0)
            tail += [word >> shift & 0o7777 for shift in (48, 36, 24, 12, 0)]
        results = self.block + 5 * BLOCK_WORDS - len(tail) - len(words)

        def move(operation: int, offset: int | None = None) -> list[int]:
            code = put(COUNT_CELL, 1)
            for i, address in enumerate(central):
                where = results + len(words) + 5 * i if offset is None else offset
                code += load(address) + [operation << 6 | COUNT_CELL, where]
            return code

        setting = {0: 0, COUNT_CELL: 0} | words_of(vector.before, "mem") | traps
        code = move(CWM) + [word for address, value in setting.items() for word in put(address, value)]
        code += load(vector.before.get("A", 0)) + jump(start)
        head = [0, 0, 0] + jump(self.block + 5 + len(code))
        code += keep_a(self.block + 1)
        for i, address in enumerate(words):
            code += access(LDD, LDM, address) + [STM << 6, results + i]
        code += move(CRM) + move(CWM, self.block - 5) + [LDN << 6]
        code += [word for address in {*words, *traps} for word in access(STD, STM, address)]
        code = head + code + jump(self.store)
        if self.block + len(code) > results:
            return "it moves too many words for a block"
        return code + [0] * (results + len(words) - self.block - len(code)) + tail

    def read(self, vector: Vector, block: list[int]) -> State:
        words, central = vector.words("mem"), vector.words("cm")
        found = block[len(block) - len(words) - 5 * len(central) :]
        state = {"A": block[2] << 12 | block[1], "P": 0o10000 if block[0] else vector.after["P"]}
        state |= {word_name("mem", address): word for address, word in zip(words, found)}
        for i, address in enumerate(central):
            state[word_name("cm", address)] = pack(found[len(words) + 5 * i :][:5])
        return state


def pack(five: list[int]) -> int:
    return sum(word << 12 * i for i, word in enumerate(reversed(five)))


def dump(commands: IO[str], replies: IO[str], count: int) -> list[int]:
    commands.write(f"dm CM,{FIRST_BLOCK:o},{count}\n")
    commands.flush()
    words: list[int] = []
    for line in replies:
        found = re.search(r"\b[0-7]+ +([0-7]{20})\b", line)
        if found:
            words += [int(found[1][at : at + 4], 8) for at in range(0, 20, 4)]
        if len(words) == 5 * count:
            return words
    sys.exit("DtCyber ended early")


def run(program: Path, harness: Harness, blocks: list[list[int]], scratch: Path) -> list[int]:
    last = [0] * 5 + put(harness.done, 1) + [SPIN]
    code = [word for block in blocks for word in block] + last + [0] * 5
    image = ["machine cdc-pp", f"reg P {harness.fetch:o}", f"@{harness.first:o}"]
    image += [f"{word:04o}" for word in harness.resident()] + ["space cm", f"@{FIRST_BLOCK:o}"]
    image += [f"{pack(code[at : at + 5]):020o}" for at in range(0, len(code) - 4, 5)]
    with deadstarted(program, "\n".join(image) + "\n", scratch) as console:
        deadline = time.monotonic() + PATIENCE / 30
        while examine(*console, f"{harness.done:04o}") != 1:
            if time.monotonic() > deadline:
                sys.exit("DtCyber did not come back from one of the vectors")
            time.sleep(0.1)
        return dump(*console, BLOCK_WORDS * len(blocks))


def replay(program: Path, vectors: list[Vector]) -> list[State | str]:
    if len(vectors) > BATCH:
        return replay(program, vectors[:BATCH]) + replay(program, vectors[BATCH:])
    harness = Harness(vectors)
    compiled = [harness.compile(vector) for vector in vectors]
    blocks = [block for block in compiled if not isinstance(block, str)]
    with tempfile.TemporaryDirectory() as scratch:
        words = run(program, harness, blocks, Path(scratch)) if blocks else []
    found = (words[at : at + 5 * BLOCK_WORDS] for at in range(0, len(words), 5 * BLOCK_WORDS))
    return [
        block if isinstance(block, str) else harness.read(vector, next(found))
        for vector, block in zip(vectors, compiled)
    ]


if __name__ == "__main__":
    sys.exit(main("cdc-pp", replay))
