// Cuts triangles into loose segments. A point depends on its edge alone, bit for bit, so the
// segments of any chunks meet exactly.
import {
  blendRows,
  boundsOf,
  concatArrays,
  findBlock,
  gatherAttributes,
  gatherRows,
  groupIndices,
  membersOf,
  precisionOf,
  range,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry/internal';
import { nextOf } from '../surface/table.js';
import { countUnder, levelsBetween, type Planes } from './levels.js';

/** The ends of segments: the corners of the edge that each lies on, and how far up it. */
interface Ends {
  readonly below: Uint32Array;
  readonly above: Uint32Array;
  readonly shares: Float64Array;
  readonly points: Float64Array;
}

/** For each triangle, the first level that cuts it and the one after the last. */
function spansOf(positions: Positions, indices: Uint32Array, thresholds: Float64Array) {
  const firsts = new Uint32Array(indices.length / 3);
  const ends = new Uint32Array(firsts.length);
  const levelsUnder = new Uint32Array(positions.length / 3);
  for (let vertex = 0; vertex < levelsUnder.length; vertex++) {
    levelsUnder[vertex] = countUnder(thresholds, positions[3 * vertex + 2]);
  }
  for (let face = 0; face < firsts.length; face++) {
    const a = levelsUnder[indices[3 * face]];
    const b = levelsUnder[indices[3 * face + 1]];
    const c = levelsUnder[indices[3 * face + 2]];
    ends[face] = Math.max(a, b, c);
    // A triangle that no level cuts goes to a group of its own.
    firsts[face] = a === b && b === c ? thresholds.length : Math.min(a, b, c);
  }
  return { firsts, ends };
}

function placeEnd(
  positions: Positions,
  low: number,
  high: number,
  z: number,
  ends: Ends,
  at: number,
) {
  const share = (z - positions[low + 2]) / (positions[high + 2] - positions[low + 2]);
  ends.shares[at] = share;
  for (let axis = 0; axis < 2; axis++) {
    const from = positions[low + axis];
    const to = positions[high + axis];
    // Adding 0 turns -0 into 0, so equal points have equal bits.
    ends.points[3 * at + axis] = (share === 1 ? to : from + share * (to - from)) + 0;
  }
}

/** A segment starts on the edge that goes down, so that the solid is on its left. */
function cutFaces(positions: Positions, indices: Uint32Array, faces: Uint32Array, z: number): Ends {
  const count = 2 * faces.length;
  const [below, above] = [new Uint32Array(count), new Uint32Array(count)];
  const ends = {
    below,
    above,
    shares: new Float64Array(count),
    points: new Float64Array(3 * count),
  };
  for (let i = 0; i < faces.length; i++) {
    for (let corner = 3 * faces[i]; corner < 3 * faces[i] + 3; corner++) {
      const next = nextOf(corner, 3);
      const goesDown = positions[3 * indices[corner] + 2] >= z;
      if (goesDown === positions[3 * indices[next] + 2] >= z) continue;
      const at = goesDown ? 2 * i : 2 * i + 1;
      below[at] = goesDown ? next : corner;
      above[at] = goesDown ? corner : next;
      placeEnd(positions, 3 * indices[below[at]], 3 * indices[above[at]], z, ends, at);
    }
  }
  return ends;
}

/** The rows that lie `shares` of the way from `below` to `above`. A label is the upper end's. */
function between(
  attributes: readonly Attribute[],
  below: Uint32Array,
  above: Uint32Array,
  shares: Float64Array,
): Attribute[] {
  if (attributes.length === 0) return [];
  const count = shares.length;
  const [rows, weights] = [new Int32Array(2), new Float64Array(2)];
  return gatherAttributes(attributes, concatArrays([above, below])).map((attribute) => {
    for (let end = 0; end < count; end++) {
      if (shares[end] === 1) continue;
      rows[0] = end;
      rows[1] = count + end;
      weights[0] = shares[end];
      weights[1] = 1 - shares[end];
      blendRows(attribute, rows, weights, end);
    }
    return { ...attribute, values: attribute.values.subarray(0, count * attribute.size) };
  });
}

function segmentsOf(mesh: Mesh, block: CellBlock, faces: Uint32Array, ends: Ends): Mesh {
  const { below, above, shares, points } = ends;
  const [low, high] = [below, above].map((corners) => gatherRows(block.indices, 1, corners));
  const lines: CellBlock = {
    type: 'line',
    indices: range(0, shares.length),
    cellAttributes: gatherAttributes(block.cellAttributes, faces),
    cornerAttributes: between(block.cornerAttributes, below, above, shares),
  };
  const vertexAttributes = between(mesh.vertexAttributes, low, high, shares);
  return { positions: points, vertexAttributes, cells: [lines] };
}

/** For each level that cuts a face, ascending: lines that each have two vertices of their own. */
export function* segmentsByLevel(whole: Mesh, planes: Planes): Generator<[z: number, lines: Mesh]> {
  const { positions } = whole;
  const { min, max } = boundsOf(positions);
  const { heights, thresholds } = levelsBetween(planes, min[2], max[2], precisionOf(whole));
  const block = heights.length > 0 ? findBlock(triangulateMesh(whole), 'triangle') : undefined;
  if (!block) return;
  const spans = spansOf(positions, block.indices, thresholds);
  const starting = groupIndices(spans.firsts, heights.length + 1);
  let faces: Uint32Array = new Uint32Array(0);
  for (let level = 0; level < heights.length; level++) {
    const staying = faces.filter((face) => spans.ends[face] > level);
    faces = concatArrays([staying, membersOf(starting, level)]);
    if (faces.length === 0) continue;
    const ends = cutFaces(positions, block.indices, faces, thresholds[level]);
    for (let at = 2; at < ends.points.length; at += 3) ends.points[at] = heights[level];
    yield [heights[level], segmentsOf(whole, block, faces, ends)];
  }
}
