import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DRAGON_SCAN, fromRoot } from '../paths.js';
import { blockOfTetrahedra, writeMsh, writeVtu, writeXyz } from './generators.js';
import { meshpipe, run } from './programs.js';
import { parseTextPly, readPly, subdivide, weldExactly, writePly } from './triangles.js';

export const CACHE = join(tmpdir(), 'meshpipe-bench');

const SCAN = fromRoot(DRAGON_SCAN);
/** The least that gives 5M tetrahedra. */
const BLOCK_SIDE = 95;

const RECIPES = {
  'dragon.ply': (path: string) => writePly(path, parseTextPly(gunzipSync(readFileSync(SCAN)))),
  'welded.ply': (path: string) => writePly(path, weldExactly(readPly(input('dragon.ply')))),
  'big.ply': (path: string) => writePly(path, subdivide(subdivide(readPly(input('dragon.ply'))))),
  'big.obj': (path: string) => void run(meshpipe('convert', input('big.ply'), '-o', path)),
  'big.stl': (path: string) => void run(meshpipe('convert', input('big.ply'), '-o', path)),
  'block.vtu': (path: string) => writeVtu(path, blockOfTetrahedra(BLOCK_SIDE)),
  'block.msh': (path: string) => writeMsh(path, blockOfTetrahedra(BLOCK_SIDE)),
  'cloud.xyz': (path: string) => writeXyz(path, 10_000_000),
  'cloud.obj': (path: string) => void run(meshpipe('convert', input('cloud.xyz'), '-o', path)),
  'points.ply': (path: string) =>
    void run(meshpipe('generate', 'points', '--cells', '10M', '-o', path)),
  'small.ply': (path: string) =>
    void run(meshpipe('generate', 'torus', '--cells', 1000, '-o', path)),
};

export type InputName = keyof typeof RECIPES;

/** The path of a benchmark input, which is made on first use and then kept. */
export function input(name: InputName): string {
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  console.error(`making ${path}`);
  mkdirSync(CACHE, { recursive: true });
  const partial = join(CACHE, `partial-${name}`);
  RECIPES[name](partial);
  renameSync(partial, path);
  return path;
}
