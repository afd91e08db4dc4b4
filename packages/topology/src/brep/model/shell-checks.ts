// The sides of a shell, glued along its edges, make a closed surface in which pinches are split.
// That of a sheet goes round both its sides, and has twice the sheet's Euler number.
import { findRoot, range, unite } from '@meshpipe/core/internal';
import type { ShellChecks } from '../report.js';
import { useOfTip, type Curves } from './curves.js';
import { faceOfSide, type Face } from './faces.js';
import type { Patches } from './patches.js';
import type { Shells } from './shells.js';

/**
 * Joins the corners that are one vertex of a glued surface. Corner 2t is at tip t on the use's
 * `sideOfUse`, and corner 2t + 1 on the other side.
 */
function glueCorners({ nextTip }: Curves, partners: Uint32Array): Uint32Array {
  const parents = range(0, 2 * nextTip.length);
  nextTip.forEach((next, tip) => {
    const partnerTip = 2 * partners[useOfTip(tip)] + (tip & 1);
    unite(parents, 2 * tip, 2 * partnerTip + 1);
    // A side that runs into a vertex along one use runs out of it along the next.
    const crossing = (tip & 1) === (next & 1) ? 1 : 0;
    unite(parents, 2 * tip, 2 * next + crossing);
    unite(parents, 2 * tip + 1, 2 * next + 1 - crossing);
  });
  return parents;
}

/** For each shell, how many of the sets have their root on it. */
function countSets(curves: Curves, glued: Shells, parents: Uint32Array, corners: Iterable<number>) {
  const counts = new Int32Array(glued.shells.length);
  const isCounted = new Uint8Array(parents.length);
  for (const corner of corners) {
    const root = findRoot(parents, corner);
    if (isCounted[root]) continue;
    isCounted[root] = 1;
    counts[glued.shellOfSide[curves.sideOfUse[useOfTip(root >> 1)] ^ (root & 1)]]++;
  }
  return counts;
}

/** Spoils `corners`. */
function countRims(curves: Curves, glued: Shells, corners: Uint32Array): Int32Array {
  const starts = curves.edges.filter(({ uses }) => uses === 1).map(({ firstUse }) => 4 * firstUse);
  for (const start of starts) unite(corners, start, start + 2);
  return countSets(curves, glued, corners, starts);
}

/** For each shell, the most times that it passes one edge. */
function mostPasses({ edges, sideOfUse }: Curves, { shells, shellOfSide }: Shells): Uint32Array {
  const most = new Uint32Array(shells.length);
  const passes = new Uint32Array(shells.length);
  for (const { firstUse, uses } of edges) {
    const passing = sideOfUse.slice(firstUse, firstUse + uses).map((side) => shellOfSide[side]);
    for (const shell of passing) most[shell] = Math.max(most[shell], ++passes[shell]);
    for (const shell of passing) passes[shell] = 0;
  }
  return most;
}

function checkSheet(doubledEuler: number, rims: number, orientable: boolean, manifold: boolean) {
  const euler = doubledEuler / 2;
  const deficit = 2 - euler - rims;
  const kind = orientable ? { genus: deficit / 2 } : { crossCaps: deficit };
  return {
    closed: false,
    orientable,
    manifold,
    euler,
    boundaryCycles: rims,
    ...(manifold && kind),
  };
}

export function checkShells(
  faces: readonly Face[],
  curves: Curves,
  glued: Shells,
  patches: Patches,
): ShellChecks[] {
  const corners = glueCorners(curves, glued.partners);
  const eulers = countSets(curves, glued, corners, corners.keys());
  for (const side of curves.sideOfUse) eulers[glued.shellOfSide[side]]--;
  glued.shellOfSide.forEach((shell, side) => (eulers[shell] += faces[faceOfSide(side)].euler));
  const rims = countRims(curves, glued, corners);
  const passes = mostPasses(curves, glued);
  return glued.shells.map(({ sides, isClosed }, shell) => {
    const euler = eulers[shell];
    const orientable = !sides.some((side) => patches.isTwisted[faceOfSide(side)]);
    if (!isClosed) return checkSheet(euler, rims[shell], orientable, passes[shell] <= 2);
    const manifold = passes[shell] <= 1;
    return { closed: true, orientable, manifold, euler, boundaryCycles: 0, genus: 1 - euler / 2 };
  });
}
