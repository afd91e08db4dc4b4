import { KeyIndex, NONE, gatherRows, groupIndices, type Groups } from '@meshpipe/core/internal';
import type { Sides } from './sides.js';

/** The distinct edges of some faces, in the order of their lower ends. */
export interface Edges {
  readonly count: number;
  /** Two vertices for each edge, the lower first. */
  readonly ends: Uint32Array;
  /**
   * The edge of each side. NONE for a side from a vertex to itself, and for all sides of a
   * collapsed face: one with fewer than three others.
   */
  readonly edgeOf: Int32Array;
  /** The sides along each edge, ascending. */
  readonly sides: Groups;
}

/** The lower end of each side, or `absent` if it has no edge. */
function lowerEnds({ starts, origins, targets }: Sides, absent: number): Uint32Array {
  const lower = new Uint32Array(origins.length);
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const end = starts[cell + 1];
    let proper = 0;
    for (let side = starts[cell]; side < end; side++) {
      const from = origins[side];
      const to = targets[side];
      lower[side] = from === to ? absent : Math.min(from, to);
      if (from !== to) proper++;
    }
    if (proper < 3) lower.fill(absent, starts[cell], end);
  }
  return lower;
}

/** Fills `edgeOf` and `ends`, and counts the edges. */
function matchSides(sides: Sides, byLower: Groups, edgeOf: Int32Array, ends: Uint32Array): number {
  const { origins, targets } = sides;
  const { starts, members } = byLower;
  const vertexCount = starts.length - 2;
  // An entry is current if it is an edge of the present lower end.
  const edgeTo = new Int32Array(vertexCount).fill(NONE);
  let count = 0;
  for (let lower = 0; lower < vertexCount; lower++) {
    const firstEdge = count;
    for (let at = starts[lower], end = starts[lower + 1]; at < end; at++) {
      const side = members[at];
      const upper = origins[side] + targets[side] - lower;
      let edge = edgeTo[upper];
      if (edge < firstEdge) {
        edge = edgeTo[upper] = count++;
        ends[2 * edge] = lower;
        ends[2 * edge + 1] = upper;
      }
      edgeOf[side] = edge;
    }
  }
  return count;
}

function groupOfEachSide(edgeOf: Int32Array, absent: number): Uint32Array {
  const groupOf = new Uint32Array(edgeOf.length);
  for (let side = 0; side < edgeOf.length; side++) {
    groupOf[side] = edgeOf[side] === NONE ? absent : edgeOf[side];
  }
  return groupOf;
}

/** The sides of each edge. Those without one come after them all. */
function groupSides(edgeOf: Int32Array, count: number): Groups {
  const { starts, members } = groupIndices(groupOfEachSide(edgeOf, count), count + 1);
  return { starts: starts.subarray(0, count + 1), members: members.subarray(0, starts[count]) };
}

/** Takes linear time at any valence. */
export function edgesOf(sides: Sides, vertexCount: number): Edges {
  const byLower = groupIndices(lowerEnds(sides, vertexCount), vertexCount + 1);
  const edgeOf = new Int32Array(sides.origins.length).fill(NONE);
  const ends = new Uint32Array(2 * edgeOf.length);
  const count = matchSides(sides, byLower, edgeOf, ends);
  return { count, ends: ends.subarray(0, 2 * count), edgeOf, sides: groupSides(edgeOf, count) };
}

export interface MatchedLines {
  /** For each line: its edge, or NONE if it is along none. */
  readonly edgeOf: Int32Array;
  /** 1 for each line that has the ends of an earlier one. */
  readonly isRepeat: Uint8Array;
}

/** @param lines Two vertices for each. */
export function matchLines({ count, ends }: Edges, lines: Uint32Array): MatchedLines {
  const used = new KeyIndex(lines.length);
  used.addAll(lines);
  const keyOf = (a: number, b: number): number =>
    used.find(Math.min(a, b)) * used.size + used.find(Math.max(a, b));
  const distinct = new KeyIndex(lines.length);
  const numbers = new Uint32Array(lines.length / 2);
  const isRepeat = new Uint8Array(numbers.length);
  for (let line = 0; line < numbers.length; line++) {
    const known = distinct.size;
    numbers[line] = distinct.add(keyOf(lines[2 * line], lines[2 * line + 1]));
    if (numbers[line] < known) isRepeat[line] = 1;
  }
  const edgeOfNumber = new Int32Array(distinct.size).fill(NONE);
  for (let edge = 0; edge < count && used.size > 0; edge++) {
    if (!used.has(ends[2 * edge]) || !used.has(ends[2 * edge + 1])) continue;
    const number = distinct.find(keyOf(ends[2 * edge], ends[2 * edge + 1]));
    if (number !== NONE) edgeOfNumber[number] = edge;
  }
  return { edgeOf: gatherRows(edgeOfNumber, 1, numbers), isRepeat };
}
