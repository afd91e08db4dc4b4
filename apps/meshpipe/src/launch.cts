// Node takes longer to load meshpipe's modules one by one than a small job takes to run. So the
// build joins them into one script and compiles it ahead (tools/bundle.ts). Only the main thread
// runs that script; workers load the modules. This file and the bin are CommonJS, so that a small
// job never starts the loader of ES modules.
import { readFileSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

export const BUNDLE = {
  /** In ASCII, which is the quickest to read. */
  script: join(__dirname, 'bundle/meshpipe.js'),
  /** V8 ignores it if another version of Node made it. */
  codeCache: join(__dirname, 'bundle/meshpipe.cache'),
  /** Files that change when the script's sources do, from the repository's root. Written last. */
  sources: join(__dirname, 'bundle/sources.json'),
};

/** What the script evaluates to. */
type Bundled = (
  require: (name: string) => unknown,
  folderOf: (inClone: string, name: string) => string,
  resolve: (name: string) => string,
  file: string,
) => void;

type Exports = Record<string | symbol, unknown>;

/** The root of a clone, or the node_modules in which the `meshpipe` package has its workspaces. */
const BASE = join(__dirname, '../../..');
const IS_INSTALLED = basename(join(__dirname, '../..')) === '@meshpipe';

const load = createRequire(__filename);

function resolve(name: string): string {
  return (load('./resolve.js') as { resolve: (name: string) => string }).resolve(name);
}

/** Loads the file that `import` would, which is the one that workers have. */
function importNow(name: string): Exports {
  const loaded = load(isBuiltin(name) ? name : fileURLToPath(resolve(name))) as Exports;
  if (loaded[Symbol.toStringTag] === 'Module') return loaded;
  return Object.create(loaded, { default: { value: loaded } }) as Exports;
}

/** The script names all its outside modules at its top, and a job uses few of them. */
function importOnUse(name: string): Exports {
  let loaded: Exports | undefined;
  return new Proxy({}, { get: (_, key) => (loaded ??= importNow(name))[key] });
}

const timeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

/** False once a package has been compiled again. An installed copy's file times mean nothing. */
export function isBundleCurrent(): boolean {
  if (IS_INSTALLED) return true;
  const built = timeOf(BUNDLE.sources);
  if (built === undefined) return false;
  const records = JSON.parse(readFileSync(BUNDLE.sources, 'utf8')) as string[];
  return records.every((record) => (timeOf(`${BASE}/${record}`) ?? 0) <= built);
}

export function compileBundle(): Script {
  const cachedData = readFileSync(BUNDLE.codeCache);
  return new Script(readFileSync(BUNDLE.script, 'latin1'), { filename: BUNDLE.script, cachedData });
}

export function runBundle(): Script {
  const script = compileBundle();
  const base = pathToFileURL(`${BASE}/`).href;
  const folderOf = (inClone: string, name: string) => base + (IS_INSTALLED ? name : inClone);
  (script.runInThisContext() as Bundled)(importOnUse, folderOf, resolve, BUNDLE.script);
  return script;
}

export function launch(): void {
  if (isBundleCurrent()) runBundle();
  else void import('./run.js');
}
