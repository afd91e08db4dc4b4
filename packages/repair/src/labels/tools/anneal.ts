// Simulated annealing. In every state each label is regular, at the price of filling cells that
// keep its pieces apart, and the cost is their number. Each cluster of them has a chain of its own.
import { NONE, hashInteger, randomAt } from '@meshpipe/core/internal';
import type { Labelling } from '../cells/labelling.js';
import { FILLING, SINGULAR } from '../cells/star.js';
import type { Criterion } from '../options.js';
import { findFault } from './faults.js';
import { ANY_CELL, erosions, greatestNeighbor, mend } from './moves.js';

/** A cluster that outlasts its chain is heated again, for longer and less true to the input. */
const HEATS = 4;
const PHASES = 100;
const COOLING = 0.9;
/** The chance that a filling cell takes its original label, and not that of its neighbours. */
const RESTORE_CHANCE = 0.8;
const ERODE_CHANCE = 0.8;
const FILL_LARGEST_CHANCE = 0.2;
/** After the first heat, the chance that a step gives one label to a whole star. */
const FLOOD_CHANCE = 0.5;
/** A step of more cells would mix gains and losses, and be taken or refused as one. */
const MOST_CELLS_IN_STEP = 16;

class Annealer {
  private readonly labelling: Labelling;
  private readonly criterion: Criterion;
  private readonly seed: number;
  private sequence = 0;
  private draws = 0;
  private heat = 0;

  constructor(labelling: Labelling, criterion: Criterion, seed: number) {
    this.labelling = labelling;
    this.criterion = criterion;
    this.seed = seed;
  }

  /** Makes what follows depend on the seed, this vertex and the heat alone. */
  restart(vertex: number, heat: number): void {
    this.sequence = hashInteger(hashInteger(this.seed) + heat) + vertex;
    this.heat = heat;
    this.draws = 0;
  }

  /** Makes the vertices of `queue` regular, and those that this spoils. */
  repair(queue: number[]): void {
    for (const vertex of queue) {
      if (!this.labelling.isWork(vertex)) continue;
      const dilates = this.random() >= ERODE_CHANCE;
      if (this.tryMending(vertex, dilates) || this.tryMending(vertex, !dilates)) continue;
      queue.push(...this.fill(vertex));
    }
  }

  /** The filling cells that are joined to `seed` through vertices, the nearest `most` of them. */
  clusterOf(seed: number, most = Infinity): Set<number> {
    const { simplices } = this.labelling;
    const cluster = new Set([seed]);
    for (const cell of cluster) {
      for (const vertex of simplices.verticesOf(cell)) {
        for (const other of simplices.cellsAt(vertex)) {
          if (cluster.size === most) return cluster;
          if (this.isLooseFilling(other)) cluster.add(other);
        }
      }
    }
    return cluster;
  }

  isLooseFilling(cell: number): boolean {
    return this.labelling.labels[cell] === FILLING && !this.labelling.isLocked(cell);
  }

  /** Runs a chain until its cluster is gone, or else leaves the best state that it met. */
  runChain(cluster: Iterable<number>, stepsPerPhase: number): void {
    const { labelling } = this;
    // It may hold cells that are filling no longer, which are dropped when they are drawn.
    const candidates = [...cluster];
    let least = labelling.fillingCount;
    for (let step = 0; step < PHASES * stepsPerPhase; step++) {
      const cell = this.draw(candidates);
      if (cell === undefined) break;
      const [time, cost] = [labelling.now, labelling.fillingCount];
      this.step(cell);
      const temperature = COOLING ** Math.floor(step / stepsPerPhase);
      if (this.random() >= Math.exp((cost - labelling.fillingCount) / temperature)) {
        labelling.undo(time);
        continue;
      }
      for (const other of labelling.changedSince(time)) {
        if (labelling.labels[other] === FILLING) candidates.push(other);
      }
      if (labelling.fillingCount > least) continue;
      least = labelling.fillingCount;
      labelling.commit();
    }
    labelling.undo(0);
  }

  private random(): number {
    return randomAt(this.sequence, this.draws++);
  }

  private draw(candidates: number[]): number | undefined {
    while (candidates.length > 0) {
      const at = Math.floor(this.random() * candidates.length);
      if (this.labelling.labels[candidates[at]] === FILLING) return candidates[at];
      candidates[at] = candidates[candidates.length - 1];
      candidates.pop();
    }
    return undefined;
  }

