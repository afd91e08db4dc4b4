import { C, E, L, S, type Clers } from '../edgebreaker/clers.js';
import { edgebreakerEncoder } from '../edgebreaker/encode.js';
import { spell } from '../edgebreaker/spell.js';
import type { SurfaceEncoder } from '../surface/surface.js';
import { runTwoStacks } from './machine.js';

/**
 * Where X lies in the loop of each S, from the lengths of the loops as the string is read
 * backwards.
 * @returns Nothing if the surface has a handle, a doubled edge or a vertex of two triangles.
 */
export function placeSplits({ letters, handles }: Clers): Uint32Array | undefined {
  if (handles.size > 0) return undefined;
  const places = new Uint32Array(letters.length);
  const waiting: number[] = [];
  for (let triangle = letters.length - 1, length = 0; triangle >= 0; triangle--) {
    const letter = letters[triangle];
    if (letter === E) {
      waiting.push(length);
      length = 3;
    } else if (letter === S) {
      const later = waiting.pop() ?? 0;
      places[triangle] = Math.max(later - 1, 0);
      length = later === 0 ? 0 : length + later - 1;
    } else if (letter !== C) {
      length++;
    } else if (--length < 3 || letters[triangle + 1] === L) {
      return undefined;
    }
  }
  return places;
}

/** For closed manifolds. Those that two stacks cannot follow go to Edgebreaker. */
export const encodeInTwoStacks: SurfaceEncoder = (encoder, closed) => {
  const spelling = spell(closed, 'left');
  const places = placeSplits(spelling);
  encoder.bits(places ? 1 : 0, 1);
  if (!places) return edgebreakerEncoder()(encoder, closed);
  runTwoStacks(encoder, spelling.letters, places);
  return spelling.sources;
};
