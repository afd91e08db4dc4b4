// The corners of the cells. In general each tetrahedron gives one, but those of sites on one sphere
// form a cluster and give one together. Merging corners can only shrink faces to nothing, alike
// from both sides, so it never opens a crack.
import { NONE, findRoot, range, unite } from '@meshpipe/core/internal';
import {
  circumcentersOf,
  comparePlaces,
  squaredDistance,
  type Circumcenters,
  type Primal,
} from './circumcenters.js';
import { snapToWalls, type Domain } from './domain.js';

/** A node is the firmest tetrahedron of a cluster. */
export interface Nodes {
  readonly nodeOf: Uint32Array;
  /** By tetrahedron. */
  readonly xyz: Float64Array;
}

function uniteEqualCenters(
  parents: Uint32Array,
  opposites: Int32Array,
  centers: Circumcenters,
): void {
  const { xyz, tolerances } = centers;
  for (let corner = 0; corner < opposites.length; corner++) {
    if (opposites[corner] <= corner) continue;
    const a = corner >> 2;
    const b = opposites[corner] >> 2;
    const tolerance = Math.min(tolerances[a], tolerances[b]);
    if (squaredDistance(xyz, a, b) <= tolerance * tolerance) unite(parents, a, b);
  }
}

/** For each tetrahedron, the firmest of its set. */
function firmestOf(parents: Uint32Array, { xyz, firmness }: Circumcenters): Uint32Array {
  const firmest = range(0, parents.length);
  // A root is the least of its set, so it comes first.
  for (let tetra = 0; tetra < parents.length; tetra++) {
    const root = findRoot(parents, tetra);
    const rival = firmest[root];
    const order = firmness[rival] - firmness[tetra] || comparePlaces(xyz, tetra, rival);
    if (order < 0) firmest[root] = tetra;
  }
  for (let tetra = 0; tetra < parents.length; tetra++) {
    firmest[tetra] = firmest[findRoot(parents, tetra)];
  }
  return firmest;
}

/** In a direction that no lattice favours, so that rounding does not decide. */
function isLower(xyz: Float64Array, a: number, b: number): boolean {
  const rise = heightOf(xyz, a) - heightOf(xyz, b);
  return (rise || comparePlaces(xyz, a, b)) < 0;
}

function heightOf(xyz: Float64Array, center: number): number {
  return xyz[3 * center] + Math.LN2 * xyz[3 * center + 1] + Math.LOG10E * xyz[3 * center + 2];
}

/**
 * The centre of a flat tetrahedron is anywhere on an edge of the cells, with slivers beside it.
 * It slides down that edge: a cluster of only flat ones joins its lowest neighbour, and no other.
 */
function slideFlatClusters(
  parents: Uint32Array,
  opposites: Int32Array,
  centers: Circumcenters,
): void {
  const nodeOf = firmestOf(parents, centers);
  const lowest = new Int32Array(parents.length).fill(NONE);
  for (let corner = 0; corner < opposites.length; corner++) {
    const node = nodeOf[corner >> 2];
    const neighbor = opposites[corner] >> 2;
    if (centers.firmness[node] > 0 || nodeOf[neighbor] === node) continue;
    if (lowest[node] === NONE || isLower(centers.xyz, neighbor, lowest[node]))
      lowest[node] = neighbor;
  }
  for (let node = 0; node < lowest.length; node++) {
    if (lowest[node] !== NONE) unite(parents, node, lowest[node]);
  }
}

export function nodesOf(primal: Primal, domain: Domain): Nodes {
  const centers = circumcentersOf(primal, domain);
  const parents = range(0, centers.firmness.length);
  uniteEqualCenters(parents, primal.opposites, centers);
  if (centers.firmness.includes(0)) slideFlatClusters(parents, primal.opposites, centers);
  const nodeOf = firmestOf(parents, centers);
  snapToWalls(centers.xyz, 0, centers.xyz.length, domain);
  return { nodeOf, xyz: centers.xyz };
}
