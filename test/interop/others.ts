// Other programs, which read back what we write. Their tests are skipped where they are not
// installed, except in CI.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, test } from 'vitest';

/** Debian's own, which sees Debian's packages. */
const PYTHON = '/usr/bin/python3';
const READ = fileURLToPath(new URL('read.py', import.meta.url));

// Finding a module takes far less time than importing it.
const hasModule = (name) => [
  PYTHON,
  '-c',
  `import importlib.util as u; assert u.find_spec('${name}')`,
];
const PROBES = {
  vtk: hasModule('vtkmodules'),
  meshio: hasModule('meshio'),
  gmsh: ['sh', '-c', 'command -v gmsh'],
  bash: ['sh', '-c', 'command -v bash'],
  zsh: ['sh', '-c', 'command -v zsh'],
};

/** `test`, for tests that need some of 'vtk', 'meshio', 'gmsh', 'bash' and 'zsh'. */
export function testWith(...programs) {
  const isMissing = (name) => spawnSync(PROBES[name][0], PROBES[name].slice(1)).status !== 0;
  const missing = programs.filter(isMissing);
  if (missing.length > 0 && process.env.CI) throw new Error(`Not installed: ${missing.join(', ')}`);
  return test.skipIf(missing.length > 0);
}

function run(program, words, complaint) {
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
  const result = spawnSync(program, words, { stdio, encoding: 'utf8', maxBuffer: 1 << 28 });
  const said = `${result.stdout}${result.stderr}`;
  // VTK and gmsh report a bad file, and go on.
  if (result.status !== 0 || complaint.test(said)) {
    throw new Error(`${program} failed: ${result.error ?? said}`);
  }
  return result;
}

/**
 * What 'vtk' or 'meshio' finds in each file. Starting either takes a second, so pass many files.
 * Each answer is `{ vertexCount, cellCount, positions, cells, vertexData, cellData, fieldData }`.
 * Positions and the data, which are by name, are flat. A cell is `{ type, vertices, faces?, volume? }`, with
 * VTK's number or meshio's name as its type.
 */
export function readAllBy(reader, paths) {
  return JSON.parse(run(PYTHON, [READ, reader, ...paths], /ERR\||ERROR/).output[3]);
}

export const readBy = (reader, path) => readAllBy(reader, [path])[0];

/** Runs gmsh, as in `runGmsh('in.msh', '-0', '-o', 'out.vtk')`, and returns its log. */
export const runGmsh = (...words) => run('gmsh', words, /^Error/m).stdout;

/** Gives paths in a folder that goes when the test file ends. */
export function createScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'meshpipe-interop-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}
