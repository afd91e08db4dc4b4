// npm runs this after `npm install` in a clone, before `npm pack`, and in its own clone of a git
// URL. It runs before there is a compiler, so it is plain JavaScript.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, install } from './steps.js';

const { env } = process;

/**
 * For a global install from git, npm links its temporary clone into the global folder and unpacks
 * the package through that link, which then dangles. A real folder in its place gets the files.
 */
function replaceLinkToClone() {
  const clone = process.cwd();
  const isLastRun = !env._PACOTE_NO_PREPARE_;
  if (!env.npm_config_global || !isLastRun || !basename(clone).startsWith('git-clone')) return;
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const link = join(env.npm_config_global_prefix ?? '', modules, 'meshpipe');
  if (!existsSync(link) || realpathSync(link) !== clone) return;
  unlinkSync(link);
  mkdirSync(link);
}

// `npx meshpipe` in a clone links the clone each time, and should not wait for the compiler.
if (env.npm_command !== 'exec' || !existsSync('dist')) {
  // A global install from git, and `npm pack` in a fresh clone, come without the build's tools.
  if (!existsSync('node_modules/typescript')) install();
  build();
  replaceLinkToClone();
}
