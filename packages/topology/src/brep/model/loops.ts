import { NONE, eachGroup, numberClasses, range, unite } from '@meshpipe/core/internal';
import { useOfTip, type Curves } from './curves.js';
import { faceOfSide } from './faces.js';

/** The borders of one face that vertices connect. A walk lists the tips by which it enters uses. */
export interface Loop {
  readonly face: number;
  readonly walks: readonly (readonly number[])[];
}

function walkFrom({ nextTip }: Curves, start: number, isWalked: Uint8Array): number[] {
  const walk: number[] = [];
  for (let tip = start; !isWalked[useOfTip(tip)]; tip = nextTip[tip ^ 1]) {
    isWalked[useOfTip(tip)] = 1;
    walk.push(tip);
  }
  return walk;
}

/** @param walkAt NONE for each vertex, before and after. */
function groupWalks({ vertexOfTip }: Curves, walks: number[][], walkAt: Int32Array): number[][][] {
  const parents = range(0, walks.length);
  walks.forEach((tips, walk) => {
    for (const tip of tips) {
      if (walkAt[vertexOfTip[tip]] === NONE) walkAt[vertexOfTip[tip]] = walk;
      else unite(parents, walk, walkAt[vertexOfTip[tip]]);
    }
  });
  for (const tip of walks.flat()) walkAt[vertexOfTip[tip]] = NONE;
  const groups: number[][][] = [];
  numberClasses(parents).classOf.forEach((loop, walk) => (groups[loop] ??= []).push(walks[walk]));
  return groups;
}

/** @param isTurned 1 for each face that is to be wound the other way. */
export function loopsOf(curves: Curves, isTurned: Uint8Array): Loop[] {
  const { sideOfUse } = curves;
  const isWalked = new Uint8Array(sideOfUse.length);
  const walkAt = new Int32Array(curves.vertices.length).fill(NONE);
  const loops: Loop[] = [];
  for (const [face, uses] of eachGroup(sideOfUse.map(faceOfSide), isTurned.length)) {
    const walks: number[][] = [];
    for (const use of uses) {
      const isReversed = (sideOfUse[use] & 1) ^ isTurned[face];
      if (!isWalked[use]) walks.push(walkFrom(curves, 2 * use + isReversed, isWalked));
    }
    for (const group of groupWalks(curves, walks, walkAt)) loops.push({ face, walks: group });
  }
  return loops;
}
