import { ListingBuilder, type Job, type Listing } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { hasCompanion, readCompanion } from '../io/companions.js';
import { NOT_FINITE, indexOutOfRange } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { quote } from '../text/characters.js';
import { Cursor } from '../vtk/cursor.js';
import { XmlScanner, type Tag } from '../vtu/xml.js';
import {
  FunctionReader,
  attributeOf,
  isIndex,
  type MeshFunction,
  type MeshRows,
} from './functions.js';
import { columnsOf, countIn, pagesOf, readIndexedRows, type Source } from './rows.js';
import { AXES, SIMPLICES, cornerKeys } from './simplices.js';

async function openRoot(job: Job, input: Input): Promise<[Source, Tag]> {
  const cursor = new Cursor(job, input);
  const xml = new XmlScanner(cursor);
  const root = await xml.nextChild();
  if (root?.name !== 'dolfin') throw cursor.fault('it is not DOLFIN XML; check the format');
  return [{ cursor, xml }, root];
}

async function expectChild({ cursor, xml }: Source, parent: Tag, name: string): Promise<Tag> {
  const tag = parent.isEmpty ? undefined : await xml.nextChild();
  if (tag?.name === name) return tag;
  const found = tag ? quote(tag.name) : 'nothing';
  const advice = name === 'mesh' ? 'name the file that has the mesh' : 'export the file again';
  throw cursor.fault(`"${name}" should follow, and ${found} does; ${advice}`);
}

async function readMeshRows(source: Source, mesh: Tag): Promise<MeshRows> {
  const cellType = mesh.attributes.get('celltype')?.trim().toLowerCase() ?? '';
  const dimension = SIMPLICES.findIndex(({ name }) => name === cellType);
  if (dimension < 1) {
    const fault = `the celltype ${quote(cellType)} is not interval, triangle or tetrahedron`;
    throw source.cursor.fault(`${fault}; export the mesh in another format`);
  }
  const axes = countIn(source, mesh, 'dim');
  if (axes < 1 || axes > 3)
    throw source.cursor.fault(`the dim ${axes} is not 1, 2 or 3; correct it`);
  const vertices = await readIndexedRows(source, await expectChild(source, mesh, 'vertices'), {
    tag: 'vertex',
    keys: AXES.slice(0, axes),
    check(rows, at) {
      for (let k = 1; k <= axes; k++) if (!Number.isFinite(rows[at + k])) return NOT_FINITE;
      return undefined;
    },
  });
  const count = vertices.rows;
  const cells = await readIndexedRows(source, await expectChild(source, mesh, 'cells'), {
    tag: cellType,
    keys: cornerKeys(dimension),
    check(rows, at) {
      for (let k = 1; k <= dimension + 1; k++) {
        if (!isIndex(rows[at + k], count)) return indexOutOfRange(rows[at + k], count, 0);
      }
      return undefined;
    },
  });
  return { dimension, vertices, cells };
}

async function assemble(job: Job, mesh: MeshRows, functions: MeshFunction[]): Promise<Listing> {
  const { dimension, vertices, cells } = mesh;
  const builder = new ListingBuilder(job);
  const attributesOf = (wanted: number, page: number) =>
    functions
      .filter((one) => one.dimension === wanted)
      .map((one) => attributeOf(one, one.rows.page(page) as Float64Array));
  const cellsOf = (own: number, corners: Float64Array) => ({
    type: SIMPLICES[own].type,
    indices: vertices.rows <= 2 ** 32 ? new Uint32Array(corners) : corners,
    cornerAttributes: [],
  });
  let page = 0;
  for (const rows of pagesOf(vertices)) {
    const positions = columnsOf(rows, vertices.size, 1, vertices.size - 1, 3);
    builder.addVertices({ positions, vertexAttributes: attributesOf(0, page++) });
    await job.checkpoint();
  }
  page = 0;
  for (const rows of pagesOf(cells)) {
    const batch = cellsOf(dimension, columnsOf(rows, cells.size, 1, dimension + 1));
    builder.addCells({ ...batch, cellAttributes: attributesOf(dimension, page++) });
    await job.checkpoint();
  }
  for (const marks of functions.filter((one) => one.dimension > 0 && one.dimension < dimension)) {
    for (const rows of pagesOf(marks.rows)) {
      const batch = cellsOf(
        marks.dimension,
        columnsOf(rows, marks.rows.size, 0, marks.dimension + 1),
      );
      builder.addCells({ ...batch, cellAttributes: [attributeOf(marks, rows)] });
      await job.checkpoint();
    }
  }
  for (const rows of [vertices, cells, ...functions.map((one) => one.rows)]) rows.dispose();
  return builder.finish();
}

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const [source, root] = await openRoot(job, input);
  const meshTag = await expectChild(source, root, 'mesh');
  const mesh = await readMeshRows(source, meshTag);
  const reader = new FunctionReader(job, mesh);
  for (const parent of [meshTag, root]) {
    for await (const tag of source.xml.children(parent)) await reader.read(source, tag);
  }
  // dolfin-convert writes the markers beside the mesh.
  const companions = {
    '_physical_region.xml': mesh.dimension,
    '_facet_region.xml': mesh.dimension - 1,
  };
  for (const [ending, dimension] of Object.entries(companions)) {
    if (reader.has('label', dimension) || !hasCompanion(input, ending)) continue;
    await readCompanion(job, input, ending, async (companion) =>
      reader.read(...(await openRoot(job, companion)), 'label'),
    );
  }
  if (reader.omitted.size > 0) job.warn(`left out: ${[...reader.omitted].join('; ')}`);
  return { listing: await assemble(job, mesh, reader.functions) };
}
