// What a coded piece starts with: all that the decoder needs to make room for the mesh.
import {
  CELL_TYPES,
  allocate,
  blockLength,
  cellTypeOfCode,
  countVertices,
  scalarBytes,
  specOf,
  type AttributeSpec,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { damaged, type Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import type { Grid } from './grid.js';

interface BlockLayout {
  readonly type: CellType;
  readonly cells: number;
  readonly corners: number;
  readonly hasLoops: boolean;
  readonly cellAttributes: readonly AttributeSpec[];
  readonly cornerAttributes: readonly AttributeSpec[];
}

export interface Layout {
  /** Of the leading block, or empty if all blocks are plain. */
  readonly codec: string;
  /** Absent if the positions keep every bit. */
  readonly grid?: Grid;
  readonly isSingle: boolean;
  /** Whether vertices and cells have their numbers, and cells their first corners. */
  readonly hasOrder: boolean;
  readonly vertices: number;
  readonly vertexAttributes: readonly AttributeSpec[];
  readonly blocks: readonly BlockLayout[];
}

// A file records places in these lists.
const SCALARS = [
  'int8',
  'uint8',
  'int16',
  'uint16',
  'int32',
  'uint32',
  'float32',
  'float64',
] as const;
const BLENDS = ['interpolate', 'normalize', 'inherit'] as const;

/** A piece is padded so that it decodes to at most this many times its length. */
const LARGEST_EXPANSION = 2048;
/** The models of one column take about this much. */
const COLUMN_BYTES = 8192;

export function describeMesh(mesh: Mesh): Omit<Layout, 'codec'> {
  return {
    isSingle: mesh.positions instanceof Float32Array,
    hasOrder: mesh.vertexNumbers !== undefined,
    vertices: countVertices(mesh),
    vertexAttributes: mesh.vertexAttributes.map(specOf),
    blocks: mesh.cells.map((block) => ({
      type: block.type,
      cells: blockLength(block),
      corners: block.indices.length,
      hasLoops: block.loopStarts !== undefined,
      cellAttributes: block.cellAttributes.map(specOf),
      cornerAttributes: block.cornerAttributes.map(specOf),
    })),
  };
}

/** The decoder has no value to give, so each method takes one that may be absent. */
class LayoutCoder {
  private readonly coder: Coder;
  private readonly numbers = new IntegerModel();

  constructor(coder: Coder) {
    this.coder = coder;
  }

  layout(layout?: Layout): Layout {
    return {
      codec: this.text(layout?.codec),
      grid: this.flag(layout?.grid !== undefined) ? this.grid(layout?.grid) : undefined,
      isSingle: this.flag(layout?.isSingle),
      hasOrder: this.flag(layout?.hasOrder),
      vertices: this.count(layout?.vertices),
      vertexAttributes: this.attributes(layout?.vertexAttributes),
      blocks: this.list(layout?.blocks, (block) => this.block(block)),
    };
  }

  private grid(grid?: Grid): Grid {
    const [x, y, z] = [0, 1, 2].map((axis) => this.float(grid?.origin[axis]));
    return { origin: [x, y, z], step: this.float(grid?.step) };
  }

  private block(block?: BlockLayout): BlockLayout {
    const type = cellTypeOfCode(this.coder.bits(block ? CELL_TYPES[block.type].code : 0, 8));
    if (!type) throw damaged('a cell type is unknown');
    const cells = this.count(block?.cells);
    const fixed = CELL_TYPES[type].corners;
    return {
      type,
      cells,
      corners: fixed > 0 ? fixed * cells : this.count(block?.corners),
      hasLoops: fixed === 0 && this.flag(block?.hasLoops),
      cellAttributes: this.attributes(block?.cellAttributes),
      cornerAttributes: this.attributes(block?.cornerAttributes),
    };
  }

  private attributes(specs?: readonly AttributeSpec[]): AttributeSpec[] {
    return this.list(specs, (spec) => ({
      name: this.text(spec?.name),
      size: 1 + this.count(spec && spec.size - 1),
      blend: BLENDS[this.coder.uniform(spec ? BLENDS.indexOf(spec.blend) : 0, BLENDS.length)],
      type: SCALARS[this.coder.uniform(spec ? SCALARS.indexOf(spec.type) : 0, SCALARS.length)],
    }));
  }

  /** Each item takes a whole bit at least, so no list is longer than the data. */
  private list<T>(items: readonly T[] | undefined, codeItem: (item?: T) => T): T[] {
    const coded: T[] = [];
    while (this.flag(coded.length < (items?.length ?? 0))) {
      coded.push(codeItem(items?.[coded.length]));
    }
    return coded;
  }

  private text(text = ''): string {
    const codeUnit = (unit = '\0'): string => String.fromCharCode(this.count(unit.charCodeAt(0)));
    return this.list(text.split(''), codeUnit).join('');
  }

  private float(value = 0): number {
    const view = new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value);
    for (const at of [0, 4]) view.setUint32(at, this.coder.bits(view.getUint32(at), 32));
    return view.getFloat64(0);
  }

  private count(value = 0): number {
    return this.numbers.natural(this.coder, value, 0, 7);
  }

  private flag(value = false): boolean {
    return this.coder.bits(Number(value), 1) === 1;
  }
}

export function codeLayout(coder: Coder, layout?: Layout): Layout {
  return new LayoutCoder(coder).layout(layout);
}

/** About how much memory the decoded mesh takes. */
export function decodedBytes({ vertices, vertexAttributes, blocks, hasOrder }: Layout): number {
  const numberBytes = hasOrder ? 8 : 0;
  const weigh = (specs: readonly AttributeSpec[], rows: number): number =>
    specs.reduce(
      (sum, { size, type }) => sum + size * (rows * scalarBytes(type) + COLUMN_BYTES),
      0,
    );
  return blocks.reduce(
    (sum, { cells, corners, cellAttributes, cornerAttributes }) =>
      sum +
      COLUMN_BYTES +
      4 * corners +
      (4 + numberBytes) * cells +
      weigh(cellAttributes, cells) +
      weigh(cornerAttributes, corners),
    (24 + numberBytes) * vertices + weigh(vertexAttributes, vertices),
  );
}

/** So that a few bytes cannot ask a decoder for much memory or time. */
export function leastLength(layout: Layout): number {
  return Math.ceil(decodedBytes(layout) / LARGEST_EXPANSION);
}

/** A mesh of zeros, for the decoder to fill. */
export function blankMesh(layout: Layout): Mesh {
  const { vertices, hasOrder } = layout;
  const blanks = (specs: readonly AttributeSpec[], rows: number) =>
    specs.map(({ type, ...spec }) => ({ ...spec, values: allocate(type, spec.size * rows) }));
  return {
    positions: new (layout.isSingle ? Float32Array : Float64Array)(3 * vertices),
    vertexAttributes: blanks(layout.vertexAttributes, vertices),
    vertexNumbers: hasOrder ? new Float64Array(vertices) : undefined,
    cells: layout.blocks.map(({ type, cells, corners, ...block }) => ({
      type,
      indices: new Uint32Array(corners),
      offsets: CELL_TYPES[type].corners === 0 ? new Uint32Array(cells + 1) : undefined,
      loopStarts: block.hasLoops ? new Uint8Array(corners) : undefined,
      cellNumbers: hasOrder ? new Float64Array(cells) : undefined,
      cellAttributes: blanks(block.cellAttributes, cells),
      cornerAttributes: blanks(block.cornerAttributes, corners),
    })),
  };
}
