// Joins the modules of the `meshpipe` bin into the script that apps/meshpipe/src/launch.cts runs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { BUNDLE, isBundleCurrent } from '@meshpipe/app/internal';
import type { Plugin } from 'rolldown';
import { fromRoot } from './paths.js';
import { workspacesIn } from './workspaces.js';

const ENTRY = fromRoot('apps/meshpipe/dist/run.js');
const WORKSPACES = [...workspacesIn('packages'), ...workspacesIn('apps')];
/** The libraries that every job or a hot loop uses. Others stay outside, and load when used. */
const JOINED = /^(@meshpipe\/|yargs-parser$|msgpackr\/|robust-predicates$)/;

/** Tasks are found by their module's URL, so each module keeps the one that it has on its own. */
function keepModuleUrls(records: Set<string>): Plugin {
  return {
    name: 'keep-module-urls',
    transform(code, path) {
      const own = relative(fromRoot(''), path).replaceAll('\\', '/');
      const workspace = WORKSPACES.find(({ folder }) => own.startsWith(`${folder}/dist/`));
      if (!workspace) return undefined;
      const { folder, name } = workspace;
      records.add(`${folder}/dist/.tsbuildinfo`);
      const url = `(__folderOf('${folder}', '${name}') + '${own.slice(folder.length)}')`;
      return code.replaceAll('import.meta.url', url).replaceAll('import.meta.resolve', '__resolve');
    },
  };
}

/** The launcher loads them, so it must find the same copy as the module that imports them. */
const leaveLibrariesOutside: Plugin = {
  name: 'leave-libraries-outside',
  async resolveId(name, importer) {
    if (/^[.#\0]/.test(name) || isAbsolute(name) || isBuiltin(name) || JOINED.test(name)) {
      return undefined;
    }
    const [meant, found] = [await this.resolve(name, importer), await this.resolve(name, ENTRY)];
    if (meant?.id !== found?.id) this.error(`List ${name} in the root's dependencies too`);
    return { id: name, external: true };
  },
};

async function joinModules(records: Set<string>): Promise<string> {
  const { build } = await import('rolldown');
  const { output } = await build({
    input: ENTRY,
    platform: 'node',
    plugins: [leaveLibrariesOutside, keepModuleUrls(records)],
    write: false,
    output: { format: 'cjs', codeSplitting: false, dynamicImportInCjs: false, comments: false },
  });
  // The launcher's `require` gives what `import` would, and must not be made to load it early.
  const code = output[0].code.replace(/__toESM\((require\("[^"]+"\)|[\w$]+)(, 1)?\)/g, '$1');
  return `(function (require, __folderOf, __resolve, __filename) {${code}\n})`;
}

/** Reading the script is a good part of a small job. Functions keep their names, for stack traces. */
async function shorten(code: string): Promise<string> {
  const { minifySync } = await import('rolldown/utils');
  const keepNames = { function: true, class: true };
  const { code: short, errors } = minifySync(BUNDLE.script, code, {
    compress: false,
    mangle: { keepNames },
  });
  if (errors.length > 0) throw new Error(errors[0].message);
  return short;
}

function escapeToAscii(code: string): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\x80-\uffff]/g, escape);
}

/** Only what small jobs run is cached, since all of the cache is loaded at every start. */
function fillCodeCache(): void {
  const sample = join(dirname(BUNDLE.script), 'sample.ply');
  writeFileSync(BUNDLE.codeCache, '');
  for (const words of [
    ['generate', 'torus', '--cells', '100', '-o', sample],
    ['info', sample],
  ]) {
    const line = [fromRoot('tools/dist/warm-up.js'), ...words, '--quiet'];
    execFileSync(process.execPath, line, { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  rmSync(sample);
}

if (!isBundleCurrent()) {
  const records = new Set(['tools/dist/.tsbuildinfo', 'package-lock.json']);
  const script = await shorten(await joinModules(records));
  rmSync(BUNDLE.sources, { force: true });
  mkdirSync(dirname(BUNDLE.script), { recursive: true });
  writeFileSync(BUNDLE.script, escapeToAscii(script));
  fillCodeCache();
  writeFileSync(BUNDLE.sources, JSON.stringify([...records]));
}
