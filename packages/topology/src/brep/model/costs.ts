// The model and the report are in memory. This is what they take, and how large they may be.
import { MeshpipeError } from '@meshpipe/core/internal';
import { FLANK } from '../survey/flanks.js';
import { FRAGMENT } from '../survey/fragment-rows.js';
import type { SurveySize } from '../survey/piece.js';

/** Is told of the bytes that the model is about to take, and throws if they are not to be had. */
export type Account = (bytes: number) => void;

export const BYTES = {
  /** Rows in arrays that double while the old one is still there. */
  fragment: 900,
  part: 280,
  looseSide: 60,
  /** A row in an array whose size is known. */
  end: 120,
  /** Objects in the model and in the report, and their share of the report as JSON. */
  face: 3000,
  use: 700,
  /** An entry of a map. */
  pair: 64,
} as const;

/** The report of a larger model might not fit the longest string that V8 can make. */
const MOST = { faces: 250_000, 'uses of edges': 750_000 };

export function checkCount(kind: keyof typeof MOST, count: number): void {
  if (count <= MOST[kind]) return;
  throw new MeshpipeError(
    'input',
    `the model has more than ${MOST[kind].toLocaleString('en-US')} ${kind}, which is the limit; ` +
      'a rough scan has fewer with a larger --crease-angle, and a soup once it is welded',
  );
}

/** How many surveys, or copies of them, may be on their way at once. */
const SURVEYS_IN_FLIGHT = 12;

/** Tells from the sizes of the surveys what the model will take, before it is built. */
export class Forecast {
  private fragments = 0;
  private ends = 0;
  private surveyBytes = 0;
  private largestSurveyBytes = 0;

  add({ fragments, flanks, ends }: SurveySize): void {
    const bytes = 8 * (fragments * FRAGMENT.width + flanks * FLANK.width);
    this.fragments += fragments;
    this.ends += ends;
    this.surveyBytes += bytes;
    this.largestSurveyBytes = Math.max(this.largestSurveyBytes, bytes);
    checkCount('uses of edges', this.ends / 2);
  }

  /** The surveys have landed before the entities are made. */
  get bytes(): number {
    const { fragments, ends } = this;
    const inFlight = Math.min(3 * this.surveyBytes, SURVEYS_IN_FLIGHT * this.largestSurveyBytes);
    // Strands are traced twice if an edge is closed.
    const useBytes = BYTES.use + 2 * (BYTES.part + 2 * BYTES.end);
    const entities = Math.min(fragments, MOST.faces) * BYTES.face + (ends / 2) * useBytes;
    return fragments * BYTES.fragment + Math.max(inFlight, entities);
  }
}
