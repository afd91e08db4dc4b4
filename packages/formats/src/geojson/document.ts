// The objects of RFC 7946, with their members in any order.
import { Column, type Job } from '@meshpipe/stream/internal';
import { FieldTable } from '../fields/table.js';
import { Gatherer, numberOrDigits, type Json } from '../json/gather.js';
import { SKIP, badJson, type Scalar, type Visitor } from '../json/walk.js';
import { quote } from '../text/characters.js';
import { Paths, type Shape } from './paths.js';

/** A polygon is one cell, and a cell is held whole. */
const MOST_CORNERS = 2 ** 21;
/** A longer array of numbers is kept as text. */
const LONGEST_VECTOR = 16;

interface Type {
  /** The member that has its content. */
  readonly member: string;
  readonly depth?: number;
  readonly dimension?: number;
}

const TYPES = new Map<string, Type>([
  ['featurecollection', { member: 'features' }],
  ['feature', { member: 'geometry' }],
  ['geometrycollection', { member: 'geometries' }],
  ['point', { member: 'coordinates', depth: 1, dimension: 0 }],
  ['multipoint', { member: 'coordinates', depth: 2, dimension: 0 }],
  ['linestring', { member: 'coordinates', depth: 2, dimension: 1 }],
  ['multilinestring', { member: 'coordinates', depth: 3, dimension: 1 }],
  ['polygon', { member: 'coordinates', depth: 3, dimension: 2 }],
  ['multipolygon', { member: 'coordinates', depth: 4, dimension: 2 }],
]);
const CONTENT_MEMBERS = new Set([...TYPES.values()].map(({ member }) => member));

type Properties = Record<string, Json>;

const isVector = (value: Json): value is (number | null)[] =>
  Array.isArray(value) &&
  value.length >= 2 &&
  value.length <= LONGEST_VECTOR &&
  value.every((item) => typeof item === 'number' || item === null);

/** What a file holds, in the spool. */
export class Document {
  readonly paths: Paths;
  /** The dimension, the count of paths and the feature of each geometry. */
  readonly geometries: Column;
  /** A row for each feature. */
  readonly table: FieldTable;
  featureCount = 0;
  emptyFeatures = 0;
  coordinateSystem: string | undefined;
  private hasGeometry = false;

  constructor(job: Job) {
    this.paths = new Paths(job);
    this.geometries = new Column(job, 'float64', 3);
    this.table = new FieldTable(job);
  }

  /** Visits the top of a file. */
  root(): Visitor {
    const list = listOf(() => new GeoObject(this, true));
    return { ...list, open: (key, isArray) => (isArray ? list : list.open(key, false)) };
  }

  addGeometry(name: string, { depth, dimension = 0 }: Type, shape: Shape): void {
    if (shape.depth === 0) return;
    if (shape.depth !== depth) {
      const fault = `a ${name} has its numbers ${depth} arrays deep, not ${shape.depth}`;
      throw badJson(`${fault}; correct its type or its brackets`);
    }
    if (shape.shortestPath <= dimension) {
      const fault = `a ${name} has a part with under ${dimension + 1} positions`;
      throw badJson(`${fault}; correct or remove it`);
    }
    if (dimension === 2 && shape.largestGroup > MOST_CORNERS) {
      throw badJson(
        `a polygon has over ${MOST_CORNERS} positions; split it, or export its outline as lines`,
      );
    }
    this.geometries.push(dimension);
    this.geometries.push(shape.pathCount);
    this.geometries.push(this.featureCount);
    this.hasGeometry = true;
  }

  endFeature(properties: Properties, id: Json | undefined): void {
    if (!this.hasGeometry) return void this.emptyFeatures++;
    this.hasGeometry = false;
    if (id !== undefined && id !== properties.id)
      this.set('id' in properties ? 'featureId' : 'id', id);
    for (const name in properties) this.set(name, properties[name]);
    this.table.reserve(++this.featureCount);
  }

  setCoordinateSystem(crs: Json): void {
    const { type, properties } = crs as { type?: Json; properties?: Properties | null };
    const code = type === 'EPSG' ? `EPSG:${JSON.stringify(properties?.code)}` : undefined;
    const name = typeof properties?.name === 'string' ? properties.name : code;
    const system = name ?? JSON.stringify(crs);
    if (system !== (this.coordinateSystem ??= system)) {
      const both = `${quote(this.coordinateSystem)} and ${quote(system)}`;
      throw badJson(`there are two coordinate systems, ${both}; export it in one`);
    }
  }

