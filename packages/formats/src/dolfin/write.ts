import {
  blockLength,
  dimensionOf,
  numberRange,
  type AttributeSpec,
  type CellBatch,
  type TypedArray,
} from '@meshpipe/core/internal';
import { cellsOfDimension } from '@meshpipe/incidence/internal';
import { runTasksBorrowing, typesOf, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { valuesNamed } from '../listing-views.js';
import { hasMarkers, isFlat, positionField } from '../markers.js';
import { isInt32 } from '../number-table.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { quote } from '../text/characters.js';
import { mapRuns } from '../vtk/write-arrays.js';
import { escape } from '../vtu/xml.js';
import { collectMarks, type Collection } from './marks.js';
import { printTags, type TagRows } from './print.js';
import { AXES, MOST_FUNCTIONS, SIMPLICES, VALUE_KEYS, cornerKeys } from './simplices.js';

const LONGEST_NAME = 4096;
/** Marked edges and faces take two functions, and vertices and cells share the rest. */
const MOST_ATTRIBUTES = (MOST_FUNCTIONS - 2) / 2;

const isUint = (value: number): boolean => isInt32(value) && value >= 0;

/** That of the file's cells. Faces of any kind count, since they are cut into triangles. */
function topDimensionOf(listing: Listing): number {
  if (listing.cellCounts.tetra) return 3;
  const hasFaces = typesOf(listing).some((type) => dimensionOf(type) === 2);
  return listing.cellCounts.line && !hasFaces ? 1 : 2;
}

export function capacity(_: WriteSettings, listing: Listing): Capacity {
  return {
    cells: SIMPLICES.slice(1, topDimensionOf(listing) + 1).map(({ type }) => type),
    attribute: (domain, spec, { attributes }) =>
      domain !== 'corner' &&
      spec.size === 1 &&
      escape(spec.name) !== '' &&
      escape(spec.name).length <= LONGEST_NAME &&
      attributes[domain].indexOf(spec) < MOST_ATTRIBUTES,
  };
}

class DolfinWriter {
  private readonly job: Job;
  private readonly listing: Listing;
  private readonly top: number;
  private readonly cellCount: number;
  /** Whether the cells' labels fit the mesh's domains, which are unsigned. */
  private readonly hasDomains: boolean;

  constructor(job: Job, listing: Listing) {
    this.job = job;
    this.listing = listing;
    this.top = topDimensionOf(listing);
    this.cellCount = listing.cellCounts[SIMPLICES[this.top].type] ?? 0;
    this.hasDomains = hasMarkers(listing, 'cell', 'label', isUint);
  }

  async *write(): Parts {
    const { attributes } = this.listing;
    yield Buffer.from('<?xml version="1.0"?>\n<dolfin xmlns:dolfin="http://fenicsproject.org">\n');
    yield* this.mesh();
    for (const spec of attributes.cell) {
      if (spec.name === 'label' && this.hasDomains) continue;
      const runs = mapRuns(this.cells(), (cells) => valuesNamed(cells.cellAttributes, spec.name));
      yield* this.meshFunction(spec, this.top, this.cellCount, runs);
    }
    for (const spec of attributes.vertex) {
      const slices = vertexSlices(this.job, this.listing);
      const runs = mapRuns(slices, (slice) => valuesNamed(slice.vertexAttributes, spec.name));
      yield* this.meshFunction(spec, 0, this.listing.vertexCount, runs);
    }
    yield Buffer.from('</dolfin>\n');
  }

  private cells(dimension = this.top): Iterable<CellBatch> {
    return mapRuns(cellSlices(this.job, this.listing), (all) => cellsOfDimension(all, dimension));
  }

  private async *element(tag: string, attributes: string, rows: Iterable<TagRows>): Parts {
    yield Buffer.from(`    <${tag} ${attributes}>\n`);
    yield* runTasksBorrowing(this.job, printTags, rows);
    yield Buffer.from(`    </${tag}>\n`);
  }

  private async *mesh(): Parts {
    const { job, listing, top } = this;
    const { name } = SIMPLICES[top];
    const isOnAxis = top === 1 && listing.bounds.min[1] === 0 && listing.bounds.max[1] === 0;
    const axes = isFlat(listing) ? (isOnAxis ? 1 : 2) : 3;
    const positions = mapRuns(vertexSlices(job, listing), (slice) => [
      axes === 1
        ? { values: slice.positions.filter((_, i) => i % 3 === 0), size: 1 }
        : positionField(slice.positions, axes),
    ]);
    const corners = mapRuns(this.cells(), ({ indices }) => [{ values: indices, size: top + 1 }]);
    yield Buffer.from(`  <mesh celltype="${name}" dim="${axes}">\n`);
    const vertexRows = indexed('vertex', ['index', ...AXES.slice(0, axes)], positions);
    yield* this.element('vertices', `size="${listing.vertexCount}"`, vertexRows);
    const cellRows = indexed(name, ['index', ...cornerKeys(top)], corners);
    yield* this.element('cells', `size="${this.cellCount}"`, cellRows);
    const collections = await this.collections();
    if (collections.length > 0) yield Buffer.from('    <domains>\n');
    for (const { dimension, size, rows } of collections) {
      const attributes = `type="uint" dim="${dimension}" size="${size}"`;
      yield* this.element('mesh_value_collection', attributes, rows);
    }
    yield Buffer.from(`${collections.length > 0 ? '    </domains>\n' : ''}  </mesh>\n`);
  }

  private async collections(): Promise<Collection[]> {
    const { job, listing, top } = this;
    const collections: Collection[] = [];
    for (let dimension = 1; dimension < top; dimension++) {
      if (!listing.cellCounts[SIMPLICES[dimension].type]) continue;
      const marks = mapRuns(this.cells(dimension), (cells) =>
        this.hasDomains ? cells : { ...cells, cellAttributes: [] },
      );
      collections.push(await collectMarks(job, listing, top, dimension, marks));
    }
    const lost = listing.attributes.cell.filter(({ name }) => name !== 'label' || !this.hasDomains);
    if (collections.length > 0 && lost.length > 0) {
      const names = lost.map(({ name }) => quote(name)).join(', ');
      job.warn(`DOLFIN holds only labels from 0 up on marked edges and faces, and not ${names}`);
    }
    if (!this.hasDomains) return collections;
    const labels = mapRuns(this.cells(), (cells) => [
      { values: new Uint8Array(blockLength(cells)), size: 1 },
      { values: valuesNamed(cells.cellAttributes, 'label'), size: 1 },
    ]);
    const rows = indexed('value', VALUE_KEYS, labels);
    return [...collections, { dimension: top, size: this.cellCount, rows }];
  }

  private meshFunction(spec: AttributeSpec, dim: number, size: number, runs: Iterable<TypedArray>) {
    const whole = spec.type === 'uint32' ? 'uint' : 'int';
    const type = spec.type.startsWith('float') ? 'double' : whole;
    const attributes = `name="${escape(spec.name)}" type="${type}" dim="${dim}" size="${size}"`;
    const fields = mapRuns(runs, (values) => [{ values, size: 1 }]);
    return this.element('mesh_function', attributes, indexed('entity', ['index', 'value'], fields));
  }
}

/** Puts each row's number before its fields. */
function* indexed(tag: string, keys: string[], runs: Iterable<TagRows['fields']>) {
  let first = 0;
  for (const fields of runs) {
    const numbers = numberRange(first, (first += fields[0].values.length / fields[0].size));
    yield { tag, keys, fields: [{ values: numbers, size: 1 }, ...fields] };
  }
}

export function write(job: Job, listing: Listing): Parts {
  return new DolfinWriter(job, listing).write();
}
