// Which edges stay sharp, and which vertices stay put, under Loop's and Catmull and Clark's rules.
import {
  createAttribute,
  findAttribute,
  indicesWhere,
  setFlags,
  type Attribute,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Midpoints } from '@meshpipe/incidence/internal/kernels';
import { VertexKind, neighborsAlong, type Adjacency } from '../calculus/adjacency.js';
import { creasesOf, faceNormalsOf, leastCosine } from '../calculus/face-normals.js';
import { isFaceBlock } from '../calculus/faces.js';
import { pointsOf } from '../calculus/values.js';

export interface Creases {
  /** For each edge. */
  readonly isSharp: Uint8Array;
  /** Each vertex's neighbours along sharp edges. */
  readonly along: Groups;
  readonly isHeld: Uint8Array;
}

/**
 * Features are found on the input alone, and a role for each vertex hands them to the next level:
 * a sharp edge then joins the middle of one to an old vertex. No file has such a name.
 */
export const ROLES = 'role\0';
const Role = { added: 0, middleOfSharp: 1, old: 2, held: 3 } as const;

export function rolesAfter({ isSharp, isHeld }: Creases, vertexCount: number): Attribute {
  const roles = new Uint8Array(vertexCount);
  roles.set(isHeld.map((held) => (held ? Role.held : Role.old)));
  for (const edge of indicesWhere(isSharp)) roles[isHeld.length + edge] = Role.middleOfSharp;
  return createAttribute(ROLES, 1, roles);
}

function flagInherited(roles: Uint8Array, ends: Uint32Array, isSharp: Uint8Array): void {
  for (let edge = 0; edge < isSharp.length; edge++) {
    const a = roles[ends[2 * edge]];
    const b = roles[ends[2 * edge + 1]];
    if (Math.min(a, b) === Role.middleOfSharp && Math.max(a, b) >= Role.old) isSharp[edge] = 1;
  }
}

/** The cosine of the turn of a crease at a vertex with two sharp edges. */
function cosineOfTurn(points: Float64Array, { starts, members }: Groups, vertex: number): number {
  let dot = 0;
  let before = 0;
  let after = 0;
  for (let k = 0; k < 3; k++) {
    const u = points[3 * vertex + k] - points[3 * members[starts[vertex]] + k];
    const v = points[3 * members[starts[vertex] + 1] + k] - points[3 * vertex + k];
    dot += u * v;
    before += u * u;
    after += v * v;
  }
  return dot / Math.sqrt(before * after);
}

/** Holds non-manifold vertices, the tips of lone faces, and those where three creases meet. */
function flagCorners({ kinds, vertices }: Adjacency, { starts }: Groups): Uint8Array {
  const faceCounts = new Uint32Array(kinds.length);
  for (let corner = 0; corner < vertices.length; corner++) faceCounts[vertices[corner]]++;
  return kinds.map((kind, vertex) => {
    const isJunction = starts[vertex + 1] - starts[vertex] > 2;
    return Number(kind === VertexKind.nonManifold || faceCounts[vertex] < 2 || isJunction);
  });
}

/** @param edgeOf The edge that leaves each corner. */
export function findCreases(
  mesh: Mesh,
  adjacency: Adjacency,
  { ends, blocks, edges }: Midpoints,
  edgeOf: Uint32Array,
  featureAngle?: number,
): Creases {
  const { vertexCount, twins } = adjacency;
  const points = pointsOf(mesh);
  const roles = findAttribute(mesh.vertexAttributes, ROLES)?.values as Uint8Array | undefined;
  const degrees = roles ? undefined : featureAngle;
  const isSharp = new Uint8Array(ends.length / 2);
  const isCrease =
    degrees === undefined
      ? undefined
      : creasesOf(adjacency, faceNormalsOf(points, adjacency), degrees);
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] < 0 || isCrease?.[corner]) isSharp[edgeOf[corner]] = 1;
  }
  blocks.forEach((block, i) => {
    if (!isFaceBlock(block)) for (const at of edges[i].middles) isSharp[at - vertexCount] = 1;
  });
  if (roles) flagInherited(roles, ends, isSharp);
  const sharpEnds = ends.filter((_, end) => isSharp[end >> 1]);
  const along = neighborsAlong(sharpEnds, vertexCount);

  const isHeld = flagCorners(adjacency, along);
  for (const { type, indices } of blocks) if (type === 'vertex') setFlags(isHeld, indices);
  // A wire that leaves the surface is no crease of it.
  const isOnFace = setFlags(new Uint8Array(isSharp.length), edgeOf);
  for (const edge of indicesWhere(isOnFace, 0)) {
    setFlags(isHeld, ends.subarray(2 * edge, 2 * edge + 2));
  }
  if (roles) setFlags(isHeld, indicesWhere(roles, Role.held));
  for (let vertex = 0; vertex < vertexCount && degrees !== undefined; vertex++) {
    if (along.starts[vertex + 1] - along.starts[vertex] !== 2) continue;
    if (cosineOfTurn(points, along, vertex) < leastCosine(degrees)) isHeld[vertex] = 1;
  }
  return { isSharp, along, isHeld };
}
