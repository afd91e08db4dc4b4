// `npm start`: two jobs, on a real scan and on an outline, through the commands that a user would type.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { DRAGON_SCAN, MESHPIPE, fromRoot } from './paths.js';

const SCAN_STEPS = [
  ['Weld the scan', `weld ${DRAGON_SCAN} -o out/dragon.ply`],
  ['Keep 2% of its triangles', 'simplify out/dragon.ply --ratio 0.02 -o out/simplified.ply'],
  ['Describe the result', 'info out/simplified.ply'],
  ['Measure how far it lies from the scan', 'distance out/dragon.ply out/simplified.ply'],
  ['Draw the scan', 'render out/dragon.ply -o out/before.png'],
  ['Draw the result', 'render out/simplified.ply --wireframe -o out/after.png'],
];

const LAKE_STEPS = [
  [
    'Fill the outline of a lake with triangles that have no angle below 28°',
    'refine tools/lake.poly --min-angle 28 --max-area 0.001 -o out/lake-triangles.vtu',
  ],
  ['Join them into polygons', 'polygonize out/lake-triangles.vtu -o out/lake.vtu'],
  ['Draw the triangles', 'render out/lake-triangles.vtu --wireframe -o out/lake-triangles.png'],
  ['Draw the polygons', 'render out/lake.vtu --wireframe -o out/lake.png'],
  ['Draw them again, to zoom into', 'render out/lake.vtu --wireframe -o out/lake.svg'],
];

mkdirSync(fromRoot('out'), { recursive: true });
for (const [purpose, line] of [...SCAN_STEPS, ...LAKE_STEPS]) {
  console.log(`\n# ${purpose}\n$ meshpipe ${line}`);
  const words = [MESHPIPE, ...line.split(' ')];
  const { status } = spawnSync(process.execPath, words, { cwd: fromRoot(''), stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
console.log(`
The dragon:  out/simplified.ply, drawn in out/before.png and out/after.png
The lake:    out/lake.vtu, drawn in out/lake-triangles.png, out/lake.png and out/lake.svg
Next:        npx meshpipe --help`);
