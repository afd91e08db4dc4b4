// Labels of one name get one value, and labels of different names never share one. A value with no
// name, such as a LAS class, means the same in every input and is never changed.
import {
  CELL_TYPES,
  findAttribute,
  type Attribute,
  type LabelName,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';

/** A label of one input that gets another value. */
export interface Relabeling extends LabelName {
  readonly to: number;
}

const slotOf = (attribute: string, value: number): string => `${value} ${attribute}`;
const identityOf = ({ attribute, dimension, name }: LabelName): string =>
  JSON.stringify([attribute, dimension, name]);

function attributesOf(mesh: Mesh): Attribute[] {
  const ofCells = mesh.cells.flatMap((block) => [
    ...block.cellAttributes,
    ...block.cornerAttributes,
  ]);
  return [...mesh.vertexAttributes, ...ofCells];
}

/** Shown every part of every input, it gives each named label its value in the result. */
export class LabelUnion {
  private readonly labelsOfInput: readonly (readonly LabelName[])[];
  private readonly slotsOfInput: Set<string>[];
  /** For each attribute, the values that any input names. */
  private readonly namedValues = new Map<string, Set<number>>();
  private readonly largestValue = new Map<string, number>();
  /** Slots that some input uses without naming them. */
  private readonly unnamedSlots = new Set<string>();

  constructor(metadataOfInput: readonly Metadata[]) {
    const labelsOfInput = metadataOfInput.map(({ labels = [] }) => labels);
    this.labelsOfInput = labelsOfInput;
    this.slotsOfInput = labelsOfInput.map(
      (labels) => new Set(labels.map(({ attribute, value }) => slotOf(attribute, value))),
    );
    for (const { attribute, value } of labelsOfInput.flat()) {
      this.namedValues.set(
        attribute,
        (this.namedValues.get(attribute) ?? new Set<number>()).add(value),
      );
      this.noteValue(attribute, value);
    }
  }

  /** Without names, there is nothing to survey for. */
  get hasNames(): boolean {
    return this.namedValues.size > 0;
  }

  survey(input: number, mesh: Mesh): void {
    if (mesh.positions.length === 0) return;
    const attributes = attributesOf(mesh);
    for (const [name, named] of this.namedValues) {
      // What lacks the attribute will read as zero.
      const used = new Set<number>(findAttribute(attributes, name) ? [] : [0]);
      for (const { values } of attributes.filter((one) => one.name === name)) {
        for (let i = 0; i < values.length; i++)
          if (values[i] !== values[i - 1]) used.add(values[i]);
      }
      for (const value of used) {
        this.noteValue(name, value);
        if (named.has(value) && !this.slotsOfInput[input].has(slotOf(name, value))) {
          this.unnamedSlots.add(slotOf(name, value));
        }
      }
    }
  }

  /** Call once, after the survey. */
  resolve(): { labels: LabelName[]; relabelings: Relabeling[][] } {
    const labels: LabelName[] = [];
    const valueOfIdentity = new Map<string, number>();
    const takenSlots = new Set(this.unnamedSlots);
    const relabelings = this.labelsOfInput.map((own) => {
      const added: LabelName[] = [];
      const moves = own.map((label) => {
        const known = valueOfIdentity.get(identityOf(label));
        const isTaken = takenSlots.has(slotOf(label.attribute, label.value));
        const to = known ?? (isTaken ? this.freshValue(label.attribute) : label.value);
        if (known === undefined) added.push({ ...label, value: to });
        return { ...label, to };
      });
      // Only now, because one input may use a value in several dimensions.
      for (const label of added) {
        labels.push(label);
        valueOfIdentity.set(identityOf(label), label.value);
        takenSlots.add(slotOf(label.attribute, label.value));
      }
      return moves.filter(({ value, to }) => value !== to);
    });
    return { labels, relabelings };
  }

  private noteValue(attribute: string, value: number): void {
    if (value > (this.largestValue.get(attribute) ?? 0)) this.largestValue.set(attribute, value);
  }

  private freshValue(attribute: string): number {
    const value = Math.floor(this.largestValue.get(attribute) ?? 0) + 1;
    this.noteValue(attribute, value);
    return value;
  }
}

/** @param dimension That of the elements that carry the attributes. */
function relabelAll(all: readonly Attribute[], moves: readonly Relabeling[], dimension: number) {
  return all.map((attribute) => {
    const own = moves.filter(
      (move) => move.attribute === attribute.name && (move.dimension ?? dimension) === dimension,
    );
    if (own.length === 0) return attribute;
    const newValueOf = new Map(own.map(({ value, to }) => [value, to]));
    return {
      ...attribute,
      values: attribute.values.map((value) => newValueOf.get(value) ?? value),
    };
  });
}

/** The attributes must be wide enough for the new values. */
export function relabel(mesh: Mesh, moves: readonly Relabeling[]): Mesh {
  const cells = mesh.cells.map((block) => {
    const { dimension } = CELL_TYPES[block.type];
    return {
      ...block,
      cellAttributes: relabelAll(block.cellAttributes, moves, dimension),
      cornerAttributes: relabelAll(block.cornerAttributes, moves, dimension),
    };
  });
  return { ...mesh, vertexAttributes: relabelAll(mesh.vertexAttributes, moves, 0), cells };
}
