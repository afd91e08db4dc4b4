// A bin whose one command can fail its check, or have a bug.
import { defineCommand, main } from '@meshpipe/cli';

const judge = defineCommand({
  name: 'judge',
  product: 'report',
  inputs: [],
  options: { check: {}, slip: {} },
  async run({ slip }) {
    if (slip) throw new TypeError('slip');
    return { holes: 2 };
  },
  failedCheck: ({ holes }, { check }) => check && `there are ${holes} holes`,
});

await main({ name: 'tool', apps: [() => ({ commands: [judge] })] });
