import type { Coder } from '../entropy/coder.js';
import {
  MOST_GUESSES,
  MOST_NEIGHBOURS,
  SHAPES,
  TWO_PARALLELOGRAMS,
  WEIGHT_UNIT,
} from '../stencils/shapes.js';
import { FIRST_NEIGHBOUR, ROW, SHAPE } from '../stencils/stencils.js';
import type { Heads } from './heads.js';

/** A squared error costs `size` / 2 bits a doubling, so this is about `uses` to the -2 / `size`. */
function priceOf(uses: number, size: number): number {
  return 1 / (size === 1 ? uses * uses : size === 2 ? uses : Math.sqrt(uses * Math.sqrt(uses)));
}

const GUESS_COUNTS = Int32Array.from(SHAPES, (shape) => shape.length);
const OTHERS = Int32Array.from(SHAPES, (shape) => shape[0].length);
const WEIGHTS = new Float64Array(SHAPES.length * MOST_GUESSES * MOST_NEIGHBOURS);
SHAPES.forEach((guesses, shape) => {
  guesses.forEach((weights, i) =>
    WEIGHTS.set(weights, (shape * MOST_GUESSES + i) * MOST_NEIGHBOURS),
  );
});

/** Four angles at s, for each of three ratios of its two edges. */
const CORNER_KINDS = 12;
const CONTEXTS = TWO_PARALLELOGRAMS + CORNER_KINDS;

/** Every guess starts as if it had been named this often, so that none is priced out early. */
const FIRST_USES = 16;
/** An error below this share of the distance to the first neighbour is as good as none. */
const NEGLIGIBLE = 1 / 32;

/** Guesses rows of three values, by the weights that the encoder names for each. */
export class Guesser {
  /** The last guess, in parts of `WEIGHT_UNIT`. */
  readonly guess = new Float64Array(3);
  private readonly table: Int32Array;
  private readonly rows: Float64Array;
  private readonly size: number;
  /** Of the neighbours from the first. */
  private readonly offsets = new Float64Array(3 * MOST_NEIGHBOURS);
  private readonly odds = new Int32Array(CONTEXTS * MOST_GUESSES);
  /** The encoder's: how often it named each guess, and what that makes the next time cost. */
  private readonly uses = new Float64Array(CONTEXTS * MOST_GUESSES).fill(FIRST_USES);
  private readonly prices: Float64Array;

  constructor(table: Int32Array, { values, size }: Heads) {
    this.table = table;
    this.rows = values;
    this.size = size;
    this.prices = this.uses.map((uses) => priceOf(uses, size));
  }

  /** Codes the choice for the stencil that starts at `at`, and sets `guess`. */
  code(coder: Coder, at: number): void {
    const { table, rows, offsets, guess } = this;
    const shape = table[at + SHAPE];
    const first = 3 * table[at + FIRST_NEIGHBOUR];
    const x = rows[first];
    const y = rows[first + 1];
    const z = rows[first + 2];
    for (let i = 0; i < OTHERS[shape]; i++) {
      const neighbour = 3 * table[at + FIRST_NEIGHBOUR + 1 + i];
      offsets[3 * i] = rows[neighbour] - x;
      offsets[3 * i + 1] = rows[neighbour + 1] - y;
      offsets[3 * i + 2] = rows[neighbour + 2] - z;
    }
    const context = MOST_GUESSES * (shape === TWO_PARALLELOGRAMS ? shape + this.corner() : shape);
    const best = coder.isDecoder ? 0 : this.choose(shape, context, first, 3 * table[at + ROW]);
    let choice = 0;
    const last = GUESS_COUNTS[shape] - 1;
    while (choice < last && coder.bit(this.odds, context + choice, +(choice < best))) choice++;
    this.weigh(shape, choice);
    guess[0] += WEIGHT_UNIT * x;
    guess[1] += WEIGHT_UNIT * y;
    guess[2] += WEIGHT_UNIT * z;
  }

  /** Tells the sides of a lattice's quadrilaterals from their diagonals. */
  private corner(): number {
    const { offsets: d } = this;
    const aa = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
    const bb = d[3] * d[3] + d[4] * d[4] + d[5] * d[5];
    const ab = d[0] * d[3] + d[1] * d[4] + d[2] * d[5];
    // The squared cosine of an obtuse angle, in sixteenths.
    const flatness = ab < 0 ? (16 * ab * ab) / (aa * bb) : 0;
    const angle = +(flatness > 1) + +(flatness > 5) + +(flatness > 12);
    return 3 * angle + +(5 * aa > 7 * bb) + +(7 * aa > 5 * bb);
  }

  /** Sets `guess` as an offset from the first neighbour. */
  private weigh(shape: number, choice: number): void {
    const { offsets, guess } = this;
    const first = (shape * MOST_GUESSES + choice) * MOST_NEIGHBOURS;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 0; i < OTHERS[shape]; i++) {
      const weight = WEIGHTS[first + i];
      x += weight * offsets[3 * i];
      y += weight * offsets[3 * i + 1];
      z += weight * offsets[3 * i + 2];
    }
    guess[0] = x;
    guess[1] = y;
    guess[2] = z;
  }

  /** Bits grow with the logarithm of an error, so the price of naming a guess is a factor. */
  private choose(shape: number, context: number, first: number, row: number): number {
    const { rows, guess, prices } = this;
    const x = WEIGHT_UNIT * (rows[row] - rows[first]);
    const y = WEIGHT_UNIT * (rows[row + 1] - rows[first + 1]);
    const z = WEIGHT_UNIT * (rows[row + 2] - rows[first + 2]);
    const negligible = WEIGHT_UNIT ** 2 + NEGLIGIBLE ** 2 * (x * x + y * y + z * z);
    let best = 0;
    let least = Infinity;
    for (let choice = 0; choice < GUESS_COUNTS[shape]; choice++) {
      this.weigh(shape, choice);
      const error = (guess[0] - x) ** 2 + (guess[1] - y) ** 2 + (guess[2] - z) ** 2;
      const cost = (error + negligible) * prices[context + choice];
      if (cost < least) {
        least = cost;
        best = choice;
      }
    }
    prices[context + best] = priceOf(++this.uses[context + best], this.size);
    return best;
  }
}
