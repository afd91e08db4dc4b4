import {
  blockLength,
  concatVertices,
  convertArray,
  joinBlocks,
  numberRange,
  splitByType,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { eachPage, type Listing } from './listing.js';

/**
 * The whole of a listing as one mesh.
 * @param numbered Whether the mesh gets the numbers that restore the listing's order.
 */
export function loadListing(listing: Listing, { numbered }: { numbered: boolean }): Mesh {
  const blocks: CellBlock[] = [];
  let first = 0;
  for (const page of eachPage(listing.cellPages)) {
    const end = first + blockLength(page);
    const indices = convertArray(page.indices, 'uint32') as Uint32Array;
    const cellNumbers = numbered ? numberRange(first, end) : undefined;
    blocks.push(...splitByType({ ...page, indices, cellNumbers }));
    first = end;
  }
  return {
    ...concatVertices([...eachPage(listing.vertexPages)]),
    vertexNumbers: numbered ? numberRange(0, listing.vertexCount) : undefined,
    cells: joinBlocks(blocks),
    metadata: listing.metadata,
  };
}
