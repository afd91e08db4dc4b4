import { NONE } from '@meshpipe/core/internal';
import { findStrays, type Strays } from './strays.js';
import type { TetraTable } from './table.js';
import { NO_WEDGE, endCorner, startCorner, wedgeBetween, type Wedge } from './wedge.js';

function firstCorners(vertices: Uint32Array, vertexCount: number): Int32Array {
  const corners = new Int32Array(vertexCount).fill(NONE);
  for (let corner = vertices.length - 1; corner >= 0; corner--) corners[vertices[corner]] = corner;
  return corners;
}

/** The vertex and opposite tables: 8 references a tetrahedron. Neither array is copied. */
export class TetraVot implements TetraTable {
  readonly tetraCount: number;
  /** One more reference a vertex, from the first call of `cornerOf`. */
  private corners: Int32Array | undefined = undefined;
  private strays: Strays | undefined = undefined;

  constructor(
    readonly vertices: Uint32Array,
    readonly opposites: Int32Array,
    readonly vertexCount: number,
  ) {
    this.tetraCount = vertices.length >> 2;
  }

  get byteLength(): number {
    const onDemand = (this.corners?.byteLength ?? 0) + (this.strays?.byteLength ?? 0);
    return this.vertices.byteLength + this.opposites.byteLength + onDemand;
  }

  vertex(corner: number): number {
    return this.vertices[corner];
  }

  opposite(corner: number): number {
    return this.opposites[corner];
  }

  oppositeWedge(wedge: Wedge): Wedge {
    if (wedge === NO_WEDGE) return NO_WEDGE;
    const end = endCorner(wedge);
    const tip = this.opposites[end];
    if (tip === end) return NO_WEDGE;
    const { vertices } = this;
    const vertex = vertices[startCorner(wedge)];
    const flip = 1 + +(vertices[tip ^ 2] === vertex) + 2 * +(vertices[tip ^ 3] === vertex);
    return wedgeBetween(tip ^ flip, tip);
  }

  cornerOf(vertex: number): number {
    this.corners ??= firstCorners(this.vertices, this.vertexCount);
    return this.corners[vertex];
  }

  strayCornersOf(vertex: number): Uint32Array {
    this.strays ??= findStrays(this);
    return this.strays.cornersOf(vertex);
  }
}
