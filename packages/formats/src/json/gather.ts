import { MIB } from '@meshpipe/stream/internal';
import { badJson, type Scalar, type Visitor } from './walk.js';

export type Json = Scalar | number | Json[] | { [key: string]: Json };

const MOST_CHARACTERS = 8 * MIB;
/** What a value counts for beside its text. */
const VALUE_WEIGHT = 16;

/** A whole number that a double would round, such as a 64-bit id, stays text. */
export function numberOrDigits(digits: string): number | string {
  const value = Number(digits);
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d{1,20}$/.test(digits) ? digits : value;
}

/** Builds a small value in memory. */
export class Gatherer implements Visitor {
  readonly value: Json[] | Record<string, Json>;
  private readonly room: { left: number; readonly what: string };

  private constructor(isArray: boolean, room: Gatherer['room']) {
    this.value = isArray ? [] : (Object.create(null) as Record<string, Json>);
    this.room = room;
  }

  /** @param what What a message calls it. */
  static of(what: string, isArray: boolean): Gatherer {
    return new Gatherer(isArray, { left: MOST_CHARACTERS, what });
  }

  open(key: string, isArray: boolean): Visitor {
    const child = new Gatherer(isArray, this.room);
    this.add(key, child.value);
    return child;
  }

  number(key: string, digits: string): void {
    this.add(key, numberOrDigits(digits));
  }

  scalar(key: string, value: Scalar): void {
    this.add(key, value);
  }

  close(): void {
    // The value is whole as it is.
  }

  private add(key: string, member: Json): void {
    const { value, room } = this;
    room.left -= VALUE_WEIGHT + key.length + (typeof member === 'string' ? member.length : 0);
    if (room.left < 0) {
      throw badJson(`${room.what} is larger than ${MOST_CHARACTERS / MIB} MiB; export without it`);
    }
    if (Array.isArray(value)) value.push(member);
    else value[key] = member;
  }
}
