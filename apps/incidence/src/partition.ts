import { defineCommand, values } from '@meshpipe/cli';

export const partition = defineCommand({
  name: 'partition',
  subject: 'Prepare for a solver',
  product: 'mesh',
  describe: 'Divide into equal parts, and number the unknowns',
  details:
    'Cells get their part and the maps of their facets to other parts. Nodes get a global ' +
    'number, an owner and the parts that hold them. A .pvtu output has a .vtu file beside it ' +
    'for each part.',
  options: {
    parts: { value: values.count, describe: 'How many, up to 2048', demandOption: true },
    order: {
      value: { ...values.oneOf('1', '2'), placeholder: 'N' },
      describe: 'Unknowns at vertices, or on edges too, which makes the cells quadratic',
      defaultDescription: 'that of the cells',
    },
  },
  examples: [
    ['partition part.msh --parts 8 -o part.pvtu', 'Write 8 pieces'],
    ['partition part.msh --parts 8 --order 2 -o part.pvtu', 'The same, for quadratic elements'],
  ],
  async run({ order, ...options }, input) {
    const { checkPartitionOptions, partitionListing } =
      await import('@meshpipe/incidence/internal');
    const settings = { ...options, order: order && (Number(order) as 1 | 2) };
    checkPartitionOptions(settings);
    return input.relisting((job, listing) => partitionListing(job, listing, settings));
  },
});
