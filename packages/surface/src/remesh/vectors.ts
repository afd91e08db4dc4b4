/** A vector that is made once and set many times, so that hot loops allocate nothing. */
export class Vector {
  x = NaN;
  y = NaN;
  z = NaN;

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  setToVertex(positions: Float64Array, vertex: number): this {
    return this.set(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
  }

  setToEdge(positions: Float64Array, from: number, to: number): this {
    return this.setToVertex(positions, to).addVertex(positions, from, -1);
  }

  /** Twice the vector area of the triangle. */
  setToNormal(positions: Float64Array, a: number, b: number, c: number): this {
    const ax = positions[3 * a];
    const ay = positions[3 * a + 1];
    const az = positions[3 * a + 2];
    const ux = positions[3 * b] - ax;
    const uy = positions[3 * b + 1] - ay;
    const uz = positions[3 * b + 2] - az;
    const vx = positions[3 * c] - ax;
    const vy = positions[3 * c + 1] - ay;
    const vz = positions[3 * c + 2] - az;
    return this.set(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }

  add({ x, y, z }: Vector, factor = 1): this {
    return this.set(this.x + factor * x, this.y + factor * y, this.z + factor * z);
  }

  addVertex(positions: Float64Array, vertex: number, factor: number): this {
    this.x += factor * positions[3 * vertex];
    this.y += factor * positions[3 * vertex + 1];
    this.z += factor * positions[3 * vertex + 2];
    return this;
  }

  scale(factor: number): this {
    return this.set(factor * this.x, factor * this.y, factor * this.z);
  }

  dot({ x, y, z }: Vector): number {
    return this.x * x + this.y * y + this.z * z;
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }

  /** NaN, which fails every comparison, if either is zero. */
  cosineTo(other: Vector): number {
    return this.dot(other) / Math.sqrt(this.dot(this) * other.dot(other));
  }

  store(positions: Float64Array, vertex: number): void {
    positions[3 * vertex] = this.x;
    positions[3 * vertex + 1] = this.y;
    positions[3 * vertex + 2] = this.z;
  }
}

export function squaredDistance(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return x * x + y * y + z * z;
}

/** The cosine of the angle at `a`. NaN if a side has no length. */
export function cosineAt(positions: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(positions, a, b);
  const ac = squaredDistance(positions, a, c);
  return (ab + ac - squaredDistance(positions, b, c)) / (2 * Math.sqrt(ab * ac));
}

/** The squared sine of a triangle's smallest angle. */
export function shapeOf(positions: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(positions, a, b);
  const bc = squaredDistance(positions, b, c);
  const ca = squaredDistance(positions, c, a);
  const shortest = Math.min(ab, bc, ca);
  if (shortest === 0) return 0;
  return ((4 * ab * bc - (ab + bc - ca) ** 2) * shortest) / (4 * ab * bc * ca);
}
