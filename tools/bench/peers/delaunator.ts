// Triangulates a PLY of points with delaunator: node delaunator.js <input> <output>
import Delaunator from 'delaunator';
import { readPly, writePly } from '../triangles.js';

const [input, output] = process.argv.slice(2);
const { positions } = readPly(input);
const xy = new Float64Array((2 * positions.length) / 3);
for (let from = 0, to = 0; to < xy.length; from += 3, to += 2) {
  xy[to] = positions[from];
  xy[to + 1] = positions[from + 1];
}
writePly(output, { positions, indices: new Delaunator(xy).triangles });
