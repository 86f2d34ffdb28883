"""The known reasons for which SIMH's B5500 differs from Corelift's. docs/validating.md explains them."""

from suite import State, Vector, differences, word_name

INITIATE_CELL, STACK_OVERFLOW = 0o10, 0o62
TEST_FLIP_FLOPS = 0o377 << 35
M_FIELD, FLAG = 0o77777, 1 << 47
BRANCHES: tuple[str, ...] = ("BFW", "BBW", "BFC", "BBC", "LFU", "LBU", "LFC", "LBC")
FIELD_BRANCHES: tuple[str, ...] = ("CFN", "CFD", "CBN", "CBD")


def is_interrupt_scratch(key: str, found: State, changed_bits: int) -> bool:
    """SIMH leaves F at the return word, above the interrupt control word."""
    if " " not in key:
        return key in ("F", "VARF")
    if int(key.split()[1], 8) % 0o100 == INITIATE_CELL and not changed_bits & ~TEST_FLIP_FLOPS:
        return True
    return key == word_name("mem", found["F"] - 1) and not changed_bits & ~M_FIELD


def syllable_at(vector: Vector, ahead: int) -> int:
    word, syllable = divmod(4 * vector.before.get("C", 0) + vector.before.get("L", 0) + ahead, 4)
    return vector.before.get(word_name("mem", word), 0) >> 12 * (3 - syllable) & 0o7777


def operation_of(vector: Vector) -> str:
    """CRF does the work of the syllable after it. Only a field add or subtract matters here."""
    name = vector.name.split("/")[0]
    return "FAD" if name == "CRF" and syllable_at(vector, 1) & 0o77 in (0o72, 0o73) else name


def has_digit_over_nine(vector: Vector) -> bool:
    code = word_name("mem", vector.before.get("C", 0))
    data = [word for key, word in vector.before.items() if key in ("A", "B") or (" " in key and key != code)]
    return any(word >> shift & 0o17 > 9 for word in data for shift in range(0, 48, 6))


def explain(vector: Vector, found: State) -> str | None:
    name, parts = operation_of(vector), vector.name.split("/")
    fault = parts[1] if len(parts) > 2 else ""
    left = {
        key
        for key, (theirs, ours) in differences(vector, found).items()
        if not ((fault or name == "SFI") and is_interrupt_scratch(key, found, theirs ^ ours))
    }
    only_words = all(" " in key for key in left)
    if not left:
        return "scratch state of an interrupt"
    in_table = vector.before.get("NCSF") and vector.before.get("S", 0) & ~0o77 == vector.before.get("R", 0)
    if fault == "stack overflow" or in_table or found["C"] == STACK_OVERFLOW:
        return "stack overflow"
    if fault == "invalid address":
        return "how far an operator gets after an invalid address"
    unstored = name in ("ISD", "ISN", "CID", "CIN") and left == {"B"} and vector.after["AROF"]
    if unstored or (fault == "integer overflow" and only_words and len(left) == 1):
        return "the operand after an integer overflow"
    if name in ("DLA", "DLS", "DLM", "DLD"):
        return "double precision"
    if name in FIELD_BRANCHES:
        return "field branches"
    if name == "FCL" and left == {"A"}:
        return "FCL"
    if name in ("FAD", "FSU") and has_digit_over_nine(vector):
        return "field arithmetic on digits over 9"
    if name in BRANCHES and fault == "presence":
        return "a branch through an absent descriptor"
    if name in ("EXC", "CMX") and fault == "flag bit":
        return "a flag bit on leaving character mode"
    if left == {"M"} and vector.after["CWMF"] and not vector.before.get("CWMF"):
        return "M on entering character mode"
    if name in ("OCV", "TRN") and left == {"MSFF"} and not syllable_at(vector, 0) >> 6:
        return "the flag after a count of 0"
    if name in ("ADD", "SUB") and left == {"B"} and found["B"] ^ vector.after["B"] == FLAG:
        return "adding a descriptor to zero"
    if name == "LLL" and left <= {"A", "B"}:
        return "LLL"
    off_the_word = name == "ISO" and vector.before.get("G", 0) + (syllable_at(vector, 0) >> 9) > 8
    off_the_character = max(vector.before.get("H", 0), vector.before.get("V", 0)) > 5
    if off_the_word or (name in ("ISO", "TRB", "FCE") and off_the_character):
        return "a field outside its word or character"
    if name == "SFI" and left == {"NCSF"}:
        return "SFI in normal state"
    if (name, left) in (("TUS", {"A"}), ("IIO", {word_name("mem", 0o14)})):
        return "units"
    if vector.before.get("CWMF") and (left == {"AROF"} or (name == "BSD" and only_words)):
        return "when character mode empties A or writes B back"
    return None
