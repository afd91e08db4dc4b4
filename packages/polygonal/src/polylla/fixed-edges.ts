// The edges that no polygon may cross. Halfedges here are those of `TriangleHalfedges`, where
// halfedge h is corner h of the block and belongs to triangle ⌊h / 3⌋.
import {
  KeyIndex,
  eachGroup,
  isScratch,
  rowsEqual,
  type Attribute,
  type CellBlock,
} from '@meshpipe/core/internal';
import { faceOf, firstHalfedge, next } from '@meshpipe/directed-edge';
import { isBorder, target, type Halfedge } from '@meshpipe/halfedge';
import { BORDER, FIXED, addClass, isBefore, type Labelled } from './edge-classes.js';
import { notPlanar, type Triangles } from './triangles.js';

function edgeKey({ mesh }: Labelled, a: number, b: number): number {
  return Math.min(a, b) * mesh.vertexSlots + Math.max(a, b);
}

/** Labels, which cannot be blended, and texture coordinates, which jump at seams. */
function guardedOf(attributes: readonly Attribute[], ignore: readonly string[]): Attribute[] {
  return attributes
    .filter(({ name, blend }) => blend === 'inherit' || name === 'uv')
    .filter((attribute) => !ignore.includes(attribute.name) && !isScratch(attribute));
}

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

/** Pairs of corners that are joined in each type of line. The middle of a `line3` comes last. */
const SEGMENTS: Readonly<Partial<Record<string, readonly number[]>>> = {
  line: [0, 1],
  line3: [0, 2, 2, 1],
};

function fixConstraints(labelled: Labelled, { type, indices }: CellBlock): void {
  const pairs = SEGMENTS[type];
  if (!pairs) return;
  const { mesh } = labelled;
  const segments = new KeyIndex();
  const isOnLine = new Uint8Array(mesh.vertexSlots);
  for (let start = 0; start < indices.length; start += pairs.length / 2 + 1) {
    for (let k = 0; k < pairs.length; k += 2) {
      const a = indices[start + pairs[k]];
      const b = indices[start + pairs[k + 1]];
      segments.add(edgeKey(labelled, a, b));
      isOnLine[a] = isOnLine[b] = 1;
    }
  }
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const a = mesh.origin(h);
    if (isOnLine[a] && segments.has(edgeKey(labelled, a, target(mesh, h)))) {
      addClass(labelled, h, FIXED);
    }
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
  for (const other of otherBlocks) fixConstraints(labelled, other);
  isolateNeedles(labelled, flat);
  return [...onCells, ...onCorners].map(({ name }) => name);
}

/** Two triangles on the same side of an edge lie over each other. In one plane that can be borne. */
function refuseFold({ mesh, positions }: Labelled, first: Halfedge, second: Halfedge): void {
  const corners = [first, next(first), next(next(first)), next(next(second))];
  const vertices = corners.map((h) => mesh.origin(h));
  const heights = new Set(vertices.map((vertex) => positions[3 * vertex + 2]));
  const isDuplicate = vertices[2] === vertices[3];
  if (heights.size > 1 && !isDuplicate) throw notPlanar('folds over', positions, vertices[0]);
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
    return edges.add(edgeKey(labelled, mesh.origin(h), target(mesh, h)));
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
