import { FACE, VERTEX, reverse, rotate, type Quarter } from './loops.js';
import { PARTS, type QuarterEdges } from './quarter-edges.js';

const isDistinct = (elements: number[]): boolean => new Set(elements).size === elements.length;

/**
 * Checks the identity rotate(next(rotate(next(q)))) = q, that each loop is one element's, and that
 * faces are simple, edges single and holes apart.
 * @throws Error naming the first fault.
 */
export function validate(mesh: QuarterEdges): void {
  const { loops } = mesh[PARTS];
  const quarters = mesh.edges().flatMap((q) => [q, q + 1, q + 2, q + 3] as Quarter[]);
  for (const q of quarters) {
    const isCompatible = rotate(mesh.next(rotate(mesh.next(q)))) === q;
    if (isCompatible && mesh.previous(mesh.next(q)) === q) continue;
    throw new Error(`the loops of quarter ${q} do not fit together`);
  }
  let claimed = 0;
  for (const kind of [VERTEX, FACE]) {
    for (const element of kind === VERTEX ? mesh.vertices() : mesh.faces()) {
      const name = `${kind === VERTEX ? 'vertex' : 'face'} ${element}`;
      const loop = loops.loop(loops.entry(kind, element));
      claimed += loop.length;
      if (loop.some((q) => mesh.origin(q) !== element)) throw new Error(`${name} shares its loop`);
      const corners = loop.map((q) => mesh.origin(kind === VERTEX ? reverse(q) : rotate(q)));
      if (!isDistinct(corners)) throw new Error(`${name} meets a vertex twice`);
      if (loop.length < 2 + kind) throw new Error(`${name} has too few edges`);
    }
  }
  if (claimed !== quarters.length) throw new Error('a loop belongs to no vertex or face');
  for (const vertex of mesh.vertices()) {
    const holes = mesh.facesOfVertex(vertex).filter((face) => mesh.isHole(face));
    if (holes.length > 1) throw new Error(`vertex ${vertex} is on two holes`);
  }
}
