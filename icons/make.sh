#!/bin/sh
# Makes the app and tray icons from icon.svg. Needs rsvg-convert and ImageMagick.
set -eu
cd "$(dirname "$0")"
badge=$(mktemp)
trap 'rm -f "$badge"' EXIT
echo '.breaking { opacity: 1 }' >"$badge"

rsvg-convert --width 256 icon.svg --output app.png
rsvg-convert --width 64 icon.svg --output tray.png
rsvg-convert --width 64 --stylesheet "$badge" icon.svg --output tray-breaking.png
convert app.png -define icon:auto-resize=64,48,32,16 app.ico
