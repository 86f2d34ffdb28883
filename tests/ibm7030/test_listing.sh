#!/usr/bin/env bash
# Pages of IBM's 1963 listing of the MCP, against the code that IBM's assembler printed. They are not
# ours to keep: $CORELIFT_MCP_LISTING is a folder of them, in the form that listing.py describes.
[[ -n ${CORELIFT_MCP_LISTING:-} ]] || { echo "skipped: CORELIFT_MCP_LISTING is not set"; exit 77; }
exec python3 "$(dirname "$0")/listing.py" "$1" "$CORELIFT_MCP_LISTING"
