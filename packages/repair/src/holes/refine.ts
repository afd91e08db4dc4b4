// Gives a patch the density of its surroundings: triangles that are large for the spacing at their
// corners are split at their centres, and edges are flipped to be Delaunay (Liepa).
import { NONE, range } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  canFlip,
  firstHalfedge,
  flipEdge,
  next,
  previous,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { triangleArea } from '@meshpipe/geometry/internal';
import type { Patch } from './patch.js';
import { angleAt, squaredDistance } from './vectors.js';

/** Four points on a circle are not flipped to and fro. */
const ANGLE_MARGIN = 1e-9;
/** Flips in space need not end, so each edge that is queued pays for at most this many. */
const FLIPS_PER_EDGE = 64;
/** The area of an equilateral triangle of side 1. */
const UNIT_AREA = Math.sqrt(3) / 4;

/** The most faces of a patch: it may grow with the rim, but not with the square of it. */
function faceAllowance(rimLength: number): number {
  return Math.min(64 * rimLength, 2 ** 15 + 6 * rimLength);
}

function shouldFlip(patch: Patch, h: Halfedge): boolean {
  const { mesh, points } = patch;
  if (mesh.twin(h) === NO_HALFEDGE) return false;
  const [a, b, c, d] = [mesh.origin(h), mesh.target(h), mesh.apex(h), mesh.apex(mesh.twin(h))];
  const facing = angleAt(points, c, a, b) + angleAt(points, d, a, b);
  if (facing <= Math.PI + ANGLE_MARGIN || !canFlip(mesh, h) || patch.isTaken(c, d)) return false;
  return patch.cosineBetween(d, c, a, b) >= Math.min(0, patch.cosineAt(h) || 0);
}

function relax(patch: Patch, queue: Halfedge[]): void {
  const { mesh } = patch;
  let flipsLeft = FLIPS_PER_EDGE * queue.length;
  for (let h = queue.pop(); h !== undefined && flipsLeft > 0; h = queue.pop()) {
    if (!shouldFlip(patch, h)) continue;
    const twin = mesh.twin(h);
    flipEdge(mesh, h);
    flipsLeft--;
    queue.push(h, previous(h), twin, previous(twin));
  }
}

/** How fast the spacing must grow with the distance from the rim to keep within the allowance. */
function findGrowth({ mesh, points, rim }: Patch, spacings: readonly number[]): number {
  let area = 0;
  for (let h = firstHalfedge(0); h < 3 * mesh.faceSlots; h = (h + 3) as Halfedge) {
    area += triangleArea(points, mesh.origin(h), mesh.target(h), mesh.apex(h));
  }
  const spacing = spacings.reduce((sum, one) => sum + one) / spacings.length;
  const allowance = faceAllowance(rim.length);
  // A band along the rim that is graded at rate g has about n / (g * UNIT_AREA) faces.
  return area < UNIT_AREA * spacing ** 2 * allowance ? 0 : rim.length / (UNIT_AREA * allowance);
}

class Refiner {
  private readonly patch: Patch;
  /** The length that edges should have at each vertex. */
  private readonly spacings: number[];
  private readonly growth: number;

  constructor(patch: Patch) {
    const { rim, parents } = patch;
    const spacings = Array.from(range(0, rim.length), (i) => rim.spacingAt(i));
    for (let at = 0; at < parents.length; at += 3) spacings.push(spacings[parents.values[at]]);
    this.patch = patch;
    this.spacings = spacings;
    this.growth = findGrowth(patch, spacings);
  }

  /** Tries each face once. Returns whether any was split. */
  splitLargeFaces(): boolean {
    const { patch } = this;
    const { mesh } = patch;
    const faceCount = mesh.faceSlots;
    const allowance = faceAllowance(patch.rim.length);
    for (let face = 0; face < faceCount && mesh.faceSlots < allowance; face++) {
      const h = firstHalfedge(face);
      const spacing = this.spacingAtCentre(h);
      if (spacing === NONE) continue;
      const added = mesh.faceSlots;
      this.spacings[patch.splitFace(h)] = spacing;
      relax(patch, [h, firstHalfedge(added), firstHalfedge(added + 1)]);
    }
    return mesh.faceSlots > faceCount;
  }

  /** NONE if the centre of the face would be too near to a corner. */
  private spacingAtCentre(first: Halfedge): number {
    const { spacings, growth } = this;
    let [mean, graded, nearest] = [0, Infinity, Infinity];
    for (let h = first; h < first + 3; h++) {
      const spacing = spacings[this.patch.mesh.origin(h)];
      const reach = this.distanceToCentre(h);
      if (Math.SQRT2 * reach <= spacing) return NONE;
      mean += spacing / 3;
      graded = Math.min(graded, spacing + growth * reach);
      nearest = Math.min(nearest, reach);
    }
    const spacing = growth > 0 ? graded : mean;
    return Math.SQRT2 * nearest > spacing ? spacing : NONE;
  }

  /** Two thirds of the median. */
  private distanceToCentre(h: Halfedge): number {
    const { mesh, points } = this.patch;
    const [a, b, c] = [mesh.origin(h), mesh.origin(next(h)), mesh.apex(h)];
    const sides = squaredDistance(points, a, b) + squaredDistance(points, a, c);
    return Math.sqrt(Math.max(0, 2 * sides - squaredDistance(points, b, c))) / 3;
  }
}

export function refinePatch(patch: Patch): void {
  const refiner = new Refiner(patch);
  relax(patch, Array.from(range(0, 3 * patch.mesh.faceSlots)) as Halfedge[]);
  while (refiner.splitLargeFaces());
}
