// Joins the modules of the `meshpipe` bin into the script that apps/meshpipe/src/launch.ts runs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { BUNDLE, isBundleCurrent } from '@meshpipe/app/internal';
import type { Plugin } from 'rolldown';
import { fromRoot } from './paths.js';

/** As seen from the launcher. */
const ROOT = '../../..';
const OWN_MODULE = /^(?<layer>packages|apps)\/(?<name>[^/]+)\/dist\/(?<file>.+)$/;

/** A name that resolves to a file at the top of the project's dist, wherever it is installed. */
function entryOf(project: string): string {
  const manifest = readFileSync(fromRoot(`${project}/package.json`), 'utf8');
  const { name, exports } = JSON.parse(manifest) as { name: string; exports: object };
  return name + Object.keys(exports)[0].slice(1);
}

/** Tasks are found by their module's URL, so each module keeps the one that it has on its own. */
function keepModuleUrls(records: Set<string>): Plugin {
  return {
    name: 'keep-module-urls',
    transform(code, path) {
      const own = OWN_MODULE.exec(relative(fromRoot(''), path).replaceAll('\\', '/'))?.groups;
      if (!own) return undefined;
      const { layer, name, file } = own;
      records.add(`${ROOT}/${layer}/${name}/dist/.tsbuildinfo`);
      const url = `new URL('${file}', __resolve('${entryOf(`${layer}/${name}`)}')).href`;
      return code.replaceAll('import.meta.url', url);
    },
  };
}

async function joinModules(records: Set<string>): Promise<string> {
  const { build } = await import('rolldown');
  const { output } = await build({
    input: fromRoot('apps/meshpipe/dist/run.js'),
    platform: 'node',
    // Both find files beside their own, and both load only when needed.
    external: ['piscina', 'yargs'],
    plugins: [keepModuleUrls(records)],
    write: false,
    output: { format: 'cjs', codeSplitting: false, dynamicImportInCjs: false, comments: false },
  });
  return `(function (require, __resolve, __filename) {${output[0].code}\n})`;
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
  const records = new Set([`${ROOT}/tools/dist/.tsbuildinfo`, `${ROOT}/package-lock.json`]);
  const script = await joinModules(records);
  rmSync(BUNDLE.sources, { force: true });
  mkdirSync(dirname(BUNDLE.script), { recursive: true });
  writeFileSync(BUNDLE.script, escapeToAscii(script));
  fillCodeCache();
  writeFileSync(BUNDLE.sources, JSON.stringify([...records]));
}
