// Any faces as an oriented manifold: each vertex has one fan, and no face has a vertex twice.
import {
  Growable,
  MeshpipeError,
  NONE,
  countVertices,
  range,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { fanOfEachCorner, linkCorners, type Corners } from './corners.js';
import { facesOf, type Faces } from './faces.js';

export interface ManifoldOptions {
  /**
   * What to do where faces do not form an oriented manifold. `refuse` throws an error that names
   * the first such place. `split` keeps every face, and parts them there by copying vertices.
   * Default: `refuse`.
   */
  readonly nonManifold?: 'refuse' | 'split';
}

export interface Manifold {
  readonly faces: Faces;
  readonly corners: Corners;
  /** The vertex of the mesh that each vertex is. Copies follow the mesh's own. */
  readonly sources: Uint32Array;
}

function refusal(fault: string): MeshpipeError {
  return new MeshpipeError('input', `${fault}; nonManifold: 'split' parts the faces there`);
}

export function checkOutlines({ offsets, loopStarts }: Faces): void {
  if (loopStarts?.includes(1)) {
    throw new MeshpipeError('input', 'a polygon has an inner ring; triangulate it first');
  }
  for (let face = 0; face + 1 < offsets.length; face++) {
    if (offsets[face + 1] - offsets[face] >= 3) continue;
    throw new MeshpipeError('input', `face ${face} has fewer than three corners`);
  }
}

export function facesThatRepeat({ offsets, indices }: Faces, vertexCount: number): number[] {
  const lastFace = new Int32Array(vertexCount).fill(NONE);
  const found: number[] = [];
  for (let face = 0; face + 1 < offsets.length; face++) {
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
      if (lastFace[indices[corner]] === face && found.at(-1) !== face) found.push(face);
      lastFace[indices[corner]] = face;
    }
  }
  return found;
}

/** The corners that are not in the first fan of their vertex. */
function strayCorners(vertices: Int32Array, fans: Int32Array, vertexCount: number): number[] {
  const firstFan = new Int32Array(vertexCount).fill(NONE);
  const strays: number[] = [];
  for (let corner = 0; corner < fans.length; corner++) {
    if (firstFan[vertices[corner]] === NONE) firstFan[vertices[corner]] = fans[corner];
    else if (firstFan[vertices[corner]] !== fans[corner]) strays.push(corner);
  }
  return strays;
}

/** Why a vertex has several fans. A bad edge pinches both its ends, so it is looked for first. */
function explainPinch({ vertices, next, previous }: Corners, vertex: number): string {
  const directionsTo = new Map<number, number[]>();
  const note = (other: number, direction: number): void =>
    void directionsTo.set(other, [...(directionsTo.get(other) ?? []).slice(0, 2), direction]);
  for (let c = vertices.indexOf(vertex); c >= 0; c = vertices.indexOf(vertex, c + 1)) {
    note(vertices[next[c]], 1);
    note(vertices[previous[c]], -1);
  }
  for (const [other, directions] of directionsTo) {
    const edge = `the edge between vertices ${vertex} and ${other}`;
    if (directions.length > 2) return `${edge} has more than two faces`;
    if (directions[0] === directions[1]) return `the faces at ${edge} are wound in opposite ways`;
  }
  return `vertex ${vertex} is pinched: its faces form more than one fan`;
}

/** @throws MeshpipeError naming the first fault that the options do not mend. */
export function manifoldOf(mesh: Mesh, { nonManifold = 'refuse' }: ManifoldOptions): Manifold {
  if (nonManifold !== 'refuse' && nonManifold !== 'split') {
    throw new MeshpipeError('usage', `nonManifold must be refuse or split, not "${nonManifold}"`);
  }
  validateMesh(mesh);
  const given = facesOf(mesh);
  checkOutlines(given);
  const faces = { ...given, indices: given.indices.slice() };
  const { indices, offsets } = faces;
  const sources = new Growable(new Uint32Array(0));
  sources.append(range(0, countVertices(mesh)));
  function copyVertexAt(corner: number): void {
    sources.push(indices[corner]);
    indices[corner] = sources.length - 1;
  }

  for (const face of facesThatRepeat(faces, sources.length)) {
    if (nonManifold === 'refuse') throw refusal(`face ${face} has a vertex twice`);
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) copyVertexAt(corner);
  }
  const corners = linkCorners(faces);
  const fans = fanOfEachCorner(corners);
  const strays = strayCorners(corners.vertices, fans, sources.length);
  if (strays.length === 0) return { faces, corners, sources: sources.view() };
  if (nonManifold === 'refuse') throw refusal(explainPinch(corners, indices[strays[0]]));
  for (const corner of strays) {
    if (fans[corner] === corner) copyVertexAt(corner);
    else indices[corner] = indices[fans[corner]];
  }
  // Linked anew, since two faces of a crowded edge may now have it to themselves.
  return { faces, corners: linkCorners(faces), sources: sources.view() };
}
