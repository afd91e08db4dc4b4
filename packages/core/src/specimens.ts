const specimens = new Map<object, unknown>();

/**
 * Keeps one small object alive for good; `create` runs once for each `key`.
 *
 * When the last instance of a class dies, V8's next full collection forgets the class's layout and
 * discards all code optimised for it. Between two tasks every instance is dead, so without a
 * specimen a worker spends half its time compiling the same kernel again.
 *
 * Call it after real work: by then V8 has settled which fields hold fractions.
 */
export function keepSpecimen(create: () => unknown, key: object = create): void {
  if (!specimens.has(key)) specimens.set(key, create());
}
