import { MeshpipeError, createBlock, type CellBlock, type Positions } from '@meshpipe/core';
import { longestSide, orient2d } from '@meshpipe/geometry/internal';
import { NO_HALFEDGE, type Halfedge, type HalfedgeMesh } from '@meshpipe/halfedge';
import { labelEdges, unlabelled } from './edge-classes.js';
import { resolveSettings, type PolygonizeOptions } from './options.js';
import { Tracer } from './tracer.js';

function unfit(face: number, fault: string): MeshpipeError {
  return new MeshpipeError('input', `face ${face} ${fault}; polygonizeMesh takes any faces`);
}

/** The longest side of each triangle, counted from its first. */
function longestSides(mesh: HalfedgeMesh, positions: Positions): Uint8Array {
  const sides = new Uint8Array(mesh.faceSlots);
  for (let face = 0; face < sides.length; face++) {
    const first = mesh.halfedgeOfFace(face);
    if (first === NO_HALFEDGE) continue;
    const second = mesh.next(first);
    const third = mesh.next(second);
    if (mesh.next(third) !== first) throw unfit(face, 'is no triangle');
    const a = 3 * mesh.origin(first);
    const b = 3 * mesh.origin(second);
    const c = 3 * mesh.origin(third);
    const ax = positions[a];
    const ay = positions[a + 1];
    const bx = positions[b];
    const by = positions[b + 1];
    const cx = positions[c];
    const cy = positions[c + 1];
    if (!(orient2d(ax, ay, bx, by, cx, cy) > 0)) throw unfit(face, 'is not counter-clockwise');
    sides[face] = longestSide(ax, ay, bx, by, cx, cy);
  }
  return sides;
}

/**
 * Polylla on any half-edge structure as it is: a PEMB is not unpacked. It needs 2 bytes a halfedge
 * and 5 a face beside the result.
 *
 * @param mesh Triangles that run counter-clockwise in x and y.
 * @param positions x, y, z of each of its vertices.
 * @returns Simple, counter-clockwise polygons over those vertices.
 */
export function polygonizeHalfedges(
  mesh: HalfedgeMesh,
  positions: Positions,
  options: Pick<PolygonizeOptions, 'repair'> = {},
): CellBlock {
  const { repair } = resolveSettings(options, false);
  if (positions.length < 3 * mesh.vertexSlots) {
    const fault = `${mesh.vertexSlots} vertices need x, y and z, and there are ${positions.length}`;
    throw new MeshpipeError('input', `${fault} numbers`);
  }
  const labelled = unlabelled(mesh, positions);
  const seeds = labelEdges(labelled, longestSides(mesh, positions));
  const tracer = new Tracer(labelled);
  for (const seed of tracer.traverse(seeds)) tracer.repair(seed as Halfedge, repair);
  const { indices, offsets } = tracer.polygons();
  return createBlock('polygon', indices, offsets);
}
