import { NONE } from '@meshpipe/core/internal';

/** The contacts of fragments that meet at shared vertices. A vertex in no fragment has NONE. */
export function contactsAt(keys: Float64Array, fragments: Int32Array | Uint32Array): Float64Array {
  const contacts = new Float64Array(2 * keys.length);
  let at = 0;
  for (let i = 0; i < keys.length; i++) {
    if (fragments[i] === NONE) continue;
    contacts[at++] = keys[i];
    contacts[at++] = fragments[i];
  }
  return contacts.subarray(0, at);
}

/** The contacts that have one name, in the order they were added. Valid only during the call. */
export class Meeting {
  size = 0;
  private readonly nameWidth: number;
  private readonly width: number;
  private rows: Float64Array = new Float64Array(0);
  private start = 0;

  constructor(nameWidth: number, extraWidth: number) {
    this.nameWidth = nameWidth;
    this.width = nameWidth + 1 + extraWidth;
  }

  name(column: number): number {
    return this.rows[this.start + column];
  }

  /** The id of a contact's fragment, for `join`. */
  fragment(contact: number): number {
    return this.rows[this.start + contact * this.width + this.nameWidth];
  }

  extra(contact: number, column: number): number {
    return this.rows[this.start + contact * this.width + this.nameWidth + 1 + column];
  }

  /** Stands for each run of sorted rows with one name, in turn. */
  visitAll(rows: Float64Array, visit: () => void): void {
    this.rows = rows;
    for (this.start = 0; this.start < rows.length; this.start += this.size * this.width) {
      this.size = 1;
      while (this.hasName(this.start + this.size * this.width)) this.size++;
      visit();
    }
  }

  private hasName(at: number): boolean {
    if (at === this.rows.length) return false;
    for (let k = 0; k < this.nameWidth; k++) if (this.rows[at + k] !== this.name(k)) return false;
    return true;
  }
}

export interface Joiner {
  /** @param parity 1 if the two differ, as two patches do of which one must be turned over. */
  join(a: number, b: number, parity?: number): void;
}

/** Decides which of the fragments that meet at a vertex, an edge or a face belong together. */
export type Meet = (meeting: Meeting, classes: Joiner) => void;

export const joinAll: Meet = (meeting, classes) => {
  for (let i = 1; i < meeting.size; i++) classes.join(meeting.fragment(0), meeting.fragment(i));
};

/** Joins exactly two, whose first extra values are bits that differ when the two agree. */
export const joinOpposedPairs: Meet = (meeting, classes) => {
  if (meeting.size !== 2) return;
  const parity = meeting.extra(0, 0) === meeting.extra(1, 0) ? 1 : 0;
  classes.join(meeting.fragment(0), meeting.fragment(1), parity);
};
