// Counts and times that are taken piece by piece, and add up.

/** Times phases that follow each other. */
export class PhaseClock<Phase extends string> {
  readonly seconds: Record<Phase, number>;
  private start = performance.now();

  constructor(initial: Readonly<Record<Phase, number>>) {
    this.seconds = { ...initial };
  }

  end(phase: Phase): void {
    const now = performance.now();
    this.seconds[phase] += (now - this.start) / 1000;
    this.start = now;
  }
}

export function addFields<Key extends string>(
  a: Readonly<Record<Key, number>>,
  b: Readonly<Record<Key, number>>,
): Record<Key, number> {
  const sum: Record<Key, number> = { ...a };
  for (const key in sum) sum[key] += b[key];
  return sum;
}
