import {
  createParityLinks,
  numberClasses,
  splitParities,
  uniteWithParity,
} from '@meshpipe/core/internal';
import { Classes, Job, joinOpposedPairs } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const COLUMNS = ['least', 'leading', 'sum', 'signed', 'twisted'] as const;

/** Each node's least fellow and its parity to that one, by flooding. */
function flood(count, links) {
  const found = new Array(count);
  for (let least = 0; least < count; least++) {
    if (found[least]) continue;
    const group = { least, size: 0, signed: 0, twisted: 0 };
    const visit = (node, parity) => {
      if (found[node]) return void (group.twisted |= found[node].parity ^ parity);
      found[node] = { group, parity };
      group.size++;
      group.signed += parity ? -1 : 1;
      for (const [a, b, odd] of links) {
        if (a === node) visit(b, parity ^ odd);
        if (b === node) visit(a, parity ^ odd);
      }
    };
    visit(least, 0);
  }
  return found;
}

/** What a task would make of some nodes. A link that leaves them is named by its number. */
function describePiece(nodes, links) {
  const forest = createParityLinks(nodes.length);
  const [crossing, twistedAt] = [[], []];
  links.forEach(([from, to, odd], name) => {
    const [a, b] = [nodes.indexOf(from), nodes.indexOf(to)];
    if (a >= 0 && b >= 0) {
      if (!uniteWithParity(forest, a, b, odd)) twistedAt.push(a);
    } else if (a >= 0) crossing.push([name, a, odd]);
    else if (b >= 0) crossing.push([name, b, 1]);
  });
  const { roots, parities } = splitParities(forest);
  const numbered = numberClasses(roots, new Uint32Array(crossing.map(([, node]) => node)));
  const { classOf, count } = numbered;
  const values = new Float64Array(5 * count);
  nodes.forEach((node, i) => {
    if (roots[i] === i) values.set([node, 10 * node], 5 * classOf[i]);
    values[5 * classOf[i] + 2]++;
    values[5 * classOf[i] + 3] += parities[i] ? -1 : 1;
  });
  for (const i of twistedAt) values[5 * classOf[i] + 4] = 1;
  const contacts = crossing.flatMap(([name, i, bit]) => [name, classOf[i], bit ^ parities[i]]);
  return { ...numbered, parities, values, contacts: new Float64Array(contacts) };
}

test('classes, parities, totals and labels do not depend on the pieces', async () => {
  const node = fc.nat(29);
  const graphs = fc.array(fc.tuple(node, node, fc.nat(1)), { maxLength: 30, size: 'max' });
  const homes = fc.array(fc.nat(4), { minLength: 30, maxLength: 30 });
  const property = fc.asyncProperty(graphs, homes, (links, homeOf) =>
    Job.run({}, async (job) => {
      const expected = flood(30, links);
      const groups = [...new Set(expected.map(({ group }) => group))];
      const nodesOf = [0, 1, 2, 3, 4].map((home) =>
        [...homeOf.keys()].filter((i) => homeOf[i] === home),
      );
      const pieces = nodesOf.map((nodes) => describePiece(nodes, links));
      const classes = new Classes(job, { columns: COLUMNS, extraWidth: 1, meet: joinOpposedPairs });
      for (const piece of pieces) classes.add(piece);
      await classes.resolve();
      await classes.label([0]);
      expect(classes.count).toBe(groups.length);
      expect([...classes.totals()].flatMap((rows) => [...rows])).toHaveLength(5 * groups.length);
      pieces.forEach(({ classOf, parities }, home) => {
        const resolved = classes.ofPiece(home);
        nodesOf[home].forEach((node, i) => {
          const { group, parity } = expected[node];
          const [least, leading, size, signed, twisted] = resolved.totals.slice(5 * classOf[i]);
          expect([least, leading, size, twisted]).toEqual([
            group.least,
            10 * group.least,
            group.size,
            group.twisted,
          ]);
          expect(resolved.labels[classOf[i]]).toBe(groups.indexOf(group));
          if (twisted) return;
          expect([signed, parities[i] ^ resolved.parities[classOf[i]]]).toEqual([
            group.signed,
            parity,
          ]);
        });
      });
    }),
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
