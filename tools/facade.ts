// Writes the root's dist. The `meshpipe` package carries the workspaces inside it, where neither
// their bins nor their entries can be reached, so each gets a file of one line that passes it on.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fromRoot } from './paths.js';
import { publicEntriesOf, workspacesIn } from './workspaces.js';

const DIST = fromRoot('dist');
const written = new Set<string>();

function write(name: string, text: string, mode?: number): void {
  const path = join(DIST, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
  written.add(path);
}

for (const { name, bin = {} } of workspacesIn('apps')) {
  for (const [command, file] of Object.entries(bin)) {
    const line = `require('../../node_modules/${name}/${file}');`;
    write(`bin/${command}.cjs`, `#!/usr/bin/env node\n${line}\n`, 0o755);
  }
}

for (const library of workspacesIn('packages')) {
  for (const entry of publicEntriesOf(library)) {
    const line = `export * from '${library.name}${entry}';\n`;
    write(`lib/${basename(library.folder)}${entry}.js`, line);
    write(`lib/${basename(library.folder)}${entry}.d.ts`, line);
  }
}

for (const name of readdirSync(DIST, { recursive: true, encoding: 'utf8' })) {
  const path = join(DIST, name);
  if (basename(name).includes('.') && !written.has(path)) rmSync(path);
}
