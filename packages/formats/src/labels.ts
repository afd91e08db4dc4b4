import { createAttribute, type Attribute, type LabelName } from '@meshpipe/core';
import { faultAt } from './io/failures.js';

export const MOST_NAMES = 100_000;
export const MOST_CHARACTERS = 2 ** 23;

/** A statement that names the cells from here on. An empty name ends the last one. */
export interface Naming {
  /** The first cell that it applies to, within its batch. */
  readonly cell: number;
  readonly name: string;
  /** From 0 at the start of its block. */
  readonly line: number;
}

/** Numbers the names of a file from 1 in order of appearance, and labels cells with them. */
export class Labeller {
  private readonly attribute: string;
  private readonly valueOf = new Map<string, number>();
  private characters = 0;
  private current = 0;

  constructor(attribute: string) {
    this.attribute = attribute;
  }

  get names(): LabelName[] {
    return Array.from(this.valueOf, ([name, value]) => ({
      attribute: this.attribute,
      value,
      name,
    }));
  }

  /** The attribute of the next `count` cells; none as long as there has been no name. */
  label(count: number, namings: readonly Naming[], firstLine: number): Attribute[] {
    if (this.valueOf.size === 0 && namings.every(({ name }) => !name)) return [];
    const values = new Int32Array(count);
    let start = 0;
    for (const { cell, name, line } of namings) {
      values.fill(this.current, start, cell);
      start = cell;
      this.current = name ? (this.valueOf.get(name) ?? this.add(name, firstLine + line)) : 0;
    }
    values.fill(this.current, start);
    return [createAttribute(this.attribute, 1, values)];
  }

  private add(name: string, line: number): number {
    this.characters += name.length;
    if (this.valueOf.size === MOST_NAMES || this.characters > MOST_CHARACTERS) {
      const limit = `${MOST_NAMES} names or ${MOST_CHARACTERS} characters`;
      throw faultAt(
        `line ${line}`,
        `the ${this.attribute} names pass ${limit}; export without them`,
      );
    }
    return this.valueOf.set(name, this.valueOf.size + 1).size;
  }
}
