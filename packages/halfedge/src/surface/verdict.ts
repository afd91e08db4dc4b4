// Whether faces form an oriented manifold, and every element at which they do not.
import {
  NONE,
  countVertices,
  findRoot,
  flagsAt,
  indicesWhere,
  range,
  unite,
  validateMesh,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { faceOfEachCorner, facesOf, selectFaces, type Faces } from './faces.js';
import { checkOutlines, facesThatRepeat } from './manifold.js';
import { dot, pointAt, polygonNormal, triangleNormal } from './points.js';
import { Sides, type Edge } from './sides.js';

/** Faces are numbered as triangles, then polygons, then quads. */
export interface Verdict {
  /** No collapsed face, crowded edge or pinched vertex. */
  readonly isManifold: boolean;
  /** No clashing edge. */
  readonly isOriented: boolean;
  /** No twisted edge: `flips` would leave no clash. */
  readonly isOrientable: boolean;
  /** No border edge. */
  readonly isClosed: boolean;
  /** Faces that have a vertex twice. They are left out of all other checks. */
  readonly collapsedFaces: number[];
  /** Edges of one face. */
  readonly borderEdges: Edge[];
  /** Edges of three faces or more. */
  readonly crowdedEdges: Edge[];
  /** Vertices whose faces fall into several groups when joined across the edges there. */
  readonly pinchedVertices: number[];
  /** Edges whose two faces run along them the same way. */
  readonly clashingEdges: Edge[];
  /** The faces to turn over: in each part, the fewer of those that are wound alike. */
  readonly flips: number[];
  /** The edges that would still clash. They cut each Moebius band, at an arbitrary place. */
  readonly twistedEdges: Edge[];
  /** Warnings: faces with a corner of 180° or more, and inner vertices of only two edges. */
  readonly nonConvexFaces: number[];
  readonly lowDegreeVertices: number[];
}

function pinchedVertices({ faces, next, edges, edgeCount }: Sides, vertexCount: number): number[] {
  const { indices } = faces;
  const fans = range(0, indices.length);
  for (let edge = 0; edge < edgeCount; edge++) {
    const first = edges.members[edges.starts[edge]];
    for (let at = edges.starts[edge] + 1; at < edges.starts[edge + 1]; at++) {
      const other = edges.members[at];
      const isAlike = indices[other] === indices[first];
      unite(fans, first, isAlike ? other : next[other]);
      unite(fans, next[first], isAlike ? next[other] : other);
    }
  }
  const fanCounts = new Uint32Array(vertexCount);
  for (let corner = 0; corner < fans.length; corner++) {
    if (findRoot(fans, corner) === corner) fanCounts[indices[corner]]++;
  }
  return [...range(0, vertexCount).filter((vertex) => fanCounts[vertex] > 1)];
}

/** Spreads one face's winding over each part, across the edges of two faces. */
function flipFlags(sides: Sides, faceOf: Int32Array): Uint8Array {
  const { offsets } = sides.faces;
  const flips = new Uint8Array(offsets.length - 1);
  const isMet = new Uint8Array(flips.length);
  for (let seed = 0; seed < flips.length; seed++) {
    if (isMet[seed]) continue;
    isMet[seed] = 1;
    const part = [seed];
    for (const face of part) {
      for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
        const neighbour = sides.partners[corner] === NONE ? face : faceOf[sides.partners[corner]];
        if (isMet[neighbour]) continue;
        isMet[neighbour] = 1;
        flips[neighbour] = flips[face] ^ Number(sides.clashes(corner));
        part.push(neighbour);
      }
    }
    const flipped = part.reduce((sum, face) => sum + flips[face], 0);
    if (2 * flipped > part.length) for (const face of part) flips[face] ^= 1;
  }
  return flips;
}

function isConvex({ indices, offsets }: Faces, positions: Positions, face: number): boolean {
  const vertices = indices.subarray(offsets[face], offsets[face + 1]);
  const corners = Array.from(vertices, (vertex) => pointAt(positions, vertex));
  const normal = polygonNormal(corners);
  const at = (k: number) => corners[k % corners.length];
  return corners.every((_, k) => dot(normal, triangleNormal(at(k), at(k + 1), at(k + 2))) > 0);
}

function lowDegreeVertices({ faces, next, partners }: Sides, vertexCount: number): number[] {
  const cornerCounts = new Uint32Array(vertexCount);
  const isOuter = new Uint8Array(vertexCount);
  faces.indices.forEach((vertex, corner) => {
    cornerCounts[vertex]++;
    if (partners[corner] === NONE) isOuter[vertex] = isOuter[faces.indices[next[corner]]] = 1;
  });
  return [...range(0, vertexCount).filter((v) => cornerCounts[v] === 2 && !isOuter[v])];
}

/**
 * Checks the faces of a mesh in linear time. Lines and points are not looked at.
 * @throws MeshpipeError for solids, second-order faces and inner rings.
 */
export function checkManifold(mesh: Mesh): Verdict {
  validateMesh(mesh);
  const vertexCount = countVertices(mesh);
  const given = facesOf(mesh);
  checkOutlines(given);
  const collapsedFaces = facesThatRepeat(given, vertexCount);
  const kept = indicesWhere(flagsAt(Uint32Array.from(collapsedFaces), given.offsets.length - 1), 0);
  const sides = new Sides(selectFaces(given, kept), vertexCount);
  const faceOf = faceOfEachCorner(sides.faces);
  const flips = flipFlags(sides, faceOf);
  const isTwisted = (corner: number): boolean =>
    sides.clashes(corner) === (flips[faceOf[corner]] === flips[faceOf[sides.partners[corner]]]);

  const borderEdges = sides.edgesWhere((_, faceCount) => faceCount === 1);
  const crowdedEdges = sides.edgesWhere((_, faceCount) => faceCount > 2);
  const clashingEdges = sides.edgesWhere((corner) => sides.clashes(corner));
  const twistedEdges = sides.edgesWhere(
    (corner, faceCount) => faceCount === 2 && isTwisted(corner),
  );
  const pinched = pinchedVertices(sides, vertexCount);
  return {
    isManifold: collapsedFaces.length + crowdedEdges.length + pinched.length === 0,
    isOriented: clashingEdges.length === 0,
    isOrientable: twistedEdges.length === 0,
    isClosed: borderEdges.length === 0,
    collapsedFaces,
    borderEdges,
    crowdedEdges,
    pinchedVertices: pinched,
    clashingEdges,
    flips: [...kept.filter((_, face) => flips[face] === 1)],
    twistedEdges,
    nonConvexFaces: [...kept.filter((face) => !isConvex(given, mesh.positions, face))],
    lowDegreeVertices: lowDegreeVertices(sides, vertexCount),
  };
}
