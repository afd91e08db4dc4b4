import { NONE, withCapacity } from '@meshpipe/core/internal';
import { CROWDED, type Simplices } from './simplices.js';

/** What a vertex is. */
export const REGULAR = 0;
export const SINGULAR = 1;
/** The mesh itself is not a manifold there, which no choice of labels can mend. */
export const NON_MANIFOLD = 2;

/** The label of cells that only keep others apart. Its own boundary may be singular. */
export const FILLING = Infinity;

/**
 * The cells round one vertex after another, in pieces: cells of one key, joined through facets
 * at the vertex. A label is regular there if it has one piece, and that piece is a disc on the
 * sphere round the vertex. A piece that is no disc parts the rest of the star, outside included.
 */
export class Star {
  count = 0;
  /** For each slot below `count`: the corner at the vertex, the key and the piece. */
  corners = new Int32Array(64);
  keys = new Float64Array(64);
  pieceOf = new Int32Array(64);
  pieceCount = 0;
  /** For each piece. */
  pieceKeys = new Float64Array(64);
  isDisc = new Uint8Array(64);
  touchesOutside = new Uint8Array(64);
  private readonly simplices: Simplices;
  private stack = new Int32Array(64);
  private slotOfCell = new Int32Array(0);
  /** For each vertex, the last of all pieces that counted it. */
  private countedBy = new Float64Array(0);
  private stamp = 0;

  constructor(simplices: Simplices) {
    this.simplices = simplices;
  }

  /** Takes the cells at a vertex, with their labels as keys. Tells whether these differ. */
  load(vertex: number, labels: Float64Array): boolean {
    const { simplices } = this;
    if (this.slotOfCell.length < simplices.cellCount) {
      this.slotOfCell = withCapacity(this.slotOfCell, simplices.cellCount);
    }
    if (this.countedBy.length < simplices.vertexCount) {
      this.countedBy = withCapacity(this.countedBy, simplices.vertexCount);
    }
    let count = 0;
    let isMixed = false;
    for (let at = simplices.firstCorner[vertex]; at !== NONE; at = simplices.nextCorner[at]) {
      if (count === this.corners.length) this.widen(2 * count);
      const cell = simplices.cellOf(at);
      this.slotOfCell[cell] = count;
      this.corners[count] = at;
      this.keys[count++] = labels[cell];
      if (labels[cell] !== this.keys[0]) isMixed = true;
    }
    this.count = count;
    return isMixed;
  }

  /** Finds the pieces. The mesh must be a manifold at the vertex, or all keys the same. */
  split(): void {
    this.pieceCount = 0;
    for (let slot = 0; slot < this.count; slot++) this.pieceOf[slot] = NONE;
    for (let slot = 0; slot < this.count; slot++) {
      if (this.pieceOf[slot] === NONE) this.flood(slot, this.pieceCount++);
    }
  }

  cellsOf(piece: number): number[] {
    const cells: number[] = [];
    for (let slot = 0; slot < this.count; slot++) {
      if (this.pieceOf[slot] === piece) cells.push(this.simplices.cellOf(this.corners[slot]));
    }
    return cells;
  }

  /** How many pieces the label of this piece has, if it is singular, and else 0. */
  severity(piece: number): number {
    const { pieceKeys } = this;
    if (pieceKeys[piece] === FILLING) return 0;
    let count = 0;
    for (let other = 0; other < this.pieceCount; other++) {
      if (pieceKeys[other] === pieceKeys[piece]) count++;
    }
    return count === 1 && this.isDisc[piece] ? 0 : count;
  }

  /** For a vertex where the mesh is a manifold. */
  isSingular(vertex: number, labels: Float64Array): boolean {
    if (!this.load(vertex, labels)) return false;
    this.split();
    for (let piece = 0; piece < this.pieceCount; piece++) if (this.severity(piece)) return true;
    return false;
  }

  /** REGULAR, SINGULAR or NON_MANIFOLD. After SINGULAR, the pieces are those of the labels. */
  classify(vertex: number, labels: Float64Array): number {
    const isMixed = this.load(vertex, labels);
    if (this.count === 0) return REGULAR;
    if (!this.isSound()) return NON_MANIFOLD;
    this.keys.fill(0, 0, this.count);
    this.split();
    if (this.pieceCount > 1 || !this.isDisc[0]) return NON_MANIFOLD;
    return isMixed && this.isSingular(vertex, labels) ? SINGULAR : REGULAR;
  }

  /** Whether no cell has a vertex twice, and no facet at the vertex more than two cells. */
  private isSound(): boolean {
    const { simplices } = this;
    const { corners, size } = simplices;
    for (let slot = 0; slot < this.count; slot++) {
      const own = this.corners[slot];
      const first = own - (own % size);
      for (let at = first; at < first + size; at++) {
        for (let other = first; other < at; other++) {
          if (corners[other] === corners[at]) return false;
        }
        if (at !== own && simplices.opposite(at) === CROWDED) return false;
      }
    }
    return true;
  }

  private flood(seed: number, piece: number): void {
    const { simplices, keys, pieceOf, stack, slotOfCell, countedBy } = this;
    const { corners, size } = simplices;
    const stamp = ++this.stamp;
    let cells = 0;
    let vertices = 0;
    let rimFacets = 0;
    this.touchesOutside[piece] = 0;
    pieceOf[seed] = piece;
    stack[0] = seed;
    for (let height = 1; height > 0; cells++) {
      const own = this.corners[stack[--height]];
      const first = own - (own % size);
      for (let facet = first; facet < first + size; facet++) {
        if (facet === own) continue;
        if (countedBy[corners[facet]] !== stamp) vertices++;
        countedBy[corners[facet]] = stamp;
        const neighbor = simplices.neighbor(facet);
        const slot = neighbor === NONE ? NONE : slotOfCell[neighbor];
        if (slot === NONE) this.touchesOutside[piece] = 1;
        if (slot === NONE || keys[slot] !== keys[seed]) {
          rimFacets++;
        } else if (pieceOf[slot] === NONE) {
          pieceOf[slot] = piece;
          stack[height++] = slot;
        }
      }
    }
    // On the sphere the cells are triangles. A disc has Euler number 1, and the whole sphere 2.
    const euler = vertices - (cells + rimFacets) / 2;
    this.isDisc[piece] = size === 3 || euler === (rimFacets > 0 ? 1 : 2) ? 1 : 0;
    this.pieceKeys[piece] = keys[seed];
  }

  private widen(slots: number): void {
    this.corners = withCapacity(this.corners, slots);
    this.keys = withCapacity(this.keys, slots);
    this.pieceOf = new Int32Array(slots);
    this.pieceKeys = new Float64Array(slots);
    this.isDisc = new Uint8Array(slots);
    this.touchesOutside = new Uint8Array(slots);
    this.stack = new Int32Array(slots);
  }
}
