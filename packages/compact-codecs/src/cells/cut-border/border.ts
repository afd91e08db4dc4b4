// The cut-border parts the coded triangles from the rest. It is a set of loops of halfedges, each
// named by its corner in the decoded triangles. The next triangle is (B, A, X), beyond the gate
// A→B.
//
//     before ─→ A ─── gate ──→ B ─→ after
//                ╲           ↗
//                 ╲─→ X ────╱
import { NONE } from '@meshpipe/core/internal';
import { damaged } from '../../entropy/coder.js';

const GONE = 0;
const OPEN = 1;
/** It has no triangle beyond it, and stays in its loop. */
const BORDER = 2;

/** Degrees above this share a context. The next value stands for a vertex beside a border. */
const HIGH_DEGREE = 8;
export const CROWDINGS = HIGH_DEGREE + 2;

/** A split walks the shorter way, so without handles the walks come to less than this. */
const STEPS_PER_TRIANGLE = 96;

/** The state that an encoder and a decoder both keep. Any sequence of calls leaves it sound. */
export class CutBorder {
  /** The coded triangles. Vertices are numbered by first use. */
  readonly indices: Uint32Array;
  readonly after: Int32Array;
  readonly before: Int32Array;
  cornerCount = 0;
  vertexCount = 0;
  /** NONE when a component is done. */
  gate = NONE;
  /** How many more places splits may walk. It keeps the time linear, whatever the operations. */
  stepsLeft: number;
  private readonly states: Uint8Array;
  /** The coded triangles at each vertex. */
  private readonly degrees: Int32Array;
  /** Every open edge but the gate, among edges that have gone since. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;

  constructor(triangleCount: number, vertexCount: number) {
    this.stepsLeft = STEPS_PER_TRIANGLE * triangleCount;
    this.indices = new Uint32Array(3 * triangleCount);
    this.after = new Int32Array(3 * triangleCount);
    this.before = new Int32Array(3 * triangleCount);
    this.states = new Uint8Array(3 * triangleCount);
    this.degrees = new Int32Array(vertexCount);
    this.waiting = new Int32Array(3 * triangleCount);
  }

  holds(edge: number): boolean {
    return edge < this.cornerCount && this.states[edge] !== GONE;
  }

  isBorder(edge: number): boolean {
    return this.states[edge] === BORDER;
  }

  /** Whether the gate's loop has three edges. */
  get isTriangle(): boolean {
    return this.after[this.after[this.gate]] === this.before[this.gate];
  }

  /** The coded triangles at B. */
  get degreeAtHead(): number {
    return this.degrees[this.indices[this.after[this.gate]]];
  }

  /** How nearly the triangles close about B. */
  get crowdingAtHead(): number {
    const after = this.after[this.gate];
    return this.crowding(this.indices[after], after);
  }

  /** The same about A. */
  get crowdingAtTail(): number {
    return this.crowding(this.indices[this.gate], this.before[this.gate]);
  }

  /** Even places are steps ahead of the gate, and odd ones steps behind. */
  walk(place: number): number {
    if ((this.stepsLeft -= place) < 0) throw damaged('a split is too far');
    const links = place % 2 === 0 ? this.after : this.before;
    let edge = place % 2 === 0 ? this.after[this.gate] : this.gate;
    for (let step = place >>> 1; step >= 0; step--) edge = links[edge];
    return edge;
  }

  /** Opens a component. */
  start(a: number, b: number, c: number): void {
    const first = this.addTriangle(a, b, c);
    for (let k = 0; k < 3; k++) {
      this.link(first + k, first + ((k + 1) % 3));
      this.wait(first + k);
    }
    this.chooseGate();
  }

  /** X is not on the cut-border. */
  add(x: number): void {
    const { gate, before, after } = this;
    const toX = this.cross(x);
    this.link(before[gate], toX);
    this.link(toX, toX + 1);
    this.link(toX + 1, after[gate]);
    this.wait(toX);
    this.enter(toX + 1);
  }

  /** X follows B. */
  connectForward(): void {
    const { gate, before, after } = this;
    const onward = after[after[gate]];
    const toX = this.cross(this.indices[onward]);
    this.states[after[gate]] = GONE;
    this.link(before[gate], toX);
    this.link(toX, onward);
    this.enter(toX);
  }

  /** X precedes A. */
  connectBackward(): void {
    const { gate, before, after } = this;
    const back = before[gate];
    const fromX = this.cross(this.indices[back]) + 1;
    this.states[back] = GONE;
    this.link(before[back], fromX);
    this.link(fromX, after[gate]);
    this.enter(fromX);
  }

  /** X does both, so the triangle fills its loop. */
  close(): void {
    const { gate, before, after, states } = this;
    this.cross(this.indices[before[gate]]);
    states[before[gate]] = states[after[gate]] = GONE;
    this.chooseGate();
  }

  /** X starts another `edge`. That splits the gate's loop, or unites it with that of the edge. */
  splice(edge: number): void {
    const { gate, before, after } = this;
    const toX = this.cross(this.indices[edge]);
    const intoX = before[edge];
    const afterGate = after[gate];
    this.link(before[gate], toX);
    this.link(toX, edge);
    this.link(intoX, toX + 1);
    this.link(toX + 1, afterGate);
    this.wait(toX);
    this.enter(toX + 1);
  }

  /** No triangle lies beyond the gate. */
  markBorder(): void {
    this.states[this.gate] = BORDER;
    this.chooseGate();
  }

  /** After a triangle is added, lets the gate wait and takes `edge`, unless that is a border. */
  moveGate(edge: number): void {
    if (this.states[edge] !== OPEN) return;
    this.wait(this.gate);
    this.gate = edge;
  }

  private crowding(vertex: number, otherEdge: number): number {
    if (this.states[otherEdge] === BORDER) return HIGH_DEGREE + 1;
    return Math.min(this.degrees[vertex], HIGH_DEGREE);
  }

  private addTriangle(a: number, b: number, c: number): number {
    const { indices, degrees, cornerCount } = this;
    indices[cornerCount] = a;
    indices[cornerCount + 1] = b;
    indices[cornerCount + 2] = c;
    degrees[a]++;
    degrees[b]++;
    degrees[c]++;
    this.cornerCount += 3;
    return cornerCount;
  }

  /** Adds the triangle beyond the gate, and returns A→X. The next halfedge is X→B. */
  private cross(x: number): number {
    const { gate, indices } = this;
    this.states[gate] = GONE;
    return this.addTriangle(indices[this.after[gate]], indices[gate], x) + 1;
  }

  private link(edge: number, following: number): void {
    this.after[edge] = following;
    this.before[following] = edge;
  }

  private wait(edge: number): void {
    this.states[edge] = OPEN;
    this.waiting[this.waitingCount++] = edge;
  }

  private enter(edge: number): void {
    this.states[edge] = OPEN;
    this.gate = edge;
  }

  private chooseGate(): void {
    const { waiting, states } = this;
    let count = this.waitingCount;
    while (count > 0 && states[waiting[count - 1]] !== OPEN) count--;
    this.gate = count > 0 ? waiting[--count] : NONE;
    this.waitingCount = count;
  }
}
