import { boundsOf, range, type Mesh } from '@meshpipe/core/internal';
import { Faces } from '../holes/faces.js';
import { tidyEdit } from '../holes/fill-mesh.js';
import { LocalLoops, chooseLoops } from './choose.js';
import { cutAndCap } from './cut.js';
import { findLoops, type Loop } from './loops.js';
import { longestLoop, measureSides, type HandleOptions, type HandleReport } from './options.js';
import { findRegions } from './regions.js';
import { signEdges } from './signatures.js';

function findCuts(faces: Faces, longest: number): Loop[] {
  const loops = findLoops(faces, signEdges(faces), longest);
  const local = new LocalLoops(faces, loops);
  const { count, regionOf } = findRegions(faces, local.cutCorners());
  const regionOfBank = local.banks().map(({ corner }) => regionOf[faces.faceOf(corner)]);
  return chooseLoops(loops, regionOfBank, range(0, count));
}

/**
 * Cuts an oriented manifold along short loops that do not separate it, and caps both sides. That
 * severs a thin bridge or plugs a narrow tunnel, and adds 2 to the Euler number.
 * @returns `mesh` itself if it has no such loop.
 */
export function removeHandlesMesh(
  mesh: Mesh,
  options: HandleOptions = {},
): { mesh: Mesh; report: HandleReport } {
  let [current, faces, handlesRemoved] = [mesh, new Faces(mesh), 0];
  const longest = longestLoop(options, boundsOf(mesh.positions), measureSides(faces));
  // A loop that touches a shorter one waits for the next turn.
  for (;;) {
    const loops = findCuts(faces, longest).map(({ vertices }) => vertices);
    const cut = cutAndCap(current, faces, loops);
    if (cut.count === 0) return { mesh: current, report: { handlesRemoved } };
    handlesRemoved += cut.count;
    current = tidyEdit(current, cut.mesh);
    faces = new Faces(current);
  }
}
