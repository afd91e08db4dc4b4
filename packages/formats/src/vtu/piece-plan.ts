import { quote } from '../text/characters.js';
import type { Piece } from '../vtk/assembler.js';
import { MOST_ATTRIBUTES, type DataArray, type Role } from '../vtk/attributes.js';
import { POLY_DATA_LISTS, type CellList } from '../vtk/cell-list.js';
import type { Cursor } from '../vtk/cursor.js';
import type { Scalar } from '../vtk/scalars.js';
import { MOST_COMPONENTS, type StoredArray } from '../vtk/stored-array.js';
import type { CountedSpec } from './binary.js';
import type { Tag } from './xml.js';

/** An array that a tag has announced. Appended ones get their values much later. */
export interface Slot {
  readonly spec: CountedSpec;
  values?: StoredArray;
}

interface DataSlot extends Slot {
  readonly name: string;
  readonly role?: Role;
}

const LISTS: readonly string[] = ['cells', ...POLY_DATA_LISTS.map(({ element }) => element)];
/** The arrays of a list of cells. */
const ONE_FOR_EACH_CELL = ['offsets', 'types', 'faceoffsets', 'polyhedron_offsets'];
const INDICES = ['connectivity', 'faces', 'face_connectivity'];
const LOOKED_UP = ['face_connectivity', 'face_offsets'];
const LIST_ARRAYS = [...ONE_FOR_EACH_CELL, ...INDICES, ...LOOKED_UP, 'polyhedron_to_faces'];

/** A whole number that an attribute gives. */
export function countIn(cursor: Cursor, tag: Tag, key: string, absent?: number): number {
  const text = tag.attributes.get(key.toLowerCase())?.trim();
  if (!text && absent !== undefined) return absent;
  if (text && /^\d{1,15}$/.test(text)) return Number(text);
  throw cursor.fault(`${key} must be a count, not ${quote(text ?? '')}; export the file again`);
}

function roleOf({ attributes }: Tag, name: string, scalar: Scalar): Role | undefined {
  if (attributes.get('normals') === name) return 'normal';
  if (attributes.get('tcoords') === name) return 'uv';
  return attributes.get('scalars') === name && scalar.name === 'UInt8' ? 'color' : undefined;
}

/** The arrays that a Piece element announces, and the piece that they make once all are read. */
export class PiecePlan {
  private readonly cursor: Cursor;
  private readonly pointCount: number;
  private readonly listCounts: ReadonlyMap<string, number>;
  /** By section and name, as in "cells offsets". */
  private readonly structure = new Map<string, Slot>();
  private readonly data = { pointdata: [] as DataSlot[], celldata: [] as DataSlot[] };

  constructor(cursor: Cursor, tag: Tag, isPolyData: boolean) {
    this.cursor = cursor;
    this.pointCount = countIn(cursor, tag, 'NumberOfPoints');
    this.listCounts = new Map(
      isPolyData
        ? POLY_DATA_LISTS.map(({ element }) => [
            element,
            countIn(cursor, tag, `NumberOf${element}`, 0),
          ])
        : [['cells', countIn(cursor, tag, 'NumberOfCells')]],
    );
  }

  get isRead(): boolean {
    return this.slots().every(({ values }) => values);
  }

  /** Undefined for an array that has no part in a mesh. */
  announce(section: Tag, tag: Tag, scalar: Scalar): Slot | undefined {
    const name = tag.attributes.get('name') ?? '';
    const title = section.name === 'points' ? 'the array of points' : `the array ${quote(name)}`;
    const size = countIn(this.cursor, tag, 'NumberOfComponents', 1);
    if (size < 1 || size > MOST_COMPONENTS) {
      throw this.cursor.fault(
        `${title} has ${size} components; 1 to ${MOST_COMPONENTS} are allowed`,
      );
    }
    const spec = { title, scalar, size };
    if (section.name === 'points') return this.announcePoints(spec);
    if (LISTS.includes(section.name)) return this.announceList(section.name, name, spec);
    if (section.name !== 'pointdata' && section.name !== 'celldata') return undefined;
    const cellCount = [...this.listCounts.values()].reduce((sum, count) => sum + count, 0);
    const count = size * (section.name === 'pointdata' ? this.pointCount : cellCount);
    const slot = { name, role: roleOf(section, name, scalar), spec: { ...spec, count } };
    if (this.data[section.name].push(slot) <= MOST_ATTRIBUTES) return slot;
    throw this.cursor.fault(`a piece has over ${MOST_ATTRIBUTES} arrays of one kind; export fewer`);
  }

