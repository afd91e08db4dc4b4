// The box as a domain. It is convex, so its corners are all it takes to make it the hull.
import {
  concatVertices,
  countVertices,
  createMesh,
  range,
  selectVertices,
  type Mesh,
  type Vertices,
} from '@meshpipe/core/internal';

const CORNERS = 8;

/** A bit for each side of the box that a vertex lies on. */
export function sidesOf(box: Float64Array, xyz: Float64Array, vertex: number): number {
  let sides = 0;
  for (let side = 0; side < 6; side++)
    if (xyz[3 * vertex + (side % 3)] === box[side]) sides |= 1 << side;
  return sides;
}

function cornerOf(box: Float64Array, corner: number): number[] {
  return [0, 1, 2].map((axis) => box[axis + 3 * ((corner >> axis) & 1)]);
}

/** Of equally near points, the least in x, y and z. */
function nearestPoint({ positions }: Vertices, [x, y, z]: number[]): number {
  let nearest = 0;
  let least = Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    const distance =
      (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2;
    const order =
      distance - least ||
      positions[at] - positions[nearest] ||
      positions[at + 1] - positions[nearest + 1] ||
      positions[at + 2] - positions[nearest + 2];
    if (order >= 0) continue;
    nearest = at;
    least = distance;
  }
  return nearest / 3;
}

/** The corners of a box, each with the attributes of the nearest point that it has seen. */
export class BoxCorners {
  private readonly corners: number[][];
  /** One for each corner, once there are any. */
  private nearest: Vertices = createMesh();

  constructor(box: Float64Array) {
    this.corners = Array.from({ length: CORNERS }, (_, corner) => cornerOf(box, corner));
  }

  see(points: Vertices): void {
    const all = concatVertices([this.nearest, points]);
    if (countVertices(all) === 0) return;
    this.nearest = selectVertices(
      all,
      Uint32Array.from(this.corners, (corner) => nearestPoint(all, corner)),
    );
  }

  all(): Vertices {
    const { nearest, corners } = this;
    if (countVertices(nearest) === 0) return createMesh(corners.flat());
    const positions = nearest.positions.slice();
    positions.set(corners.flat());
    return { positions, vertexAttributes: nearest.vertexAttributes };
  }

  /** Those that are not among the points. */
  missing(): Mesh {
    const { positions } = this.nearest;
    const chosen = range(0, CORNERS).filter((corner) =>
      this.corners[corner].some((value, axis) => value !== positions[3 * corner + axis]),
    );
    return { ...selectVertices(this.all(), chosen), cells: [] };
  }
}