  /** Changes labels at a filling cell at random, and repairs what that spoils. */
  private step(seed: number): void {
    const floods = this.heat > 0 && this.random() < FLOOD_CHANCE;
    this.repair(this.labelling.retest(floods ? this.flood(seed) : this.relabelCluster(seed)));
  }

  private relabelCluster(seed: number): number[] {
    const { labelling } = this;
    const cells = [...this.clusterOf(seed, MOST_CELLS_IN_STEP)];
    for (const cell of cells) {
      const label = this.random() < RESTORE_CHANCE ? FILLING : this.borrowLabel(cell);
      labelling.setLabel(cell, label === FILLING ? labelling.originals[cell] : label);
    }
    return cells;
  }

  /** Where labels are tangled, no change of the filling cells alone makes room. */
  private flood(seed: number): number[] {
    const { labelling } = this;
    const { simplices } = labelling;
    const label = this.borrowLabel(seed);
    if (label === FILLING) return [];
    const vertex = simplices.verticesOf(seed)[Math.floor(simplices.size * this.random())];
    const cells = simplices.cellsAt(vertex).filter((cell) => !labelling.isLocked(cell));
    for (const cell of cells) labelling.setLabel(cell, label);
    return cells;
  }

  /** Half the time any neighbour's, because the greatest may be the one label that cannot do. */
  private borrowLabel(cell: number): number {
    const { simplices, labels } = this.labelling;
    if (this.random() < 0.5) return greatestNeighbor(this.labelling, [cell]);
    const neighbor = simplices.neighbor(Math.floor(simplices.size * (cell + this.random())));
    return neighbor === NONE ? FILLING : labels[neighbor];
  }

  /** Filling cells stay as they are, so that a repair only ever adds to them, and ends. */
  private tryMending(vertex: number, dilates: boolean): boolean {
    const { labelling, criterion } = this;
    const time = labelling.now;
    const isFree = (cell: number): boolean => labelling.labels[cell] !== FILLING;
    const cells = mend(labelling, vertex, { criterion, isFree, dilates: () => dilates });
    if (cells && labelling.retest(cells).length === 0) return true;
    labelling.undo(time);
    return false;
  }

  /** Erodes with filling cells, which is always possible. Lists the vertices that it spoils. */
  private fill(vertex: number): number[] {
    const { labelling } = this;
    const time = labelling.now;
    for (let fault; (fault = findFault(labelling, vertex, this.criterion));) {
      // If the largest piece always stayed, a cluster could be caught where it began.
      const isTurned = this.random() < FILL_LARGEST_CHANCE;
      const pieces = isTurned ? fault.pieces.toReversed() : fault.pieces;
      const [{ cells }] = erosions(labelling, { ...fault, pieces }, ANY_CELL);
      for (const cell of cells) labelling.setLabel(cell, FILLING);
    }
    return labelling.retest(labelling.changedSince(time));
  }
}

/** Runs a chain on each cluster of filling cells. Tells whether there was any. */
function runChains(labelling: Labelling, annealer: Annealer, marks: Uint8Array, heat: number) {
  const { simplices } = labelling;
  const wasTried = new Uint8Array(simplices.cellCount);
  for (let cell = 0; cell < simplices.cellCount; cell++) {
    if (wasTried[cell] || !annealer.isLooseFilling(cell)) continue;
    const cluster = [...annealer.clusterOf(cell)];
    for (const member of cluster) wasTried[member] = 1;
    const vertices = [...new Set(cluster.flatMap((member) => [...simplices.verticesOf(member)]))];
    const singular = vertices.filter((vertex) => marks[vertex] === SINGULAR);
    annealer.restart(
      vertices.reduce((least, vertex) => Math.min(least, vertex)),
      heat,
    );
    annealer.runChain(cluster, Math.max(singular.length, simplices.size) << heat);
  }
  return wasTried.includes(1);
}

/** Leaves no singular vertex, and as few filling cells as it can. Counts the vertices it met. */
export function anneal(labelling: Labelling, criterion: Criterion, seed: number): number {
  const annealer = new Annealer(labelling, criterion, seed);
  const marks = labelling.marks.slice();
  const work = labelling.listWork();
  for (const vertex of work) {
    annealer.restart(vertex, 0);
    annealer.repair([vertex]);
    labelling.commit();
  }
  for (let heat = 0; heat < HEATS; heat++) if (!runChains(labelling, annealer, marks, heat)) break;
  return work.length;
}