  /** @throws MeshpipeError if an array that the counts call for was not announced. */
  checkWhole(): void {
    const needed = this.pointCount > 0 ? ['points'] : [];
    for (const [list, count] of this.listCounts) {
      const names = ['connectivity', 'offsets', ...(list === 'cells' ? ['types'] : [])];
      if (count > 0) needed.push(...names.map((name) => `${list} ${name}`));
    }
    const missing = needed.find((key) => !this.structure.has(key));
    if (missing) throw this.cursor.fault(`the piece has no ${missing}; export the file again`);
  }

  toPiece(): Piece {
    const cellLists = [...this.listCounts.keys()].flatMap((list) => this.listOf(list) ?? []);
    const arraysOf = (slots: readonly DataSlot[]): DataArray[] =>
      slots.flatMap(({ name, role, values }) => (values ? [{ name, role, values }] : []));
    const [pointData, cellData] = [arraysOf(this.data.pointdata), arraysOf(this.data.celldata)];
    const points = this.structure.get('points')?.values;
    return { points, cellLists, pointData, cellData, dispose: () => this.dispose() };
  }

  private dispose(): void {
    for (const slot of this.slots()) {
      slot.values?.dispose();
      slot.values = undefined;
    }
  }

  private slots(): Slot[] {
    return [...this.structure.values(), ...this.data.pointdata, ...this.data.celldata];
  }

  private announcePoints(spec: CountedSpec): Slot {
    if (spec.size !== 2 && spec.size !== 3 && this.pointCount > 0) {
      throw this.cursor.fault(`points need NumberOfComponents="3", not ${spec.size}; correct it`);
    }
    return this.addStructure('points', { ...spec, count: spec.size * this.pointCount });
  }

  private announceList(list: string, written: string, spec: CountedSpec): Slot | undefined {
    const name = written.toLowerCase();
    if (!LIST_ARRAYS.includes(name) || !this.listCounts.has(list)) return undefined;
    return this.addStructure(`${list} ${name}`, {
      ...spec,
      size: 1,
      count: ONE_FOR_EACH_CELL.includes(name) ? this.listCounts.get(list) : undefined,
      mayBeRegular: ONE_FOR_EACH_CELL.includes(name),
      isIndex: INDICES.includes(name),
      isLookedUp: LOOKED_UP.includes(name),
    });
  }

  private addStructure(key: string, spec: CountedSpec): Slot {
    if (this.structure.has(key)) {
      throw this.cursor.fault(`${spec.title} comes twice in a piece; save one time step`);
    }
    const slot = { spec };
    this.structure.set(key, slot);
    return slot;
  }

  private listOf(list: string): CellList | undefined {
    const named = (name: string) => this.structure.get(`${list} ${name}`)?.values;
    const [connectivity, ends] = [named('connectivity'), named('offsets')];
    const types = POLY_DATA_LISTS.find(({ element }) => element === list)?.type ?? named('types');
    if (!connectivity || !ends || types === undefined) return undefined;
    const [stream, streamEnds] = [named('faces'), named('faceoffsets')];
    const [corners, cornerEnds] = [named('face_connectivity'), named('face_offsets')];
    const [faces, faceEnds] = [named('polyhedron_to_faces'), named('polyhedron_offsets')];
    const table = corners &&
      cornerEnds &&
      faces &&
      faceEnds && { corners, cornerEnds, faces, faceEnds };
    const polyhedra = table ?? (stream && streamEnds && { stream, ends: streamEnds });
    return { connectivity, ends, types, polyhedra };
  }
}
