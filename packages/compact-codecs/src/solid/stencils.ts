import { NONE } from '@meshpipe/core/internal';
import { cornerOf } from '../cells/tetra/halffaces.js';
import { TETRAHEDRON } from '../stencils/shapes.js';
import type { Stencils } from '../stencils/stencils.js';
import type { Solid } from './solid.js';

/** Gives each vertex a known tetrahedron that it stands on, or else its known neighbours. */
export function addFromSolid(stencils: Stencils, solid: Solid): void {
  for (let vertex = 0; vertex < solid.vertexCount; vertex++) {
    let face = solid.firstOfCap(vertex);
    while (face !== NONE && solid.behind(face) === NONE) face = solid.nextOfCap(face);
    if (face === NONE) {
      let count = 0;
      for (let i = solid.gather(vertex, false); i > 0; i--) {
        count = stencils.offer(count, solid.neighbours[i - 1]);
      }
      stencils.addAny(vertex, count);
    } else {
      for (let k = 0; k < 3; k++) stencils.offer(k, solid.indices[cornerOf(face, k)]);
      stencils.offer(3, solid.behind(face));
      stencils.add(vertex, TETRAHEDRON);
    }
  }
}
