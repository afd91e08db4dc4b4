type Vector = readonly bigint[];

/** The quotient keeps this many bits below the last bit of any coordinate. */
const GUARD_BITS = 32;

const dot = (a: Vector, b: Vector): bigint => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/**
 * The circumcentre of a sliver, in integers and so correct but for the last rounding. It is slow
 * and allocates, and few tetrahedra need it.
 * @param sites Four points of `xyz` that are not coplanar.
 */
export function exactCenter(xyz: Float64Array, sites: Uint32Array): number[] {
  const points = Array.from(sites, (site) => [0, 1, 2].map((axis) => xyz[3 * site + axis]));
  let least = Infinity;
  for (const point of points)
    for (const x of point) if (x !== 0) least = Math.min(least, Math.abs(x));
  const scale = 2 ** (53 - Math.floor(Math.log2(least)));
  const [origin, ...others] = points.map((point) => point.map((x) => BigInt(x * scale)));
  const [u, v, w] = others.map((point) => point.map((x, axis) => x - origin[axis]));
  const [vw, wu, uv] = [cross(v, w), cross(w, u), cross(u, v)];
  const [uu, vv, ww] = [dot(u, u), dot(v, v), dot(w, w)];
  const divisor = 2n * dot(u, vw);
  return origin.map((start, axis) => {
    const dividend = start * divisor + uu * vw[axis] + vv * wu[axis] + ww * uv[axis];
    return Number((dividend << BigInt(GUARD_BITS)) / divisor) / 2 ** GUARD_BITS / scale;
  });
}
