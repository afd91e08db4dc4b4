// Finds the smallest bounded shell around each unbounded one, by one ray from each of those.
import { NONE, type Bounds, type Mesh, type Positions } from '@meshpipe/core/internal';
import { BoxSearch, buildBvh } from '@meshpipe/geometry/internal';
import { crossingOfRay } from '../../orient/rays.js';
import { trianglesOf } from '../surface.js';
import { BYTES, type Account } from './costs.js';
import { faceOfSide, isBack, type Face } from './faces.js';
import { isBounded, type Shell, type Shells } from './shells.js';

/** A triangulated piece. Each triangle has twice its face and a parity, or NONE if dropped. */
export interface FacedPiece {
  readonly mesh: Mesh;
  readonly faceOfTriangle: Int32Array;
}

/** A ray starts this share of its triangle's size inside its body, clear of any that touches it. */
const INSET = 2 ** -16;

/** As a box. */
function originOf(faces: readonly Face[], { sides }: Shell): number[] {
  const sizeOf = (side: number): number => Math.hypot(...faces[faceOfSide(side)].normal);
  const side = sides.reduce((best, other) => (sizeOf(other) > sizeOf(best) ? other : best));
  const { center, normal } = faces[faceOfSide(side)];
  const step = (isBack(side) ? INSET : -INSET) / (Math.sqrt(sizeOf(side)) || 1);
  const origin = center.map((x, axis) => x + step * normal[axis]);
  return [...origin, ...origin];
}

function encloses(outer: Bounds, inner: Bounds): boolean {
  return outer.min.every((least, k) => least <= inner.min[k] && inner.max[k] <= outer.max[k]);
}

/** The box from a triangle down to `floor`, in which the rays start that may cross it. */
function castShadow(
  p: Positions,
  corners: Uint32Array,
  at: number,
  floor: number,
  box: Float64Array,
) {
  const [a, b, c] = [3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]];
  for (let k = 0; k < 3; k++) {
    box[k] = Math.min(p[a + k], p[b + k], p[c + k]);
    box[k + 3] = Math.max(p[a + k], p[b + k], p[c + k]);
  }
  box[2] = floor;
}

/** For each component, what its bounded shells enclose. */
export function volumesOfComponents(shells: readonly Shell[]): Float64Array {
  const volumes = new Float64Array(shells.length);
  for (const shell of shells.filter(isBounded)) volumes[shell.component] += shell.volume;
  return volumes;
}

export class Containment {
  private readonly glued: Shells;
  /** The shell from which each ray starts. */
  private readonly casters: number[];
  private readonly origins: Float64Array;
  private readonly search: BoxSearch;
  /** The winding number of a shell about a ray's origin, for each pair that needs testing. */
  private readonly windings = new Map<number, number>();
  private readonly mayHold: Uint8Array;
  private readonly box = new Float64Array(6);

  constructor(faces: readonly Face[], glued: Shells, knowsMaterials: boolean, account: Account) {
    const { shells } = glued;
    this.glued = glued;
    this.casters = [...shells.keys()].filter((shell) => !isBounded(shells[shell]));
    this.origins = Float64Array.from(this.casters.flatMap((one) => originOf(faces, shells[one])));
    this.search = new BoxSearch(buildBvh(this.origins), this.origins);
    this.mayHold = new Uint8Array(shells.length);
    const volumes = volumesOfComponents(shells);
    shells.forEach(({ bounds, volume, material }, holder) => {
      if (volume <= 0) return;
      this.box.set([...bounds.min, ...bounds.max]);
      const near = this.search.find(this.box, 0).view();
      // To hold a component takes more than its volume, so containment cannot go in a circle.
      const rays = near.filter((ray) => {
        const held = shells[this.casters[ray]];
        const fits = volume > volumes[held.component] && encloses(bounds, held.bounds);
        return fits && (!knowsMaterials || held.material === material);
      });
      account(rays.length * BYTES.pair);
      for (const ray of rays) this.windings.set(ray * shells.length + holder, 0);
      if (rays.length > 0) this.mayHold[holder] = 1;
    });
  }

  /** Whether `cross` must be called, with every piece. */
  get needsRays(): boolean {
    return this.windings.size > 0;
  }

  cross({ mesh, faceOfTriangle }: FacedPiece): void {
    const { shellOfSide } = this.glued;
    const { indices } = trianglesOf(mesh);
    for (let triangle = 0; triangle < faceOfTriangle.length; triangle++) {
      const front = faceOfTriangle[triangle];
      if (front === NONE || shellOfSide[front] === shellOfSide[front ^ 1]) continue;
      this.crossShell(mesh.positions, indices, 3 * triangle, shellOfSide[front], -1);
      this.crossShell(mesh.positions, indices, 3 * triangle, shellOfSide[front ^ 1], 1);
    }
  }

  /** For each unbounded shell the smallest bounded one around it. NONE for all others. */
  holders(): Int32Array {
    const { shells } = this.glued;
    const holders = new Int32Array(shells.length).fill(NONE);
    for (const [pair, winding] of this.windings) {
      if (winding <= 0) continue;
      const held = this.casters[Math.floor(pair / shells.length)];
      const holder = pair % shells.length;
      const isSmaller =
        holders[held] === NONE || shells[holder].volume < shells[holders[held]].volume;
      if (isSmaller) holders[held] = holder;
    }
    return holders;
  }

  /** @param sign 1 if the triangle looks out of the shell's space. */
  private crossShell(p: Positions, corners: Uint32Array, at: number, shell: number, sign: number) {
    if (!this.mayHold[shell]) return;
    const { origins: o, box, windings } = this;
    const { shells } = this.glued;
    castShadow(p, corners, at, shells[shell].bounds.min[2], box);
    const { values: rays, length } = this.search.find(box, 0);
    for (let i = 0; i < length; i++) {
      const ray = rays[i];
      const pair = ray * shells.length + shell;
      const winding = windings.get(pair);
      if (winding === undefined) continue;
      // prettier-ignore
      const crossing = crossingOfRay(
        p, corners[at], corners[at + 1], corners[at + 2],
        o[6 * ray], o[6 * ray + 1], o[6 * ray + 2],
      );
      windings.set(pair, winding + sign * crossing);
    }
  }
}
