// The cells of the result: the domain's triangles, and lines where a segment needs one.
import {
  Growable,
  KeyIndex,
  NONE,
  allRowsEqual,
  blockLength,
  cornerOffsets,
  createBlock,
  gatherAttributes,
  gatherOrZero,
  type Attribute,
  type CellBlock,
  type Cells,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { flipToDelaunay } from '../triangulation/flip-to-delaunay.js';
import { NO_SEGMENT, type Triangulation } from '../triangulation/triangulation.js';
import { rowSaysSomething, saysSomething } from './labels.js';
import type { Outline } from './outline.js';
import type { SegmentLists } from './segment-lists.js';

/** An outline's segments as the edges of a triangulation. */
export interface Constrained {
  readonly mesh: Triangulation;
  readonly outline: Outline;
  readonly lists: SegmentLists;
}

/** The first line along an edge that has a marker, or else the first line, or else NONE. */
function lineAlong({ mesh, outline, lists }: Constrained, h: Halfedge): number {
  let plain = Infinity;
  let marked = Infinity;
  for (let link = mesh.segments[h]; link !== NO_SEGMENT; link = lists.rest(link)) {
    const segment = lists.segment(link);
    if (outline.polygonOf[segment] !== NONE) continue;
    if (rowSaysSomething(outline.lines.cellAttributes, segment)) marked = Math.min(marked, segment);
    else plain = Math.min(plain, segment);
  }
  if (marked !== Infinity) return marked;
  return plain === Infinity ? NONE : plain;
}

/**
 * In a mesh of triangles, an edge between two that are alike was never meant as a segment.
 * Such edges are set free and flipped, which `polygonOf` survives because both sides are alike.
 */
export function freePlainEdges(constrained: Constrained, polygonOf: Int32Array): void {
  const { mesh, outline } = constrained;
  const { type, cellAttributes, cornerAttributes } = outline.polygons;
  if (type !== 'triangle' || cornerAttributes.length > 0) return;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (mesh.twin(h) < h || !mesh.isSegment(h) || lineAlong(constrained, h) !== NONE) continue;
    const near = polygonOf[faceOf(h)];
    const far = polygonOf[faceOf(mesh.twin(h))];
    if (near >= 0 && far >= 0 && allRowsEqual(cellAttributes, near, far)) {
      mesh.setSegment(h, NO_SEGMENT);
    }
  }
  flipToDelaunay(mesh);
}

/**
 * The corner attributes of the polygons, or undefined if a triangle has a corner that its polygon
 * lacks.
 */
export function inheritCorners(
  polygons: Cells,
  vertexOf: Uint32Array,
  triangles: Uint32Array,
  polygonOf: Int32Array,
): Attribute[] | undefined {
  if (polygons.cornerAttributes.length === 0) return [];
  const offsets = cornerOffsets(polygons);
  const count = blockLength(polygons);
  const known = new KeyIndex(polygons.indices.length);
  const cornerOf = new Uint32Array(polygons.indices.length);
  for (let polygon = 0; polygon < count; polygon++) {
    for (let corner = offsets[polygon]; corner < offsets[polygon + 1]; corner++) {
      cornerOf[known.add(vertexOf[polygons.indices[corner]] * count + polygon)] = corner;
    }
  }
  const corners = new Uint32Array(triangles.length);
  for (let h = 0 as Halfedge; h < triangles.length; h++) {
    const polygon = polygonOf[faceOf(h)];
    const found = polygon < 0 ? NONE : known.find(triangles[h] * count + polygon);
    if (found === NONE) return undefined;
    corners[h] = cornerOf[found];
  }
  return gatherAttributes(polygons.cornerAttributes, corners);
}

function runsAgainst({ mesh, outline }: Constrained, h: Halfedge, line: number): boolean {
  const a = outline.ends[2 * line];
  const b = outline.ends[2 * line + 1];
  const alongX = (mesh.x(b) - mesh.x(a)) * (mesh.x(mesh.target(h)) - mesh.x(mesh.origin(h)));
  const alongY = (mesh.y(b) - mesh.y(a)) * (mesh.y(mesh.target(h)) - mesh.y(mesh.origin(h)));
  return alongX + alongY < 0;
}

/**
 * A line for each segment that the triangles do not imply, or that has a marker.
 * @param triangleOf For each face, its place among the triangles of the domain, or NONE.
 */
export function lineCells(
  constrained: Constrained,
  triangleOf: Int32Array,
  triangleAttributes: readonly Attribute[],
): CellBlock {
  const { mesh } = constrained;
  const { cellAttributes } = constrained.outline.lines;
  const labels = triangleAttributes.filter(({ blend }) => blend === 'inherit');
  const indices = new Growable(new Uint32Array(64));
  const sources = new Growable(new Int32Array(32));
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const near = triangleOf[faceOf(h)];
    if (!mesh.isSegment(h) || near === NONE) continue;
    const far = mesh.twin(h) === NO_HALFEDGE ? NONE : triangleOf[faceOf(mesh.twin(h))];
    if (far > near) continue;
    const line = lineAlong(constrained, h);
    const isImplied = far === NONE || !allRowsEqual(labels, near, far);
    if (isImplied && (line === NONE || !rowSaysSomething(cellAttributes, line))) continue;
    const isReversed = line !== NONE && runsAgainst(constrained, h, line);
    indices.push(isReversed ? mesh.target(h) : mesh.origin(h));
    indices.push(isReversed ? mesh.origin(h) : mesh.target(h));
    sources.push(line);
  }
  return {
    ...createBlock('line', indices.view()),
    cellAttributes: gatherOrZero(cellAttributes.filter(saysSomething), sources.view()),
  };
}
