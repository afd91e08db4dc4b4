const specimens = new Map<object, unknown>();

/**
 * Keeps one small object alive for each `key`.
 *
 * When the last instance of a class dies, V8's next full collection forgets the class's layout and
 * discards all code optimised for it. Between two tasks every instance is dead, so without a
 * specimen a worker spends half its time compiling the same kernel again.
 *
 * Call it after each piece of real work. A layout changes when a field first holds a fraction, and
 * an older specimen would keep only the old one.
 */
export function keepSpecimen(create: () => unknown, key: object = create): void {
  specimens.set(key, create());
}
