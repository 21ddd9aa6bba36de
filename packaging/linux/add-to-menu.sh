#!/bin/sh
# Puts this copy of Toursmith in your applications menu, and lets it open .tsp, .atsp and
# .toursmith files. Run it again after moving the folder. `add-to-menu.sh --remove` undoes it.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/toursmith.desktop
types=$data/mime/packages/toursmith.xml
icon=$data/icons/hicolor/scalable/apps/toursmith.svg

case ${1:-} in
--remove)
    rm -f "$entry" "$types" "$icon"
    outcome="Toursmith is no longer in the applications menu."
    ;;
"")
    install -D -m 644 "$here/toursmith-mime.xml" "$types"
    install -D -m 644 "$here/toursmith.svg" "$icon"
    mkdir -p "$data/applications"
    # A desktop entry unescapes its command twice: as a string, and as a quoted argument.
    program=$(printf '%s' "$here/toursmith" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    {
        grep -v '^Exec=' "$here/toursmith.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    outcome="Toursmith is now in the applications menu."
    ;;
*)
    echo "Usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

# Without these tools, the desktop notices at the next login.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
echo "$outcome"
