import { IntList } from '../../base/int-list.js';
import type { Axiom } from '../../owl/axioms.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import type { Program } from '../clauses/compile.js';
import type { Job, JobResult, Task } from './job.js';
import { Renumbering } from './packed-terms.js';
import type { Module } from './schema-modules.js';
import type { Share } from './shares.js';

/** Copies of the axioms with other term ids, and without their rows. What they share, the copies share. */
function renumbered(axioms: readonly Axiom[], renumber: (id: TermId) => TermId): Axiom[] {
  const copies = new Map<object, unknown>();
  const copy = (value: unknown): unknown => {
    if (typeof value === 'number') return renumber(value as TermId);
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(copy);
    if (!copies.has(value)) {
      // Every other number in an axiom is a term.
      const fields = Object.keys(value).map((name) => {
        const field = name === 'rows' ? [] : (value as Record<string, unknown>)[name];
        return [name, name === 'count' ? field : copy(field)];
      });
      copies.set(value, Object.fromEntries(fields));
    }
    return copies.get(value);
  };
  return copy(axioms) as Axiom[];
}

/** A module and a share of the data, packed to be sent off. */
export class Parcel {
  private readonly ids: Renumbering;
  private readonly contents: Omit<Job, 'task' | 'subjects'>;

  constructor({ ontology, literals }: Program, module: Module, share: Share) {
    const { signature, dataset } = ontology;
    const { quads } = dataset;
    const ids = new Renumbering(dataset.terms);
    const assertions = new IntList();
    const state = (...triple: TermId[]): void => {
      for (const term of triple) assertions.push(ids.of(term));
    };
    for (const member of share.members) state(member, RDF.type, OWL.Thing);
    for (const row of share.rows) state(quads.subject(row), quads.predicate(row), quads.object(row));
    const names = [...module.names].sort((a, b) => a - b);
    const among = (all: ReadonlySet<TermId>): Set<TermId> => new Set(names.filter((name) => all.has(name)).map(ids.of));
    this.ids = ids;
    this.contents = {
      assertions: assertions.view().slice(),
      axioms: renumbered([...module.axioms, ...share.axioms], ids.of),
      spellings: literals.spelledInAxioms().map(ids.of),
      signature: {
        classes: among(signature.classes),
        objectProperties: among(signature.objectProperties),
        dataProperties: among(signature.dataProperties),
        annotationProperties: new Set(),
      },
      terms: ids.pack(),
      prefixes: [...dataset.prefixes],
    };
  }

  /** The subjects must be in the parcel. */
  job(task: Task, subjects: readonly TermId[]): Job {
    return { ...this.contents, task, subjects: subjects.map(this.ids.of) };
  }

  /** The triples that one of its jobs found, in the ids of the whole. */
  read({ triples, terms }: JobResult): Int32Array {
    return this.ids.restore(triples, terms);
  }
}
