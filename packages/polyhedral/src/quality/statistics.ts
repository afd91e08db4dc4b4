// The sizes and shapes of tetrahedra, added up over the chunks of a mesh.
import { findBlock, type Mesh } from '@meshpipe/core';
import { asFloat64 } from '../delaunay/tetrahedra-of-points.js';
import { firstCorner, secondCorner, thirdCorner } from '../delaunay/tetrahedra.js';
import { isPoor, type Goal } from './goal.js';
import type { TetrahedralizeOptions } from './options.js';
import { Shape } from './shape.js';

/** Angles are in degrees. */
export interface TetrahedronStatistics {
  readonly volume: number;
  readonly minVolume: number;
  readonly maxVolume: number;
  /** The circumradius over the shortest edge: 0.61 for a regular tetrahedron. */
  readonly maxRadiusEdge: number;
  readonly minDihedralAngle: number;
  readonly meanMinDihedralAngle: number;
  readonly maxDihedralAngle: number;
}

export class Inspector {
  tetrahedra = 0;
  /** Those that miss the goal. */
  poor = 0;
  private readonly goal: Omit<Goal, 'box'>;
  private readonly measuresAngles: boolean;
  private readonly shape = new Shape();
  /** The unit normal of each face of one tetrahedron. */
  private readonly normals = new Float64Array(12);
  private volume = 0;
  private minVolume = Infinity;
  private maxVolume = 0;
  private maxRadiusEdge = 0;
  private minAngle = Math.PI;
  private minAngleSum = 0;
  private leastCosine = 1;

  constructor(options: TetrahedralizeOptions & { readonly stats?: boolean }) {
    const { radiusEdge = Infinity, maxVolume = Infinity, stats = false } = options;
    this.goal = { radiusEdge, maxVolume };
    this.measuresAngles = stats;
  }

  inspect(mesh: Mesh): void {
    const { shape } = this;
    const xyz = asFloat64(mesh.positions);
    const corners = findBlock(mesh, 'tetra')?.indices ?? new Uint32Array(0);
    for (let at = 0; at < corners.length; at += 4) {
      shape.measure(xyz, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
      this.tetrahedra++;
      if (isPoor(this.goal, shape)) this.poor++;
      // The volume is positive, but that of a sliver may round to 0 or below.
      const volume = Math.max(0, shape.volume);
      this.volume += volume;
      this.minVolume = Math.min(this.minVolume, volume);
      this.maxVolume = Math.max(this.maxVolume, volume);
      const ratio = shape.radius / shape.shortestEdge;
      if (ratio > this.maxRadiusEdge && ratio < Infinity) this.maxRadiusEdge = ratio;
      if (this.measuresAngles) this.addAngles(xyz, corners, at);
    }
  }

  /** Undefined without `stats`, or without a tetrahedron. */
  statistics(): TetrahedronStatistics | undefined {
    if (!this.measuresAngles || this.tetrahedra === 0) return undefined;
    const { volume, minVolume, maxVolume, maxRadiusEdge } = this;
    const degrees = (radians: number): number => (180 * radians) / Math.PI;
    return {
      volume,
      minVolume,
      maxVolume,
      maxRadiusEdge,
      minDihedralAngle: degrees(this.minAngle),
      meanMinDihedralAngle: degrees(this.minAngleSum / this.tetrahedra),
      maxDihedralAngle: degrees(Math.acos(Math.max(-1, this.leastCosine))),
    };
  }

  private addAngles(xyz: Float64Array, corners: Uint32Array, first: number): void {
    const { normals } = this;
    for (let face = first; face < first + 4; face++) this.setNormal(xyz, corners, face);
    let greatestCosine = -1;
    for (let i = 3; i < 12; i += 3) {
      for (let j = 0; j < i; j += 3) {
        const cosine = -(
          normals[i] * normals[j] +
          normals[i + 1] * normals[j + 1] +
          normals[i + 2] * normals[j + 2]
        );
        if (cosine > greatestCosine) greatestCosine = cosine;
        if (cosine < this.leastCosine) this.leastCosine = cosine;
      }
    }
    const minAngle = Math.acos(Math.min(1, greatestCosine));
    this.minAngle = Math.min(this.minAngle, minAngle);
    this.minAngleSum += minAngle;
  }

  // prettier-ignore
  private setNormal(xyz: Float64Array, corners: Uint32Array, face: number): void {
    const a = 3 * corners[firstCorner(face)];
    const b = 3 * corners[secondCorner(face)];
    const c = 3 * corners[thirdCorner(face)];
    const bx = xyz[b] - xyz[a], by = xyz[b + 1] - xyz[a + 1], bz = xyz[b + 2] - xyz[a + 2];
    const cx = xyz[c] - xyz[a], cy = xyz[c + 1] - xyz[a + 1], cz = xyz[c + 2] - xyz[a + 2];
    const x = by * cz - bz * cy, y = bz * cx - bx * cz, z = bx * cy - by * cx;
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    const at = 3 * (face & 3);
    this.normals[at] = scale * x;
    this.normals[at + 1] = scale * y;
    this.normals[at + 2] = scale * z;
  }
}
