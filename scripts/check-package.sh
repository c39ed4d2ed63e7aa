#!/usr/bin/env bash
# Installs ompf outside the checkout, from a tarball and from a git URL, and uses it there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

use_installed() {
  mkdir "$work/$1" && cd "$work/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$2"
  local ompf=node_modules/.bin/ompf
  cp "$root"/test/cases/openmp/ordered-orphaned-write.{f,out} .
  $ompf run ordered-orphaned-write.f -t 3 | cmp - ordered-orphaned-write.out
  $ompf run ordered-orphaned-write.f --trace timeline.html >/dev/null
  test -s timeline.html
  $ompf check ordered-orphaned-write.f >/dev/null
  $ompf explore ordered-orphaned-write.f --runs 5 >/dev/null
  $ompf explain data-race >/dev/null
  $ompf test node_modules/ompf/programs >/dev/null

  cat >use.ts <<'PROGRAM'
import { run, type RunResult } from 'ompf';
const result: RunResult = await run({ source: "      PRINT '(I0)', 6*7\n      END\n" });
if (result.stdout !== '42\n') throw new Error(JSON.stringify(result));
PROGRAM
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2023 --types '' use.ts
  node use.js
  echo "installed from $1: works"
}

cd "$root"
npm pack --silent --pack-destination "$work" >/dev/null
use_installed tarball "$work"/ompf-*.tgz
use_installed git "git+file://$root"
