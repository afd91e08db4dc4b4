// Which faces meet at an edge or a vertex. Every list follows the order of the faces, so a part of
// a mesh adds its numbers in the order that the whole would.
import {
  NONE,
  findRoot,
  gatherRows,
  groupIndices,
  range,
  unite,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import { facesOf, type Faces } from './faces.js';

/** In place of a twin: the edge has one face. */
export const BORDER = -1;
/** In place of a twin: the edge has three faces or more, or joins a vertex to itself. */
export const BRANCH = -2;

export const VertexKind = { unused: 0, inner: 1, border: 2, nonManifold: 3 } as const;

export interface Adjacency extends Faces {
  /** The corner of the other face on each corner's edge. It may run either way. */
  readonly twins: Int32Array;
  /** 1 for the first corner on each edge between two vertices. */
  readonly isLead: Uint8Array;
  /** A `VertexKind` for each vertex. */
  readonly kinds: Uint8Array;
}

function lesserEnds({ vertices, next }: Faces): Uint32Array {
  const ends = new Uint32Array(vertices.length);
  for (let c = 0; c < ends.length; c++) ends[c] = Math.min(vertices[c], vertices[next[c]]);
  return ends;
}

function pairEdges(faces: Faces, byLesserEnd: Groups, twins: Int32Array, isLead: Uint8Array): void {
  const { vertexCount, vertices, next } = faces;
  const { starts, members } = byLesserEnd;
  // Where in `members` the last edge to each vertex began. One from an earlier group is stale.
  const leadAt = new Int32Array(vertexCount).fill(NONE);
  for (let lesser = 0; lesser < vertexCount; lesser++) {
    for (let at = starts[lesser]; at < starts[lesser + 1]; at++) {
      const corner = members[at];
      const greater = Math.max(vertices[corner], vertices[next[corner]]);
      if (greater === lesser) continue;
      if (leadAt[greater] < starts[lesser]) {
        leadAt[greater] = at;
        isLead[corner] = 1;
        twins[corner] = BORDER;
        continue;
      }
      const lead = members[leadAt[greater]];
      const second = twins[lead];
      if (second >= 0) twins[second] = BRANCH;
      if (second === BORDER) twins[corner] = lead;
      twins[lead] = second === BORDER ? corner : BRANCH;
    }
  }
}

/**
 * For each corner, one corner that stands for its fan: those that can be reached round the vertex
 * over edges with two faces.
 * @param isCut 1 for each corner whose edge must not be crossed.
 */
export function fansOf(faces: Faces, twins: Int32Array, isCut?: Uint8Array): Uint32Array {
  const { vertices, next } = faces;
  const roots = range(0, vertices.length);
  for (let corner = 0; corner < roots.length; corner++) {
    const twin = twins[corner];
    if (twin < corner || isCut?.[corner]) continue;
    const isOpposed = vertices[twin] !== vertices[corner];
    unite(roots, corner, isOpposed ? next[twin] : twin);
    unite(roots, next[corner], isOpposed ? twin : next[twin]);
  }
  for (let corner = 0; corner < roots.length; corner++) roots[corner] = findRoot(roots, corner);
  return roots;
}

function classifyVertices(faces: Faces, twins: Int32Array, fans: Uint32Array): Uint8Array {
  const { vertexCount, vertices, next } = faces;
  const kinds = new Uint8Array(vertexCount);
  for (let corner = 0; corner < fans.length; corner++) {
    if (fans[corner] !== corner) continue;
    const isFirstFan = kinds[vertices[corner]] === VertexKind.unused;
    kinds[vertices[corner]] = isFirstFan ? VertexKind.inner : VertexKind.nonManifold;
  }
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] >= 0) continue;
    const kind = twins[corner] === BORDER ? VertexKind.border : VertexKind.nonManifold;
    kinds[vertices[corner]] = Math.max(kinds[vertices[corner]], kind);
    kinds[vertices[next[corner]]] = Math.max(kinds[vertices[next[corner]]], kind);
  }
  return kinds;
}

export function adjacencyOf(mesh: Mesh): Adjacency {
  const faces = facesOf(mesh);
  const twins = new Int32Array(faces.vertices.length).fill(BRANCH);
  const isLead = new Uint8Array(twins.length);
  pairEdges(faces, groupIndices(lesserEnds(faces), faces.vertexCount), twins, isLead);
  return { ...faces, twins, isLead, kinds: classifyVertices(faces, twins, fansOf(faces, twins)) };
}

function edgeEnds({ vertices, next, isLead }: Adjacency): Uint32Array {
  const ends = new Uint32Array(2 * isLead.length);
  let count = 0;
  for (let corner = 0; corner < isLead.length; corner++) {
    if (!isLead[corner]) continue;
    ends[count++] = vertices[corner];
    ends[count++] = vertices[next[corner]];
  }
  return ends.subarray(0, count);
}

/** The vertices that each vertex is joined to by the edges in `ends`, which has two for each. */
export function neighborsAlong(ends: Uint32Array, vertexCount: number): Groups {
  const { starts, members } = groupIndices(ends, vertexCount);
  for (let at = 0; at < members.length; at++) members[at] ^= 1;
  return { starts, members: gatherRows(ends, 1, members) };
}

export function neighborsOf(adjacency: Adjacency): Groups {
  return neighborsAlong(edgeEnds(adjacency), adjacency.vertexCount);
}
