// Which faces stay joined at an edge that has more than two.
import { RadialOrder } from '@meshpipe/nonmanifold/internal';
import { SEALED } from '@meshpipe/topology/internal';
import type { Surface } from './surface.js';

/**
 * - `kin`: the faces that belong together most, so that closed solids stay closed.
 * - `void`, `solid`: neighbours across the wedges of that kind. If a pairing leaves two pairs on
 *   the same two vertices, one of these parts them.
 * - `none`: which always leaves a manifold.
 */
export const PAIRINGS = ['kin', 'void', 'solid', 'none'] as const;

export type Pairing = (typeof PAIRINGS)[number];

/** What is known of each cell, and of each side. */
export interface Kinship {
  readonly numbers: Float64Array;
  readonly patches: Float64Array;
  readonly traits: Uint8Array;
  /** The edge of each side before the weld. */
  readonly storedEdges?: Int32Array;
}

type Join = (a: number, b: number) => void;

function groupsOf(sides: readonly number[], keyOf: (side: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const side of sides) {
    const group = groups.get(keyOf(side));
    if (group) group.push(side);
    else groups.set(keyOf(side), [side]);
  }
  return [...groups.values()];
}

/** Pairs the sides of one edge at a time. Every chunk that has the edge finds the same pairs. */
export class EdgePairer {
  private readonly surface: Surface;
  private readonly kinship: Kinship;
  private readonly join: Join;
  private readonly radial = new RadialOrder();
  /** The sides that have no mate yet, in their order round the edge. */
  private readonly free = new Set<number>();
  /** The end of the edge that comes first in the whole mesh. */
  private from = 0;

  constructor(surface: Surface, kinship: Kinship, join: Join) {
    this.surface = surface;
    this.kinship = kinship;
    this.join = join;
  }

  pair(sides: Uint32Array, pairing: Pairing): void {
    if (pairing === 'none') return;
    this.sortRadially(sides);
    if (pairing === 'kin') this.pairKin();
    this.pairAcross(pairing === 'void' ? 'void' : 'solid', [...this.free]);
  }

  private pairKin(): void {
    const { patches, traits, storedEdges } = this.kinship;
    const { cellOf } = this.surface.sides;
    const stored = storedEdges ? groupsOf([...this.free], (side) => storedEdges[side]) : [];
    for (const group of stored) if (group.length === 2) this.pairAcross('solid', group);
    for (const group of groupsOf([...this.free], (side) => patches[cellOf[side]])) {
      this.pairAcross('solid', group);
    }
    // Fins come last. An odd face is a wall between solids, which are then joined round it.
    const sealed = [...this.free].filter((side) => traits[cellOf[side]] & SEALED);
    this.pairAcross(sealed.length % 2 === 1 ? 'void' : 'solid', sealed);
    // These all run one way, so the winding of some patch is wrong.
    const alike = sealed.filter((side) => this.free.has(side));
    for (let at = 1; at < alike.length; at += 2) this.mate(alike[at - 1], alike[at]);
  }

  /** Whether its face has its back, and so its solid, towards the next face round the edge. */
  private opensSolid(side: number): boolean {
    return this.surface.sides.origins[side] !== this.from;
  }

  /** Matches the faces that open and close a wedge like brackets, going round twice. */
  private pairAcross(wedge: 'solid' | 'void', sides: readonly number[]): void {
    const opened: number[] = [];
    for (let step = 0; step < 2 * sides.length; step++) {
      const side = sides[step % sides.length];
      if (this.opensSolid(side) === (wedge === 'solid')) {
        if (step < sides.length) opened.push(side);
      } else if (this.free.has(side) && opened.length > 0) {
        this.mate(opened[opened.length - 1], side);
        opened.pop();
      }
    }
  }

  private mate(a: number, b: number): void {
    this.free.delete(a);
    this.free.delete(b);
    this.join(a, b);
  }

  private sortRadially(sides: Uint32Array): void {
    const { radial, free } = this;
    const { positions, vertexNumbers } = this.surface.mesh;
    const { origins, targets, next, cellOf } = this.surface.sides;
    const [a, b] = [origins[sides[0]], targets[sides[0]]];
    const isFromA = (vertexNumbers?.[a] ?? a) < (vertexNumbers?.[b] ?? b);
    this.from = isFromA ? a : b;
    radial.begin(positions, this.from, isFromA ? b : a);
    for (const side of sides) {
      // Of two faces that coincide, one ends a solid and then the other starts the next.
      const rank = 1 + this.kinship.numbers[cellOf[side]];
      radial.add(targets[next[side]], this.opensSolid(side) ? rank : -rank);
    }
    free.clear();
    for (const wing of radial.sort().subarray(0, sides.length)) free.add(sides[wing]);
  }
}
