// One strict order on the edges of the plane: by squared length, then by their ends' coordinates.
// It depends on neither an edge's direction nor its vertices' numbers, so both triangles of an edge
// agree, in any chunk, and a path that always takes the longest edge cannot cycle.

/** As rounded here: the order is strict because every caller rounds alike. */
export function squaredLength(ax: number, ay: number, bx: number, by: number): number {
  return (bx - ax) * (bx - ax) + (by - ay) * (by - ay);
}

function comparePoints(ax: number, ay: number, bx: number, by: number): number {
  return ax - bx || ay - by;
}

/** Positive when edge ab comes after edge cd, and 0 only when they have the same ends. */
// prettier-ignore
export function compareEdges(
  ax: number, ay: number, bx: number, by: number,
  cx: number, cy: number, dx: number, dy: number,
): number {
  const byLength = squaredLength(ax, ay, bx, by) - squaredLength(cx, cy, dx, dy);
  if (byLength !== 0) return byLength;
  if (comparePoints(ax, ay, bx, by) > 0) return compareEdges(bx, by, ax, ay, cx, cy, dx, dy);
  if (comparePoints(cx, cy, dx, dy) > 0) return compareEdges(ax, ay, bx, by, dx, dy, cx, cy);
  return comparePoints(ax, ay, cx, cy) || comparePoints(bx, by, dx, dy);
}

// prettier-ignore
function lastOfTiedSides(
  ax: number, ay: number,
  bx: number, by: number,
  cx: number, cy: number,
): number {
  if (compareEdges(ax, ay, bx, by, bx, by, cx, cy) > 0) {
    return compareEdges(ax, ay, bx, by, cx, cy, ax, ay) > 0 ? 0 : 2;
  }
  return compareEdges(bx, by, cx, cy, cx, cy, ax, ay) > 0 ? 1 : 2;
}

/** The side of triangle abc that comes last in the order: 0 for ab, 1 for bc and 2 for ca. */
// prettier-ignore
export function longestSide(
  ax: number, ay: number,
  bx: number, by: number,
  cx: number, cy: number,
): number {
  const ab = squaredLength(ax, ay, bx, by);
  const bc = squaredLength(bx, by, cx, cy);
  const ca = squaredLength(cx, cy, ax, ay);
  if (ab === bc || bc === ca || ca === ab) return lastOfTiedSides(ax, ay, bx, by, cx, cy);
  // A branch on the lengths would be mispredicted half of the time.
  return (+(bc > ab) & +(bc > ca)) + 2 * (+(ca > ab) & +(ca > bc));
}
