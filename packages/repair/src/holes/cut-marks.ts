// A cut to manifold may part a loose face from the rim of a hole. A patch between the same places
// could repeat that face, so the cut marks the vertices that it has copied.
import {
  countVertices,
  findAttribute,
  scratchAttribute,
  scratchName,
  withoutScratch,
  type Attribute,
  type Mesh,
} from '@meshpipe/core/internal';

const CUT = 'cut';

const marksOf = (mesh: Mesh): Attribute | undefined =>
  findAttribute(mesh.vertexAttributes, scratchName(CUT));

/** Not 0 at each marked vertex. Empty if none is. */
export const cutMarksOf = (mesh: Mesh): ArrayLike<number> => marksOf(mesh)?.values ?? [];

export function withCutMarks(mesh: Mesh, vertices: Iterable<number>): Mesh {
  const known = marksOf(mesh);
  // Wide, because the marks of the chunks at a vertex are added up.
  const marks = new Uint32Array(countVertices(mesh));
  marks.set(known?.values ?? []);
  for (const vertex of vertices) marks[vertex] = 1;
  const others = mesh.vertexAttributes.filter((one) => one !== known);
  return { ...mesh, vertexAttributes: [...others, scratchAttribute(CUT, 1, marks)] };
}

/** Drops all other scratch values. */
export function withOnlyCutMarks(mesh: Mesh): Mesh {
  const [bare, marks] = [withoutScratch(mesh), marksOf(mesh)];
  return marks ? { ...bare, vertexAttributes: [...bare.vertexAttributes, marks] } : bare;
}
