#!/usr/bin/env bash
# See terminal.py.
source tests/support/shell.sh
python3 -B "$root/tests/debug/terminal.py" "$program" "$root"
