// Feature edges are decided first, each by its own triangles, and faces are what lies between them.
// So a crease is kept even where it has the same face on both sides.
import { NONE, type Positions } from '@meshpipe/core/internal';
import { TRAIT } from '../surface.js';
import { triangleOf, type Triangles } from './triangles.js';

/** By this many degrees an angle must pass its limit, for a hexagonal prism ties with 60. */
const MARGIN = { float32: 1e-2, float64: 1e-4 };

/** Angles are compared by the chord between their unit vectors, which is accurate near zero. */
export function squaredChordOf(degrees: number, positions: Positions): number {
  const limit = degrees + (positions instanceof Float32Array ? MARGIN.float32 : MARGIN.float64);
  return limit >= 180 ? Infinity : (2 * Math.sin((limit * Math.PI) / 360)) ** 2;
}

/** NaN, which passes no limit, if either vector is zero. */
// prettier-ignore
export function squaredChord(
  ax: number, ay: number, az: number,
  bx: number, by: number, bz: number,
): number {
  const a = 1 / Math.sqrt(ax * ax + ay * ay + az * az);
  const b = 1 / Math.sqrt(bx * bx + by * by + bz * bz);
  const x = a * ax - b * bx;
  const y = a * ay - b * by;
  const z = a * az - b * bz;
  return x * x + y * y + z * z;
}

function haveSameTraits(traits: Float64Array, a: number, b: number, isTurned: boolean): boolean {
  const first = TRAIT.width * a;
  const second = TRAIT.width * b;
  return (
    traits[first + TRAIT.label] === traits[second + TRAIT.label] &&
    traits[first + TRAIT.back] === traits[second + (isTurned ? TRAIT.front : TRAIT.back)] &&
    traits[first + TRAIT.front] === traits[second + (isTurned ? TRAIT.back : TRAIT.front)]
  );
}

function pairSides(triangles: Triangles, n: Float64Array, limit: number, mates: Int32Array): void {
  const { origins, edges, traits } = triangles;
  const { starts, members } = edges.sides;
  for (let edge = 0; edge < edges.count; edge++) {
    if (starts[edge + 1] - starts[edge] !== 2) continue;
    const side = members[starts[edge]];
    const twin = members[starts[edge] + 1];
    const isTurned = origins[side] === origins[twin];
    const a = triangleOf(side);
    const b = triangleOf(twin);
    if (traits.length > 0 && !haveSameTraits(traits, a, b, isTurned)) continue;
    const sign = isTurned ? -1 : 1;
    // prettier-ignore
    const chord = squaredChord(
      n[3 * a], n[3 * a + 1], n[3 * a + 2],
      sign * n[3 * b], sign * n[3 * b + 1], sign * n[3 * b + 2],
    );
    if (chord > limit) continue;
    mates[side] = twin;
    mates[twin] = side;
  }
}

/** For each side, the one across a smooth edge, or NONE on a feature edge, in any winding. */
export function matesOf(triangles: Triangles, normals: Float64Array, degrees: number): Int32Array {
  const mates = new Int32Array(triangles.origins.length).fill(NONE);
  pairSides(triangles, normals, squaredChordOf(degrees, triangles.positions), mates);
  return mates;
}
