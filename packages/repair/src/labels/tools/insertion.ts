// A point inside the balls of some cells at a vertex takes the vertex's place in them. So a piece
// is drawn back from the vertex, and only the slim cells between the two change their label.
import { NONE } from '@meshpipe/core/internal';
import { DESTROYED, type Labelling } from '../cells/labelling.js';
import { isInBall, isInside } from '../cells/predicates.js';
import { FILLING } from '../cells/star.js';
import type { Criterion } from '../options.js';
import { findFault, type Fault } from './faults.js';
import { ANY_CELL, dilations, erosions, hasLabel, type Move } from './moves.js';
import { offsetOf, placePoint, type Place, type Surroundings } from './placement.js';

/** Where the attributes of what was added come from, in the order of adding. */
export interface Additions {
  /** For each new vertex: the vertices round it, and their weights. */
  readonly points: { readonly vertices: Int32Array; readonly weights: Float64Array }[];
  /** For each new cell, the one whose facet it took. */
  readonly parents: number[];
}

export interface InsertionRules {
  readonly criterion: Criterion;
  /** Whether coordinates are stored as float32. The exact tests must see what will be stored. */
  readonly isSingle: boolean;
  /** 1 for each vertex of a marked facet or edge, which an insertion there could destroy. */
  readonly isMarked: Uint8Array;
}

function surroundingsOf(labelling: Labelling, fault: Fault, move: Move): Surroundings {
  const { simplices } = labelling;
  const { vertex, pieces } = fault;
  const beyond = simplices
    .cellsAt(vertex)
    .map((cell) => simplices.neighbor(simplices.cornerAt(cell, vertex)))
    .filter((cell) => cell !== NONE);
  const isCut = pieces.length === 1 && move.label !== fault.label;
  const spared = isCut ? [] : pieces.flat().filter((cell) => !move.cells.includes(cell));
  return { vertex, doomed: move.cells, spared, beyond };
}

/** The cells that `point` destroys and the facets round them, if the exact tests allow it. */
function cavityOf({ simplices, labels }: Labelling, surroundings: Surroundings, point: number) {
  const { vertex, doomed, spared, beyond } = surroundings;
  const holdsPoint = (cell: number): boolean => isInBall(simplices, cell, point);
  if (!doomed.every(holdsPoint) || spared.some(holdsPoint) || beyond.some(holdsPoint)) {
    return undefined;
  }
  const cells = simplices.cellsAt(vertex).filter(holdsPoint);
  if (cells.some((cell) => labels[cell] === FILLING)) return undefined;
  const walls = cells
    .flatMap((cell) => Array.from({ length: simplices.size }, (_, k) => simplices.size * cell + k))
    .filter((facet) => !cells.includes(simplices.neighbor(facet)));
  return walls.every((facet) => isInside(simplices, facet, point)) ? { cells, walls } : undefined;
}

/** The label of the new cell on a wall of the cavity. */
function labelOn({ simplices, labels }: Labelling, wall: number, fault: Fault, move: Move): number {
  const owner = labels[simplices.cellOf(wall)];
  if (simplices.corners[wall] === fault.vertex) return owner;
  if (move.label === fault.label) return move.label;
  if (owner !== fault.label) return owner;
  const neighbor = simplices.neighbor(wall);
  return neighbor === NONE || labels[neighbor] === FILLING ? move.label : labels[neighbor];
}

class Inserter {
  readonly additions: Additions = { points: [], parents: [] };
  private readonly labelling: Labelling;
  private readonly rules: InsertionRules;

  constructor(labelling: Labelling, rules: InsertionRules) {
    this.labelling = labelling;
    this.rules = rules;
  }

  mend(vertex: number): void {
    const { labelling, rules } = this;
    if (!labelling.isWork(vertex) || rules.isMarked[vertex] === 1) return;
    const fault = findFault(labelling, vertex, rules.criterion);
    if (!fault) return;
    const order = fault.pieces.length > 1 ? [erosions, dilations] : [dilations, erosions];
    for (const movesOf of order) {
      const moves = movesOf(labelling, fault, ANY_CELL).filter(hasLabel);
      if (moves.some((move) => this.tryMove(fault, move))) return;
    }
  }

  private tryMove(fault: Fault, move: Move): boolean {
    const { labelling } = this;
    const { simplices } = labelling;
    const surroundings = surroundingsOf(labelling, fault, move);
    const place = placePoint(labelling, surroundings);
    if (!place) return false;
    const point = this.addPoint(place, fault.vertex);
    const cavity = cavityOf(labelling, surroundings, point);
    const labels = cavity?.walls.map((wall) => labelOn(labelling, wall, fault, move));
    if (!cavity || !labels || !this.refill(cavity.cells, cavity.walls, labels, point)) {
      simplices.vertexCount--;
      return false;
    }
    const vertices = simplices.verticesOf(place.cell).slice();
    this.additions.points.push({ vertices, weights: place.weights });
    this.additions.parents.push(...cavity.walls.map((wall) => simplices.cellOf(wall)));
    return true;
  }

  private addPoint(place: Place, vertex: number): number {
    const { simplices } = this.labelling;
    const [x, y, z] = offsetOf(this.labelling, place, vertex).map((offset, axis) => {
      const coordinate = simplices.xyz[3 * vertex + axis] + offset;
      return this.rules.isSingle ? Math.fround(coordinate) : coordinate;
    });
    return simplices.addVertex(x, y, z);
  }

  /** Joins the walls to the point, and keeps that only if fewer vertices are singular. */
  private refill(cells: number[], walls: number[], labels: number[], point: number): boolean {
    const { labelling } = this;
    const { simplices, singularCount } = labelling;
    for (const cell of cells) simplices.detach(cell);
    const cones = walls.map((wall) => simplices.addCone(wall, point));
    cones.forEach((cone, i) => labelling.adopt(cone, labels[i]));
    labelling.retest(cones);
    if (labelling.singularCount < singularCount) {
      for (const cell of cells) labelling.histories[cell] |= DESTROYED;
      labelling.commit();
      return true;
    }
    labelling.undo(0);
    for (const cone of cones) simplices.detach(cone);
    simplices.cellCount -= cones.length;
    for (const cell of cells) simplices.attach(cell);
    return false;
  }
}

/** Adds a point at each singular vertex where it helps. The mesh is Delaunay, and stays so. */
export function insertPoints(labelling: Labelling, rules: InsertionRules): Additions {
  const inserter = new Inserter(labelling, rules);
  for (const vertex of labelling.listWork()) inserter.mend(vertex);
  return inserter.additions;
}
