// `npm start`: the main job on a real scan, through the same commands that a user would type.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { DRAGON_SCAN, MESHPIPE, fromRoot } from './paths.js';

const STEPS = [
  ['Weld the scan', `weld ${DRAGON_SCAN} -o out/dragon.ply`],
  ['Keep 2% of its triangles', 'simplify out/dragon.ply --ratio 0.02 -o out/simplified.ply'],
  ['Describe the result', 'info out/simplified.ply'],
  ['Measure how far it lies from the scan', 'distance out/dragon.ply out/simplified.ply'],
  ['Draw the scan', 'render out/dragon.ply -o out/before.png'],
  ['Draw the result', 'render out/simplified.ply --wireframe -o out/after.png'],
];

mkdirSync(fromRoot('out'), { recursive: true });
for (const [purpose, line] of STEPS) {
  console.log(`\n# ${purpose}\n$ meshpipe ${line}`);
  const words = [MESHPIPE, ...line.split(' ')];
  const { status } = spawnSync(process.execPath, words, { cwd: fromRoot(''), stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
console.log(`
The mesh:      out/simplified.ply
The pictures:  out/before.png and out/after.png
Next:          npx meshpipe --help`);
