// The edges that no polygon may cross. Halfedges here are those of `TriangleHalfedges`, where
// halfedge h is corner h of the block and belongs to triangle ⌊h / 3⌋.
import {
  KeyIndex,
  LineIndex,
  NONE,
  eachGroup,
  guardedOf,
  rowsEqual,
  undirectedKey,
  type Attribute,
  type CellBlock,
} from '@meshpipe/core/internal';
import { faceOf, firstHalfedge, next } from '@meshpipe/directed-edge';
import { isBorder, target, type Halfedge } from '@meshpipe/halfedge';
import { notPlanar, type Triangles } from '@meshpipe/refinement/internal/kernels';
import { BORDER, FIXED, addClass, isBefore, type Labelled } from './edge-classes.js';

function fixLabelBorders(labelled: Labelled, attribute: Attribute): void {
  const { mesh } = labelled;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const twin = mesh.twin(h);
    if (twin < h && !rowsEqual(attribute, faceOf(h), faceOf(twin))) addClass(labelled, h, FIXED);
  }
}

function fixSeams(labelled: Labelled, attribute: Attribute): void {
  const { mesh } = labelled;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const twin = mesh.twin(h);
    if (!isBorder(mesh, twin) && !rowsEqual(attribute, h, next(twin))) addClass(labelled, h, FIXED);
  }
}

function fixLines(labelled: Labelled, lines: CellBlock): void {
  const { mesh } = labelled;
  const index = new LineIndex(lines, mesh.vertexSlots);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (index.findEdge(mesh.origin(h), target(mesh, h)) !== NONE) addClass(labelled, h, FIXED);
  }
}

/** Two sides of a triangle with two corners in one place tie, and a tie could close a cycle. */
function isolateNeedles(labelled: Labelled, flat: Uint32Array): void {
  const { mesh, positions } = labelled;
  const hasNoLength = (h: Halfedge): boolean => {
    const [a, b] = [mesh.origin(h), target(mesh, h)];
    return !isBefore(positions, a, b) && !isBefore(positions, b, a);
  };
  for (const face of flat) {
    const first = firstHalfedge(face);
    const sides = [first, next(first), next(next(first))];
    if (sides.some(hasNoLength)) for (const h of sides) addClass(labelled, h, FIXED);
  }
}

/**
 * Fixes constraints, the borders of labels, seams, and the sides of needles.
 * @returns The names of the attributes that it heeded.
 */
export function fixInterfaces(
  labelled: Labelled,
  { block, flat }: Triangles,
  otherBlocks: readonly CellBlock[],
  ignore: readonly string[],
): string[] {
  const onCells = guardedOf(block.cellAttributes, ignore);
  const onCorners = guardedOf(block.cornerAttributes, ignore);
  for (const attribute of onCells) fixLabelBorders(labelled, attribute);
  for (const attribute of onCorners) fixSeams(labelled, attribute);
  for (const other of otherBlocks) if (other.type !== 'vertex') fixLines(labelled, other);
  isolateNeedles(labelled, flat);
  return [...onCells, ...onCorners].map(({ name }) => name);
}

/** Two triangles on the same side of an edge lie over each other. In one plane that can be borne. */
function refuseFold({ mesh, positions }: Labelled, first: Halfedge, second: Halfedge): void {
  const corners = [first, next(first), next(next(first)), next(next(second))];
  const vertices = corners.map((h) => mesh.origin(h));
  const heights = new Set(vertices.map((vertex) => positions[3 * vertex + 2]));
  const isDuplicate = vertices[2] === vertices[3];
  if (heights.size > 1 && !isDuplicate) throw notPlanar('it folds over', positions, vertices[0]);
}

/**
 * Fixes the halfedges that have no neighbour.
 * @returns How many edges have several of them, and so are not manifold.
 */
export function fixBorders(labelled: Labelled, borders: Uint32Array, flat: Uint32Array): number {
  const { mesh } = labelled;
  const edges = new KeyIndex(borders.length);
  const edgeOf = borders.map((border) => {
    const h = border as Halfedge;
    addClass(labelled, h, FIXED | BORDER);
    return edges.add(undirectedKey(mesh.origin(h), target(mesh, h), mesh.vertexSlots));
  });
  if (edges.size === borders.length) return 0;
  const flatFaces = new Set(flat);
  let crowded = 0;
  for (const [, members] of eachGroup(edgeOf, edges.size)) {
    if (members.length > 1) crowded++;
    if (members.length !== 2) continue;
    const [first, second] = Array.from(members, (member) => borders[member] as Halfedge);
    if (!flatFaces.has(faceOf(first)) && !flatFaces.has(faceOf(second))) {
      refuseFold(labelled, first, second);
    }
  }
  return crowded;
}
