// Ray voting (Nooruddin and Turk: Simplification and repair of polygonal models using volumetric
// techniques). A node is inside if the soup hides it from all sides, which takes in overlaps and
// inner walls; or if most rays reach it after an odd number of hits, which outvotes leaks. A ray
// with an odd number in all has gone through a hole or a sheet, and abstains.
import type { Outlook } from './ray-sheaf.js';
import { forEachRay, type RayInCube, type RayTile } from './ray-tile.js';
import { DIRECTIONS, type Cube } from './rays.js';

const VOTERS = DIRECTIONS.length;

// A node's tally has four counts of rays, in four bits each.
/** The node is between the first hit and the last. */
const BETWEEN = 1;
/** The ray has an odd number of hits. */
const ODD_RAY = 1 << 4;
/** It has an odd number, and the node is not between them. */
const EXCUSED = 1 << 8;
/** It has an even number, and an odd number of them come before the node. */
const ENTERED = 1 << 12;

function castVotes(tallies: Uint16Array, ray: RayInCube): void {
  const { depths, start, end, lastDepth, step } = ray;
  const isOdd = (end - start) % 2 === 1;
  let depth = ray.firstDepth | 0;
  let node = (ray.origin + step * depth) | 0;
  for (let next = start; depth <= lastDepth; next++) {
    const stop = next < end ? Math.min(lastDepth, depths[next]) : lastDepth;
    let vote = next > start && next < end ? BETWEEN : 0;
    if (isOdd) vote += vote === 0 ? ODD_RAY + EXCUSED : ODD_RAY;
    else if ((next - start) % 2 === 1) vote += ENTERED;
    for (; depth <= stop; depth++, node += step) tallies[node] += vote;
  }
}

function countVotes(tallies: Uint16Array): Uint8Array {
  const inside = new Uint8Array(tallies.length);
  for (let node = 0; node < tallies.length; node++) {
    const tally = tallies[node];
    const between = tally & 15;
    const isHidden = between + ((tally >> 8) & 15) === VOTERS && 2 * between > VOTERS;
    const hasMajority = 2 * (tally >> 12) > VOTERS - ((tally >> 4) & 15);
    inside[node] = isHidden || hasMajority ? 1 : 0;
  }
  return inside;
}

/** @param tiles For each of `DIRECTIONS`. */
export function insideByVote(cube: Cube, tiles: readonly (readonly RayTile[])[]): Uint8Array {
  const tallies = new Uint16Array(cube.side ** 3);
  const visit = (ray: RayInCube): void => castVotes(tallies, ray);
  DIRECTIONS.forEach((direction, i) => forEachRay(cube, direction, tiles[i], visit));
  return countVotes(tallies);
}

/** Whether all nodes of a cube are sure to get the same verdict. */
export function isVoteSettled(outlooks: readonly Outlook[]): boolean {
  if (outlooks.every(({ isCovered }) => isCovered)) return true;
  const clear = outlooks.filter(({ isClear }) => isClear);
  const against = clear.filter(({ isEven }) => isEven).length;
  return 2 * clear.length > VOTERS && against >= VOTERS - clear.length;
}
