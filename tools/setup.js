// Installs and builds, doing only what is not yet done. It runs before there is a compiler, so it
// is plain JavaScript.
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

if (!existsSync(INSTALLED_LOCK) || !readFileSync(INSTALLED_LOCK).equals(readFileSync(LOCK))) {
  // `npm ci` of npm 10 rejects a lock file of npm 11. No dependency needs its install script.
  run('npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund');
  copyFileSync(LOCK, INSTALLED_LOCK);
}
run('npm run --silent build');
