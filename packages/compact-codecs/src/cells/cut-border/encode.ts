import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Coder } from '../../entropy/coder.js';
import { CodingOrder } from '../surface/coding-order.js';
import type { Surface, SurfaceEncoder } from '../surface/surface.js';
import { CutBorder } from './border.js';
import * as operations from './machine.js';

/** Finds the operation that adds the triangle beyond each gate. */
class CutBorderEncoder {
  private readonly order: CodingOrder;
  /** The number that each vertex of the source got, or NONE. */
  private readonly numbers: Int32Array;
  private readonly twins: Int32Array;
  private readonly indices: Uint32Array;
  private readonly border: CutBorder;
  private readonly machine: operations.Machine;
  private readonly reach: number;

  constructor(encoder: Coder, surface: Surface, dialect: operations.Dialect) {
    const { indices, vertexCount } = surface;
    this.order = new CodingOrder(indices.length);
    this.numbers = new Int32Array(vertexCount).fill(NONE);
    this.twins = surface.twins;
    this.indices = indices;
    this.border = new CutBorder(indices.length / 3, vertexCount);
    this.machine = new operations.Machine(encoder, this.border, dialect);
    this.reach = dialect.reach;
  }

  run(): Uint32Array {
    const { border, order, indices } = this;
    const { sources } = order;
    while (border.cornerCount < indices.length) {
      if (border.gate === NONE) {
        const first = order.nextComponent();
        order.take(first);
        border.start(this.first(first, 0), this.first(first, 1), this.first(first, 2));
      } else {
        this.step();
      }
    }
    return sources;
  }

  private first(triangle: number, corner: number): number {
    const { numbers, border } = this;
    const vertex = this.indices[triangle + corner];
    if (numbers[vertex] === NONE) numbers[vertex] = border.vertexCount;
    return this.machine.firstVertex(corner, numbers[vertex]);
  }

  /** Whether an edge of the cut-border lies against `h`. */
  private isMet(h: number): boolean {
    const twin = this.twins[h];
    return twin !== NONE && this.order.coded[twin] !== NONE;
  }

  private step(): void {
    const { border, numbers, order } = this;
    const beyond = this.twins[order.sources[border.gate]] as Halfedge;
    if (beyond === NONE) return this.machine.step(operations.BORDER);
    const fromX = previous(beyond);
    const x = this.indices[fromX];
    order.take(beyond);
    // A vertex can be on the cut-border several times, so edges decide and not vertices.
    let operation = operations.NEW_VERTEX;
    if (numbers[x] === NONE) numbers[x] = border.vertexCount;
    else if (this.isMet(fromX))
      operation = this.isMet(next(beyond)) ? operations.CLOSE : operations.FORWARD;
    else if (this.isMet(next(beyond))) operation = operations.BACKWARD;
    else return this.join(numbers[x], this.edgeLeaving(fromX));
    this.machine.step(operation);
  }

  /** Turns both ways about X to the cut-border. NONE if both ways end at borders of the mesh. */
  private edgeLeaving(fromX: Halfedge): number {
    const { twins } = this;
    const { coded } = this.order;
    let leaving = twins[previous(fromX)];
    let arriving = twins[fromX];
    while (leaving !== NONE || arriving !== NONE) {
      if (leaving !== NONE) {
        if (coded[leaving] !== NONE) return this.unlessTaken(coded[leaving]);
        leaving = twins[previous(leaving as Halfedge)];
      }
      if (arriving !== NONE) {
        const edge = coded[arriving];
        if (edge !== NONE) return this.unlessTaken(edge) === NONE ? NONE : this.border.after[edge];
        arriving = twins[next(arriving as Halfedge)];
      }
    }
    return NONE;
  }

  /** A closed fan with no coded triangle leads back to the one just taken. */
  private unlessTaken(edge: number): number {
    return edge < this.border.cornerCount ? edge : NONE;
  }

  private join(x: number, edge: number): void {
    if (edge === NONE) return this.machine.step(operations.OLD_VERTEX, x);
    const place = this.placeOf(edge);
    this.machine.step(place === NONE ? operations.UNION : operations.SPLIT + place, edge);
  }

  /** Walks both ways at once, until they meet. */
  private placeOf(edge: number): number {
    const { border } = this;
    const { gate, after, before } = border;
    const limit = Math.min(this.reach, border.stepsLeft);
    let ahead = after[gate];
    let behind = gate;
    let place = 0;
    for (; place < limit && ahead !== behind; place++) {
      const met = place % 2 === 0 ? (ahead = after[ahead]) : (behind = before[behind]);
      if (met === edge) return place;
    }
    border.stepsLeft -= place;
    return NONE;
  }
}

export function cutBorderEncoder(createDialect: () => operations.Dialect): SurfaceEncoder {
  return (encoder, surface) => {
    const sources = new CutBorderEncoder(encoder, surface, createDialect()).run();
    const none = { indices: new Uint32Array(0), twins: new Int32Array(0), vertexCount: 0 };
    keepSpecimen(() => new CutBorderEncoder(encoder, none, createDialect()), createDialect);
    return sources;
  };
}
