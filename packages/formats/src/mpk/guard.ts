import { MeshpipeError } from '@meshpipe/core';
import type { Listing, PackedMesh, Pages } from '@meshpipe/stream/internal';
import { blame } from '../io/failures.js';

function checkNumber(what: string, number: number, count: number): number {
  if (Number.isInteger(number) && number >= 0 && number < count) return number;
  const range = count > 0 ? `they run from 0 to ${count - 1}` : 'there are none';
  throw new MeshpipeError('input', `there is no ${what} ${number}: ${range}`);
}

/** A packed file is read long after it is opened. Its faults get its name, and numbers a check. */
export function guardPacked(
  name: string,
  packed: PackedMesh,
): { listing: Listing; packed: PackedMesh } {
  function named<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw blame(name, error);
    }
  }
  const guardPages = <T>(pages: Pages<T>): Pages<T> => ({
    length: pages.length,
    get: (index) => named(() => pages.get(index)),
  });
  const { vertexCount, cellCount, vertexPages, cellPages } = packed.listing;
  const listing = {
    ...packed.listing,
    vertexPages: guardPages(vertexPages),
    cellPages: guardPages(cellPages),
  };
  const guarded: PackedMesh = {
    ...packed,
    listing,
    vertex: (vertex) => named(() => packed.vertex(checkNumber('vertex', vertex, vertexCount))),
    face: (face) => named(() => packed.face(checkNumber('face', face, cellCount))),
    *facesAtHeights(test) {
      try {
        yield* packed.facesAtHeights(test);
      } catch (error) {
        throw blame(name, error);
      }
    },
  };
  return { listing, packed: guarded };
}
