import type { LabelName } from '@meshpipe/core';
import { ListingBuilder, type Job } from '@meshpipe/stream/internal';
import { Elements } from './elements.js';
import { Fields } from './fields.js';
import type { Source } from './source.js';
import { TagList } from './tags.js';

/** What the sections of a file add to. */
export class Contents {
  readonly job: Job;
  readonly builder: ListingBuilder;
  readonly nodeTags: TagList;
  readonly elements: Elements;
  readonly fields: Fields;
  readonly names: LabelName[] = [];
  /** The physical groups of the entities that have any, by `keyInDimension`. */
  readonly groupsOfEntity = new Map<number, readonly number[]>();

  constructor(job: Job) {
    this.job = job;
    this.builder = new ListingBuilder(job);
    this.nodeTags = new TagList(job, 'nodes');
    this.elements = new Elements(job, this.builder, this.nodeTags);
    this.fields = new Fields(job);
  }
}

/** Reads what stands between a section's two keywords. */
export type SectionReader = (source: Source, contents: Contents) => Promise<void>;

/** By the section's name in lower case. */
export type Sections = ReadonlyMap<string, SectionReader>;
