// Turns async generators into ordinary Node streams. Each stream has a job, which ends with it.
import { Duplex, Readable, Writable } from 'node:stream';
import type { Chunk } from './chunks/chunk.js';
import { Job, type StageOptions } from './job.js';

type Callback = (error?: Error | null) => void;

/** What was written to a stream, as an iterable. The writer waits until its item is taken. */
class Inbox<T> implements AsyncIterable<T> {
  private readonly signal: AbortSignal;
  private offer: { item: T; accept: Callback } | undefined;
  private isEnded = false;
  private isAbandoned = false;
  private wake: () => void = () => undefined;

  constructor(signal: AbortSignal) {
    this.signal = signal;
    signal.addEventListener('abort', () => this.wake());
  }

  write(item: T, accept: Callback): void {
    if (this.isAbandoned) return accept();
    this.offer = { item, accept };
    this.wake();
  }

  end(): void {
    this.isEnded = true;
    this.wake();
  }

  /** Drops what is still to come, so that a writer with no reader can finish. */
  abandon(): void {
    this.isAbandoned = true;
    this.offer?.accept();
    this.offer = undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    for (;;) {
      this.signal.throwIfAborted();
      const { offer } = this;
      if (offer) {
        this.offer = undefined;
        offer.accept();
        yield offer.item;
      } else if (this.isEnded) {
        return;
      } else {
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    }
  }
}

function pull(from: AsyncIterator<unknown>, to: Readable, onEnd?: () => void): void {
  from.next().then(
    ({ done, value }: IteratorResult<unknown, unknown>) => {
      if (done) onEnd?.();
      to.push(done ? null : value);
    },
    (error: Error) => to.destroy(error),
  );
}

function endJob(job: Job, output?: AsyncIterator<unknown>) {
  return (error: Error | null, done: Callback): void => {
    job.end(error ?? undefined);
    // Not awaited: a generator that waits for a silent pipe would never answer.
    output?.return?.().catch(() => undefined);
    done(error);
  };
}

/** A stream that starts a pipeline, such as a reader or a generator. */
export function createSource<Out = Chunk>(
  options: StageOptions,
  produce: (job: Job) => AsyncIterable<Out>,
): Readable {
  const job = new Job(options);
  const output = produce(job)[Symbol.asyncIterator]();
  return new Readable({
    objectMode: true,
    highWaterMark: 1,
    signal: options.signal,
    read() {
      pull(output, this);
    },
    destroy: endJob(job, output),
  });
}

/** A stream from chunks to chunks. */
export function createStage<In = Chunk, Out = Chunk>(
  options: StageOptions,
  transform: (input: AsyncIterable<In>, job: Job) => AsyncIterable<Out>,
): Duplex {
  const job = new Job(options);
  const inbox = new Inbox<In>(job.signal);
  const output = transform(inbox, job)[Symbol.asyncIterator]();
  return new Duplex({
    objectMode: true,
    highWaterMark: 1,
    signal: options.signal,
    write: (item: In, _, accept) => inbox.write(item, accept),
    final(done) {
      inbox.end();
      done();
    },
    read() {
      pull(output, this, () => inbox.abandon());
    },
    destroy: endJob(job, output),
  });
}

/** A stream that ends a pipeline. It finishes when `consume` has. */
export function createSink<In = Chunk>(
  options: StageOptions,
  consume: (input: AsyncIterable<In>, job: Job) => Promise<void>,
): Writable {
  const job = new Job(options);
  const inbox = new Inbox<In>(job.signal);
  let work: Promise<void> | undefined;
  const start = (): Promise<void> =>
    (work ??= consume(inbox, job).then(
      () => inbox.abandon(),
      (error: Error) => void sink.destroy(error),
    ));
  const sink: Writable = new Writable({
    objectMode: true,
    highWaterMark: 1,
    signal: options.signal,
    write(item: In, _, accept) {
      void start();
      inbox.write(item, accept);
    },
    final(done) {
      inbox.end();
      void start().then(() => sink.destroyed || done());
    },
    destroy: endJob(job),
  });
  return sink;
}
