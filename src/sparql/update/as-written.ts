import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import { Spellings } from '../../oxigraph/spellings.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import type { Statements } from '../../statements/statements.js';

/** A value of a property, as a query showed it. */
export type Sighting = readonly [subject: TermId, predicate: TermId, object: TermId];

/**
 * Queries show literals in Oxigraph's normal form, and merged individuals under their canonical names. This finds how
 * they are written in the asserted statements.
 */
export class AsWritten {
  readonly spellings: Spellings;
  /** For a subject, a predicate and the first spelling of a value: those that are asserted. */
  private readonly values = new Map<string, TermId[]>();
  private others: Map<string, TermId[]> | undefined;

  constructor(private readonly statements: Statements) {
    this.spellings = Spellings.of(statements.terms);
  }

  /** A canonical name, and the other names that it stands for in a graph. */
  namesOf(name: TermId, graph: TermId): TermId[] {
    const { aliases, contexts } = this.statements.layers;
    if (aliases.size === 0) return [name];
    if (!this.others) {
      const { table } = aliases;
      this.others = new Map();
      for (const row of aliases.rows())
        appendTo(this.others, `${table.object(row)} ${table.graph(row)}`, table.subject(row));
    }
    const part = contexts.about(graph).length > 0 ? graph : DEFAULT_GRAPH;
    return [name, ...(this.others.get(`${name} ${part}`) ?? [])];
  }

  /** Makes `valuesOf` ready for these. */
  async learn(sightings: readonly Sighting[], pace: Pace): Promise<void> {
    const { spellings, statements } = this;
    const { table } = statements.asserted;
    const subjects = new Set(sightings.flatMap(([subject, , object]) => (spellings.mayVary(object) ? subject : [])));
    if (subjects.size > 0) await spellings.learn(pace);
    for (const subject of subjects) {
      for (const row of statements.asserted.about(subject).sort((a, b) => a - b)) {
        const object = table.object(row);
        if (spellings.mayVary(object))
          appendTo(this.values, this.keyOf([subject, table.predicate(row), object]), object);
      }
    }
  }

  /** The asserted values, in any graph, that a query shows as this one. */
  valuesOf(sighting: Sighting): readonly TermId[] {
    return this.values.get(this.keyOf(sighting)) ?? [];
  }

  private keyOf([subject, predicate, object]: Sighting): string {
    return `${subject} ${predicate} ${this.spellings.first(object)}`;
  }
}
