// Installing and building. This runs before there is a compiler, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';

const LOCK = 'package-lock.json';
/** A copy of the lock file as it was last installed. */
const INSTALLED_LOCK = 'node_modules/.installed-lock.json';

/** @param {string} line */
function run(line) {
  console.error(`$ ${line}`);
  const { status } = spawnSync(line, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

export function isInstalled() {
  return existsSync(INSTALLED_LOCK) && readFileSync(INSTALLED_LOCK).equals(readFileSync(LOCK));
}

export function install() {
  // `npm ci` of npm 10 rejects a lock file of npm 11. No dependency needs its install script, and
  // ours would build. An outer npm passes its own --global and --dry-run on.
  const here = '--global=false --dry-run=false --include=dev';
  run(`npm install --no-save --ignore-scripts --no-audit --no-fund ${here}`);
  copyFileSync(LOCK, INSTALLED_LOCK);
}

/** Compiles only what has changed. */
export function build() {
  run('npm run --silent build');
}
