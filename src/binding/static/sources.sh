#!/bin/sh
# Usage: sources.sh lua/FILE.lua...
# Prints the C file that sources.h declares.
set -eu

echo '#include "binding/static/sources.h"'
number=0
for file; do
  number=$((number + 1))
  echo "static const unsigned char text_${number}[] = {"
  od -An -v -tu1 "$file" | sed 's/ *\([0-9][0-9]*\)/\1,/g'
  echo "};"
done

echo 'const snug_source snug_sources[] = {'
number=0
for file; do
  number=$((number + 1))
  module=$(echo "$file" | sed 's|^lua/||; s|\.lua$||; s|/init$||; s|/|.|g')
  echo "{\"$module\", text_$number, sizeof text_$number},"
done
echo '{NULL, NULL, 0}};'
