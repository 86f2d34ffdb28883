#!/usr/bin/env bash
# Period programs, against what they printed under Burroughs' own compiler and MCP. They are not
# ours to keep: $CORELIFT_PERIOD is a folder with checkouts of retro-software/B5500-software,
# pkimpel/retro-b5500 and pkimpel/retro-220. Names after the program choose some of the jobs.
[[ -n ${CORELIFT_PERIOD:-} ]] || { echo "skipped: CORELIFT_PERIOD is not set"; exit 77; }
for checkout in B5500-software retro-b5500 retro-220; do
    [[ -d $CORELIFT_PERIOD/$checkout ]] ||
        { echo "skipped: there is no $checkout in $CORELIFT_PERIOD"; exit 77; }
done
exec python3 "$(dirname "$0")/period.py" "$1" "$CORELIFT_PERIOD" "${@:2}"
