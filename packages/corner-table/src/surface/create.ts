import {
  NONE,
  checkChoice,
  countVertices,
  findBlock,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { connectFaces, countCollapsed, countCutEnds, countValences, type Faces } from './faces.js';
import { QuadTable, TriangleTable } from './indexed.js';
import { LAYOUTS } from './layouts.js';
import { checkEntryCount } from './links.js';
import { countLeftovers, fillSlots, type Leftovers } from './slots.js';
import type { CornerTable } from './table.js';

const FORMS = ['ct', 'sot', 'squad', 'quad', 'sorted-quad'] as const;

export type CornerTableForm = (typeof FORMS)[number];

export interface CornerTableOptions<Form extends CornerTableForm = CornerTableForm> {
  /** Default: `ct`. */
  readonly form?: Form;
}

/** What a table costs, and what it could not join. */
export interface StorageReport extends Leftovers {
  /** Of 32 bits each. 0 without faces. */
  readonly referencesPerFace: number;
  /** The share of the vertices in use that have six triangles, or four quads. */
  readonly regularShare: number;
  /** Edges of three faces or more, or of two that are wound against each other. Now borders. */
  readonly cutEdges: number;
  /** Faces that have a vertex twice. They are kept, and have no neighbours. */
  readonly collapsedFaces: number;
}

/** A table, and for each of its faces and corners the one of the mesh's block, or -1 in a gap. */
export interface CornerTableResult<Table extends CornerTable = CornerTable> {
  readonly table: Table;
  readonly faceSources: Int32Array;
  readonly cornerSources: Int32Array;
  readonly report: StorageReport;
}

type Built = Leftovers & { readonly table: CornerTable; readonly cornerSources: Int32Array };

function buildIndexed(faces: Faces): Built {
  const table = faces.sides === 3 ? new TriangleTable(faces) : new QuadTable(faces);
  const cornerSources = faces.twins.map((_, corner) => corner);
  return { table, cornerSources, unmatchedFaces: 0, unpairedFaces: 0, placeholders: 0 };
}

function buildSorted(faces: Faces, form: keyof typeof LAYOUTS): Built {
  const { entries, cornerSources } = fillSlots(faces, LAYOUTS[form]);
  const counts = { vertexCount: faces.vertexCount, faceCount: faces.indices.length / faces.sides };
  const get = (index: number): number => entries[index];
  const table = LAYOUTS[form].open({ length: entries.length, get }, counts);
  return { table, cornerSources, ...countLeftovers(entries, LAYOUTS[form], faces.vertexCount) };
}

function regularShareOf(faces: Faces): number {
  const regular = faces.sides === 3 ? 6 : 4;
  const valences = countValences(faces).filter((valence) => valence > 0);
  return valences.filter((valence) => valence === regular).length / (valences.length || 1);
}

/**
 * A table of the mesh's `triangle` cells, or for `quad` and `sorted-quad` of its `quad` cells.
 * Other cells are ignored. Any input is taken: what cannot be joined is a border, and is reported.
 */
export function createCornerTable<Form extends CornerTableForm = 'ct'>(
  mesh: Mesh,
  options: CornerTableOptions<Form> = {},
): CornerTableResult<Form extends 'ct' ? TriangleTable : CornerTable> {
  const form: CornerTableForm = options.form ?? 'ct';
  checkChoice('form', form, FORMS);
  validateMesh(mesh);
  const sides = form === 'quad' || form === 'sorted-quad' ? 4 : 3;
  const indices = findBlock(mesh, sides === 3 ? 'triangle' : 'quad')?.indices ?? new Uint32Array(0);
  checkEntryCount(Math.max(indices.length / 2, 2 * countVertices(mesh)));
  const faces = connectFaces(indices, sides, countVertices(mesh));
  const { table, cornerSources, ...leftovers } =
    form === 'ct' || form === 'quad' ? buildIndexed(faces) : buildSorted(faces, form);
  const faceSources = new Int32Array(table.faceLimit).map((_, face) => {
    const source = cornerSources[table.firstCorner(face)];
    return source === NONE ? NONE : source / sides;
  });
  const report = {
    referencesPerFace: table.faceCount && table.byteLength / 4 / table.faceCount,
    ...leftovers,
    regularShare: regularShareOf(faces),
    cutEdges: countCutEnds(faces) / 2,
    collapsedFaces: countCollapsed(faces),
  };
  return { table: table as TriangleTable, faceSources, cornerSources, report };
}
