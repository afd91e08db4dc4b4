import type { Domain } from './domain.js';
import { exactCenter } from './exact-center.js';

/** Delaunay tetrahedra of the points and the far sites, or a part of them. */
export interface Primal {
  readonly xyz: Float64Array;
  readonly isFar: Uint8Array;
  /** The site at each corner. Tetrahedron t owns 4t to 4t + 3, and has a positive volume. */
  readonly sites: Uint32Array;
  /** The corner across the face opposite each corner, or that corner itself if there is none. */
  readonly opposites: Int32Array;
}

/** All of it depends on a tetrahedron's four places alone, so every piece gets the same bits. */
export interface Circumcenters {
  readonly xyz: Float64Array;
  /** How near another centre must be to count as the same. */
  readonly tolerances: Float64Array;
  /**
   * How firmly the sites fix the centre, up to 1. It is 0 if they are on one circle but for
   * rounding: any place on that circle's axis would then do.
   */
  readonly firmness: Float64Array;
}

/** Bounds the error of a centre in float64, as a share of the sum of its terms. */
const ROUNDING = 2 ** -51;
/** A centre is computed exactly unless its error is below this share of its tolerance. */
const ERROR_SHARE = 1 / 32;
/** Tolerances stay below this share of the sites' spacing, so a tight clump keeps its cells. */
const SPACING_SHARE = 2 ** -16;

/** Negative if point `a` comes before point `b`, by x, then y, then z. */
export function comparePlaces(xyz: Float64Array, a: number, b: number): number {
  return (
    xyz[3 * a] - xyz[3 * b] || xyz[3 * a + 1] - xyz[3 * b + 1] || xyz[3 * a + 2] - xyz[3 * b + 2]
  );
}

export function squaredDistance(xyz: Float64Array, a: number, b: number): number {
  const x = xyz[3 * a] - xyz[3 * b];
  const y = xyz[3 * a + 1] - xyz[3 * b + 1];
  const z = xyz[3 * a + 2] - xyz[3 * b + 2];
  return x * x + y * y + z * z;
}

/** Far sites go last, since the first site is the origin of the sums. */
function sortSites({ xyz, isFar, sites }: Primal, tetra: number, sorted: Uint32Array): void {
  for (let i = 0; i < 4; i++) {
    const site = sites[4 * tetra + i];
    let at = i;
    for (; at > 0; at--) {
      const other = sorted[at - 1];
      if ((isFar[other] - isFar[site] || comparePlaces(xyz, other, site)) < 0) break;
      sorted[at] = other;
    }
    sorted[at] = site;
  }
}

function shortestEdge(xyz: Float64Array, sorted: Uint32Array): number {
  let least = Infinity;
  for (let i = 1; i < 4; i++) {
    for (let j = 0; j < i; j++) least = Math.min(least, squaredDistance(xyz, sorted[i], sorted[j]));
  }
  return Math.sqrt(least);
}

function measure(
  xyz: Float64Array,
  sorted: Uint32Array,
  tetra: number,
  mostTolerance: number,
  centers: Circumcenters,
): void {
  const ax = xyz[3 * sorted[0]];
  const ay = xyz[3 * sorted[0] + 1];
  const az = xyz[3 * sorted[0] + 2];
  let x = 0;
  let y = 0;
  let z = 0;
  let determinant = 0;
  let lengthSum = 0;
  let lengthProduct = 1;
  // Each edge from the first site adds its squared length times the cross product of the others.
  for (let i = 0; i < 3; i++) {
    const u = 3 * sorted[1 + i];
    const v = 3 * sorted[1 + ((i + 1) % 3)];
    const w = 3 * sorted[1 + ((i + 2) % 3)];
    const nx = (xyz[v + 1] - ay) * (xyz[w + 2] - az) - (xyz[v + 2] - az) * (xyz[w + 1] - ay);
    const ny = (xyz[v + 2] - az) * (xyz[w] - ax) - (xyz[v] - ax) * (xyz[w + 2] - az);
    const nz = (xyz[v] - ax) * (xyz[w + 1] - ay) - (xyz[v + 1] - ay) * (xyz[w] - ax);
    const squared = squaredDistance(xyz, sorted[0], sorted[1 + i]);
    x += squared * nx;
    y += squared * ny;
    z += squared * nz;
    determinant = (xyz[u] - ax) * nx + (xyz[u + 1] - ay) * ny + (xyz[u + 2] - az) * nz;
    lengthSum += Math.sqrt(squared);
    lengthProduct *= Math.sqrt(squared);
  }
  x /= 2 * determinant;
  y /= 2 * determinant;
  z /= 2 * determinant;

  const spacing = shortestEdge(xyz, sorted);
  const tolerance = Math.min(mostTolerance, SPACING_SHARE * spacing);
  const size = Math.abs(determinant);
  // Four sites near one plane have a sphere of bounded size only if they are near one circle.
  const isFlat = size <= tolerance * spacing * spacing;
  centers.tolerances[tetra] = tolerance;
  centers.firmness[tetra] = isFlat ? 0 : size / lengthProduct;
  const radius = Math.sqrt(x * x + y * y + z * z);
  if (ROUNDING * lengthProduct * (lengthSum + 2 * radius) < ERROR_SHARE * tolerance * size) {
    centers.xyz[3 * tetra] = ax + x;
    centers.xyz[3 * tetra + 1] = ay + y;
    centers.xyz[3 * tetra + 2] = az + z;
  } else {
    centers.xyz.set(exactCenter(xyz, sorted), 3 * tetra);
  }
}

export function circumcentersOf(primal: Primal, { tolerance }: Domain): Circumcenters {
  const count = primal.sites.length / 4;
  const centers = {
    xyz: new Float64Array(3 * count),
    tolerances: new Float64Array(count),
    firmness: new Float64Array(count),
  };
  const sorted = new Uint32Array(4);
  for (let tetra = 0; tetra < count; tetra++) {
    sortSites(primal, tetra, sorted);
    measure(primal.xyz, sorted, tetra, tolerance, centers);
  }
  return centers;
}
