// Gives each vertex a face of its own, and then pairs triangles.
import { Growable, NONE, groupIndices, type Groups } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { nextOf, previousOf } from './table.js';

export interface Matching {
  /** For each vertex, its corner in the face that it owns, or NONE. */
  readonly homes: Int32Array;
  /** For each face, the vertex that owns it, or NONE. */
  readonly owners: Int32Array;
  /** All faces, in the order of the walk. */
  readonly order: Uint32Array;
}

/** Edgebreaker's walk: depth first, to the right. A face goes to a vertex that it brings in. */
function invade({ sides, indices, twins }: Faces, isWanted: Uint8Array, matching: Matching): void {
  const { homes, owners, order } = matching;
  const isVisited = new Uint8Array(order.length);
  const gates = new Growable(new Int32Array(1024));
  for (let seed = 0, visited = 0; seed < order.length; seed++) {
    if (isVisited[seed]) continue;
    gates.push(seed * sides + 1);
    while (gates.length > 0) {
      const gate = gates.values[--gates.length];
      const face = (gate / sides) | 0;
      if (isVisited[face]) continue;
      isVisited[face] = 1;
      order[visited++] = face;
      const stack = gates.reserve(sides);
      for (let i = 0, corner = gate; i < sides; i++, corner = nextOf(corner, sides)) {
        const twin = twins[corner];
        if (twin !== NONE && !isVisited[(twin / sides) | 0]) stack[gates.length++] = twin;
        const vertex = indices[corner];
        if (i < 2 || !isWanted[vertex] || homes[vertex] !== NONE || owners[face] !== NONE) continue;
        homes[vertex] = corner;
        owners[face] = vertex;
      }
    }
  }
}

/** Finds faces for the vertices that the walk left without, by the shortest augmenting paths. */
class Augmenter {
  private readonly stars: Groups;
  /** The corner by which a search reached the face of each vertex. NONE if none has. */
  private readonly cameBy: Int32Array;
  private readonly queue: Uint32Array;

  constructor(
    private readonly faces: Faces,
    private readonly matching: Matching,
  ) {
    this.stars = groupIndices(faces.indices, faces.vertexCount);
    this.cameBy = new Int32Array(faces.vertexCount).fill(NONE);
    this.queue = new Uint32Array(faces.vertexCount);
  }

  match(root: number): void {
    const { cameBy, queue } = this;
    const { starts, members } = this.stars;
    const { owners } = this.matching;
    queue[0] = root;
    for (let head = 0, length = 1; head < length; head++) {
      for (let at = starts[queue[head]]; at < starts[queue[head] + 1]; at++) {
        const owner = owners[(members[at] / this.faces.sides) | 0];
        if (owner === NONE) {
          this.shift(members[at]);
          for (let i = 0; i < length; i++) cameBy[queue[i]] = NONE;
          return;
        }
        if (cameBy[owner] !== NONE) continue;
        cameBy[owner] = members[at];
        queue[length++] = owner;
      }
    }
    // The marks of a search that fails stay: no later one can get through there either.
  }

  /** Moves each vertex on the path one face on. */
  private shift(last: number): void {
    const { homes, owners } = this.matching;
    for (let corner = last; corner !== NONE; corner = this.cameBy[this.faces.indices[corner]]) {
      const vertex = this.faces.indices[corner];
      homes[vertex] = corner;
      owners[(corner / this.faces.sides) | 0] = vertex;
    }
  }
}

/** A maximum matching of the flagged vertices with faces at them. */
export function matchFaces(faces: Faces, isWanted: Uint8Array): Matching {
  const faceCount = faces.indices.length / faces.sides;
  const matching = {
    homes: new Int32Array(faces.vertexCount).fill(NONE),
    owners: new Int32Array(faceCount).fill(NONE),
    order: new Uint32Array(faceCount),
  };
  invade(faces, isWanted, matching);
  let augmenter: Augmenter | undefined;
  for (let vertex = 0; vertex < faces.vertexCount; vertex++) {
    if (!isWanted[vertex] || matching.homes[vertex] !== NONE) continue;
    (augmenter ??= new Augmenter(faces, matching)).match(vertex);
  }
  return matching;
}

/**
 * For each triangle, the corner whose edge it shares with its partner, or NONE for a single.
 * No pair has two owners, and its owner is at an end of that edge.
 */
export function pairTriangles({ indices, twins }: Faces, matching: Matching): Int32Array {
  const { homes, owners, order } = matching;
  const diagonals = new Int32Array(order.length).fill(NONE);
  function tryPair(corner: number): boolean {
    const twin = twins[corner];
    if (twin === NONE) return false;
    const other = (twin / 3) | 0;
    if (owners[other] !== NONE || diagonals[other] !== NONE) return false;
    // Two triangles over the same three vertices make no quad.
    if (indices[previousOf(corner, 3)] === indices[previousOf(twin, 3)]) return false;
    diagonals[(corner / 3) | 0] = corner;
    diagonals[other] = twin;
    return true;
  }
  for (let i = 0; i < order.length; i++) {
    const owner = owners[order[i]];
    if (owner !== NONE && !tryPair(homes[owner])) tryPair(previousOf(homes[owner], 3));
  }
  for (let face = 0; face < order.length; face++) {
    if (owners[face] !== NONE) continue;
    for (let i = 0; i < 3 && diagonals[face] === NONE; i++) tryPair(3 * face + i);
  }
  return diagonals;
}
