import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  gatherRows,
  type AttributeSpec,
  type TypedArray,
} from '@meshpipe/core/internal';
import { eachPage, mapPages } from '@meshpipe/stream/internal';
import type { Job, Listing, Pages } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import { withPrintableColors } from '../colors.js';
import type { Parts, WriteSettings } from '../format.js';
import { attributePages, valuesNamed } from '../listing-views.js';
import { checkNumbersFit, numberField } from '../markers.js';
import type { Records } from '../records.js';
import { oneLine } from '../text/characters.js';
import { HELD_TYPES } from './element-types.js';
import { Encoder } from './encoder.js';
import { Entities, tagAttributes } from './entities.js';
import { LARGEST_FIELD } from './fields.js';
import { countListed, listedCells, writeVersion2 } from './write-version2.js';
import { writeVersion4 } from './write-version4.js';

/** Gmsh reads no more of a name. */
const NAME_BYTES = 127;

export function capacity(): Capacity {
  return {
    cells: HELD_TYPES,
    attribute: (domain, { size }) => domain !== 'corner' && size <= LARGEST_FIELD,
  };
}

/** The format has no escapes, and meshio takes a backslash for one. */
function quoted(name: string): string {
  const safe = oneLine(name).replaceAll('"', "'").replaceAll('\\', '/');
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(NAME_BYTES));
  return `"${safe.slice(0, read)}"`;
}

/** A name with no dimension of its own holds in each that the mesh has. */
function physicalNames({ metadata, cellCounts }: Listing): string {
  const types = CELL_TYPE_NAMES.filter((type) => cellCounts[type]);
  const dimensions = new Set(types.map((type) => CELL_TYPES[type].dimension));
  const lines = (metadata.labels ?? [])
    .filter(({ attribute, value }) => attribute === 'label' && value > 0)
    .flatMap(({ dimension, value, name }) =>
      (dimension === undefined ? [...dimensions] : [dimension]).map(
        (each) => `${each} ${value} ${quoted(name)}\n`,
      ),
    );
  if (lines.length === 0) return '';
  return `$PhysicalNames\n${lines.length}\n${lines.join('')}$EndPhysicalNames\n`;
}

async function* dataSection(
  encoder: Encoder,
  section: string,
  { name, size }: AttributeSpec,
  count: number,
  pages: Pages<TypedArray>,
): Parts {
  function* records(): Generator<Records> {
    let before = 0;
    for (const values of eachPage(pages)) {
      const rows = values.length / size;
      yield { count: rows, fields: [numberField(before, rows), encoder.doubles(values, size)] };
      before += rows;
    }
  }
  // One name; one time; the step, the size of a row and their count.
  yield Buffer.from(`$${section}\n1\n${quoted(name)}\n1\n0\n3\n0\n${size}\n${count}\n`);
  yield* encoder.records(records());
  yield encoder.end(section);
}

export async function* write(job: Job, source: Listing, settings: WriteSettings): Parts {
  const { ascii = false, mshVersion = '4.1' } = settings;
  let listing = source;
  for (const domain of ['vertex', 'cell'] as const) {
    listing = await withPrintableColors(job, listing, domain, false);
  }
  const encoder = new Encoder(job, !ascii);
  const tags = tagAttributes(listing);
  const entities = new Entities(tags);
  const { vertexCount, cellCount, attributes } = listing;
  const listed = mshVersion === '2.2' ? await countListed(job, listing, entities) : cellCount;
  checkNumbersFit(vertexCount, listed);

  yield Buffer.from(`$MeshFormat\n${mshVersion} ${ascii ? 0 : 1} 8\n`);
  if (!ascii) yield encoder.line(['int', 1]);
  yield encoder.end('MeshFormat');
  yield Buffer.from(physicalNames(listing));
  if (mshVersion === '2.2') yield* writeVersion2(encoder, listing, entities, listed);
  else yield* writeVersion4(encoder, listing, entities);

  for (const spec of attributes.vertex) {
    const pages = attributePages(listing, 'vertex', spec.name);
    yield* dataSection(encoder, 'NodeData', spec, vertexCount, pages);
  }
  for (const spec of attributes.cell.filter(({ name }) => !tags.includes(name))) {
    const pages = mapPages(listing.cellPages, (page) => {
      const values = valuesNamed(page.cellAttributes, spec.name);
      if (listed === cellCount) return values;
      return gatherRows(values, spec.size, listedCells(page, entities));
    });
    yield* dataSection(encoder, 'ElementData', spec, listed, pages);
  }
}
