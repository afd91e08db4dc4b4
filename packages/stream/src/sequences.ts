export type Sequence<T> = Iterable<T> | AsyncIterable<T>;

/** The first item, and a sequence that still starts with it. */
export async function peek<T>(items: Sequence<T>): Promise<[T | undefined, AsyncIterable<T>]> {
  const rest = (async function* () {
    yield* items;
  })();
  const first = await rest.next();
  async function* all(): AsyncGenerator<T> {
    if (first.done) return;
    try {
      yield first.value;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return [first.done ? undefined : first.value, all()];
}
