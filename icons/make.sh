#!/bin/sh
# Makes the app and tray icons from icon.svg. Needs rsvg-convert and ImageMagick.
set -eu
cd "$(dirname "$0")"
style=$(mktemp)
trap 'rm -f "$style"' EXIT

# tray FILE SELECTOR: the tray icon, with the badges that the selector matches.
tray() {
  echo "$2 { opacity: 1 }" >"$style"
  rsvg-convert --width 64 --stylesheet "$style" icon.svg --output "$1"
}

tray tray.png .none
tray tray-breaking.png .breaking
tray tray-failing.png .failing
tray tray-breaking-failing.png '.breaking, .failing'
rsvg-convert --width 256 icon.svg --output app.png
convert app.png -define icon:auto-resize=64,48,32,16 app.ico
