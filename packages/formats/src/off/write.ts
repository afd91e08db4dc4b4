import {
  CELL_TYPE_NAMES,
  blockLength,
  countVertices,
  findAttribute,
  type AttributeDomain,
  type AttributeSpec,
} from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS, isFace, isNormalOrUv, type Capacity } from '../capacity.js';
import { isColor, withPrintableColors } from '../colors.js';
import type { Parts, WriteSettings } from '../format.js';
import { cornerField, type Records } from '../records.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { printRecords } from '../text/print-records.js';

function holds(domain: AttributeDomain, spec: AttributeSpec, { attributes }: Listing): boolean {
  if (domain !== 'cell') return domain === 'vertex' && (isColor(spec) || isNormalOrUv(spec));
  const isIndex = spec.name === 'colorIndex' && spec.size === 1 && spec.type === 'int32';
  return isColor(spec) || (isIndex && !attributes.cell.some(isColor));
}

export const previewsPolyhedra = true;

/** Most readers fail on a face of under three corners, so only a mesh without faces keeps them. */
export function capacity(_: WriteSettings, { cellCounts }: Listing): Capacity {
  const faces = CORNER_LISTS.filter(isFace);
  const hasFaces = CELL_TYPE_NAMES.some((type) => isFace(type) && cellCounts[type]);
  return { cells: hasFaces ? faces : CORNER_LISTS, attribute: holds };
}

function* allRecords(job: Job, listing: Listing): Generator<Records> {
  for (const vertices of vertexSlices(job, listing)) {
    const others = ['normal', 'color', 'uv'].flatMap(
      (name) => findAttribute(vertices.vertexAttributes, name) ?? [],
    );
    const fields = [{ values: vertices.positions, size: 3 }, ...others];
    yield { count: countVertices(vertices), fields };
  }
  for (const cells of cellSlices(job, listing)) {
    const indices = { ...cornerField(cells, cells.indices, 1), countType: 'uint32' } as const;
    yield { count: blockLength(cells), fields: [indices, ...cells.cellAttributes] };
  }
}

export async function* write(job: Job, source: Listing): Parts {
  let listing = source;
  for (const domain of ['vertex', 'cell'] as const) {
    listing = await withPrintableColors(job, listing, domain, true);
  }
  const letter = (name: string, text: string): string =>
    findAttribute(listing.attributes.vertex, name) ? text : '';
  const keyword = `${letter('uv', 'ST')}${letter('color', 'C')}${letter('normal', 'N')}OFF`;
  yield Buffer.from(`${keyword}\n${listing.vertexCount} ${listing.cellCount} 0\n`);
  yield* runTasksBorrowing(job, printRecords, allRecords(job, listing));
}
