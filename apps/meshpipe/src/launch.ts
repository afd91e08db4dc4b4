// Node takes longer to load meshpipe's modules one by one than a small job takes to run. So the
// build joins them into one script and compiles it ahead (tools/bundle.ts). Only the main thread
// runs that script; workers load the modules.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const require = createRequire(import.meta.url);
// An import would also load all that the module otherwise loads on demand.
const { readFileSync, statSync } = require('node:fs') as typeof import('node:fs');

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export const BUNDLE = {
  /** In ASCII, which is the quickest to read. */
  script: beside('bundle/meshpipe.js'),
  /** V8 ignores it if another version of Node made it. */
  codeCache: beside('bundle/meshpipe.cache'),
  /** Files that change when the script's sources do, as URLs from here. Written last. */
  sources: beside('bundle/sources.json'),
};

/** What the script evaluates to. */
type Bundled = (require: NodeJS.Require, resolve: (name: string) => string, file: string) => void;

const timeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

/** False once a package has been compiled again. An installed copy has none of the records. */
export function isBundleCurrent(): boolean {
  const built = timeOf(BUNDLE.sources);
  if (built === undefined) return false;
  const records = JSON.parse(readFileSync(BUNDLE.sources, 'utf8')) as string[];
  return records.every((record) => (timeOf(beside(record)) ?? 0) <= built);
}

export function compileBundle(): Script {
  const cachedData = readFileSync(BUNDLE.codeCache);
  return new Script(readFileSync(BUNDLE.script, 'latin1'), { filename: BUNDLE.script, cachedData });
}

export function runBundle(): Script {
  const script = compileBundle();
  const urls: Record<string, string | undefined> = {};
  const resolve = (name: string): string => (urls[name] ??= import.meta.resolve(name));
  (script.runInThisContext() as Bundled)(require, resolve, BUNDLE.script);
  return script;
}

export async function launch(): Promise<void> {
  if (isBundleCurrent()) runBundle();
  else await import('./run.js');
}
