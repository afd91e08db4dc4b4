// The solidity of cells (Murali and Funkhouser: Consistent solid and boundary representations from
// arbitrary polygonal data). Neighbours agree across the clear part of their portal and differ
// across the opaque part: area(i) s(i) = sum of (clear(i, j) - opaque(i, j)) s(j).
import type { Point } from '@meshpipe/core';
import { MatrixBuilder, conjugateGradients } from '@meshpipe/solvers/internal';
import type { Steps } from '../storage.js';
import { areaOf, sheetOf, split, type Plane, type Polygon } from './polygons.js';
import { partsUnder, type Fork, type Partition } from './tree.js';

/** Only signs are used. The system is diagonally dominant, and needs far fewer iterations. */
const LIMITS = { tolerance: 1e-7, mostIterations: 10_000 };
const FORKS_PER_STEP = 256;

/** The sides of the box from the origin to `size`, which face inwards. */
function planesOfBox([x, y, z]: Point): Plane[] {
  // prettier-ignore
  return [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [-1, 0, 0, x], [0, -1, 0, y], [0, 0, -1, z]];
}

/** A polygon that holds all of a plane that is in the box. */
function sheetAcross(plane: Plane, size: Point): Polygon {
  return sheetOf(plane, [size[0] / 2, size[1] / 2, size[2] / 2], Math.max(...size) / 2);
}

/** The part of a fork's plane that is in its region and in the box. */
function sectionOf(fork: Fork, size: Point, box: readonly Plane[]): Polygon | undefined {
  let polygon: Polygon | undefined = sheetAcross(fork.plane, size);
  for (let at = fork; at.parent && polygon; at = at.parent) {
    polygon = split(polygon, at.parent.plane)[at.side];
  }
  for (const plane of box) polygon &&= split(polygon, plane)[0];
  return polygon;
}

/** For each pair of cells on the two sides of a fork, how much of the polygons is between them. */
function areasBetween(tree: Partition, { children }: Fork, polygons: readonly Polygon[]) {
  const areas = new Map<number, number>();
  for (const polygon of polygons) {
    for (const front of partsUnder(tree, children[0], polygon)) {
      for (const back of partsUnder(tree, children[1], front.polygon)) {
        const pair = front.cell * tree.cellCount + back.cell;
        areas.set(pair, (areas.get(pair) ?? 0) + areaOf(back.polygon));
      }
    }
  }
  return areas;
}

/** From -1 for empty to 1 for solid. Cells that reach the sides of the box are empty. */
export function* solveSolidity(tree: Partition, size: Point): Steps<Float64Array> {
  const { forks, cellCount } = tree;
  const box = planesOfBox(size);
  const isUnbounded = new Uint8Array(cellCount);
  for (const plane of box) {
    let side: Polygon | undefined = sheetAcross(plane, size);
    for (const other of box) if (other !== plane) side &&= split(side, other)[0];
    for (const { cell } of side ? partsUnder(tree, 0, side) : []) isUnbounded[cell] = 1;
  }
  const builder = new MatrixBuilder();
  const areas = new Float64Array(cellCount);
  const rightSide = new Float64Array(cellCount);
  function couple(cell: number, other: number, area: number, weight: number): void {
    if (isUnbounded[cell]) return;
    areas[cell] += area;
    if (isUnbounded[other]) rightSide[cell] -= weight;
    else builder.add(cell, other, -weight);
  }
  for (const [number, fork] of forks.entries()) {
    if (number % FORKS_PER_STEP === 0) yield;
    const section = sectionOf(fork, size, box);
    const opaque = areasBetween(tree, fork, fork.walls);
    for (const [pair, area] of areasBetween(tree, fork, section ? [section] : [])) {
      const weight = area - 2 * Math.min(area, opaque.get(pair) ?? 0);
      const [front, back] = [Math.floor(pair / cellCount), pair % cellCount];
      couple(front, back, area, weight);
      couple(back, front, area, weight);
    }
  }
  areas.forEach((area, cell) => builder.add(cell, cell, area));
  const { solution } = yield* conjugateGradients(builder.build(cellCount), rightSide, LIMITS);
  return solution.map((solidity, cell) => (isUnbounded[cell] ? -1 : solidity));
}