  private set(name: string, value: Json): void {
    if (value === null || value === '') return;
    if (isVector(value)) return value.forEach((item, k) => this.set(`${name}_${k}`, item ?? NaN));
    const { table, featureCount: row } = this;
    const field = table.field(name);
    if (field.isDropped) return;
    const isNumber = typeof value === 'number' || typeof value === 'boolean';
    const column = isNumber ? field.numbersFrom(row) : field.labelsFrom(row);
    if (column.rows > row) throw badJson(`a feature has ${quote(name)} twice; rename one`);
    if (isNumber) column.push(Number(value));
    else column.push(table.label(field, typeof value === 'string' ? value : JSON.stringify(value)));
  }
}

function listOf(visit: () => Visitor): Visitor {
  const refuse = (): never => {
    throw badJson('a feature or a geometry must be an object in braces; check the format');
  };
  return {
    open: (_, isArray) => (isArray ? refuse() : visit()),
    number: refuse,
    scalar: (_, value) => value === null || refuse(),
    close: () => undefined,
  };
}

/** A collection, a feature or a geometry. Only its end tells which. */
class GeoObject implements Visitor {
  private readonly document: Document;
  /** It is in no feature, so that it is one itself unless it is a collection of them. */
  private readonly isOutermost: boolean;
  private type: Scalar = null;
  private content: string | undefined;
  private shape: Shape | undefined;
  private id: Json | undefined;
  private properties: Gatherer | undefined;
  private crs: Gatherer | undefined;

  constructor(document: Document, isOutermost: boolean) {
    this.document = document;
    this.isOutermost = isOutermost;
  }

  open(key: string, isArray: boolean): Visitor {
    if (CONTENT_MEMBERS.has(key)) return this.openContent(key, isArray);
    if (isArray) return SKIP;
    if (key === 'crs') return (this.crs = Gatherer.of('the crs', false));
    if (key !== 'properties' || !this.isOutermost) return SKIP;
    return (this.properties = Gatherer.of("a feature's set of properties", false));
  }

  number(key: string, digits: string): void {
    if (key === 'id') this.id = numberOrDigits(digits);
    else this.scalar(key, digits);
  }

  scalar(key: string, value: Scalar): void {
    if (key === 'type') this.type = value;
    else if (key === 'id') this.id = value;
    else if (CONTENT_MEMBERS.has(key) && value !== null) throw this.wrongContent(key);
  }

  close(): void {
    const { document, content, shape } = this;
    if (this.type === null) throw badJson('an object has no "type"; export the file as GeoJSON');
    const name = String(this.type);
    const type = TYPES.get(name.toLowerCase());
    if (!type) throw badJson(`${quote(name)} is not a GeoJSON type; export the file as GeoJSON`);
    const isMissing = content === undefined && type.member !== 'geometry';
    if (isMissing || (content ?? type.member) !== type.member) {
      throw badJson(`a ${name} must have "${type.member}"; correct its type or its members`);
    }
    if (!this.isOutermost && name.toLowerCase().startsWith('feature')) {
      throw badJson(`a ${name} stands where a geometry must; export the file again`);
    }
    if (this.crs) document.setCoordinateSystem(this.crs.value);
    if (shape) document.addGeometry(name, type, shape);
    if (this.isOutermost && content !== 'features') {
      document.endFeature((this.properties?.value ?? {}) as Properties, this.id);
    }
  }

  private openContent(key: string, isArray: boolean): Visitor {
    const { document, content } = this;
    if (content) throw badJson(`an object has both "${content}" and "${key}"; remove one`);
    if (isArray === (key === 'geometry')) throw this.wrongContent(key);
    this.content = key;
    if (key === 'geometry') return new GeoObject(document, false);
    if (key !== 'coordinates') return listOf(() => new GeoObject(document, key === 'features'));
    this.shape = document.paths.begin();
    return document.paths;
  }

  private wrongContent(key: string): Error {
    const kind = key === 'geometry' ? 'an object' : 'an array';
    return badJson(`"${key}" must be ${kind}; export the file as GeoJSON`);
  }
}
