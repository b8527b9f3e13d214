#!/bin/sh
# Copies this example to a new git repository, in which the solver has the two revisions v1 and v2.
# A study of your own has its history already, and needs nothing like this.
#     sh examples/cover/set-up.sh study && cd study && tempolab run cover.yaml
set -eu
example=$(cd "$(dirname "$0")" && pwd)
git init --quiet "$1"
cd "$1"
cp "$example"/cover.yaml "$example"/Makefile "$example"/*.py .

release() {
  git add .
  git -c user.name=example -c user.email=example@example.org commit --quiet --message "$2"
  git tag "$1"
}
sed '/v2 begin/,/v2 end/d' "$example"/cover.c >cover.c
release v1 'Cover a greedy matching'
sed -e '/v2 begin/d' -e '/v2 end/d' "$example"/cover.c >cover.c
release v2 'Prune the cover'
