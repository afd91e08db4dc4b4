// Which faces of the constrained convex hull are the domain, and which seed labels each.
import { MeshpipeError, NONE, type Seed } from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import { sortAlongCurve } from '@meshpipe/geometry/internal';
import type { Triangulation } from '../triangulation/triangulation.js';
import { locate, sideOfEdge } from './locate.js';
import { OUTSIDE, findRegions, type Regions } from './regions.js';

export interface Domain {
  /** 1 for each face in it. */
  readonly isInside: Uint8Array;
  /** For each face, the last region seed in its region, or NONE. */
  readonly seedOf: Int32Array;
  /** It is the convex hull because the lines enclose nothing. */
  readonly isUnenclosed: boolean;
}

export interface DomainInput {
  readonly seeds: readonly Seed[];
  /** From `coveringPolygons`. Absent when the outline has only lines. */
  readonly polygonOf?: Int32Array;
  readonly convexHull: boolean;
}

/** Seeds are visited along a curve, so that each walk is short. Those outside are ignored. */
function sowSeeds(mesh: Triangulation, { regionOf, isOpen }: Regions, seeds: readonly Seed[]) {
  const isHole = new Uint8Array(isOpen.length);
  const seedOf = new Int32Array(isOpen.length).fill(NONE);
  const xy = Float64Array.from(seeds.flatMap(({ position }) => position.slice(0, 2)));
  let face = 0;
  for (const seed of sortAlongCurve(xy, 2).sources) {
    const [x, y] = seeds[seed].position;
    const h = locate(mesh, face, x, y);
    face = faceOf(h);
    if (sideOfEdge(mesh, h, x, y) < 0) continue;
    if (seeds[seed].kind === 'hole') isHole[regionOf[face]] = 1;
    else seedOf[regionOf[face]] = Math.max(seedOf[regionOf[face]], seed);
  }
  return { isHole, seedOf };
}

export function findDomain(mesh: Triangulation, input: DomainInput): Domain {
  const { seeds, polygonOf, convexHull } = input;
  const regions = findRegions(mesh);
  const { regionOf, isOpen } = regions;
  const { isHole, seedOf } = sowSeeds(mesh, regions, seeds);
  const isUnenclosed =
    !polygonOf && !convexHull && isOpen.every((open, region) => open || isHole[region]);
  function isEnclosed(face: number): boolean {
    if (!polygonOf) return convexHull || isUnenclosed || !isOpen[regionOf[face]];
    return polygonOf[face] >= 0 || (convexHull && polygonOf[face] === OUTSIDE);
  }
  const isInside = new Uint8Array(regionOf.length).map((_, face) =>
    Number(!isHole[regionOf[face]] && isEnclosed(face)),
  );
  if (!isInside.includes(1)) {
    const cause = isHole.includes(1)
      ? 'the holes cover the whole outline; move the hole point that lies outside its hole'
      : 'the polygons have no area: each is flat, or its inner ring fills it';
    throw new MeshpipeError('input', cause);
  }
  return { isInside, seedOf: regionOf.map((region) => seedOf[region]), isUnenclosed };
}
