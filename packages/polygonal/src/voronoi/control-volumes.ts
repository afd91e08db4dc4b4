// The box method of finite volumes gives each vertex the signed area between the bisectors of its
// edges. That is its Voronoi cell if the mesh is Delaunay and no obtuse angle faces a segment
// (Hitschfeld and Rivara).
import {
  Growable,
  NONE,
  concatArrays,
  createAttribute,
  createBlock,
  gatherOrZero,
  groupIndices,
  joinBlocks,
  range,
  withAttributes,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, previous, type Halfedge } from '@meshpipe/directed-edge';
import { precedes, type Triangulation } from '@meshpipe/refinement/internal/kernels';
import type { Circumcenters } from './circumcenters.js';
import { lineAlong, type Primal } from './primal.js';
import { NO_FAULTS, firstOffenders, type Faults, type OffendingEdge } from './report.js';

const SOUND = 0;
const NOT_DELAUNAY = 1;
const OBTUSE = 2;

function faultOf(mesh: Triangulation, centers: Circumcenters, h: Halfedge): number {
  if (!mesh.isSegment(h)) return centers.needsFlip(h) ? NOT_DELAUNAY : SOUND;
  const twin = mesh.twin(h);
  return centers.isBeyond(h) || (twin !== NO_HALFEDGE && centers.isBeyond(twin)) ? OBTUSE : SOUND;
}

/** One halfedge of each edge: the only one, or the one from its lesser end. */
function edgesOf(mesh: Triangulation): Uint32Array {
  const edges = new Growable(new Uint32Array(2 * mesh.faceSlots));
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const isFirst = precedes(mesh.xy, mesh.origin(h), mesh.target(h));
    if (isFirst || mesh.twin(h) === NO_HALFEDGE) edges.push(h);
  }
  return edges.view();
}

/** The faults of the edges that go with the flagged faces. */
export function findFaults(
  mesh: Triangulation,
  centers: Circumcenters,
  isOwned: Uint8Array,
): Faults {
  const offenders: OffendingEdge[] = [];
  for (const edge of edgesOf(mesh)) {
    const h = edge as Halfedge;
    const fault = isOwned[faceOf(h)] ? faultOf(mesh, centers, h) : SOUND;
    if (fault === SOUND) continue;
    const [from, to] = [mesh.origin(h), mesh.target(h)].map((v) => [mesh.x(v), mesh.y(v)] as const);
    offenders.push({ from, to, fault: fault === OBTUSE ? 'obtuse' : 'nonDelaunay' });
  }
  if (offenders.length === 0) return NO_FAULTS;
  const obtuseEdges = offenders.filter(({ fault }) => fault === 'obtuse').length;
  const nonDelaunayEdges = offenders.length - obtuseEdges;
  return { nonDelaunayEdges, obtuseEdges, offendingEdges: firstOffenders(offenders) };
}

/** Each end of a halfedge gets the triangle between it, the midpoint and the circumcentre. */
function boxAreas(mesh: Triangulation, { heights }: Circumcenters): Float64Array {
  const partOf = (h: Halfedge): number => (heights[h] * mesh.squaredLength(h)) / 4;
  const { starts, members } = groupIndices(new Uint32Array(mesh.origins), mesh.vertexSlots);
  const parts = new Float64Array(members).map((h) => {
    return partOf(h as Halfedge) + partOf(previous(h as Halfedge));
  });
  const areas = new Float64Array(mesh.vertexSlots);
  for (let vertex = 0; vertex < areas.length; vertex++) {
    // Sorted, so that the order of the triangles does not show in the last bit.
    for (const part of parts.subarray(starts[vertex], starts[vertex + 1]).sort())
      areas[vertex] += part;
  }
  return areas;
}

export interface ControlVolumes {
  readonly mesh: Mesh;
  /** For each cell, block after block, the triangle that it goes with. */
  readonly faces: Uint32Array;
}

/** The triangles with the `area` of each vertex's box, and a line for each edge. */
export function controlVolumes(primal: Primal, centers: Circumcenters): ControlVolumes {
  const { source, mesh, triangles, lines } = primal;
  const edges = edgesOf(mesh);
  const ends = new Uint32Array(2 * edges.length);
  const dualLengths = new Float64Array(edges.length);
  const faults = new Uint8Array(edges.length);
  const given = new Int32Array(edges.length).fill(NONE);
  for (let edge = 0; edge < edges.length; edge++) {
    const h = edges[edge] as Halfedge;
    ends[2 * edge] = mesh.origin(h);
    ends[2 * edge + 1] = mesh.target(h);
    dualLengths[edge] = centers.dualLength(h) * Math.sqrt(mesh.squaredLength(h));
    faults[edge] = faultOf(mesh, centers, h);
    given[edge] = lineAlong(primal, h);
  }
  const cellAttributes = withAttributes(
    [createAttribute('dualLength', 1, dualLengths), createAttribute('fault', 1, faults)],
    gatherOrZero(lines.cellAttributes, given),
    'line_',
  );
  const areas = createAttribute('area', 1, boxAreas(mesh, centers));
  const { cells } = withoutNumbers({ ...source, cells: [triangles] });
  return {
    mesh: {
      positions: source.positions,
      vertexAttributes: withAttributes([areas], source.vertexAttributes, 'site_'),
      cells: joinBlocks([{ ...createBlock('line', ends), cellAttributes }, ...cells]),
    },
    faces: concatArrays([edges.map((h) => faceOf(h as Halfedge)), range(0, mesh.faceSlots)]),
  };
}
