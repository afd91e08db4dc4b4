// The sections of a packed PEMB, in the numbers that users see.
import { MeshpipeError, NONE } from '@meshpipe/core/internal';
import { isBorder, type Halfedge } from '@meshpipe/halfedge';
import {
  checkFields,
  damagedHeader,
  openValues,
  type PagedFile,
  type Section,
  type StoredValues,
} from '@meshpipe/stream/internal';
import { collectArrays } from '../arrays.js';
import { Embedding } from '../pemb.js';
import { SortedSet } from '../sorted-set.js';
import { WordsInMemory, type Words } from '../words.js';
import { BLOCK_FACES, type PembFields } from './schema.js';

export function brokenEmbedding(): MeshpipeError {
  const fault = 'the file is damaged: its embedding contradicts itself';
  return new MeshpipeError('input', `${fault}; pack the mesh again`);
}

/** Like a section, it refuses an index outside itself. That ends every search of a damaged one. */
class CheckedWords extends WordsInMemory {
  override get(index: number): number {
    if (index >= 0 && index < this.length) return super.get(index);
    throw brokenEmbedding();
  }
}

const loaded = (section: Section): Words => new CheckedWords(section.slice(0, section.rows));

function checkPembFields(file: PagedFile): PembFields {
  const fields = checkFields<PembFields>(file, ({ embedding, cells, ...rest }) => [
    ...(['vertices', 'edges', 'faces', 'holes', 'components'] as const).map((n) => embedding?.[n]),
    ...[rest.copies, rest.seams, rest.looseCells, rest.corners],
    ...(cells ? Object.values(cells) : [undefined]),
  ]);
  const { vertex = 0, line = 0, triangle = 0, quad = 0, polygon = 0, ...others } = fields.cells;
  const { vertices, edges, faces, holes, components } = fields.embedding;
  const doAgree =
    Object.keys(others).length === 0 &&
    vertex + line === fields.looseCells &&
    triangle + quad + polygon === faces &&
    vertices - edges + faces + holes === 2 * components &&
    vertices - fields.copies <= fields.vertices &&
    edges < 2 ** 30;
  if (!doAgree) throw damagedHeader('its counts do not fit its embedding');
  return fields;
}

/** A permutation between the places of elements in the file and their numbers, if it has one. */
class Numbering {
  private readonly numbers: Section | undefined;
  private readonly places: Section | undefined;

  constructor(file: PagedFile, name: string, rows: number) {
    if (!file.has(`${name}Numbers`)) return;
    this.numbers = file.section(`${name}Numbers`, { type: 'uint32', size: 1, rows });
    this.places = file.section(`${name}Places`, { type: 'uint32', size: 1, rows });
  }

  numberAt(place: number): number {
    return this.numbers ? this.numbers.get(place) : place;
  }

  placeOf(number: number): number {
    return this.places ? this.places.get(number) : number;
  }
}

export class StoredPemb {
  readonly fields: PembFields;
  readonly values: StoredValues;
  readonly pemb: Embedding;
  readonly heights: Section;
  /** The faces of the embedding have the first places, and the loose cells the rest. */
  readonly cells: Numbering;
  private readonly vertices: Numbering;
  private readonly looseCells: Section;
  private readonly turns: Section | undefined;
  private readonly copies: SortedSet;
  private readonly copyPlaces: Section;
  private readonly copyOrder: Section;
  private readonly seams: SortedSet;
  private readonly seamTwins: Section;

  /** @param loads Reads the embedding whole, and spares each step the cache of pages. */
  constructor(file: PagedFile, loads: boolean) {
    const fields = checkPembFields(file);
    const { embedding, copies, seams, looseCells } = fields;
    const wordsOf = (section: Section): Words => (loads ? loaded(section) : section);
    const numbers = (name: string, rows: number): Section =>
      file.section(name, { type: 'uint32', size: 1, rows });
    const arrays = collectArrays(embedding, ({ name, type, length }) =>
      wordsOf(file.section(name, { type, size: 1, rows: length })),
    );
    const rows = { cell: embedding.faces + looseCells, corner: 2 * (embedding.edges + looseCells) };
    const blocks = Math.ceil(embedding.faces / BLOCK_FACES);
    this.fields = fields;
    this.values = openValues(file, fields, rows);
    this.pemb = new Embedding(embedding, arrays);
    this.heights = file.section('heights', { type: 'float64', size: 2, rows: blocks });
    this.cells = new Numbering(file, 'cell', rows.cell);
    this.vertices = new Numbering(file, 'vertex', fields.vertices);
    this.looseCells = file.section('looseCells', { type: 'int32', size: 2, rows: looseCells });
    if (file.has('turns')) this.turns = file.section('turns', { size: 1, rows: embedding.faces });
    this.copies = new SortedSet(wordsOf(numbers('copies', copies)));
    this.copyPlaces = numbers('copyPlaces', copies);
    this.copyOrder = numbers('copyOrder', copies);
    this.seams = new SortedSet(numbers('seams', seams));
    this.seamTwins = numbers('seamTwins', seams);
  }

  /** The number of the vertex that `h` starts at. */
  vertexOf(h: Halfedge): number {
    const { copies } = this;
    const vertex = this.pemb.origin(h);
    const place = copies.rankOutside(vertex);
    return this.vertexAt(place === NONE ? this.copyPlaces.get(copies.rank(vertex)) : place);
  }

  /** @param end Twice the index of a loose cell, or one more. The second of a point is NONE. */
  vertexOfEnd(end: number): number {
    const place = this.looseCells.get(end);
    return place === NONE && end % 2 === 1 ? NONE : this.vertexAt(place);
  }

  /** One for each vertex of the embedding that stands for this one. */
  halfedgesOfVertex(number: number): Halfedge[] {
    const { pemb, copies, copyOrder, copyPlaces } = this;
    const place = this.vertices.placeOf(number);
    if (place >= pemb.vertexSlots - copyOrder.length) return [];
    const placeAt = (index: number): number => copyPlaces.get(copyOrder.get(index));
    const sorted = new SortedSet({ length: copyOrder.length, get: placeAt });
    const found = [copies.selectOutside(place)];
    for (let at = sorted.rank(place); at < copyOrder.length && placeAt(at) === place; at++) {
      found.push(copies.members.get(copyOrder.get(at)));
    }
    return found.map((vertex) => pemb.halfedgeOfVertex(vertex));
  }

  /** The halfedge at the first corner of a face of the embedding. */
  firstSide(face: number): Halfedge {
    const turns = this.turns ? this.turns.get(face) : 0;
    if (!(turns < this.pemb.halfedgeSlots)) throw brokenEmbedding();
    let h = this.pemb.halfedgeOfFace(face);
    for (let turn = 0; turn < turns; turn++) h = this.pemb.next(h);
    return h;
  }

  /** The side of the face beyond `h`, across a cut too, or NONE at a border. */
  across(h: Halfedge): Halfedge {
    const twin = this.pemb.twin(h);
    if (!isBorder(this.pemb, twin)) return twin;
    const seam = this.seams.indexOf(h);
    return (seam === NONE ? NONE : this.seamTwins.get(seam)) as Halfedge;
  }

  /** The number of the face to the left. */
  faceOf(h: Halfedge): number {
    return this.cells.numberAt(this.pemb.face(h));
  }

  private vertexAt(place: number): number {
    const number = this.vertices.numberAt(place);
    if (number >= 0 && number < this.fields.vertices) return number;
    throw brokenEmbedding();
  }
}
