// Gives each vertex a corner of its own. A walk through the faces meets at most one new vertex in
// each tetrahedron, its tip, so only the four vertices of the first one, the seed, need care.
import {
  Growable,
  NONE,
  concatArrays,
  gatherRows,
  indicesWhere,
  range,
} from '@meshpipe/core/internal';
import { Homes } from './homes.js';
import { TreeGrower, spanningTrees } from './spanning-tree.js';
import type { TetraVot } from './vot.js';

export interface Matching {
  /** For each tetrahedron of the sorted table: the corner that it was, which now comes first. */
  readonly firstCorners: Uint32Array;
  /** For each vertex of the sorted table: the vertex that it was. */
  readonly vertexSources: Uint32Array;
  readonly homes: Homes;
}

/** 1 for each vertex of a border face. */
function borderVertices({ vertices, opposites, vertexCount }: TetraVot): Uint8Array {
  const flags = new Uint8Array(vertexCount);
  for (let corner = 0; corner < opposites.length; corner++) {
    if (opposites[corner] !== corner) continue;
    for (let flip = 1; flip < 4; flip++) flags[vertices[corner ^ flip]] = 1;
  }
  return flags;
}

/** `leading`, and then the first corner of each tetrahedron that has none among them. */
function withTheRest(leading: Uint32Array, tetraCount: number): Uint32Array {
  const isPlaced = new Uint8Array(tetraCount);
  for (const corner of leading) isPlaced[corner >> 2] = 1;
  const corners = new Uint32Array(tetraCount);
  corners.set(leading);
  for (let tetra = 0, at = leading.length; tetra < tetraCount; tetra++) {
    if (!isPlaced[tetra]) corners[at++] = 4 * tetra;
  }
  return corners;
}

/**
 * Keeps the order of the vertices. The seed lies inside, owns its vertex 0, and is left only by
 * the face across from that. Its other three neighbours are then entered from elsewhere, with a tip
 * on the seed, and are free to own the seed's other vertices.
 * @returns Nothing if a vertex is unused or a component has no such seed.
 */
function matchInPlace(table: TetraVot): Matching | undefined {
  const { vertices, opposites, vertexCount, tetraCount } = table;
  const isOnBorder = borderVertices(table);
  const homeOf = new Int32Array(vertexCount).fill(NONE);
  const grower = new TreeGrower(table);
  const isFree = (corner: number): boolean =>
    !isOnBorder[vertices[corner]] && homeOf[vertices[corner]] === NONE;
  for (let seed = 0; seed < 4 * tetraCount; seed += 4) {
    if (grower.isVisited[seed >> 2]) continue;
    if (!(isFree(seed) && isFree(seed + 1) && isFree(seed + 2) && isFree(seed + 3))) continue;
    // A tetrahedron that is listed twice has one neighbour on all four faces.
    if (opposites[seed] >> 2 === opposites[seed + 1] >> 2) continue;
    homeOf[vertices[seed]] = seed;
    for (let place = 1; place < 4; place++) {
      // The neighbour across from a corner has every vertex of the seed but that one.
      const vertex = vertices[seed + (place % 3) + 1];
      homeOf[vertex] = vertices.indexOf(vertex, opposites[seed + place] & ~3);
    }
    grower.isVisited[seed >> 2] = 1;
    for (const tip of grower.grow(opposites[seed])) {
      if (homeOf[vertices[tip]] === NONE) homeOf[vertices[tip]] = tip;
    }
  }
  if (homeOf.includes(NONE)) return undefined;
  return {
    firstCorners: withTheRest(new Uint32Array(homeOf), tetraCount),
    vertexSources: range(0, vertexCount),
    homes: new Homes(0, vertexCount, new Uint32Array(0)),
  };
}

/** The corners that vertices get when any tetrahedron may be a seed, by their kind. */
function claimCorners(table: TetraVot) {
  const { vertices } = table;
  const isClaimed = new Uint8Array(table.vertexCount);
  const [seeds, tips, orphans] = [0, 1, 2].map(() => new Growable(new Uint32Array(64)));
  for (const tree of spanningTrees(table)) {
    const free = range(tree[0], tree[0] + 4).filter((corner) => !isClaimed[vertices[corner]]);
    // A root that touches an earlier component cannot be home to four vertices in a row.
    (free.length === 4 ? seeds : orphans).append(free);
    for (const corner of free) isClaimed[vertices[corner]] = 1;
    for (const tip of tree) {
      if (!isClaimed[vertices[tip]]) tips.push(tip);
      isClaimed[vertices[tip]] = 1;
    }
  }
  return { seeds: seeds.view(), tips: tips.view(), orphans: orphans.view(), isClaimed };
}

/** Numbers the vertices anew, in the order that `Homes` shows. */
function matchThin(table: TetraVot): Matching {
  const { vertices, tetraCount } = table;
  const { seeds, tips, orphans, isClaimed } = claimCorners(table);
  // Within their kind, vertices keep their order and with it their locality.
  tips.sort((a, b) => vertices[a] - vertices[b]);
  const owners = concatArrays([seeds.filter((corner) => corner % 4 === 0), tips]);
  const firstCorners = withTheRest(owners, tetraCount);
  const placeOf = new Uint32Array(tetraCount);
  for (let place = 0; place < tetraCount; place++) placeOf[firstCorners[place] >> 2] = place;
  const orphanCorners = orphans.map((corner) => 4 * placeOf[corner >> 2] + (corner & 3));
  const claimed = gatherRows(vertices, 1, concatArrays([seeds, tips, orphans]));
  return {
    firstCorners,
    vertexSources: concatArrays([claimed, indicesWhere(isClaimed, 0)]),
    homes: new Homes(seeds.length / 4, seeds.length + tips.length, orphanCorners),
  };
}

export function matchVertices(table: TetraVot): Matching {
  return matchInPlace(table) ?? matchThin(table);
}
