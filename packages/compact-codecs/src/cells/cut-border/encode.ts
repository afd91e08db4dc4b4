import { NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Coder } from '../../entropy/coder.js';
import type { CellEncoder } from '../codec.js';
import { manifoldTwins } from '../twins.js';
import { CutBorder } from './border.js';
import * as operations from './operations.js';

class CutBorderEncoder {
  /** The source's halfedge for each coded one. */
  readonly sources: Uint32Array;
  /** The inverse, or NONE in a triangle still to come. */
  private readonly coded: Int32Array;
  /** The number that each vertex of the source got, or NONE. */
  private readonly numbers: Int32Array;
  private readonly twins: Int32Array;
  private readonly indices: Uint32Array;
  private readonly encoder: Coder;
  private readonly border: CutBorder;
  private readonly model = new operations.OperationModel();

  constructor(encoder: Coder, indices: Uint32Array, vertexCount: number) {
    this.sources = new Uint32Array(indices.length);
    this.coded = new Int32Array(indices.length).fill(NONE);
    this.numbers = new Int32Array(vertexCount).fill(NONE);
    this.twins = manifoldTwins(indices, vertexCount);
    this.indices = indices;
    this.encoder = encoder;
    this.border = new CutBorder(indices.length / 3, vertexCount);
  }

  run(): void {
    const { border, coded } = this;
    for (let first = 0; border.cornerCount < coded.length;) {
      if (border.gate === NONE) {
        while (coded[first] !== NONE) first += 3;
        this.take(first as Halfedge);
        border.start(this.first(first, 0), this.first(first, 1), this.first(first, 2));
      } else {
        this.step();
      }
    }
  }

  private first(triangle: number, corner: number): number {
    const { numbers, border } = this;
    const vertex = this.indices[triangle + corner];
    if (numbers[vertex] === NONE) numbers[vertex] = border.vertexCount;
    return this.model.firstVertex(this.encoder, border, corner, numbers[vertex]);
  }

  /** Notes that the triangle of `h` is the next, and starts with it. */
  private take(h: Halfedge): void {
    const { sources, coded } = this;
    const corner = this.border.cornerCount;
    coded[(sources[corner] = h)] = corner;
    coded[(sources[corner + 1] = next(h))] = corner + 1;
    coded[(sources[corner + 2] = previous(h))] = corner + 2;
  }

  /** The edge of the cut-border that lies against `h`, or NONE. */
  private against(h: number): number {
    const twin = this.twins[h];
    return twin === NONE ? NONE : this.coded[twin];
  }

  private send(operation: number): void {
    this.model.operation(this.encoder, this.border, operation);
  }

  private step(): void {
    const { border, numbers } = this;
    const beyond = this.twins[this.sources[border.gate]] as Halfedge;
    if (beyond === NONE) {
      this.send(operations.BORDER);
      return border.markBorder();
    }
    const fromX = previous(beyond);
    const x = this.indices[fromX];
    this.take(beyond);
    if (numbers[x] === NONE) {
      this.send(operations.NEW_VERTEX);
      return border.add((numbers[x] = border.vertexCount++));
    }
    // A vertex can be on the cut-border several times, so edges decide and not vertices.
    const isForward = this.against(fromX) !== NONE;
    const isBackward = this.against(next(beyond)) !== NONE;
    if (isForward && isBackward) {
      this.send(operations.CLOSE);
      border.close();
    } else if (isForward) {
      this.send(operations.FORWARD);
      border.connectForward();
    } else if (isBackward) {
      this.send(operations.BACKWARD);
      border.connectBackward();
    } else {
      this.reach(numbers[x], this.edgeLeaving(fromX));
    }
  }

  /** Turns both ways about X to the cut-border. NONE if both ways end at borders of the mesh. */
  private edgeLeaving(fromX: Halfedge): number {
    const { twins, coded } = this;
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

  private reach(x: number, edge: number): void {
    const { border, model, encoder } = this;
    if (edge === NONE) {
      this.send(operations.OLD_VERTEX);
      return border.add(model.oldVertex(encoder, border, x));
    }
    const place = this.placeOf(edge);
    this.send(place === NONE ? operations.FAR_SPLICE : operations.NEAR_SPLICE);
    if (place === NONE) model.farEdge(encoder, border, edge);
    else model.place(encoder, place);
    border.splice(edge);
  }

  private placeOf(edge: number): number {
    const { gate, after, before } = this.border;
    let ahead = after[gate];
    let behind = gate;
    for (let place = 0; place < operations.NEAR_PLACES; place += 2) {
      if ((ahead = after[ahead]) === edge) return place;
      if ((behind = before[behind]) === edge) return place + 1;
    }
    return NONE;
  }
}

export const encodeCutBorder: CellEncoder = (encoder, indices, vertexCount) => {
  const machine = new CutBorderEncoder(encoder, indices, vertexCount);
  machine.run();
  return machine.sources;
};
