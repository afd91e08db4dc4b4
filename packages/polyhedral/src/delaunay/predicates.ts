// The exact tests of Delaunay tetrahedra. `xyz` has the three coordinates of each point. They take
// indices because V8 boxes every fraction that it passes to a function it does not inline.
import { insphere, orient2d, orient3d } from '@meshpipe/geometry';

/** Above Shewchuk's bounds on the rounding error of either determinant, relative to its terms. */
const ROUNDING = 2 ** -49;

export function coincide(xyz: Float64Array, a: number, b: number): boolean {
  return (
    xyz[3 * a] === xyz[3 * b] &&
    xyz[3 * a + 1] === xyz[3 * b + 1] &&
    xyz[3 * a + 2] === xyz[3 * b + 2]
  );
}

/** Whether a comes before b in the order of x, then y, then z. */
function precedes(xyz: Float64Array, a: number, b: number): boolean {
  if (xyz[3 * a] !== xyz[3 * b]) return xyz[3 * a] < xyz[3 * b];
  if (xyz[3 * a + 1] !== xyz[3 * b + 1]) return xyz[3 * a + 1] < xyz[3 * b + 1];
  return xyz[3 * a + 2] < xyz[3 * b + 2];
}

export function areCollinear(xyz: Float64Array, a: number, b: number, c: number): boolean {
  for (let u = 0; u < 3; u++) {
    const v = (u + 1) % 3;
    // prettier-ignore
    const area = orient2d(
      xyz[3 * a + u], xyz[3 * a + v],
      xyz[3 * b + u], xyz[3 * b + v],
      xyz[3 * c + u], xyz[3 * c + v],
    );
    if (area !== 0) return false;
  }
  return true;
}

function exactOrientation(xyz: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const below = orient3d(
    xyz[3 * a], xyz[3 * a + 1], xyz[3 * a + 2],
    xyz[3 * b], xyz[3 * b + 1], xyz[3 * b + 2],
    xyz[3 * c], xyz[3 * c + 1], xyz[3 * c + 2],
    xyz[3 * d], xyz[3 * d + 1], xyz[3 * d + 2],
  );
  return below < 0 ? 1 : below > 0 ? -1 : 0;
}

/** The sign of the volume, as in VTK: 1 when a, b, c run counter-clockwise seen from d. */
export function orientation(xyz: Float64Array, a: number, b: number, c: number, d: number): number {
  const ax = xyz[3 * a];
  const ay = xyz[3 * a + 1];
  const az = xyz[3 * a + 2];
  const bx = xyz[3 * b] - ax;
  const by = xyz[3 * b + 1] - ay;
  const bz = xyz[3 * b + 2] - az;
  const cx = xyz[3 * c] - ax;
  const cy = xyz[3 * c + 1] - ay;
  const cz = xyz[3 * c + 2] - az;
  const dx = xyz[3 * d] - ax;
  const dy = xyz[3 * d + 1] - ay;
  const dz = xyz[3 * d + 2] - az;
  const volume = dx * (by * cz - bz * cy) + dy * (bz * cx - bx * cz) + dz * (bx * cy - by * cx);
  const terms =
    Math.abs(dx) * (Math.abs(by * cz) + Math.abs(bz * cy)) +
    Math.abs(dy) * (Math.abs(bz * cx) + Math.abs(bx * cz)) +
    Math.abs(dz) * (Math.abs(bx * cy) + Math.abs(by * cx));
  if (Math.abs(volume) > ROUNDING * terms) return volume > 0 ? 1 : -1;
  return terms === 0 ? 0 : exactOrientation(xyz, a, b, c, d);
}

/**
 * Breaks a tie among five points on one sphere by lifting each on the paraboloid, by an
 * infinitesimal that grows with its rank in `precedes`. Lifting e puts it outside. Lifting a corner
 * puts e inside if e is on that corner's side of the opposite face, and says nothing if e is in
 * that face's plane. No point moves in space, so no tetrahedron is flat.
 */
