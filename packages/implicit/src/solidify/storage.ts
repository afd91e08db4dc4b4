/** Numbered lists that only grow: in memory for the kernel, and on the spool for the stage. */
export interface Lists<T> {
  /** Keeps a copy, or `value` itself. */
  add(list: number, value: T): void;
  read(list: number): T[];
  dispose(): void;
}

/** Where the work keeps what grows with the soup. */
export interface Storage {
  createLists<T>(): Lists<T>;
  /**
   * Throws if there is no room for so many more bytes.
   * @param what Starts the refusal.
   */
  reserve(bytes: number, what: string): void;
}

/** Long work, which pauses so that its caller can attend to signals. */
export type Steps<Result = void> = Generator<undefined, Result>;
