#!/usr/bin/env bash
# Runs the commands that the README and the manual show, and looks there for all that can be typed.
source tests/support/shell.sh

for command in $(corelift --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
    status 0 '' grep "^| \`$command " "$root/docs/commands.md"
    while read -r option; do
        status 0 '' grep -rwE -e "$option" "$root/docs" --include='*.md'
    done < <(corelift "$command" --help |
        sed -En '/--(help|usage)/d; s/^  (-.), (--[a-z-]+).*/\1|\2/p; s/^ {6}(--[a-z-]+).*/\1/p')
done
for variable in $(cd "$root" && grep -rhoP '(?<=getenv\(")CORELIFT_\w+' --include='*.c' \
    --exclude-dir='build*' --exclude-dir=tests); do
    status 0 '' grep "^| \`$variable\`" "$root/docs/commands.md"
done

(cd "$root" && python3 tests/package/pages.py "$(dirname "$program")" README.md CONTRIBUTING.md docs/*.md)