// prettier-ignore
function breakTie(xyz: Float64Array, a: number, b: number, c: number, d: number, e: number): boolean {
  let decider = e;
  let side = -1;
  for (let corner = 0; corner < 4; corner++) {
    const v = corner === 0 ? a : corner === 1 ? b : corner === 2 ? c : d;
    if (!precedes(xyz, decider, v)) continue;
    const sideOfFace = orientation(xyz, v === a ? e : a, v === b ? e : b, v === c ? e : c, v === d ? e : d);
    if (sideOfFace === 0) continue;
    decider = v;
    side = sideOfFace;
  }
  return side > 0;
}

/** Whether five points are corners of one box along the axes, and so on one sphere. */
function areOnBox(xyz: Float64Array, a: number, b: number, c: number, d: number, e: number) {
  for (let axis = 0; axis < 3; axis++) {
    const p = xyz[3 * a + axis];
    const q = xyz[3 * b + axis];
    const r = xyz[3 * c + axis];
    const s = xyz[3 * d + axis];
    const t = xyz[3 * e + axis];
    const other = q !== p ? q : r !== p ? r : s !== p ? s : t;
    if ((r !== p && r !== other) || (s !== p && s !== other) || (t !== p && t !== other))
      return false;
  }
  return true;
}

// prettier-ignore
function isExactlyInSphere(
  xyz: Float64Array, a: number, b: number, c: number, d: number, e: number,
): boolean {
  // Most ties are the cells of a grid, and long arithmetic is not needed to see those.
  if (areOnBox(xyz, a, b, c, d, e)) return breakTie(xyz, a, b, c, d, e);
  const side = insphere(
    xyz[3 * b], xyz[3 * b + 1], xyz[3 * b + 2],
    xyz[3 * a], xyz[3 * a + 1], xyz[3 * a + 2],
    xyz[3 * c], xyz[3 * c + 1], xyz[3 * c + 2],
    xyz[3 * d], xyz[3 * d + 1], xyz[3 * d + 2],
    xyz[3 * e], xyz[3 * e + 1], xyz[3 * e + 2],
  );
  return side === 0 ? breakTie(xyz, a, b, c, d, e) : side > 0;
}

/**
 * Whether e is inside the sphere through a, b, c, d, whose `orientation` is 1. A tie is broken by
 * coordinates alone, so any set of points has one Delaunay mesh, whatever their order.
 */
// prettier-ignore
export function isInSphere(
  xyz: Float64Array, a: number, b: number, c: number, d: number, e: number,
): boolean {
  const ex = xyz[3 * e], ey = xyz[3 * e + 1], ez = xyz[3 * e + 2];
  const ax = xyz[3 * a] - ex, ay = xyz[3 * a + 1] - ey, az = xyz[3 * a + 2] - ez;
  const bx = xyz[3 * b] - ex, by = xyz[3 * b + 1] - ey, bz = xyz[3 * b + 2] - ez;
  const cx = xyz[3 * c] - ex, cy = xyz[3 * c + 1] - ey, cz = xyz[3 * c + 2] - ez;
  const dx = xyz[3 * d] - ex, dy = xyz[3 * d + 1] - ey, dz = xyz[3 * d + 2] - ez;
  const ab = ax * by - bx * ay;
  const bc = bx * cy - cx * by;
  const cd = cx * dy - dx * cy;
  const da = dx * ay - ax * dy;
  const ac = ax * cy - cx * ay;
  const bd = bx * dy - dx * by;
  const aLift = ax * ax + ay * ay + az * az;
  const bLift = bx * bx + by * by + bz * bz;
  const cLift = cx * cx + cy * cy + cz * cz;
  const dLift = dx * dx + dy * dy + dz * dz;
  const side =
    (cLift * (dz * ab + az * bd + bz * da) - dLift * (az * bc - bz * ac + cz * ab)) +
    (aLift * (bz * cd - cz * bd + dz * bc) - bLift * (cz * da + dz * ac + az * cd));
  // The terms sum to less than 1.2 |a| |b| |c| |d| (|a| + |b| + |c| + |d|), which is less than
  // 0.6 times this product.
  const terms = (aLift + bLift) * (cLift + dLift) * Math.sqrt(aLift + bLift + cLift + dLift);
  return Math.abs(side) > ROUNDING * terms ? side > 0 : isExactlyInSphere(xyz, a, b, c, d, e);
}
