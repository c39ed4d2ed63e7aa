#!/usr/bin/env bash
# Installs ompf outside the checkout, from a tarball and from a git URL, and uses it there.
# Where micromamba is on the PATH, the tarball is also used on the oldest and the newest Node.js.
set -Eeuo pipefail
NODE_VERSIONS=(20.19 26)
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
trap 'echo "$0: line $LINENO failed, in $PWD" >&2' ERR

# The status of the command is $1, and what it prints has the text $2.
expect() {
  local status=0
  node_modules/.bin/ompf "${@:3}" >said 2>&1 || status=$?
  if [ "$status" != "$1" ] || ! grep -qF -- "$2" said; then
    echo "ompf ${*:3}: expected status $1 and \"$2\", but got status $status and:" >&2
    cat said >&2
    return 1
  fi
}

use_commands() {
  local course=node_modules/ompf/programs
  node_modules/.bin/ompf run $course/10-ordered.f -t 3 | cmp - $course/10-ordered.out
  expect 0 '9 takes 19 steps' run $course/10-ordered.f -t 2 --engine wasm --trace timeline.html
  grep -q 'ORDERED hand-over' timeline.html
  expect 1 'error[data-race]' check $course/04-reduction-broken.f
  expect 0 '1 outcome in 5 runs' explore $course/04-reduction.f --runs 5
  expect 0 '2 passed' test $course --only '04-*' --junit junit.xml
  grep -q 'tests="2" failures="0"' junit.xml
  expect 0 'REDUCTION(+:TOTAL)' explain data-race
  expect 0 'is in site' playground --export site
  grep -q '^== @codemirror/view ' site/LICENSES.txt
}

# The examples of the manual must have the right types, and print what their comments say.
use_library() {
  awk '/^```$/ { file = "" } file { print >file } /^```ts$/ { file = "example" ++n ".ts" }' \
    node_modules/ompf/docs/library.md
  "$root/node_modules/.bin/tsc" --strict --module nodenext --lib es2023 \
    --typeRoots "$root/node_modules/@types" --types node example*.ts
  for example in example*.ts; do
    node "${example%.ts}.js" | diff <(sed -n 's|^console\.log.*; // ||p' "$example") -
  done
}

use_installed() {
  mkdir "$work/$1"
  cd "$work/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --loglevel error --engine-strict --prefer-offline --no-audit --no-fund "$2" >/dev/null
  use_commands
  use_library
  grep -q '^== yargs ' node_modules/ompf/dist/THIRD-PARTY-NOTICES.txt
  echo "installed from $1: works"
}

# The tarball holds the bytecode of the Node.js that packed it, which no other may use.
use_on_node() (
  micromamba create --quiet --yes --prefix "$work/node-$1" \
    --override-channels --channel conda-forge "nodejs=$1" >/dev/null
  PATH="$work/node-$1/bin:$PATH"
  [[ $(node --version) == "v$1".* ]]
  use_installed "tarball-on-node-$1" "$work"/ompf-*.tgz
)

cd "$root"
# A repository of the files as they are now, committed or not.
repository=(git --git-dir "$work/ompf.git" -c user.name=ompf -c user.email=ompf@localhost)
git init --quiet --bare "$work/ompf.git"
"${repository[@]}" --work-tree . add --all
"${repository[@]}" --work-tree . commit --quiet --no-verify --no-gpg-sign --message ompf

# This one takes longer, since npm installs the build's tools for it.
use_installed git "git+file://$work/ompf.git" &
from_git=$!
npm pack --silent --pack-destination "$work" >/dev/null
use_installed tarball "$work"/ompf-*.tgz
wait $from_git

if command -v micromamba >/dev/null; then
  for version in "${NODE_VERSIONS[@]}"; do use_on_node "$version"; done
else
  echo "not tried on Node.js ${NODE_VERSIONS[*]}: micromamba is not on the PATH"
fi
