import { countWhere } from '@meshpipe/core/internal';
import { Classes, Shelf, type Job, type Meet } from '@meshpipe/stream/internal';
import type { Tally } from './relation.js';
import type { ClassCount } from './report.js';

const joinByParity: Meet = (meeting, classes) => {
  for (let i = 1; i < meeting.size; i++) {
    const parity = meeting.extra(0, 0) ^ meeting.extra(i, 0);
    classes.join(meeting.fragment(0), meeting.fragment(i), parity);
  }
};

/** Counts the classes of one relation from the tallies of all pieces. */
export class ClassCounter {
  private inner = 0;
  private innerFlagged = 0;
  private readonly open: Classes;
  private readonly rivals: Shelf<Uint32Array>;

  constructor(job: Job) {
    const shape = { nameWidth: 2, extraWidth: 1, meet: joinByParity };
    this.open = new Classes(job, { columns: ['twisted'], ...shape });
    this.rivals = new Shelf(job);
  }

  add({ inner, innerFlagged, openFlags, contacts, rivals }: Tally): void {
    this.inner += inner;
    this.innerFlagged += innerFlagged;
    const count = openFlags.length;
    if (count === 0) return;
    this.open.add({ count, openCount: count, values: openFlags, contacts });
    this.rivals.push(rivals);
  }

  async finish(): Promise<ClassCount> {
    const { open } = this;
    await open.resolve();
    await open.label();
    const isFlagged = new Uint8Array(open.count);
    for (let piece = 0; piece < this.rivals.length; piece++) {
      const { labels, totals } = open.ofPiece(piece);
      const rivals = this.rivals.get(piece);
      for (let i = 0; i < labels.length; i++) isFlagged[labels[i]] |= totals[i];
      for (let at = 0; at < rivals.length; at += 2) {
        const [a, b] = [labels[rivals[at]], labels[rivals[at + 1]]];
        if (a !== b) isFlagged[a] = isFlagged[b] = 1;
      }
    }
    open.dispose();
    this.rivals.dispose();
    return { count: this.inner + open.count, flagged: this.innerFlagged + countWhere(isFlagged) };
  }
}
